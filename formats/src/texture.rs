//! The figures of a bed of spheres, in words.

use crate::number::{Exact, significant};
use crate::unit_suffix;
use phipack_common::{Goal, Hold, Instance, Texture};

/// The word for it in files.
pub fn hold_word(hold: Hold) -> &'static str {
    match hold {
        Hold::Jammed => "jammed",
        Hold::Resting => "resting",
        Hold::Loose => "loose",
    }
}

/// A name and a text for each figure.
pub fn texture_rows(instance: &Instance, texture: &Texture) -> Vec<(&'static str, String)> {
    let percent = |share: f64| format!("{:.1}%", 100.0 * share);
    let inner = texture
        .inner_porosity
        .map(|porosity| format!(", and {} away from the walls", percent(porosity)));
    let without = match texture.hold {
        Hold::Resting => String::new(),
        _ => format!(", without the {} that rattle", percent(texture.rattlers)),
    };
    let mut rows = vec![
        ("porosity", percent(texture.porosity) + &inner.unwrap_or_default()),
        ("contacts", format!("{:.2} for each sphere{without}", texture.coordination)),
        ("crystal", format!("{} of the spheres", percent(texture.crystal))),
    ];
    if instance.objects().iter().any(|object| object.shape.radius != instance.largest_radius()) {
        let rounded = |value: f64| Exact(significant(value, 3)).to_string();
        let sizes = texture
            .diameters
            .map(|diameter| diameter.map_or("none".to_owned(), rounded))
            .join(", ");
        rows.push((
            "diameter",
            format!("{sizes}{} on average, in each fifth from the floor up", unit_suffix(instance)),
        ));
    }
    let state = match texture.hold {
        Hold::Jammed => "jammed",
        Hold::Resting => "at rest under its weight",
        Hold::Loose if instance.goal() == Goal::Fill => {
            "NOT jammed, as the container leaves the spheres room to move"
        }
        Hold::Loose => "NOT jammed: spheres with most of the volume can still move",
    };
    rows.push(("state", state.to_owned()));
    rows
}
