//! The part of the plan in which a body's axis may stand.

use phipack_common::limits::TOLERANCE;
use phipack_common::{Base, Object, Side};

/// By how much a start may fall short of a distance, so that rounding cannot spoil an exact fit.
pub(super) const ALLOWANCE: f64 = TOLERANCE / 8.0;

/// The corners of the region, the frontmost and then leftmost first.
pub(super) fn corners(base: &Base, object: &Object) -> Vec<[f64; 2]> {
    let mut corners = base.shrunk(|k| object.inset(k));
    if corners.is_empty() {
        corners = base.shrunk(|k| object.inset(k) - ALLOWANCE / 2.0);
    }
    if corners.is_empty() {
        corners.push(object.anchor);
    }
    let front = corners.iter().map(|corner| corner[1]).fold(f64::INFINITY, f64::min);
    let key = |[x, y]: [f64; 2]| if y <= front + ALLOWANCE { x } else { f64::INFINITY };
    let first = (0..corners.len()).min_by(|&a, &b| key(corners[a]).total_cmp(&key(corners[b])));
    corners.rotate_left(first.unwrap_or(0));
    corners
}

/// The least and greatest x at this y that is at least its inset inside each of these sides. The
/// first is the greater when there is none.
pub(super) fn span(sides: impl Iterator<Item = (Side, f64)>, y: f64) -> [f64; 2] {
    let mut span = [f64::NEG_INFINITY, f64::INFINITY];
    for (side, inset) in sides {
        let needed = inset - ALLOWANCE - side.depth(0.0, y);
        if side.normal[0] > 0.0 {
            span[0] = span[0].max(needed / side.normal[0]);
        } else if side.normal[0] < 0.0 {
            span[1] = span[1].min(needed / side.normal[0]);
        } else if needed > 0.0 {
            return [1.0, 0.0];
        }
    }
    span
}

/// Each side with how far the object's axis stays inside it.
pub(super) fn insets<'a>(
    base: &'a Base,
    object: &'a Object,
) -> impl Iterator<Item = (Side, f64)> + 'a {
    base.sides().iter().enumerate().map(|(k, &side)| (side, object.inset(k)))
}
