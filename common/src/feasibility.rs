//! Measures the distances of a placement against those that the instance requires.

use crate::{CellGrid, Instance, Placement, phi};
use std::ops::ControlFlow;

/// A face of the prism.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Face {
    /// A side, numbered from 0 in the order of the base's corners.
    Side(usize),
    /// The floor.
    Floor,
    /// The ceiling.
    Ceiling,
}

/// What a body keeps its distance from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Other {
    /// Another body.
    Body(usize),
    /// A face.
    Face(Face),
}

/// One distance of a placement.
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

/// Visits every gap with less slack than `limit`, until `visit` breaks off. The placement must be
/// [complete](Placement::is_complete).
pub fn gaps_below(
    instance: &Instance,
    placement: &Placement,
    limit: f64,
    mut visit: impl FnMut(Gap) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let mut measure = |body, other, distance: f64, required: f64| {
        // A distance that overflowed to NaN is reported too.
        if distance - required >= limit {
            return ControlFlow::Continue(());
        }
        visit(Gap { body, other, distance, required })
    };
    let positions = &placement.positions;
    for (body, (object, &[x, y, z])) in instance.bodies().zip(positions).enumerate() {
        let shape = &object.shape;
        for (k, side) in instance.base().sides().iter().enumerate() {
            let distance = side.depth(x, y) - shape.radius;
            measure(body, Other::Face(Face::Side(k)), distance, object.side_distance(k))?;
        }
        measure(body, Other::Face(Face::Floor), z - shape.down(), object.floor_distance())?;
        let distance = placement.height - z - shape.up();
        measure(body, Other::Face(Face::Ceiling), distance, object.ceiling_distance())?;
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
        measure(a, Other::Body(b), distance, instance.distance(a, b))
    })
}

/// The distances that are short by more than `tolerance`, worst first. The search stops when it
/// has found `most`, since bodies piled on one spot violate a distance for every pair.
pub fn violations(
    instance: &Instance,
    placement: &Placement,
    tolerance: f64,
    most: usize,
) -> Vec<Gap> {
    let mut found = Vec::new();
    let _ = gaps_below(instance, placement, -tolerance, |gap| {
        found.push(gap);
        if found.len() < most { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    found.sort_by(|a, b| a.slack().total_cmp(&b.slack()));
    found
}

/// Whether the placement is complete and keeps every distance, to the instance's tolerance.
pub fn is_feasible(instance: &Instance, placement: &Placement) -> bool {
    placement.is_complete(instance)
        && violations(instance, placement, instance.tolerance(), 1).is_empty()
}
