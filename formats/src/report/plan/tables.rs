//! The tables of the loading plan: what is in each container, and the order of loading. A layout shares their parts.

use crate::body::{size_words, turn_words};
use crate::drawing;
use crate::escape::markup;
use crate::loading::Step;
use crate::number::{brief, significant};
use crate::verdict::rounded;
use crate::{load_words, mass_text, unit_suffix};
use phipack_common::{Instance, Placement};
use std::io::{self, Write};

/// The most rows of a table of objects or containers.
const MOST_ROWS: usize = 5000;

/// The terms that have words, as a list.
pub(super) fn write_terms<'a>(
    terms: impl IntoIterator<Item = (&'a str, Option<String>)>,
    out: &mut Vec<u8>,
) -> io::Result<()> {
    writeln!(out, "<dl>")?;
    for (term, words) in terms {
        words.map_or(Ok(()), |words| {
            writeln!(out, "<div><dt>{term}</dt><dd>{}</dd></div>", markup(&words))
        })?;
    }
    writeln!(out, "</dl>")
}

/// What is in and what is left out, with the colours of the drawings. One container of an order lists
/// only what it holds.
pub(super) fn write_objects(
    instance: &Instance,
    placement: &Placement,
    is_part: bool,
    out: &mut Vec<u8>,
) -> io::Result<()> {
    let by_stop = instance.has_stops();
    let is_plain =
        !instance.has_boxes() && instance.objects().iter().all(|it| it.form().legs.is_none());
    let size = format!("L × W × H, or Ø × length{}", in_unit(instance));
    let headings = [
        (!is_plain, &size[..]),
        (is_plain, "Diameter"),
        (is_plain, "Height"),
        (true, "Mass of one"),
        (by_stop, "Stop"),
        (true, "In"),
        (!is_part, "Left out"),
    ];
    let shown = |cells: [String; 7]| -> Vec<String> {
        cells
            .into_iter()
            .zip(headings)
            .filter_map(|(cell, (is_shown, _))| is_shown.then_some(cell))
            .collect()
    };
    let titles = shown(headings.map(|(_, title)| title.to_owned()));
    write_head(&["Object"], &titles.iter().map(String::as_str).collect::<Vec<_>>(), out)?;
    let rows = instance.objects().iter().zip(placement.counts(instance)).enumerate();
    for (row, (object, count)) in
        rows.filter(|(_, (_, count))| !is_part || *count > 0).take(MOST_ROWS)
    {
        let fill = if by_stop { drawing::fill_of_stop(object.stop) } else { drawing::fill(row) };
        let (shape, id) = (&object.shape, markup(&object.id));
        write!(
            out,
            r#"<tr><td><i class="swatch" style="background: {fill}"></i> <bdi>{id}</bdi></td>"#
        )?;
        let [width, height] = [2.0 * shape.radius, shape.up() + shape.down()]
            .map(|size| format!("{}{}", brief(size), unit_suffix(instance)));
        let short = if object.is_filler { 0 } else { object.bodies.len() - count };
        let short = if short > 0 { format!("<b>{short}</b>") } else { "–".to_owned() };
        let stop = object.stop.map_or("–".to_owned(), |stop| stop.to_string());
        write_numbers(
            &shown([
                size_words(object),
                width,
                height,
                mass(instance, object.mass),
                stop,
                count.to_string(),
                short,
            ]),
            out,
        )?;
    }
    writeln!(out, "</tbody></table></div>")
}

pub(super) fn write_containers(
    order: &Instance,
    placement: &Placement,
    out: &mut Vec<u8>,
) -> io::Result<()> {
    write_head(&["Container", "Holds"], &["Bodies"], out)?;
    for load in placement.loads(order).take(MOST_ROWS) {
        write!(
            out,
            "<tr><td><b>{}</b></td><td><bdi>{}</bdi></td>",
            load.home + 1,
            markup(&load_words(&load))
        )?;
        write_numbers(&[load.bodies.len().to_string()], out)?;
    }
    writeln!(out, "</tbody></table></div>")
}

pub(super) fn write_order(
    instance: &Instance,
    placement: &Placement,
    steps: &[Step],
    out: &mut Vec<u8>,
) -> io::Result<()> {
    let (unit, point) = (in_unit(instance), if instance.has_boxes() { "middle" } else { "axis" });
    writeln!(
        out,
        "<h3>Order of loading <small>x and y are those of the {point}{unit}</small></h3>"
    )?;
    let turned = instance.has_boxes().then_some("Turned");
    let titles: Vec<&str> = ["No.", "Body", "Stands on"].into_iter().chain(turned).collect();
    write_head(&titles, &["Tier", "x", "y", "Bottom", "Mass", "Carries"], out)?;
    let mark = |step: &Step| {
        step.number
            .map_or_else(|| markup(&instance.body_name(step.body)), |number| number.to_string())
    };
    for step in steps {
        let (object, [x, y, z]) =
            (placement.object(instance, step.body), placement.positions[step.body]);
        let under = match step.tier {
            Some(1) => instance
                .container()
                .plinth_under(object, [x, y, z], instance.tolerance())
                .map_or("floor".to_owned(), |plinth| format!("plinth {}", markup(&plinth.name))),
            Some(_) => {
                step.under.iter().map(|&below| mark(&steps[below])).collect::<Vec<_>>().join(", ")
            }
            None => "nothing".to_owned(),
        };
        let (number, name) = (
            step.number.map_or("fixed".to_owned(), |number| number.to_string()),
            markup(&instance.body_name(step.body)),
        );
        write!(out, "<tr><td><b>{number}</b></td><td><bdi>{name}</bdi></td><td>{under}</td>")?;
        turned.map_or(Ok(()), |_| write!(out, "<td>{}</td>", turn_words(object)))?;
        let [x, y, bottom] = [x, y, z - object.shape.down()].map(|value| rounded(instance, value));
        let tier = step.tier.map_or("–".to_owned(), |tier| tier.to_string());
        write_numbers(
            &[tier, x, y, bottom, mass(instance, object.mass), mass(instance, step.load)],
            out,
        )?;
    }
    writeln!(out, "</tbody></table></div>")
}

/// The end of a heading's remark that names the unit, if there is one.
pub(super) fn in_unit(instance: &Instance) -> String {
    instance.spec().unit.as_ref().map_or(String::new(), |unit| format!(", in {}", markup(unit)))
}

fn mass(instance: &Instance, mass: f64) -> String {
    if mass > 0.0 { markup(&mass_text(instance, significant(mass, 4))) } else { "–".to_owned() }
}

pub(super) fn write_head(texts: &[&str], numbers: &[&str], out: &mut Vec<u8>) -> io::Result<()> {
    write!(out, r#"<div class="rows" tabindex="0"><table><thead><tr>"#)?;
    texts.iter().try_for_each(|text| write!(out, "<th>{text}</th>"))?;
    numbers.iter().try_for_each(|text| write!(out, r#"<th class="number">{text}</th>"#))?;
    writeln!(out, "</tr></thead><tbody>")
}

/// The cells that end a row.
pub(super) fn write_numbers(cells: &[String], out: &mut Vec<u8>) -> io::Result<()> {
    cells.iter().try_for_each(|cell| write!(out, r#"<td class="number">{cell}</td>"#))?;
    writeln!(out, "</tr>")
}
