//! The curve that was asked for, as an instance keeps it.

use super::{Basis, Curve};
use crate::number::brief;
use phipack_common::SizeCurve;

/// Of a long list of diameters, a point is kept for each rise of this share.
const LEAST_RISE: f64 = 0.002;

/// The share that passes at the ends of its classes. Between them it is straight over the logarithm.
pub(super) fn of(curve: &Curve) -> SizeCurve {
    let (mut passing, mut passed) = (Vec::<[f64; 2]>::new(), 0.0);
    let sizes: Vec<_> = curve.classes.chunk_by(|a, b| a.ends == b.ends).collect();
    let is_long = sizes.len() as f64 * LEAST_RISE > 1.0;
    for (index, alike) in sizes.iter().enumerate() {
        let before = passed;
        passed += alike.iter().map(|class| class.share).sum::<f64>();
        let is_slight = passing.last().is_some_and(|last| passed - last[1] < LEAST_RISE);
        if is_long && is_slight && index + 1 < sizes.len() {
            continue;
        }
        for (diameter, share) in alike[0].ends.into_iter().zip([before, passed]) {
            // Classes that overlap must not make the curve turn back.
            let least = passing.last().map_or(0.0, |last| last[0]);
            passing.push([brief(diameter).0.max(least), brief(share).0.min(1.0)]);
        }
    }
    passing.dedup();
    SizeCurve { is_by_number: curve.basis == Basis::Number, passing }
}
