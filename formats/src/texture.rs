//! The figures of a bed of spheres, in words.

use crate::number::{Exact, significant};
use crate::unit_suffix;
use phipack_common::{Instance, Texture};

/// A name and a text for each figure.
pub fn texture_rows(instance: &Instance, texture: &Texture) -> Vec<(&'static str, String)> {
    let percent = |share: f64| format!("{:.1}%", 100.0 * share);
    let inner = texture
        .inner_porosity
        .map(|porosity| format!(", and {} away from the walls", percent(porosity)));
    let mut rows = vec![
        ("porosity", percent(texture.porosity) + &inner.unwrap_or_default()),
        (
            "contacts",
            format!(
                "{:.2} for each sphere, without the {} that rattle",
                texture.coordination,
                percent(texture.rattlers)
            ),
        ),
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
    rows
}
