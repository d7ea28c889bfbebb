//! The loading plan, with pages for each container, or the layout of a room. It is plain HTML, so that all of it prints.

mod dimensions;
mod figures;
mod layout;
mod sheet;
mod tables;

use crate::number::brief;
use crate::verdict::link_words;
use crate::{
    balance_words, centre_words, container_words, containers_words, drawing, loading, mass_words,
    unit_suffix,
};
use figures::Figures;
use phipack_common::{Instance, Placement};
use std::io::{self, Write};

/// Further bodies have their order and their tiers only in placements.csv, and further tiers are not drawn.
const MOST_BODIES: usize = 5000;
const MOST_TIERS: usize = 40;
const MOST_CONTAINERS: usize = 100;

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
    let is_room = loading::is_room(instance);
    let (id, title) = if is_room { ("layout", "Layout") } else { ("loading", "Loading plan") };
    writeln!(
        out,
        r#"<section id="{id}" class="card plan"><style>{}</style><h2>{title}</h2>"#,
        drawing::STYLE
    )?;
    if is_room {
        match placement.placed_count() {
            ..=MOST_BODIES => layout::write(instance, placement, out)?,
            _ => writeln!(
                out,
                "<p>With more than {MOST_BODIES} bodies, the positions are only in placements.csv.</p>"
            )?,
        }
        return writeln!(out, "</section>");
    }
    write_terms(instance, placement, containers_words(instance, placement), out)?;
    if placement.homes.is_empty() && placement.placed_count() > MOST_BODIES {
        return writeln!(
            out,
            "<p>With more than {MOST_BODIES} bodies, the order and the tiers are only in placements.csv.</p></section>"
        );
    }
    tables::write_objects(instance, placement, false, out)?;
    if placement.homes.is_empty() {
        write_load(instance, placement, out)?;
    } else {
        write_containers(instance, placement, out)?;
    }
    writeln!(out, "</section>")
}

fn write_containers(order: &Instance, placement: &Placement, out: &mut Vec<u8>) -> io::Result<()> {
    tables::write_containers(order, placement, out)?;
    let (homes, mut bodies) = (placement.homes_in_use(), 0);
    for (index, &home) in homes.iter().enumerate() {
        let (load, number) = (placement.only(home), home + 1);
        bodies += load.placed_count();
        if bodies > MOST_BODIES || index == MOST_CONTAINERS {
            return writeln!(
                out,
                "<p>From container {number} on, the order and the tiers are only in placements.csv.</p>"
            );
        }
        writeln!(
            out,
            r#"<h2 class="page">Container {number} <small>of {}</small></h2>"#,
            homes.len()
        )?;
        write_terms(order, &load, None, out)?;
        tables::write_objects(order, &load, true, out)?;
        write_load(order, &load, out)?;
    }
    Ok(())
}

fn write_terms(
    instance: &Instance,
    placement: &Placement,
    used: Option<String>,
    out: &mut Vec<u8>,
) -> io::Result<()> {
    let door = instance.spec().door.map(|door| {
        let ([width, height], unit) = ([door.width, door.height].map(brief), unit_suffix(instance));
        format!("{width}{unit} wide and {height}{unit} high")
    });
    let unknown = || Some("not known, as no body has a mass".to_owned());
    let terms = [
        ("Container", Some(container_words(instance, placement))),
        ("How many", used),
        ("Door", door),
        ("Total mass", mass_words(instance, placement).or_else(unknown)),
        ("Centre of mass", centre_words(instance, placement)),
        ("Balance", balance_words(instance, placement)),
        ("Link length", link_words(instance, placement)),
    ];
    tables::write_terms(terms, out)
}

/// The drawings and the order of loading of one container.
fn write_load(instance: &Instance, placement: &Placement, out: &mut Vec<u8>) -> io::Result<()> {
    let steps = loading::steps(instance, placement);
    let has_mass = placement.mass(instance) > 0.0;
    let keys = [
        (true, "The far end is at the left, and the numbers are the order of loading."),
        (true, "Each tier is seen from above, with the bodies underneath in outline."),
        (instance.has_stops(), "Each stop has a colour, and stop 1 is unloaded first."),
        (has_mass, "The red cross is the centre of mass."),
        (has_mass && instance.spec().balance.is_some(), "It must stay within the dashed box."),
    ];
    let keys: Vec<&str> =
        keys.into_iter().filter_map(|(holds, key)| holds.then_some(key)).collect();
    writeln!(out, "<p>{}</p>", keys.join(" "))?;
    let (figures, tiers) = (Figures { instance, placement, steps: &steps }, loading::tiers(&steps));
    tiers.iter().take(MOST_TIERS).try_for_each(|tier| figures.write_tier(tier, out))?;
    if tiers.len() > MOST_TIERS {
        writeln!(out, "<p>The tiers above the first {MOST_TIERS} are only in the table.</p>")?;
    }
    figures.write_side(out)?;
    tables::write_order(instance, placement, &steps, out)
}
