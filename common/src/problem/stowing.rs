//! The rules of shipping that hold between bodies: heavy ones below, tiers, and stops.

use super::{Door, Object, Stands, Supports};
use crate::geometry::{CellGrid, Point};
use std::ops::ControlFlow;

/// A bottom that has no more than this share on a top only touches its rim.
pub const LEAST_CONTACT: f64 = 1e-9;

/// A rule that a body breaks. Bodies are numbered in the order in which they were given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Breach {
    /// It rests on this lighter one, which has no `max_load`.
    OnLighter(usize),
    /// It is the lowest of so many tiers.
    Tiers(u32),
    /// It rests on this one, which leaves sooner.
    OnSooner(usize),
    /// It is between the door and this one, which leaves sooner.
    InTheWay(usize),
}

impl Door {
    /// The way in which an object is too large for it, if it is, with the object's size and its own.
    pub fn refuses(&self, object: &Object, tolerance: f64) -> Option<(&'static str, f64, f64)> {
        let shape = &object.shape;
        [
            ("high", shape.up() + shape.down(), self.height),
            ("wide", 2.0 * shape.least_half_width(), self.width),
        ]
        .into_iter()
        .find(|(_, needed, opening)| *needed > opening + tolerance)
    }
}

/// Whether the first body is unloaded after the second, and yet keeps it from the door.
pub fn is_in_the_way(
    (late, at): (&Object, Point),
    (soon, there): (&Object, Point),
    tolerance: f64,
) -> bool {
    let across = late.shape.half_width(1) + soon.shape.half_width(1) - (at[1] - there[1]).abs();
    let upward = f64::min(
        (at[2] + late.shape.up()) - (there[2] - soon.shape.down()),
        (there[2] + soon.shape.up()) - (at[2] - late.shape.down()),
    );
    late.stays_longer_than(soon) && at[0] > there[0] && across.min(upward) > tolerance
}

/// Visits each body that breaks a rule, until `visit` breaks off. `supports` are those of the bodies.
pub fn breaches(
    bodies: &[(&Object, Point)],
    supports: &Supports,
    tolerance: f64,
    mut visit: impl FnMut(usize, Breach) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let mut tiers = vec![1; bodies.len()];
    for &upper in supports.rising.iter().rev() {
        let object = bodies[upper].0;
        if tiers[upper] > object.max_tiers {
            visit(upper, Breach::Tiers(tiers[upper]))?;
        }
        if object.stands != Stands::Stacked {
            continue;
        }
        for &(lower, _) in supports.under[upper].iter().filter(|(_, share)| *share > LEAST_CONTACT)
        {
            tiers[lower] = tiers[lower].max(tiers[upper] + 1);
            if object.mass > bodies[lower].0.heaviest_on_top {
                visit(upper, Breach::OnLighter(lower))?;
            }
            if object.stays_longer_than(bodies[lower].0) {
                visit(upper, Breach::OnSooner(lower))?;
            }
        }
    }
    let routed: Vec<usize> = (0..bodies.len()).filter(|&k| bodies[k].0.stop.is_some()).collect();
    if routed.iter().all(|&k| bodies[k].0.stop == bodies[routed[0]].0.stop) {
        return ControlFlow::Continue(());
    }
    // Seen from the door, bodies that are in each other's way overlap.
    let mut view = CellGrid::new(routed.iter().map(|&k| bodies[k].0.bare_extent(0.0)));
    for (index, &k) in routed.iter().enumerate() {
        view.insert(index, [0.0, bodies[k].1[1], bodies[k].1[2]]);
    }
    view.pairs(|a, b| {
        let ways = [(routed[a], routed[b]), (routed[b], routed[a])];
        ways.into_iter()
            .filter(|&(late, soon)| is_in_the_way(bodies[late], bodies[soon], tolerance))
            .try_for_each(|(late, soon)| visit(late, Breach::InTheWay(soon)))
    })
}
