//! Finds the bodies that a tile's free ones may come to touch.

use super::Tiling;
use super::cuts::enclose;
use super::images::Images;
use super::patch::{Member, Patch};
use super::stretch::Stretch;
use crate::geometry::{Periods, each_where};
use crate::placement::Draft;
use crate::problem::Container;
use crate::work::Region;

/// A body that is within this many mean half sizes of a tile's box is held around it.
const PAD: f64 = 0.3;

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
        let images = Images::new(periods.lengths);
        let apart = |axis: usize, spot: f32| spot * scale[axis] + shift[axis];
        // By how much the nearest image of a span around a spot reaches into the tile's box, along an axis.
        let depth = |axis: usize, spot: f32, half: f32| {
            let apart = apart(axis, spot);
            reach[axis] + half - (apart - images.detour(axis, apart)).abs()
        };
        let mut near = Vec::with_capacity(4 * free.len());
        let patches = [&self.held].into_iter().chain(self.free_patches());
        for Patch { members, bounds: [low, high], largest } in patches {
            let largest = half(*largest);
            let share = |axis: usize| {
                let own = (high[axis] - low[axis]) / 2.0 * scale[axis] + largest[axis];
                (depth(axis, (low[axis] + high[axis]) / 2.0, own) / own, axis)
            };
            // Most members are too far along the axis in which their patch reaches in least.
            let (least, axis) = (1..3).map(share).fold(share(0), |a, b| if b < a { b } else { a });
            if !members.is_empty() && least >= 0.0 {
                let may_meet = |k: usize| depth(axis, members[k].spot[axis], largest[axis]) >= 0.0;
                each_where(members.len(), may_meet, |k| near.push(&members[k]));
            }
        }
        let room = free.len() + near.len();
        let (mut bodies, mut positions) = (Vec::with_capacity(room), Vec::with_capacity(room));
        let mut add = |member: &Member| {
            let mut at = position(member);
            for (axis, length) in periods.lengths.into_iter().enumerate() {
                at[axis] -= length * f64::from(images.turns(axis, apart(axis, member.spot[axis])));
            }
            bodies.push(member.body);
            positions.push(at);
        };
        free.iter().for_each(&mut add);
        let meets = |k: usize| {
            let (spot, half) = (near[k].spot, half(near[k].halves));
            (0..3).fold(true, |all, axis| all & (depth(axis, spot[axis], half[axis]) >= 0.0))
        };
        each_where(near.len(), meets, |k| add(near[k]));
        let draft = Draft::whole(self.size, positions);
        Region { bodies, free: free.len() as u32, draft, bounds, terms: None }
    }
}

#[inline]
fn half([across, along]: [f32; 2]) -> [f32; 3] {
    [across, across, along]
}
