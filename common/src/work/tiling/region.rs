//! Finds the bodies that a tile's free ones may come to touch.

use super::cuts::enclose;
use super::stretch::Stretch;
use super::{Tile, Tiling};
use crate::geometry::{Periods, each_where};
use crate::placement::Draft;
use crate::problem::Container;
use crate::work::Region;

/// A body that is within this many mean half sizes of a tile's box is held around it.
const PAD: f64 = 0.3;

impl Tiling {
    /// The free and the held members of a tile, and all that are around them. In a periodic box those are the
    /// images nearest to it.
    pub(super) fn region(
        &self,
        container: &Container,
        index: usize,
        free: &[u32],
        mut held: Vec<u32>,
    ) -> Region {
        held.reserve(4 * free.len());
        let position = self.positions(container);
        let bounds = free.iter().map(|&place| {
            let (at, half) = (position(place), half(self.guises.halves[place as usize]));
            [-1.0, 1.0].map(|sign| [0, 1, 2].map(|axis| at[axis] + sign * f64::from(half[axis])))
        });
        let bounds = bounds.reduce(|a, b| enclose([a, b])).unwrap_or_default();
        let periods =
            if self.corner.is_some() { container.periods(self.size) } else { Periods::default() };
        let centre = [0, 1, 2].map(|axis| (bounds[0][axis] + bounds[1][axis]) / 2.0);
        let reach =
            [0, 1, 2].map(|axis| (bounds[1][axis] - centre[axis] + PAD * self.mean[axis]) as f32);
        let stretch = Stretch::new(container, self.rest.size, self.size);
        let (scale, origin) = (stretch.scale.map(|scale| scale as f32), stretch.of(self.origin));
        let shift = [0, 1, 2].map(|axis| (origin[axis] - centre[axis]) as f32);
        let lengths =
            periods.lengths.map(|length| if length > 0.0 { length as f32 } else { f32::MAX });
        // Whether a box around a spot meets the tile's, or its nearest image does.
        let meets = |spot: [f32; 3], half: [f32; 3]| {
            let along = |axis: usize| {
                let (apart, most) =
                    ((spot[axis] * scale[axis] + shift[axis]).abs(), reach[axis] + half[axis]);
                (apart <= most) | (lengths[axis] - apart <= most)
            };
            along(0) & along(1) & along(2)
        };
        for (other, Tile { members, bounds: [low, high], largest, .. }) in
            self.tiles.iter().enumerate()
        {
            let middle = [0, 1, 2].map(|axis| (low[axis] + high[axis]) / 2.0);
            let halves = [0, 1, 2]
                .map(|axis| (high[axis] - middle[axis]) * scale[axis] + half(*largest)[axis]);
            if other != index && meets(middle, halves) {
                let is_near = |k: usize| meets(members[k].spot, half(members[k].halves));
                each_where(members.len(), is_near, |k| held.push(members[k].place));
            }
        }
        let places = || free.iter().chain(&held);
        let positions = places().map(|&place| periods.nearest(position(place), centre)).collect();
        Region {
            bodies: places().map(|&place| self.guises.bodies[place as usize]).collect(),
            free: free.len() as u32,
            draft: Draft::whole(self.size, positions),
            bounds,
            terms: None,
        }
    }
}

#[inline]
fn half([across, along]: [f32; 2]) -> [f32; 3] {
    [across, across, along]
}
