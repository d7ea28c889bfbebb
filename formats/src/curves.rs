//! The curves of a bed, under the names that users see.

use crate::number::Exact;
use phipack_common::{Curves, Instance};

/// Each curve that the bed has, and the size curve that was asked for.
pub fn named_curves(instance: &Instance, curves: Curves) -> Vec<(&'static str, Vec<[f64; 2]>)> {
    let asked = instance.spec().size_curve.as_ref().map(|curve| curve.passing.clone());
    let all = [
        ("pair_correlation", curves.pair_correlation),
        ("wall_porosity", curves.wall_porosity),
        ("passing", curves.passing),
        ("asked_passing", asked.unwrap_or_default()),
    ];
    all.into_iter().filter(|(_, points)| !points.is_empty()).collect()
}

/// A table with a row for each point of each of those.
pub fn curves_csv(instance: &Instance, curves: Curves) -> String {
    let rows = named_curves(instance, curves).into_iter().flat_map(|(name, points)| {
        points.into_iter().map(move |[x, y]| format!("{name},{},{}\r\n", Exact(x), Exact(y)))
    });
    "curve,x,y\r\n".to_owned() + &rows.collect::<String>()
}
