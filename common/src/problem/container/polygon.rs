//! A simple polygon in the plan.

use super::side::{Edge, Side};
use crate::problem::OutlineFault;
use crate::problem::limits::MAX_CORNERS;
use nalgebra::Vector2;
use std::f64::consts::TAU;

/// A corner that turns the wrong way by less than this angle is taken as straight.
const STRAIGHT: f64 = 1e-9;

/// A polygon that does not cross itself, with its sides in the order of the given corners.
#[derive(Clone, Debug, PartialEq)]
pub struct Polygon {
    sides: Vec<Side>,
    area: f64,
    /// 1 if it runs anticlockwise, and otherwise −1.
    winding: f64,
    is_convex: bool,
}

impl Polygon {
    /// Checks the corners. A corner that repeats the one after it makes no side.
    pub fn new(corners: &[[f64; 2]]) -> Result<Self, OutlineFault> {
        if corners.len() > MAX_CORNERS + usize::from(corners.first() == corners.last()) {
            return Err(OutlineFault::TooManyCorners(corners.len()));
        }
        if let Some(k) = corners.iter().position(|c| !(c[0].is_finite() && c[1].is_finite())) {
            return Err(OutlineFault::NotFinite(k + 1));
        }
        if corners.iter().flatten().any(|value| value.abs() > 1e100) {
            return Err(OutlineFault::TooFar);
        }
        let at = |k: usize| Vector2::from(corners[k % corners.len()]);
        let distinct = (0..corners.len()).filter(|&k| (at(k + 1) - at(k)).norm() > 0.0);
        let corners: Vec<[f64; 2]> = distinct.map(|k| corners[k]).collect();
        if corners.len() < 3 {
            return Err(OutlineFault::TooFewCorners);
        }
        let polygon = Self::through(&corners);
        let is_flat = |turn: f64| turn.abs() < STRAIGHT || turn.abs() > TAU / 2.0 - STRAIGHT;
        if polygon.turns().all(is_flat) {
            return Err(OutlineFault::NoArea);
        }
        match polygon.crossing() {
            Some([a, b]) => Err(OutlineFault::CrossesItself(a + 1, b + 1)),
            None => Ok(polygon),
        }
    }

    /// The polygon of corners that all differ from their neighbours.
    pub(super) fn through(corners: &[[f64; 2]]) -> Self {
        let at = |k: usize| Vector2::from(corners[k % corners.len()]);
        let twice: f64 =
            (0..corners.len()).map(|k| (at(k) - at(0)).perp(&(at(k + 1) - at(k)))).sum();
        let winding = 1f64.copysign(twice);
        let side = |k: usize| Side::new(corners[k], at(k + 1).into(), winding);
        let sides = (0..corners.len()).map(side).collect();
        let mut polygon = Self { sides, area: (twice / 2.0).abs(), winding, is_convex: false };
        let is_convex = polygon.turns().all(|turn| turn * winding >= -STRAIGHT);
        polygon.is_convex = is_convex;
        polygon
    }

    /// The angle by which it turns at the end of each side.
    fn turns(&self) -> impl Iterator<Item = f64> {
        self.sides.iter().zip(self.sides.iter().cycle().skip(1)).map(|(before, after)| {
            let (before, after) = (Vector2::from(before.along), Vector2::from(after.along));
            libm::atan2(before.perp(&after), before.dot(&after))
        })
    }

    /// Two sides that meet anywhere but in a corner between them.
    pub(super) fn crossing(&self) -> Option<[usize; 2]> {
        let count = self.sides.len();
        let doubled_back = self.turns().position(|turn| turn.abs() > TAU / 2.0 - STRAIGHT);
        let mut apart =
            (0..count).flat_map(|a| (a + 2..count.min(a + count - 1)).map(move |b| [a, b]));
        doubled_back
            .map(|k| [k, (k + 1) % count])
            .or_else(|| apart.find(|&[a, b]| self.sides[a].meets(&self.sides[b])))
    }

    /// The same shape, with each corner at `to` of itself and all lengths over `divisor`.
    pub(super) fn mapped(&self, to: impl Fn([f64; 2]) -> [f64; 2], divisor: f64) -> Self {
        let side = |side: &Side| Side {
            corner: to(side.corner),
            end: to(side.end),
            length: side.length / divisor,
            ..*side
        };
        let sides = self.sides.iter().map(side).collect();
        Self { sides, area: self.area / divisor / divisor, ..*self }
    }

    /// The polygon whose corners at `from` along x have gone to `to`.
    pub(super) fn lengthened(&self, from: f64, to: f64) -> Self {
        let corner = |side: &Side| self.moved_side(side, from, to).corner;
        Self::through(&self.sides.iter().map(corner).collect::<Vec<_>>())
    }

    /// One side of that polygon.
    #[inline]
    pub(super) fn moved_side(&self, side: &Side, from: f64, to: f64) -> Side {
        let moved = |[x, y]: [f64; 2]| [if x == from { to } else { x }, y];
        match side.corner[0] == from || side.end[0] == from {
            true => Side::new(moved(side.corner), moved(side.end), self.winding),
            false => *side,
        }
    }

    /// The sides.
    pub fn sides(&self) -> &[Side] {
        &self.sides
    }

    /// The area.
    pub fn area(&self) -> f64 {
        self.area
    }

    /// Whether no corner points inward.
    pub fn is_convex(&self) -> bool {
        self.is_convex
    }

    /// The least and the greatest corner of the bounding box.
    pub fn bounds(&self) -> [[f64; 2]; 2] {
        let start = [[f64::INFINITY; 2], [f64::NEG_INFINITY; 2]];
        self.sides.iter().fold(start, |[low, high], side| {
            let [x, y] = side.corner;
            [[low[0].min(x), low[1].min(y)], [high[0].max(x), high[1].max(y)]]
        })
    }

    /// The corners of the region that is at least `inset(k)` inside each side `k`. It is empty
    /// when there is no such point. This and the next two are for a convex polygon.
    pub(super) fn shrunk(&self, inset: impl Fn(usize) -> f64) -> Vec<[f64; 2]> {
        // Cutting is done from the first corner, so that a distant origin costs no digits.
        let origin = Vector2::from(self.sides[0].corner);
        let local = |side: &Side| Vector2::from(side.corner) - origin;
        let mut region: Vec<Vector2<f64>> = self.sides.iter().map(local).collect();
        let mut cut = Vec::with_capacity(region.len() + 1);
        for (k, side) in self.sides.iter().enumerate() {
            let (normal, corner, inset) = (Vector2::from(side.normal), local(side), inset(k));
            let depth = |point: Vector2<f64>| normal.dot(&(point - corner)) - inset;
            cut.clear();
            for (index, &from) in region.iter().enumerate() {
                let to = region[(index + 1) % region.len()];
                let (near, far) = (depth(from), depth(to));
                if near >= 0.0 {
                    cut.push(from);
                }
                if (near > 0.0 && far < 0.0) || (near < 0.0 && far > 0.0) {
                    cut.push(from + (to - from) * (near / (near - far)));
                }
            }
            std::mem::swap(&mut region, &mut cut);
        }
        region.iter().map(|point| (point + origin).into()).collect()
    }

    /// A point that is at least `inset(k)` inside each side `k`, if there is one.
    pub(crate) fn inner_point(&self, inset: impl Fn(usize) -> f64) -> Option<[f64; 2]> {
        let region = self.shrunk(inset);
        let first = Vector2::from(*region.first()?);
        let sum: Vector2<f64> = region.iter().map(|&point| Vector2::from(point) - first).sum();
        Some((first + sum / region.len() as f64).into())
    }

    /// The centre of the largest circle in it.
    pub(crate) fn centre(&self) -> [f64; 2] {
        let (mut fits, mut too_wide) = (0.0, self.area.sqrt());
        let mut centre = self.sides[0].corner;
        for _ in 0..100 {
            let radius = (fits + too_wide) / 2.0;
            match self.inner_point(|_| radius) {
                Some(point) => (fits, centre) = (radius, point),
                None => too_wide = radius,
            }
            if too_wide - fits < 1e-13 * fits {
                break;
            }
        }
        centre
    }
}

/// Whether a point is inside these sides, by how many of them a ray from it crosses.
#[inline]
pub(super) fn encloses(sides: impl Iterator<Item = Side>, [x, y]: [f64; 2]) -> bool {
    let is_crossed = |side: &Side| {
        (side.corner[1] > y) != (side.end[1] > y) && side.depth(x, y) * side.normal[0] < 0.0
    };
    sides.filter(is_crossed).count() % 2 == 1
}

/// The side that is nearest to a point, with a depth that is negative outside.
pub(super) fn nearest(sides: impl Iterator<Item = Side> + Clone, at: [f64; 2]) -> (usize, Edge) {
    let mut found = (0, Edge::UNKNOWN);
    for (k, side) in sides.clone().enumerate() {
        if k == 0 || side.depth(at[0], at[1]).abs() < found.1.depth {
            let edge = side.segment(at);
            if k == 0 || edge.depth < found.1.depth {
                found = (k, edge);
            }
        }
    }
    if found.1.depth > 0.0 && !encloses(sides, at) {
        found.1 = found.1.reversed();
    }
    found
}
