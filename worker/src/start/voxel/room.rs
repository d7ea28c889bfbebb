//! The corners of a body's room, through the first of which its grid is laid.

use phipack_common::limits::TOLERANCE;
use phipack_common::{Container, Object};

/// By how much a start may fall short of a distance, so that rounding cannot spoil an exact fit.
pub(super) const ALLOWANCE: f64 = TOLERANCE / 8.0;

/// The corners of the room, the frontmost and then leftmost first.
pub(super) fn corners(container: &Container, object: &Object) -> Vec<[f64; 2]> {
    let room = container.room(object);
    let mut corners = room.corners(0.0);
    if corners.is_empty() {
        corners = room.corners(ALLOWANCE / 2.0);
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
