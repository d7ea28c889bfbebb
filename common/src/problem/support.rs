//! Which bodies rest on which, and what each of them carries.

use super::{Instance, Object, Stands};
use crate::geometry::{CellGrid, Point};
use std::ops::ControlFlow;

/// A share of a bottom, or of a `max_load`, may be missed by this much for the rounding.
const ROUNDING: f64 = 1e-9;

/// How some bodies rest on each other. They are numbered in the order in which they were given.
#[derive(Clone, Debug)]
pub struct Supports {
    /// For each body, those on whose flat tops its flat bottom lies, with the share of it on each.
    pub under: Vec<Vec<(usize, f64)>>,
    /// The mass that rests on each body in all.
    pub loads: Vec<f64>,
    /// The bodies by the height of their bottoms, the lowest first.
    pub rising: Vec<usize>,
}

impl Supports {
    /// A bottom and a top count as level when they are within `tolerance`.
    pub fn new(bodies: &[(&Object, Point)], tolerance: f64) -> Self {
        let mut under = vec![Vec::new(); bodies.len()];
        let mut grid =
            CellGrid::new(bodies.iter().map(|(object, _)| object.bare_extent(tolerance)));
        let has_flat_end =
            |object: &Object| object.has_flat_top() || object.shape.bottom.height == 0.0;
        for (index, &(_, at)) in bodies.iter().enumerate().filter(|(_, body)| has_flat_end(body.0))
        {
            grid.insert(index, at);
        }
        let bottom = |index: usize| bodies[index].1[2] - bodies[index].0.shape.down();
        let _ = grid.pairs(|a, b| {
            let (upper, lower) = if bottom(a) > bottom(b) { (a, b) } else { (b, a) };
            let share = resting_share(bodies[upper], bodies[lower], tolerance);
            under[upper].extend((share > 0.0).then_some((lower, share)));
            ControlFlow::Continue(())
        });
        let mut rising: Vec<usize> = (0..bodies.len()).collect();
        rising.sort_by(|&a, &b| bottom(a).total_cmp(&bottom(b)));
        let mut loads = vec![0.0; bodies.len()];
        for &upper in rising.iter().rev().filter(|&&body| bodies[body].0.stands == Stands::Stacked)
        {
            let weight = (bodies[upper].0.mass + loads[upper]) / covered(&under[upper]);
            under[upper].iter().for_each(|&(lower, share)| loads[lower] += weight * share);
        }
        Self { under, loads, rising }
    }

    /// The share of a body's bottom that lies on tops.
    pub fn covered(&self, body: usize) -> f64 {
        covered(&self.under[body])
    }

    /// Whether that is enough.
    pub fn holds(&self, instance: &Instance, body: usize) -> bool {
        self.covered(body) >= instance.support_share() - ROUNDING
    }

    /// Whether more rests on a body than its object may carry.
    pub fn crushes(&self, object: &Object, body: usize) -> bool {
        self.loads[body] > object.max_load * (1.0 + ROUNDING)
    }
}

fn covered(under: &[(usize, f64)]) -> f64 {
    under.iter().fold(0.0, |sum, (_, share)| sum + share)
}

/// The share of the upper body's bottom that lies on the lower one's top.
pub fn resting_share(
    (upper, at): (&Object, Point),
    (lower, there): (&Object, Point),
    tolerance: f64,
) -> f64 {
    let step = (at[2] - upper.shape.down()) - (there[2] + lower.shape.up());
    if upper.shape.bottom.height > 0.0 || !lower.has_flat_top() || step.abs() > tolerance {
        return 0.0;
    }
    let offset = [there[0] - at[0], there[1] - at[1]];
    // A straight edge that only touches a rim could be rounded onto it along its whole length.
    let has_edge = upper.shape.is_box() || lower.shape.is_box();
    if has_edge && upper.shape.gap_in_plan(&lower.shape, offset) > -2.0 * tolerance {
        return 0.0;
    }
    upper.shape.area_in_common(&lower.shape, offset) / upper.shape.padded_area(0.0)
}
