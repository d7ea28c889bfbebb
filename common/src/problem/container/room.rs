//! The part of the plan in which one object's axis may stand.

use super::base::{Base, Side};
use crate::problem::Object;

/// Where an object's axis keeps its distance from every side. Each question takes an allowance:
/// the length by which that distance may be short.
#[derive(Clone, Copy, Debug)]
pub struct Room<'a> {
    base: &'a Base,
    object: &'a Object,
}

impl<'a> Room<'a> {
    pub(super) fn new(base: &'a Base, object: &'a Object) -> Self {
        Self { base, object }
    }

    /// The corners of its outline. There are none when it is empty.
    pub fn corners(&self, allowance: f64) -> Vec<[f64; 2]> {
        self.base.shrunk(|k| self.object.inset(k) - allowance)
    }

    /// Whether a point is in it.
    pub fn contains(&self, [x, y]: [f64; 2], allowance: f64) -> bool {
        self.insets().all(|(side, inset)| side.depth(x, y) - inset >= -allowance)
    }

    /// The least and the greatest x that it has at this y. The first is the greater if it has none.
    pub fn span(&self, y: f64, allowance: f64) -> [f64; 2] {
        span(self.insets(), y, allowance)
    }

    /// Visits the span at each of some rows, as far as it lies in a box of the plan that holds them.
    pub fn spans_in(
        &self,
        [low, high]: [[f64; 2]; 2],
        rows: impl Iterator<Item = f64>,
        allowance: f64,
        mut visit: impl FnMut([f64; 2]),
    ) {
        let corners = [low, [high[0], low[1]], [low[0], high[1]], high];
        let cuts_box =
            |(side, inset): &(Side, f64)| corners.iter().any(|&[x, y]| side.depth(x, y) < *inset);
        let sides: Vec<(Side, f64)> = self.insets().filter(cuts_box).collect();
        rows.for_each(|y| visit(span(sides.iter().copied(), y, allowance)));
    }

    /// A point in it that is near `at`.
    pub fn near(&self, mut at: [f64; 2], allowance: f64) -> [f64; 2] {
        for _ in 0..8 {
            if self.contains(at, allowance) {
                return at;
            }
            for (side, inset) in self.insets() {
                let short = (inset - side.depth(at[0], at[1])).max(0.0);
                at = [at[0] + short * side.normal[0], at[1] + short * side.normal[1]];
            }
        }
        // In a sharp corner the pushes converge slowly, so walk toward a point that is known to fit.
        let anchor = self.object.anchor;
        let toward_anchor = |share: f64| [0, 1].map(|k| at[k] + share * (anchor[k] - at[k]));
        let mut points =
            (1..=50).rev().map(|halvings| toward_anchor(1.0 / (1u64 << halvings) as f64));
        points.find(|&point| self.contains(point, allowance)).unwrap_or(anchor)
    }

    /// Each side, with how far the axis stays inside it.
    fn insets(&self) -> impl Iterator<Item = (Side, f64)> {
        self.base.sides().iter().enumerate().map(|(k, &side)| (side, self.object.inset(k)))
    }
}

fn span(sides: impl Iterator<Item = (Side, f64)>, y: f64, allowance: f64) -> [f64; 2] {
    let mut span = [f64::NEG_INFINITY, f64::INFINITY];
    for (side, inset) in sides {
        let needed = inset - allowance - side.depth(0.0, y);
        if side.normal[0] > 0.0 {
            span[0] = span[0].max(needed / side.normal[0]);
        } else if side.normal[0] < 0.0 {
            span[1] = span[1].min(needed / side.normal[0]);
        } else if needed > 0.0 {
            return [1.0, 0.0];
        }
    }
    span
}
