//! Measures the distances of a draft against those that the instance requires.

use super::Draft;
use crate::geometry::{CellGrid, phi};
use crate::problem::{Face, Instance, Wall};
use std::ops::ControlFlow;

/// What a body keeps its distance from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Other {
    /// Another body.
    Body(usize),
    /// A face.
    Face(Face),
}

/// One distance of a draft.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Gap {
    /// The body.
    pub body: usize,
    /// What it keeps its distance from.
    pub other: Other,
    /// The distance as placed. It is negative where they overlap.
    pub distance: f64,
    /// The distance that the instance requires.
    pub required: f64,
}

impl Gap {
    /// The room to spare, which is negative when the distance is too short.
    pub fn slack(&self) -> f64 {
        self.distance - self.required
    }
}

/// Visits every gap with less slack than `limit`, until `visit` breaks off. The draft must be
/// [complete](Draft::is_complete).
pub fn gaps_below(
    instance: &Instance,
    draft: &Draft,
    limit: f64,
    mut visit: impl FnMut(Gap) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let positions = &draft.positions;
    let mut flow = ControlFlow::Continue(());
    for (body, (object, &at)) in instance.bodies().zip(positions).enumerate() {
        instance.container().walls_near(object, at, draft.height, limit, |wall| {
            let Wall { face, distance, required, .. } = wall;
            if flow.is_continue() {
                flow = visit(Gap { body, other: Other::Face(face), distance, required });
            }
        });
        flow?;
    }
    let margin = limit.max(0.0) / 2.0;
    let mut grid = CellGrid::new(instance.bodies().map(|object| object.extent(margin)));
    for (body, &at) in positions.iter().enumerate() {
        grid.insert(body, at);
    }
    grid.pairs(|a, b| {
        let (a, b) = (a.min(b), a.max(b));
        let (first, second) = (&instance.body(a).shape, &instance.body(b).shape);
        let distance = phi(first, positions[a], second, positions[b]).value;
        let gap =
            Gap { body: a, other: Other::Body(b), distance, required: instance.distance(a, b) };
        // A distance that overflowed to NaN is reported too.
        if gap.slack() >= limit { ControlFlow::Continue(()) } else { visit(gap) }
    })
}

/// The distances that are short by more than `tolerance`, worst first. The search stops when it
/// has found `most`, since bodies piled on one spot violate a distance for every pair.
pub fn violations(instance: &Instance, draft: &Draft, tolerance: f64, most: usize) -> Vec<Gap> {
    let mut found = Vec::new();
    let _ = gaps_below(instance, draft, -tolerance, |gap| {
        found.push(gap);
        if found.len() < most { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    found.sort_by(|a, b| a.slack().total_cmp(&b.slack()));
    found
}

/// Whether the draft is complete and keeps every distance, to the instance's tolerance.
pub fn is_feasible(instance: &Instance, draft: &Draft) -> bool {
    draft.is_complete(instance) && violations(instance, draft, instance.tolerance(), 1).is_empty()
}
