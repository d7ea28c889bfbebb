//! The loading plan: each tier, and the order of loading. It is plain HTML, so that all of it prints.

use crate::drawing::{self, Numbered, View};
use crate::escape::markup;
use crate::loading::{self, Step};
use crate::number::{brief, significant};
use crate::verdict::rounded;
use crate::{centre_words, container_words, mass_text, mass_words, unit_suffix};
use phipack_common::{Instance, Placement};
use std::io::{self, Write};

/// A larger load has its order and its tiers only in placements.csv, and further tiers are not drawn.
const MOST_BODIES: usize = 5000;
const MOST_TIERS: usize = 40;
/// The room for a drawing on a printed page, across and down, and its margins.
const PAGE: [f64; 2] = [640.0, 520.0];
const LEFT: f64 = 52.0;
const BELOW: f64 = 24.0;
/// A long container is drawn in up to so many parts, until the least body has this radius.
const MOST_PARTS: f64 = 6.0;
const LEAST_RADIUS: f64 = 9.0;

/// The plan as a section of the report. It is empty unless bodies stand.
pub(super) fn html(instance: &Instance, placement: &Placement) -> String {
    let mut out = Vec::new();
    if instance.is_standing() {
        // Nothing can fail to be written to memory.
        write(instance, placement, &mut out).ok();
    }
    String::from_utf8_lossy(&out).into_owned()
}

fn write(instance: &Instance, placement: &Placement, out: &mut Vec<u8>) -> io::Result<()> {
    writeln!(
        out,
        r#"<section id="loading" class="card"><style>{}</style><h2>Loading plan</h2><dl>"#,
        drawing::STYLE
    )?;
    let has_mass = placement.mass(instance) > 0.0;
    for (term, words) in [
        ("Container", Some(container_words(instance, placement))),
        (
            "Total mass",
            mass_words(instance, placement).or(Some("not known, as no body has a mass".into())),
        ),
        ("Centre of mass", centre_words(instance, placement)),
    ] {
        words.map_or(Ok(()), |words| {
            writeln!(out, "<div><dt>{term}</dt><dd>{}</dd></div>", markup(&words))
        })?;
    }
    writeln!(out, "</dl>")?;
    if placement.placed_count() > MOST_BODIES {
        return writeln!(
            out,
            "<p>With more than {MOST_BODIES} bodies, the order and the tiers are only in placements.csv.</p></section>"
        );
    }
    write_objects(instance, placement, out)?;
    let steps = loading::steps(instance, placement);
    writeln!(
        out,
        "<p>Each tier is seen from above, with the far end at the left. The numbers are the order of loading, \
         and the bodies underneath are in outline.{}</p>",
        if has_mass { " The red cross is the centre of mass." } else { "" }
    )?;
    let tiers = loading::tiers(&steps);
    tiers
        .iter()
        .take(MOST_TIERS)
        .try_for_each(|tier| write_tier(instance, placement, &steps, tier, out))?;
    if tiers.len() > MOST_TIERS {
        writeln!(out, "<p>The tiers above the first {MOST_TIERS} are only in the table.</p>")?;
    }
    write_order(instance, placement, &steps, out)?;
    writeln!(out, "</section>")
}

/// What is in and what is left out, with the colours of the drawings.
fn write_objects(instance: &Instance, placement: &Placement, out: &mut Vec<u8>) -> io::Result<()> {
    write_head(&["Object"], &["Diameter", "Height", "Mass of one", "In", "Left out"], out)?;
    for (row, (object, count)) in
        instance.objects().iter().zip(placement.counts(instance)).enumerate().take(MOST_BODIES)
    {
        let (shape, fill, id) = (&object.shape, drawing::fill(row), markup(&object.id));
        write!(
            out,
            r#"<tr><td><i class="swatch" style="background: {fill}"></i> <bdi>{id}</bdi></td>"#
        )?;
        let [width, height] = [2.0 * shape.radius, shape.up() + shape.down()]
            .map(|size| format!("{}{}", brief(size), unit_suffix(instance)));
        let short = if object.is_filler { 0 } else { object.bodies.len() - count };
        let short = if short > 0 { format!("<b>{short}</b>") } else { "–".to_owned() };
        write_numbers(
            &[width, height, mass(instance, object.mass), count.to_string(), short],
            out,
        )?;
    }
    writeln!(out, "</tbody></table></div>")
}

fn write_tier(
    instance: &Instance,
    placement: &Placement,
    steps: &[Step],
    tier: &[&Step],
    out: &mut Vec<u8>,
) -> io::Result<()> {
    let [low, high] = instance.container().bounds(placement.size);
    let (length, width) = (high[0] - low[0], high[1] - low[1]);
    let least = steps
        .iter()
        .map(|step| instance.body(step.body).shape.radius)
        .fold(f64::INFINITY, f64::min);
    let wanted = (LEAST_RADIUS / least).min(PAGE[1] / width);
    let parts = (wanted * length / PAGE[0]).ceil().clamp(1.0, MOST_PARTS);
    // The parts overlap, so that each body is whole in one of them.
    let overlap = if parts > 1.0 { instance.largest_radius() } else { 0.0 };
    let scale = (PAGE[0] / (length / parts + 2.0 * overlap)).min(PAGE[1] / width);
    let mut beneath: Vec<usize> =
        tier.iter().flat_map(|step| &step.under).map(|&below| steps[below].body).collect();
    beneath.sort_unstable();
    beneath.dedup();
    for part in 0..parts as usize {
        let [from, to] = [part, part + 1].map(|end| low[0] + length * end as f64 / parts);
        let is_here = |body: usize| (from..to).contains(&placement.positions[body][0]);
        let bodies: Vec<Numbered> = tier
            .iter()
            .filter(|step| is_here(step.body))
            .map(|step| (step.body, step.number))
            .collect();
        if bodies.is_empty() {
            continue;
        }
        let shown = [(from - overlap).max(low[0]), (to + overlap).min(high[0])];
        let (low, high, bottom) = (
            [shown[0], low[1], low[2]],
            [shown[1], high[1], high[2]],
            4.0 + (width * scale).max(BELOW),
        );
        let view = View { instance, placement, axis: 1, left: LEFT, bottom, low, high, scale };
        let of =
            if parts > 1.0 { format!(", part {} of {parts}", part + 1) } else { String::new() };
        let count = if bodies.len() == 1 {
            "1 body".to_owned()
        } else {
            format!("{} bodies", bodies.len())
        };
        writeln!(
            out,
            "<figure><figcaption>{}{of} <small>{count}</small></figcaption>",
            tier[0].tier_name()
        )?;
        let (page, height) = (LEFT + PAGE[0] + 8.0, bottom + BELOW);
        let (x, cut) = (LEFT - 1.0, (shown[1] - shown[0]) * scale + 2.0);
        writeln!(out, r#"<svg class="drawing" viewBox="0 0 {page} {height}" role="img">"#)?;
        writeln!(
            out,
            r#"<svg x="{x}" width="{cut}" height="{height}" viewBox="{x} 0 {cut} {height}">"#
        )?;
        let beneath: Vec<usize> = beneath
            .iter()
            .copied()
            .filter(|&body| (shown[0]..shown[1]).contains(&placement.positions[body][0]))
            .collect();
        view.write(&bodies, &beneath, out)?;
        if tier[0].tier == Some(1) {
            view.write_centre(out)?;
        }
        writeln!(out, "</svg>")?;
        view.write_scales(out)?;
        writeln!(out, "</svg></figure>")?;
    }
    Ok(())
}

fn write_order(
    instance: &Instance,
    placement: &Placement,
    steps: &[Step],
    out: &mut Vec<u8>,
) -> io::Result<()> {
    let unit = instance.spec().unit.as_ref().map_or(String::new(), |unit| format!(", in {unit}"));
    writeln!(out, "<h3>Order of loading <small>x and y are those of the axis{unit}</small></h3>")?;
    write_head(
        &["No.", "Body", "Stands on"],
        &["Tier", "x", "y", "Bottom", "Mass", "Carries"],
        out,
    )?;
    let mark = |step: &Step| {
        step.number
            .map_or_else(|| markup(&instance.body_name(step.body)), |number| number.to_string())
    };
    for step in steps {
        let (object, [x, y, z]) = (instance.body(step.body), placement.positions[step.body]);
        let under = match step.tier {
            Some(1) => "floor".to_owned(),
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
        let [x, y, bottom] = [x, y, z - object.shape.down()].map(|value| rounded(instance, value));
        let tier = step.tier.map_or("–".to_owned(), |tier| tier.to_string());
        write_numbers(
            &[tier, x, y, bottom, mass(instance, object.mass), mass(instance, step.load)],
            out,
        )?;
    }
    writeln!(out, "</tbody></table></div>")
}

fn mass(instance: &Instance, mass: f64) -> String {
    if mass > 0.0 { markup(&mass_text(instance, significant(mass, 4))) } else { "–".to_owned() }
}

fn write_head(texts: &[&str], numbers: &[&str], out: &mut Vec<u8>) -> io::Result<()> {
    write!(out, r#"<div class="rows" tabindex="0"><table><thead><tr>"#)?;
    texts.iter().try_for_each(|text| write!(out, "<th>{text}</th>"))?;
    numbers.iter().try_for_each(|text| write!(out, r#"<th class="number">{text}</th>"#))?;
    writeln!(out, "</tr></thead><tbody>")
}

/// The cells that end a row.
fn write_numbers(cells: &[String], out: &mut Vec<u8>) -> io::Result<()> {
    cells.iter().try_for_each(|cell| write!(out, r#"<td class="number">{cell}</td>"#))?;
    writeln!(out, "</tr>")
}
