//! Some bodies that lie together. All that a tiling knows of them is in one list, so that no work on a tile
//! reaches into the memory of the whole draft.

use super::cuts::enclose;
use crate::geometry::packed::{self, Packed};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Member {
    /// Its position at rest, from the tiling's origin. That is as precise as the tasks are.
    pub spot: [f32; 3],
    /// Half of its width and of its height.
    pub halves: [f32; 2],
    /// Its number in the draft.
    pub place: u32,
    /// A body of the kind that it has now.
    pub body: u32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Patch {
    #[serde(with = "packed")]
    pub members: Vec<Member>,
    /// A box around their spots, and the greatest of their halves.
    pub bounds: [[f32; 3]; 2],
    pub largest: [f32; 2],
}

impl Patch {
    pub(super) fn with_room(members: usize) -> Self {
        let bounds = [[f32::MAX; 3], [f32::MIN; 3]];
        Self { members: Vec::with_capacity(members), bounds, largest: [0.0; 2] }
    }

    #[inline]
    pub(super) fn add(&mut self, member: Member) {
        self.members.push(member);
        self.bounds = enclose([self.bounds, [member.spot; 2]]);
        self.allow_for(member.halves);
    }

    /// Notes the halves of a member that has grown.
    #[inline]
    pub(super) fn allow_for(&mut self, halves: [f32; 2]) {
        let greater =
            |k: usize| if halves[k] > self.largest[k] { halves[k] } else { self.largest[k] };
        self.largest = [0, 1].map(greater);
    }
}

impl FromIterator<Member> for Patch {
    fn from_iter<I: IntoIterator<Item = Member>>(members: I) -> Self {
        let members = members.into_iter();
        let mut patch = Self::with_room(members.size_hint().0);
        members.for_each(|member| patch.add(member));
        patch
    }
}

impl Packed<28> for Member {
    fn pack(&self) -> [u8; 28] {
        let ([x, y, z], [across, along]) =
            (self.spot.map(f32::to_bits), self.halves.map(f32::to_bits));
        let words = [x, y, z, across, along, self.place, self.body].map(u32::to_le_bytes);
        std::array::from_fn(|index| words.as_flattened()[index])
    }

    fn unpack(bytes: &[u8; 28]) -> Self {
        let [x, y, z, across, along, place, body] =
            std::array::from_fn(|index| u32::from_le_bytes(bytes.as_chunks().0[index]));
        let (spot, halves) = ([x, y, z].map(f32::from_bits), [across, along].map(f32::from_bits));
        Self { spot, halves, place, body }
    }
}
