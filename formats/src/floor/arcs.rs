//! Turns an outline with arcs into a polygon that is wholly inside it, or wholly around it.

use crate::error::EntityFault;
use phipack_common::limits::MAX_CORNERS;
use phipack_common::{OutlineFault, Polygon};

/// The degrees of an arc that one side may stand for. The first strays by a thousandth of the
/// radius, and the later ones are for outlines that would have too many corners.
pub(super) const STEPS: [f64; 7] = [5.0, 7.5, 10.0, 15.0, 22.5, 30.0, 45.0];
/// Points that are nearer than this share of the outline's size are one, and a lesser bulge is none.
const ROUNDING: f64 = 1e-9;

#[derive(Clone, Copy)]
pub(super) struct Vertex {
    pub at: [f64; 2],
    /// The tangent of a fourth of the angle by which the line to the next one turns anticlockwise.
    pub bulge: f64,
}

/// Where the polygon may differ from the outline.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Stray {
    Inward,
    Outward,
}

/// A closed outline.
pub(super) struct Ring(Vec<Arc>);

/// A straight line is an arc of no angle.
struct Arc {
    from: [f64; 2],
    chord: [f64; 2],
    angle: f64,
}

impl Ring {
    /// A line that ends where it began is closed, even if it does not say so.
    pub fn new(vertices: &[Vertex], is_closed: bool) -> Result<Self, EntityFault> {
        let (Some(first), Some(last)) = (vertices.first(), vertices.last()) else {
            return Err(EntityFault::Incomplete);
        };
        let apart = |a: &Vertex, b: &Vertex| libm::hypot(a.at[0] - b.at[0], a.at[1] - b.at[1]);
        let near = ROUNDING * vertices.iter().map(|it| apart(first, it)).fold(0.0, f64::max);
        if !is_closed && apart(first, last) > near {
            return Err(EntityFault::Open);
        }
        let ends = vertices.iter().zip(vertices.iter().cycle().skip(1));
        let arcs = ends.filter(|(from, to)| apart(from, to) > near).map(|(from, to)| Arc {
            from: from.at,
            chord: [0, 1].map(|axis| to.at[axis] - from.at[axis]),
            angle: if from.bulge.abs() > ROUNDING { 4.0 * libm::atan(from.bulge) } else { 0.0 },
        });
        Ok(Self(arcs.collect()))
    }

    pub fn has_arcs(&self) -> bool {
        self.0.iter().any(|arc| arc.angle != 0.0)
    }

    /// The corners by the first of the steps that keeps to the limit.
    pub fn corners(&self, stray: Stray, steps: &[f64]) -> Result<Vec<[f64; 2]>, EntityFault> {
        let is_anticlockwise = self.area() > 0.0;
        let by_step = |step: &f64| {
            let mut corners = Vec::new();
            for arc in &self.0 {
                let is_convex = (arc.angle > 0.0) == is_anticlockwise;
                arc.add_corners(*step, is_convex == (stray == Stray::Outward), &mut corners);
            }
            corners
        };
        let corners = steps.iter().map(by_step).find(|corners| corners.len() <= MAX_CORNERS);
        let corners = corners.ok_or(EntityFault::TooManyCorners)?;
        match Polygon::new(&corners) {
            Ok(_) => Ok(corners),
            Err(OutlineFault::CrossesItself(..)) => Err(EntityFault::Crosses),
            Err(fault) => Err(EntityFault::Outline(fault)),
        }
    }

    /// It is positive if the outline runs anticlockwise.
    fn area(&self) -> f64 {
        let Some(&Arc { from: origin, .. }) = self.0.first() else { return 0.0 };
        let twice = |&Arc { from, chord: [x, y], angle }: &Arc| {
            let triangle = (from[0] - origin[0]) * y - (from[1] - origin[1]) * x;
            if angle == 0.0 {
                return triangle;
            }
            let radius = libm::hypot(x, y) / (2.0 * libm::sin(angle / 2.0));
            triangle + radius * radius * (angle - libm::sin(angle))
        };
        self.0.iter().map(twice).sum::<f64>() / 2.0
    }
}

impl Arc {
    /// Adds its start, and the corners of chords or of tangents up to its end.
    fn add_corners(&self, step: f64, by_tangents: bool, corners: &mut Vec<[f64; 2]>) {
        corners.push(self.from);
        if self.angle == 0.0 {
            return;
        }
        let parts = (self.angle.abs().to_degrees() / step - 1e-6).ceil().max(1.0);
        let (half, part) = (self.angle / 2.0, self.angle / parts);
        // All is measured from the start, since the centre of a shallow arc is too far away for that.
        let moved = |[x, y]: [f64; 2], turn: f64, diameters: f64| {
            let ((sin, cos), scale) = (libm::sincos(turn), diameters / libm::sin(half));
            let [east, north] = self.chord;
            [x + scale * (east * cos - north * sin), y + scale * (east * sin + north * cos)]
        };
        for k in 0..parts as u32 {
            let passed = f64::from(k) * part;
            let on_arc = moved(self.from, passed / 2.0 - half, libm::sin(passed / 2.0));
            if by_tangents {
                corners.push(moved(on_arc, passed - half, libm::tan(part / 2.0) / 2.0));
            } else if k > 0 {
                corners.push(on_arc);
            }
        }
    }
}
