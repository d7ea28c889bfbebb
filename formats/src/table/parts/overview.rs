//! The short table that shows a user what a parts list was understood to hold.

use crate::escape::printable;
use crate::length::Unit;
use crate::number::brief;
use phipack_common::Instance;

const MOST_ROWS: usize = 12;
/// Characters of a name that are shown.
const NAME_WIDTH: usize = 32;
const HEADINGS: [&str; 6] = ["count", "shape", "diameter", "height", "clearance", "name"];

/// The lines of the table, the last of which has the totals.
pub(super) fn lines(instance: &Instance, unit: Option<&Unit>) -> Vec<String> {
    let objects = instance.objects();
    let mut rows = vec![HEADINGS.map(str::to_owned)];
    for (object, spec) in objects.iter().zip(&instance.spec().objects).take(MOST_ROWS) {
        let shape = &object.shape;
        let height = spec.length + shape.top.height + shape.bottom.height;
        let [diameter, height, clearance] =
            [2.0 * shape.radius, height, object.clearance].map(|size| brief(size).to_string());
        let mut name: String = object.id.chars().take(NAME_WIDTH).collect();
        name.extend((name != object.id).then_some('…'));
        let (count, word) = (spec.count.to_string(), spec.shape.word().to_owned());
        rows.push([count, word, diameter, height, clearance, printable(&name)]);
    }
    let width = |column: usize| rows.iter().map(|row| row[column].len()).max().unwrap_or(0);
    let [a, b, c, d, e] = std::array::from_fn(width);
    let line = |[count, shape, diameter, height, clearance, name]: &[String; 6]| {
        format!("{count:>a$}  {shape:b$}  {diameter:>c$}  {height:>d$}  {clearance:>e$}  {name}")
    };
    let mut lines: Vec<String> = rows.iter().map(line).collect();
    if objects.len() > MOST_ROWS {
        lines.push(format!("and {} more", objects.len() - MOST_ROWS));
    }
    let counted = |count, one, many| format!("{count} {}", if count == 1 { one } else { many });
    lines.push(format!(
        "{} from {}{}",
        counted(instance.body_count(), "body", "bodies"),
        counted(objects.len(), "row", "rows"),
        unit.map(|unit| format!(", with lengths in {unit}")).unwrap_or_default()
    ));
    lines
}
