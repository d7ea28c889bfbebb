//! The base of the prism: a convex polygon.

use crate::geometry::Frame;
use crate::problem::BaseFault;
use crate::problem::limits::MAX_CORNERS;
use nalgebra::Vector2;
use std::f64::consts::TAU;

/// A corner that turns the wrong way by less than this angle is taken as straight.
const STRAIGHT: f64 = 1e-9;

/// One side of the base.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Side {
    /// The corner at which the side starts.
    pub corner: [f64; 2],
    /// The unit normal, pointing inward.
    pub normal: [f64; 2],
}

impl Side {
    /// How far inside this side a point is.
    #[inline]
    pub fn depth(&self, x: f64, y: f64) -> f64 {
        self.normal[0] * (x - self.corner[0]) + self.normal[1] * (y - self.corner[1])
    }
}

/// A convex polygon, with its sides in the order in which the corners were given.
#[derive(Clone, Debug, PartialEq)]
pub struct Base {
    sides: Vec<Side>,
    area: f64,
}

impl Base {
    /// Checks the corners. A corner that repeats the one after it makes no side.
    pub fn new(corners: &[[f64; 2]]) -> Result<Self, BaseFault> {
        if corners.len() > MAX_CORNERS + usize::from(corners.first() == corners.last()) {
            return Err(BaseFault::TooManyCorners(corners.len()));
        }
        if let Some(k) = corners.iter().position(|c| !(c[0].is_finite() && c[1].is_finite())) {
            return Err(BaseFault::NotFinite(k + 1));
        }
        if corners.iter().flatten().any(|value| value.abs() > 1e100) {
            return Err(BaseFault::TooFar);
        }
        let at = |k: usize| Vector2::from(corners[k % corners.len()]);
        let edges: Vec<(usize, Vector2<f64>)> = (0..corners.len())
            .map(|k| (k, at(k + 1) - at(k)))
            .filter(|(_, edge)| edge.norm() > 0.0)
            .collect();
        if edges.len() < 3 {
            return Err(BaseFault::TooFewCorners);
        }
        let winding = winding(&edges)?;
        let area = edges.iter().map(|(k, edge)| (at(*k) - at(0)).perp(edge)).sum::<f64>() / 2.0;
        let side = |(k, edge): &(usize, Vector2<f64>)| Side {
            corner: corners[*k],
            normal: (Vector2::new(-edge.y, edge.x) * winding / edge.norm()).into(),
        };
        Ok(Self { sides: edges.iter().map(side).collect(), area: area.abs() })
    }

    pub(crate) fn in_frame(&self, frame: &Frame) -> Self {
        let side = |side: &Side| Side { corner: frame.plan_inward(side.corner), ..*side };
        Self {
            sides: self.sides.iter().map(side).collect(),
            area: self.area / frame.unit / frame.unit,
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

    /// The least and the greatest corner of the bounding box.
    pub fn bounds(&self) -> [[f64; 2]; 2] {
        let start = [[f64::INFINITY; 2], [f64::NEG_INFINITY; 2]];
        self.sides.iter().fold(start, |[low, high], side| {
            let [x, y] = side.corner;
            [[low[0].min(x), low[1].min(y)], [high[0].max(x), high[1].max(y)]]
        })
    }

    /// The corners of the region that is at least `inset(k)` inside each side `k`. It is empty
    /// when there is no such point.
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

    /// The centre of the largest circle in the base.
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

/// 1 for a convex polygon that runs anticlockwise, and −1 for one that runs clockwise.
fn winding(edges: &[(usize, Vector2<f64>)]) -> Result<f64, BaseFault> {
    let turns: Vec<(usize, f64)> = (0..edges.len())
        .map(|k| {
            let (before, (corner, after)) =
                (edges[(k + edges.len() - 1) % edges.len()].1, edges[k]);
            (corner + 1, libm::atan2(before.perp(&after), before.dot(&after)))
        })
        .collect();
    let doubles_back = |turn: f64| turn.abs() > TAU / 2.0 - STRAIGHT;
    if turns.iter().all(|&(_, turn)| turn.abs() < STRAIGHT || doubles_back(turn)) {
        return Err(BaseFault::NoArea);
    }
    let winding = (turns.iter().map(|(_, turn)| turn).sum::<f64>() / TAU).round();
    if winding.abs() != 1.0 || turns.iter().any(|&(_, turn)| doubles_back(turn)) {
        return Err(BaseFault::CrossesItself);
    }
    match turns.iter().find(|(_, turn)| turn * winding < -STRAIGHT) {
        Some(&(corner, _)) => Err(BaseFault::NotConvex(corner)),
        None => Ok(winding),
    }
}
