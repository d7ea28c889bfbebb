//! The short table that shows a user what a parts list was understood to hold.

use crate::escape::printable;
use crate::length::Unit;
use crate::number::brief;
use phipack_common::{Instance, Object, ObjectSpec};

const MOST_ROWS: usize = 12;
/// Characters of a name that are shown.
const NAME_WIDTH: usize = 32;

/// A column's heading, and its cell for an object. One that is empty in every row is left out.
type Column = (&'static str, fn(&Object, &ObjectSpec) -> Option<String>);

const COLUMNS: [Column; 17] = [
    ("count", |_, row| Some(if row.is_filler { "max".into() } else { row.count.to_string() })),
    ("shape", |_, row| {
        Some(format!("{}{}", if row.lying { "lying " } else { "" }, row.shape.word()))
    }),
    ("diameter", |_, row| number(2.0 * row.radius).filter(|_| row.size.is_none())),
    ("length", |object, row| number(if row.lying { along_axis(object) } else { row.size?[0] })),
    ("width", |_, row| number(row.size?[1])),
    ("height", |object, row| number(along_axis(object)).filter(|_| !row.lying)),
    ("legs", |_, row| number(row.legs?)),
    ("turns", |_, row| (!row.turns).then(|| "no".into())),
    ("clearance", |object, _| number(object.clearance)),
    ("mass", |object, _| number(object.mass).filter(|_| object.mass > 0.0)),
    ("max_load", |_, row| number(row.max_load?)),
    ("max_tiers", |_, row| Some(row.max_tiers?.to_string())),
    ("stop", |_, row| Some(row.stop?.to_string())),
    ("value", |_, row| number(row.value?)),
    ("stands", |_, row| Some(row.stands?.word().into())),
    ("fixed at", |_, row| Some(row.at?.map(|value| brief(value).to_string()).join(" "))),
    ("group", |_, row| row.group.as_deref().map(shortened)),
];

fn along_axis(object: &Object) -> f64 {
    let shape = object.form().shape;
    shape.up() + shape.down()
}

fn number(value: f64) -> Option<String> {
    Some(brief(value).to_string())
}

fn shortened(text: &str) -> String {
    let mut short: String = text.chars().take(NAME_WIDTH).collect();
    short.extend((short != text).then_some('…'));
    printable(&short)
}

/// The lines of the table, the last of which has the totals.
pub(super) fn lines(instance: &Instance, unit: Option<&Unit>) -> Vec<String> {
    let objects = instance.objects();
    let shown = || objects.iter().zip(&instance.spec().objects).take(MOST_ROWS);
    let mut lines = vec![String::new(); shown().len() + 1];
    for (heading, cell) in COLUMNS
        .into_iter()
        .filter(|(_, cell)| shown().any(|(object, row)| cell(object, row).is_some()))
    {
        let cells = shown().map(|(object, row)| cell(object, row).unwrap_or("-".into()));
        let cells: Vec<String> = [heading.to_owned()].into_iter().chain(cells).collect();
        let width = cells.iter().map(|cell| cell.chars().count()).max().unwrap_or(0);
        for (line, cell) in lines.iter_mut().zip(cells) {
            let is_text = ["shape", "stands", "group"].contains(&heading);
            *line +=
                &if is_text { format!("{cell:width$}  ") } else { format!("{cell:>width$}  ") };
        }
    }
    let names =
        ["name".to_owned()].into_iter().chain(shown().map(|(object, _)| shortened(&object.id)));
    lines.iter_mut().zip(names).for_each(|(line, name)| *line += &name);
    if objects.len() > MOST_ROWS {
        lines.push(format!("and {} more", objects.len() - MOST_ROWS));
    }
    let counted = |count, one, many| format!("{count} {}", if count == 1 { one } else { many });
    let given = || objects.iter().filter(|object| !object.is_filler);
    let mass: f64 = given().map(|object| object.mass * object.bodies.len() as f64).sum();
    lines.push(format!(
        "{}{} from {}{}{}",
        counted(given().map(|object| object.bodies.len()).sum(), "body", "bodies"),
        if given().count() < objects.len() { " and as many more as fit" } else { "" },
        counted(objects.len(), "row", "rows"),
        unit.map(|unit| format!(", with lengths in {unit}")).unwrap_or_default(),
        if mass > 0.0 {
            format!(", weighing {}", crate::mass_text(instance, mass))
        } else {
            String::new()
        },
    ));
    lines
}
