//! A shift and a scale, which take an instance to the origin and to unit size.

use super::Point;

/// The shift and scale between an instance and its normalised twin.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    origin: Point,
    /// The instance's length that is 1 in the twin.
    pub unit: f64,
}

impl Frame {
    pub(crate) fn new(origin: Point, unit: f64) -> Self {
        Self { origin, unit }
    }

    /// A position of the instance, in the twin.
    pub fn inward(&self, at: Point) -> Point {
        std::array::from_fn(|axis| (at[axis] - self.origin[axis]) / self.unit)
    }

    /// A position of the twin, in the instance.
    pub fn outward(&self, at: Point) -> Point {
        std::array::from_fn(|axis| at[axis] * self.unit + self.origin[axis])
    }

    pub(crate) fn plan_inward(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let [x, y, _] = self.inward([x, y, 0.0]);
        [x, y]
    }
}
