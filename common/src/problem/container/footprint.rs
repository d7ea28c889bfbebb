//! The shape of the base or of an obstacle in the plan.

use super::polygon::{Polygon, nearest};
use super::side::Edge;
use crate::problem::Circle;
use std::f64::consts::{PI, TAU};

/// A polygon or a circle in the plan.
#[derive(Clone, Debug, PartialEq)]
pub enum Footprint {
    /// A simple polygon.
    Polygon(Polygon),
    /// A circle, which counts as one side.
    Circle(Circle),
}

impl Footprint {
    /// How many sides it has.
    pub fn side_count(&self) -> usize {
        match self {
            Self::Polygon(polygon) => polygon.sides().len(),
            Self::Circle(_) => 1,
        }
    }

    /// The area.
    pub fn area(&self) -> f64 {
        match self {
            Self::Polygon(polygon) => polygon.area(),
            Self::Circle(circle) => PI * circle.radius * circle.radius,
        }
    }

    /// The least and the greatest corner of the bounding box.
    pub fn bounds(&self) -> [[f64; 2]; 2] {
        match self {
            Self::Polygon(polygon) => polygon.bounds(),
            Self::Circle(Circle { centre, radius }) => {
                [-radius, *radius].map(|by| centre.map(|value| value + by))
            }
        }
    }

    /// The middle of the bounding box.
    pub fn middle(&self) -> [f64; 2] {
        let [low, high] = self.bounds();
        [0, 1].map(|axis| (low[axis] + high[axis]) / 2.0)
    }

    /// The polygon, if it is one and is convex.
    #[inline]
    pub fn convex(&self) -> Option<&Polygon> {
        match self {
            Self::Polygon(polygon) if polygon.is_convex() => Some(polygon),
            _ => None,
        }
    }

    /// A polygon to draw. A circle gives one with this many corners on it.
    pub fn drawn(&self, steps: usize) -> Polygon {
        let Circle { centre: [x, y], radius } = match self {
            Self::Polygon(polygon) => return polygon.clone(),
            Self::Circle(circle) => *circle,
        };
        let corner = |step: usize| {
            let (sin, cos) = libm::sincos(TAU * step as f64 / steps as f64);
            [cos, sin]
        };
        let unit = Polygon::through(&(0..steps).map(corner).collect::<Vec<_>>());
        unit.mapped(|[cos, sin]| [x + radius * cos, y + radius * sin], 1.0 / radius)
    }

    /// The same shape, further along y.
    #[must_use]
    pub fn moved_across(&self, by: f64) -> Self {
        self.mapped(|[x, y]| [x, y + by], 1.0)
    }

    /// The same shape, with each point at `to` of itself and all lengths over `divisor`.
    pub(super) fn mapped(&self, to: impl Fn([f64; 2]) -> [f64; 2], divisor: f64) -> Self {
        match self {
            Self::Polygon(polygon) => Self::Polygon(polygon.mapped(to, divisor)),
            Self::Circle(Circle { centre, radius }) => {
                Self::Circle(Circle { centre: to(*centre), radius: radius / divisor })
            }
        }
    }

    /// Where the outline is nearest to a point.
    #[inline]
    pub(super) fn nearest(&self, at: [f64; 2]) -> Edge {
        match self {
            Self::Polygon(polygon) => nearest(polygon.sides().iter().copied(), at).1,
            Self::Circle(Circle { centre, radius }) => {
                let (x, y) = (centre[0] - at[0], centre[1] - at[1]);
                let apart = (x * x + y * y).sqrt();
                let normal = if apart > 0.0 { [x / apart, y / apart] } else { [1.0, 0.0] };
                Edge { depth: radius - apart, normal, share: 0.0, straight: 0.0 }
            }
        }
    }
}
