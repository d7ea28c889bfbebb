//! Finds the nearest images of many spots, with no call and no branch.

use crate::geometry::Point;

/// Adding this and taking it away rounds to a whole number.
const ROUNDER: f32 = 12_582_912.0;

#[derive(Clone, Copy)]
pub(super) struct Images {
    lengths: [f32; 3],
    inverses: [f32; 3],
}

impl Images {
    /// A length is 0 along an axis that does not repeat.
    pub(super) fn new(lengths: Point) -> Self {
        let lengths = lengths.map(|length| length as f32);
        let inverses = lengths.map(|length| if length > 0.0 { 1.0 / length } else { 0.0 });
        Self { lengths, inverses }
    }

    /// The whole number of periods that is nearest to a distance along an axis.
    #[inline(always)]
    pub(super) fn turns(&self, axis: usize, apart: f32) -> f32 {
        (apart * self.inverses[axis] + ROUNDER) - ROUNDER
    }

    /// The length of those.
    #[inline(always)]
    pub(super) fn detour(&self, axis: usize, apart: f32) -> f32 {
        self.turns(axis, apart) * self.lengths[axis]
    }
}
