//! Positions of which nothing is promised.

use crate::geometry::Point;
use crate::problem::Instance;
use serde::{Deserialize, Serialize};

/// A position for each body, and a ceiling. The bodies may overlap each other and the walls, as
/// they do while they are squeezed, or in a file that has not been checked.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Draft {
    /// The height of the ceiling.
    pub height: f64,
    /// The centre of each body's straight part, in the order of the bodies.
    pub positions: Vec<Point>,
}

impl Draft {
    /// Puts the ceiling as low as these positions allow.
    pub fn new(instance: &Instance, positions: Vec<Point>) -> Self {
        Self { height: Self::least_height(instance, &positions), positions }
    }

    /// The lowest ceiling over these positions.
    pub fn least_height(instance: &Instance, positions: &[Point]) -> f64 {
        let container = instance.container();
        let tops =
            instance.bodies().zip(positions).map(|(body, &at)| container.least_size(body, at));
        let height = tops.fold(0.0, f64::max);
        // In a very tall prism, one rounding of the sum can exceed the tolerance.
        let coarse = height * f64::EPSILON > instance.tolerance() / 16.0;
        if coarse { height * (1.0 + 4.0 * f64::EPSILON) } else { height }
    }

    /// Whether there is one position for each body, and every number is finite.
    pub fn is_complete(&self, instance: &Instance) -> bool {
        self.has_finite(instance.body_count())
    }

    /// Whether there are this many positions, and every number is finite.
    pub(crate) fn has_finite(&self, count: usize) -> bool {
        self.positions.len() == count
            && self.height.is_finite()
            && self.positions.iter().flatten().all(|value| value.is_finite())
    }
}
