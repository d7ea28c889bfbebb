//! An even stretch from one size to another, worked out once for many points.

use crate::geometry::Point;
use crate::problem::Container;

#[derive(Clone, Copy)]
pub(super) struct Stretch {
    /// A point goes to `shift + scale × point`, along each axis.
    pub scale: Point,
    shift: Point,
}

impl Stretch {
    pub(super) fn new(container: &Container, from: f64, to: f64) -> Self {
        let [near, far] = [0.0, from].map(|at| container.stretch([at; 3], from));
        Self {
            scale: [0, 1, 2].map(|axis| 1.0 + (far[axis] - near[axis]) * (to - from) / from),
            shift: near.map(|by| by * (to - from)),
        }
    }

    #[inline]
    pub(super) fn of(&self, at: Point) -> Point {
        [0, 1, 2].map(|axis| self.shift[axis] + self.scale[axis] * at[axis])
    }
}
