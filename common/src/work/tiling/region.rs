//! Finds the bodies that a tile's free ones may come to touch.

use super::Tiling;
use super::cuts::enclose;
use super::patch::{Member, Patch};
use super::stretch::Stretch;
use crate::geometry::{Periods, each_where};
use crate::placement::Draft;
use crate::problem::Container;
use crate::work::Region;

/// A body that is within this many mean half sizes of a tile's box is held around it.
const PAD: f64 = 0.3;
/// Adding this and taking it away rounds to a whole number, with no call and no branch.
const ROUNDER: f32 = 12_582_912.0;

impl Tiling {
    /// The members that have just left their tile, and all that are around them. In a periodic box those are
    /// the images nearest to them.
    pub(super) fn region(&self, container: &Container, free: &[Member]) -> Region {
        let position = self.positions(container);
        let bounds = free.iter().map(|member| {
            let (at, half) = (position(member), half(member.halves));
            [-1.0, 1.0].map(|sign| [0, 1, 2].map(|axis| at[axis] + sign * f64::from(half[axis])))
        });
        let bounds = bounds.reduce(|a, b| enclose([a, b])).unwrap_or_default();
        let periods =
            if self.corner.is_some() { container.periods(self.size) } else { Periods::default() };
        let centre = [0, 1, 2].map(|axis| (bounds[0][axis] + bounds[1][axis]) / 2.0);
        let reach =
            [0, 1, 2].map(|axis| (bounds[1][axis] - centre[axis] + PAD * self.mean[axis]) as f32);
        let stretch = Stretch::new(container, self.size_at_rest, self.size);
        let (scale, origin) = (stretch.scale.map(|scale| scale as f32), stretch.of(self.origin));
        let shift = [0, 1, 2].map(|axis| (origin[axis] - centre[axis]) as f32);
        let lengths = periods.lengths.map(|length| length as f32);
        let inverses = lengths.map(|length| if length > 0.0 { 1.0 / length } else { 0.0 });
        // Whether the nearest image of a box around a spot meets the tile's.
        let meets = |spot: [f32; 3], half: [f32; 3]| {
            let along = |axis: usize| {
                let apart = spot[axis] * scale[axis] + shift[axis];
                let turns = (apart * inverses[axis] + ROUNDER) - ROUNDER;
                (apart - turns * lengths[axis]).abs() <= reach[axis] + half[axis]
            };
            along(0) & along(1) & along(2)
        };
        let (mut bodies, mut positions) =
            (Vec::with_capacity(3 * free.len()), Vec::with_capacity(3 * free.len()));
        let mut add = |member: &Member| {
            bodies.push(member.body);
            positions.push(periods.nearest(position(member), centre));
        };
        free.iter().for_each(&mut add);
        for Patch { members, bounds: [low, high], largest } in self.patches() {
            let middle = [0, 1, 2].map(|axis| (low[axis] + high[axis]) / 2.0);
            let halves = [0, 1, 2]
                .map(|axis| (high[axis] - middle[axis]) * scale[axis] + half(*largest)[axis]);
            if meets(middle, halves) {
                let is_near = |k: usize| meets(members[k].spot, half(members[k].halves));
                each_where(members.len(), is_near, |k| add(&members[k]));
            }
        }
        let draft = Draft::whole(self.size, positions);
        Region { bodies, free: free.len() as u32, draft, bounds, terms: None }
    }
}

#[inline]
fn half([across, along]: [f32; 2]) -> [f32; 3] {
    [across, across, along]
}
