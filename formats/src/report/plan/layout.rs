//! The layout of a room: its plan, a schedule of positions, its links, and its tightest gaps.

use super::sheet;
use super::tables::{in_unit, write_head, write_numbers, write_terms};
use crate::body::{size_words, turn_words};
use crate::escape::markup;
use crate::number::brief;
use crate::prism::Prism;
use crate::report::tightest::tightest;
use crate::verdict::{link_words, rounded};
use crate::{container_words, drawing, mass_words, other_name};
use phipack_common::{Face, Footprint, Form, Instance, Other, Placement};
use std::io::{self, Write};

/// The most rows of the tables of obstacles and of links.
const MOST_ROWS: usize = 1000;
const END: &str = "</tbody></table></div>";

pub(super) fn write(
    instance: &Instance,
    placement: &Placement,
    out: &mut Vec<u8>,
) -> io::Result<()> {
    let terms = [
        ("Room", Some(container_words(instance, placement))),
        ("Total mass", mass_words(instance, placement)),
        ("Link length", link_words(instance, placement)),
    ];
    write_terms(terms, out)?;
    sheet::write(instance, placement, out)?;
    let obstacles = Prism::obstacles(instance, placement.size);
    let keys = [
        (
            true,
            "The figures below and beside the plan are the x and y of the corners and of the bodies' middles, as many as there is room for.",
        ),
        (obstacles.iter().any(|it| !it.is_plinth), "Obstacles are grey."),
        (obstacles.iter().any(|it| it.is_plinth), "Plinths are sand-coloured."),
        (obstacles.iter().any(|it| it.span[0] > 0.0), "What is overhead is dashed."),
        (!instance.links().is_empty(), "Links are red."),
    ];
    let keys: Vec<&str> =
        keys.into_iter().filter_map(|(holds, key)| holds.then_some(key)).collect();
    writeln!(out, "<p>{}</p>", keys.join(" "))?;
    write_schedule(instance, placement, out)?;
    write_obstacles(instance, &obstacles, out)?;
    write_links(instance, placement, out)?;
    write_gaps(instance, placement, out)
}

fn write_texts(cells: &[&str], out: &mut Vec<u8>) -> io::Result<()> {
    cells.iter().try_for_each(|cell| write!(out, "<td><bdi>{}</bdi></td>", markup(cell)))
}

fn write_schedule(instance: &Instance, placement: &Placement, out: &mut Vec<u8>) -> io::Result<()> {
    let unit = in_unit(instance);
    writeln!(
        out,
        "<h3>Schedule <small>sizes are L × W × H, or diameter × overall length{unit}</small></h3>"
    )?;
    let turned = instance.has_boxes().then_some("Turned");
    let titles: Vec<&str> =
        ["No.", "Body", "Size"].into_iter().chain(turned).chain(["Stands on"]).collect();
    write_head(&titles, &["x", "y"], out)?;
    for (body, at) in placement.placed() {
        let (object, tolerance) = (placement.object(instance, body), instance.tolerance());
        let support = match instance.container().plinth_under(object, at, tolerance) {
            Some(plinth) => format!("plinth {}", plinth.name),
            None if at[2] <= object.footroom() + tolerance => "floor".to_owned(),
            None => format!("level {}", rounded(instance, at[2] - object.shape.down())),
        };
        let support = support + if object.at.is_some() { ", fixed" } else { "" };
        let fill = drawing::fill(instance.object_index(body));
        write!(
            out,
            r#"<tr><td><i class="swatch" style="background: {fill}"></i> <b>{}</b></td>"#,
            body + 1
        )?;
        write_texts(&[&instance.body_name(body), &size_words(instance.body(body))], out)?;
        write_texts(turned.map(|_| turn_words(object)).as_slice(), out)?;
        write_texts(&[&support], out)?;
        write_numbers(&[at[0], at[1]].map(|value| rounded(instance, value)), out)?;
    }
    writeln!(out, "{END}")
}

fn write_obstacles(instance: &Instance, obstacles: &[Prism], out: &mut Vec<u8>) -> io::Result<()> {
    if obstacles.is_empty() {
        return Ok(());
    }
    writeln!(
        out,
        "<h3>Obstacles and plinths <small>how far each reaches{}</small></h3>",
        in_unit(instance)
    )?;
    write_head(&["Name"], &["x", "y", "Height"], out)?;
    for obstacle in obstacles.iter().take(MOST_ROWS) {
        let [low, high] = obstacle.polygon.bounds();
        let spans = [[low[0], high[0]], [low[1], high[1]], obstacle.span];
        write!(out, "<tr>")?;
        write_texts(&[&obstacle.name], out)?;
        write_numbers(&spans.map(|span| span.map(|end| rounded(instance, end)).join(" to ")), out)?;
    }
    write_end(obstacles.len(), out)
}

fn write_links(instance: &Instance, placement: &Placement, out: &mut Vec<u8>) -> io::Result<()> {
    if instance.links().is_empty() {
        return Ok(());
    }
    writeln!(
        out,
        "<h3>Links <small>in the plan, from middle to middle{}</small></h3>",
        in_unit(instance)
    )?;
    write_head(&["From", "To"], &["Length", "Weight", "Weighted"], out)?;
    for link in instance.links().iter().take(MOST_ROWS) {
        let [from, to] = link.bodies.map(|body| instance.body_name(body));
        let [length, weighted] = [1.0, link.weight].map(|weight| {
            placement.span(link).map_or("–".to_owned(), |span| rounded(instance, weight * span))
        });
        write!(out, "<tr>")?;
        write_texts(&[&from, &to], out)?;
        write_numbers(&[length, brief(link.weight).to_string(), weighted], out)?;
    }
    write_end(instance.links().len(), out)
}

fn write_end(rows: usize, out: &mut Vec<u8>) -> io::Result<()> {
    writeln!(out, "{END}")?;
    if rows > MOST_ROWS {
        writeln!(out, "<p>These are the first {MOST_ROWS} of {rows}.</p>")?;
    }
    Ok(())
}

fn write_gaps(instance: &Instance, placement: &Placement, out: &mut Vec<u8>) -> io::Result<()> {
    let any = |has: fn(Form) -> bool| instance.objects().iter().any(|object| has(object.form()));
    let lying = if any(|form| form.lies_along.is_some()) {
        "; a lying body counts as the box around it"
    } else {
        ""
    };
    let legs =
        if any(|form| form.legs.is_some()) { "; a body on legs reaches to its feet" } else { "" };
    let unit = in_unit(instance);
    writeln!(out, "<h3>Tightest gaps <small>between surfaces{unit}{lying}{legs}</small></h3>")?;
    write_head(&["Body", "To"], &["Gap", "Required", "Spare"], out)?;
    let base = instance.container().base(placement.size);
    for gap in tightest(instance, placement) {
        let other =
            other_name(instance, gap.other) + &side_words(&base, gap.other).unwrap_or_default();
        write!(out, "<tr>")?;
        write_texts(&[&instance.body_name(gap.body), &other], out)?;
        write_numbers(
            &[gap.distance, gap.required, gap.slack()].map(|it| rounded(instance, it)),
            out,
        )?;
    }
    writeln!(out, "{END}")
}

/// Where a side is, since the plan does not number them.
fn side_words(base: &Footprint, other: Other) -> Option<String> {
    let (Footprint::Polygon(polygon), Other::Face(Face::Side(k))) = (base, other) else {
        return None;
    };
    let sides = polygon.sides();
    let [from, to] = [k, k + 1].map(|k| sides[k % sides.len()].corner);
    let ([x, y], [east, north]) = (from.map(brief), to.map(brief));
    Some(match [0, 1].map(|axis| from[axis] == to[axis]) {
        [true, _] => format!(", at x = {x}"),
        [_, true] => format!(", at y = {y}"),
        _ => format!(", from ({x}, {y}) to ({east}, {north})"),
    })
}
