//! What the page needs to plot the curves of a bed.

use crate::number::significant;
use crate::unit_suffix;
use phipack_common::{Curves, Hold, Instance, Placement, Texture, power};
use serde::Serialize;

#[derive(Serialize)]
pub(super) struct Plot {
    title: &'static str,
    caption: String,
    points: Vec<[f64; 2]>,
    /// A second curve to hold it against.
    asked: Vec<[f64; 2]>,
    /// Whether x is on a logarithmic scale.
    is_logarithmic: bool,
}

/// There are none unless the placement is a bed.
pub(super) fn of(instance: &Instance, placement: &Placement, texture: &Texture) -> Vec<Plot> {
    let Some(curves) = Curves::of(instance, placement) else { return Vec::new() };
    let (unit, asked) = (unit_suffix(instance), instance.spec().size_curve.as_ref());
    let unit = if unit.is_empty() { unit } else { format!(", in{unit}") };
    let wall = if instance.container().periodic().is_some() { "floor" } else { "wall" };
    let basis = if asked.is_some_and(|curve| curve.is_by_number) { "number" } else { "mass" };
    let dashed =
        if asked.is_some() { " The dashed curve is the one that was asked for." } else { "" };
    let plot = |title, caption, points| Plot {
        title,
        caption,
        points,
        asked: Vec::new(),
        is_logarithmic: false,
    };
    let contact = contact_words(&curves, texture).unwrap_or_default();
    let plots = [
        plot(
            "Pair correlation",
            format!(
                "g(r) against the distance of two centres over the sum of their radii.{contact}"
            ),
            curves.pair_correlation,
        ),
        plot(
            "Porosity",
            format!("The share that is void, against the distance from the {wall}{unit}."),
            curves.wall_porosity,
        ),
        Plot {
            asked: asked.map_or(Vec::new(), |curve| curve.passing.clone()),
            is_logarithmic: true,
            ..plot(
                "Sizes",
                format!(
                    "The share of the {basis} that passes, against the diameter{unit}.{dashed}"
                ),
                curves.passing,
            )
        },
    ];
    // Equal spheres have no sizes to plot.
    let has_range = |plot: &Plot| plot.points.iter().any(|point| point[0] != plot.points[0][0]);
    plots.into_iter().filter(has_range).collect()
}

/// Only a fluid has a value at contact to compare, and only below the density at which it freezes.
fn contact_words(curves: &Curves, texture: &Texture) -> Option<String> {
    const FREEZING: f64 = 0.494;
    let solids = 1.0 - texture.inner_porosity.unwrap_or(texture.porosity);
    if texture.hold != Hold::Loose || solids > FREEZING {
        return None;
    }
    let [found, theirs] = [curves.contact_value()?, (1.0 - solids / 2.0) / power(1.0 - solids, 3)]
        .map(|value| significant(value, 3));
    Some(format!(
        " At contact it is about {found}; Carnahan and Starling give {theirs} for equal spheres."
    ))
}
