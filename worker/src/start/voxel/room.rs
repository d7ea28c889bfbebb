//! The corners of a body's room, through the first of which its grid is laid.

use phipack_common::limits::TOLERANCE;
use phipack_common::{Container, Footprint, Object};

/// By how much a start may fall short of a distance, so that rounding cannot spoil an exact fit.
pub(super) const ALLOWANCE: f64 = TOLERANCE / 8.0;

/// The corners of the room, the frontmost and then leftmost first.
/// In a circle they are moved out to a grid of this step through its centre.
pub(super) fn corners(container: &Container, object: &Object, step: f64) -> Vec<[f64; 2]> {
    let room = container.room(object);
    let mut corners = room.corners(0.0);
    if corners.is_empty() {
        corners = room.corners(ALLOWANCE / 2.0);
    }
    if let Footprint::Circle(circle) = container.given_base() {
        let on_grid = |offset: f64| ((offset / step).abs().ceil() * step).copysign(offset);
        corners.iter_mut().for_each(|at| {
            *at = [0, 1].map(|k| circle.centre[k] + on_grid(at[k] - circle.centre[k]))
        });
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
