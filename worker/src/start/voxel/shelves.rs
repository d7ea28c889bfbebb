//! A loose placement that takes no search: bodies in rows, and rows on shelves. It finishes a
//! start that was stopped, so that even the first task of a vast instance hands in a placement.

use super::room::ALLOWANCE;
use super::{height, width};
use phipack_common::{Container, Instance, Object, Point};

/// A row is searched in at most this many strides, and a shelf in as many empty rows.
const MOST_STRIDES: f64 = 1024.0;

/// Places the bodies that have no position between two heights, the widest first. Under an
/// infinite ceiling they all get one.
pub(super) fn fill(
    instance: &Instance,
    container: &Container,
    [mut floor, ceiling]: [f64; 2],
    slots: &mut [Option<Point>],
) {
    let mut bodies: Vec<usize> = (0..slots.len()).filter(|&body| slots[body].is_none()).collect();
    bodies.sort_by(|&a, &b| width(instance.body(b)).total_cmp(&width(instance.body(a))));
    let mut bodies = bodies.into_iter().peekable();
    // A body of this width has found no spot on an empty shelf.
    let mut too_wide = f64::INFINITY;
    while let Some(&first) = bodies.peek() {
        let (mut shelf, mut top) = (Shelf::new(container, instance.body(first)), floor);
        while let Some(&body) = bodies.peek() {
            let object = instance.body(body);
            let below = object.shape.down() + object.reach;
            let mut z = object.footroom().max(floor + below);
            if z + object.headroom() > ceiling + ALLOWANCE {
                return;
            }
            let spot =
                if width(object) < too_wide / 2.0 { shelf.next_spot(object, z) } else { None };
            let [x, y] = match spot {
                Some(spot) => spot,
                None if body != first => break,
                // A spherical vessel is wider further up.
                None if container.is_ball() && z < ceiling / 2.0 => {
                    top = top.max(z - below) + height(object) / 4.0;
                    break;
                }
                None if ceiling.is_finite() => return,
                None => {
                    too_wide = too_wide.min(width(object));
                    let [x, y] = object.anchor;
                    while let Some(clear) = container
                        .rise(object, [x, y, z], ALLOWANCE)
                        .filter(|clear| clear.is_finite() && *clear > z)
                    {
                        z = clear;
                    }
                    object.anchor
                }
            };
            (slots[body], top) = (Some([x, y, z]), top.max(z - below + height(object)));
            bodies.next();
            if spot.is_none() {
                break;
            }
        }
        floor = top;
    }
}

/// One shelf, which is filled row by row from the front.
struct Shelf<'a> {
    container: &'a Container,
    bounds: [[f64; 2]; 2],
    y: f64,
    /// The width of the first body of this row, which is its widest.
    depth: f64,
    /// Where the last body of this row ends, if it has any.
    used: Option<f64>,
}

impl<'a> Shelf<'a> {
    fn new(container: &'a Container, widest: &Object) -> Self {
        let bounds = container.given_base().bounds();
        Self {
            container,
            bounds,
            y: bounds[0][1] + least_insets(container, widest)[1],
            depth: width(widest),
            used: None,
        }
    }

    fn next_spot(&mut self, object: &Object, z: f64) -> Option<[f64; 2]> {
        let ([low, high], inset) = (self.bounds, least_insets(self.container, object));
        let stride = |axis: usize| {
            (object.shape.least_half_width() / 4.0).max((high[axis] - low[axis]) / MOST_STRIDES)
        };
        while self.y <= high[1] - inset[1] + ALLOWANCE {
            let mut x = self.used.map_or(low[0] + inset[0], |used| used + width(object) / 2.0);
            while x <= high[0] - inset[0] + ALLOWANCE {
                let slack = self.container.slack(object, [x, self.y, z], f64::MAX, 0.0);
                if slack >= -2.0 * ALLOWANCE {
                    self.used = Some(x + width(object) / 2.0);
                    return Some([x, self.y]);
                }
                x += stride(0).max(-slack);
            }
            let past_row = (self.depth + width(object)) / 2.0;
            self.y += if self.used.is_some() { past_row } else { stride(1) };
            (self.depth, self.used) = (width(object), None);
        }
        None
    }
}

fn least_insets(container: &Container, object: &Object) -> [f64; 2] {
    let distances = (0..container.side_count()).map(|side| object.side_distance(side));
    let least = distances.fold(f64::INFINITY, f64::min);
    [0, 1].map(|axis| object.shape.half_width(axis) + least)
}
