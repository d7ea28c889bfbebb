//! One side of a polygon, and where it is nearest to a point.

use nalgebra::Vector2;
use robust::{Coord, orient2d};

/// One side of a polygon.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Side {
    /// The corner at which the side starts.
    pub corner: [f64; 2],
    /// The unit normal, pointing inward.
    pub normal: [f64; 2],
    pub(super) end: [f64; 2],
    /// The unit vector from the corner to the end.
    pub(super) along: [f64; 2],
    pub(super) length: f64,
}

/// The part of an outline that is nearest to a point.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    /// How far inside it the point is.
    pub depth: f64,
    /// The direction in which the depth grows.
    pub normal: [f64; 2],
    /// How far along its side it is, from 0 at the corner to 1 at the end.
    pub share: f64,
    /// How far the point may move before the outline there stops being this straight line.
    pub straight: f64,
}

impl Edge {
    pub const UNKNOWN: Self =
        Self { depth: f64::NAN, normal: [1.0, 0.0], share: 0.0, straight: 0.0 };

    /// The same, with inside and outside exchanged.
    pub fn reversed(self) -> Self {
        Self { depth: -self.depth, normal: self.normal.map(|value| -value), ..self }
    }
}

impl Side {
    #[inline]
    pub(super) fn new(corner: [f64; 2], end: [f64; 2], winding: f64) -> Self {
        let edge = Vector2::from(end) - Vector2::from(corner);
        let length = edge.norm();
        let normal = (Vector2::new(-edge.y, edge.x) * winding / length).into();
        Self { corner, normal, end, along: (edge / length).into(), length }
    }

    /// How far inside this side's line a point is.
    #[inline]
    pub fn depth(&self, x: f64, y: f64) -> f64 {
        self.normal[0] * (x - self.corner[0]) + self.normal[1] * (y - self.corner[1])
    }

    #[inline]
    fn run(&self, [x, y]: [f64; 2]) -> f64 {
        self.along[0] * (x - self.corner[0]) + self.along[1] * (y - self.corner[1])
    }

    /// The side as a line without ends.
    #[inline]
    pub(super) fn line(&self, at: [f64; 2]) -> Edge {
        let (depth, share) = (self.depth(at[0], at[1]), self.run(at) / self.length);
        Edge { depth, normal: self.normal, share, straight: f64::INFINITY }
    }

    /// The side between its corners. The depth is a distance, on whichever hand the point lies.
    #[inline]
    pub(super) fn segment(&self, at: [f64; 2]) -> Edge {
        let (across, run) = (self.depth(at[0], at[1]), self.run(at));
        let within = run.max(0.0).min(self.length);
        let (beyond, share) = (run - within, within / self.length);
        let depth = (across * across + beyond * beyond).sqrt();
        let normal = match depth > 0.0 {
            true => [0, 1].map(|k| (across * self.normal[k] + beyond * self.along[k]) / depth),
            false => self.normal,
        };
        Edge { depth, normal, share, straight: within.min(self.length - within) }
    }

    /// Whether two sides have a point in common, decided without rounding.
    pub(super) fn meets(&self, other: &Self) -> bool {
        let span = |side: &Self, axis: usize| {
            [side.corner[axis].min(side.end[axis]), side.corner[axis].max(side.end[axis])]
        };
        let overlap = |axis: usize| {
            let (ours, theirs) = (span(self, axis), span(other, axis));
            ours[0] <= theirs[1] && theirs[0] <= ours[1]
        };
        let straddles = |side: &Self, line: &Self| {
            let point = |[x, y]: [f64; 2]| Coord { x, y };
            let hand = |at| orient2d(point(line.corner), point(line.end), point(at));
            let (first, second) = (hand(side.corner), hand(side.end));
            first.min(second) <= 0.0 && first.max(second) >= 0.0
        };
        overlap(0) && overlap(1) && straddles(self, other) && straddles(other, self)
    }
}
