//! Finds the near pairs among many bodies. Bodies that lie together form groups of one vector
//! each, the cell grid finds the groups that meet, and those are compared a vector at a time.

use super::hull::{Hull, Hulls};
use super::real::{LANES, vectorised};
use phipack_common::{CellGrid, Extent, nth_least};
use std::ops::ControlFlow;

/// A body's hull, its position and its slot.
pub(crate) type Member = (Hull, [f32; 3], u32);

#[derive(Default)]
pub(crate) struct Groups {
    /// Group by group.
    members: Vec<Member>,
    keys: Vec<u64>,
    hulls: Hulls,
    meeting: Vec<[u32; 2]>,
}

impl Groups {
    /// Adds the slots of each pair whose hulls are within `gap`.
    pub(crate) fn find_pairs(
        &mut self,
        bodies: impl Iterator<Item = Member>,
        gap: f32,
        pairs: &mut Vec<[u32; 2]>,
    ) {
        self.members.clear();
        self.members.extend(bodies);
        sort_into_groups(&mut self.members, &mut self.keys);
        self.hulls.reset(self.members.len());
        for (index, (hull, at, _)) in self.members.iter().enumerate() {
            self.hulls.set(index, hull, *at);
        }
        let boxes = || self.members.chunks(LANES).map(|group| enclose(group, gap / 2.0));
        let mut grid = CellGrid::new(boxes().map(|(_, extent)| extent));
        self.meeting.clear();
        for (group, (centre, _)) in boxes().enumerate() {
            grid.insert(group, centre);
            self.meeting.push([group as u32; 2]);
        }
        let _ = grid.pairs(|a, b| {
            self.meeting.push([a.min(b) as u32, a.max(b) as u32]);
            ControlFlow::Continue(())
        });
        self.meeting.sort_unstable();
        compare(self, gap, pairs);
    }
}

vectorised! {
    fn compare(groups: &Groups, gap: f32, pairs: &mut Vec<[u32; 2]>) {
        let members = &groups.members;
        for &[first, second] in &groups.meeting {
            groups.hulls.each_pair([first as usize, second as usize], gap, |a, b| pairs.push([members[a].2, members[b].2]));
        }
    }
}

/// Halves the bodies along their longest axis until each part is one group.
pub(crate) fn sort_into_groups(members: &mut [Member], keys: &mut Vec<u64>) {
    if members.len() <= LANES {
        return;
    }
    let [low, high] = corners(members.iter().map(|&(_, at, _)| [at, at]));
    let axis =
        (0..3).max_by(|&a, &b| (high[a] - low[a]).total_cmp(&(high[b] - low[b]))).unwrap_or(0);
    let middle = (members.len() / 2).next_multiple_of(LANES);
    let key = |(_, at, slot): &Member| {
        u64::from((at[axis] - low[axis]).to_bits()) << 32 | u64::from(*slot)
    };
    keys.extend(members.iter().map(key));
    let (beyond, mut kept) = (nth_least(keys, middle), 0);
    for index in 0..members.len() {
        let is_before = key(&members[index]) < beyond;
        members.swap(kept, index);
        kept += usize::from(is_before);
    }
    let (first, second) = members.split_at_mut(middle);
    sort_into_groups(first, keys);
    sort_into_groups(second, keys);
}

fn enclose(group: &[Member], pad: f32) -> ([f64; 3], Extent) {
    let boxes = group.iter().map(|(hull, at, _)| hull.corners(*at, pad));
    let [low, high] = corners(boxes).map(|corner| corner.map(f64::from));
    let half = [0, 1, 2].map(|axis| (high[axis] - low[axis]) / 2.0 + 1e-9);
    (
        [0, 1, 2].map(|axis| low[axis] + half[axis]),
        Extent { across: half[0].max(half[1]), along: half[2] },
    )
}

/// The box around some boxes.
pub(crate) fn corners(boxes: impl Iterator<Item = [[f32; 3]; 2]>) -> [[f32; 3]; 2] {
    boxes.fold([[f32::MAX; 3], [f32::MIN; 3]], |[low, high], [least, most]| {
        [
            [0, 1, 2].map(|axis| low[axis].min(least[axis])),
            [0, 1, 2].map(|axis| high[axis].max(most[axis])),
        ]
    })
}
