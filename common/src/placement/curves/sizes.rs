//! The size curve of the spheres that are in a bed.

use super::Bed;
use crate::geometry::power;
use crate::problem::SizeCurve;

/// Sizes are passed over while they add less than this share, which keeps the curve short.
const LEAST_RISE: f64 = 0.005;

/// A size that has a notable share is a step, with a point at its foot and one at its top.
pub(super) fn passing(bed: &Bed, asked: Option<&SizeCurve>) -> Vec<[f64; 2]> {
    let mut diameters: Vec<f64> = bed.spheres.iter().map(|sphere| 2.0 * sphere.radius).collect();
    diameters.sort_by(f64::total_cmp);
    if asked.is_none() && diameters.first() == diameters.last() {
        return Vec::new();
    }
    let exponent = if asked.is_some_and(|curve| curve.is_by_number) { 0 } else { 3 };
    let amount = |alike: &[f64]| alike.len() as f64 * power(alike[0], exponent);
    let sizes = || diameters.chunk_by(|a, b| a == b);
    let all: f64 = sizes().map(amount).sum();
    let (mut curve, mut sum, mut drawn) = (Vec::new(), 0.0, 0.0);
    for alike in sizes() {
        let before = sum / all;
        sum += amount(alike);
        let after = sum / all;
        if curve.is_empty() || after - before >= LEAST_RISE {
            curve.push([alike[0], before]);
        }
        if after - drawn >= LEAST_RISE || alike.last() == diameters.last() {
            curve.push([alike[0], after]);
            drawn = after;
        }
    }
    curve
}
