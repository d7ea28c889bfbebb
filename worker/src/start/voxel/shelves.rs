//! A loose placement that takes no search: bodies in rows, and rows on shelves. It finishes a
//! start that was stopped, so that even the first task of a vast instance hands in a placement.

use super::{height, room, width};
use phipack_common::{Instance, Point};

/// Places `bodies` above the height `floor`.
pub(super) fn fill(
    instance: &Instance,
    mut bodies: Vec<usize>,
    mut floor: f64,
    positions: &mut [Point],
) {
    bodies.sort_by(|&a, &b| width(instance.body(b)).total_cmp(&width(instance.body(a))));
    let container = instance.container();
    let mut bodies = bodies.into_iter().peekable();
    while let Some(&first) = bodies.peek() {
        let [mut x, mut y] = room::corners(container, instance.body(first))[0];
        let (mut depth, mut top) = (width(instance.body(first)), floor);
        // Where the last body of this row ends.
        let mut used = f64::NEG_INFINITY;
        while let Some(&body) = bodies.peek() {
            let object = instance.body(body);
            if body != first {
                let [low, high] = container.room(object).span(y, room::ALLOWANCE);
                x = low.max(used + width(object) / 2.0);
                if x > high && used == f64::NEG_INFINITY {
                    break;
                } else if x > high {
                    y += (depth + width(object)) / 2.0;
                    (depth, used) = (width(object), f64::NEG_INFINITY);
                    continue;
                }
            }
            let below = object.shape.down() + object.reach;
            let z = object.footroom().max(floor + below);
            positions[body] = [x, y, z];
            (used, top) = (x + width(object) / 2.0, top.max(z - below + height(object)));
            bodies.next();
        }
        floor = top;
    }
}
