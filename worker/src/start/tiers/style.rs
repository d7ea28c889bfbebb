//! Which places a kind of body prefers.

use super::spots::Find;
use phipack_common::Point;
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

/// The lesser of two is the better place.
pub(super) type Rank = [i64; 5];

/// Where in the plan a kind begins, and the axis along which it goes on from there.
#[derive(Clone, Copy, Default)]
pub(super) struct Heading {
    /// Without one, it begins at the least x and y.
    pub origin: Option<[f64; 2]>,
    pub axis: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Style {
    /// Square rows, and not the nooks between them.
    pub rows: bool,
    /// The middle of a top, or rings around that.
    pub rings: bool,
    /// The least x before the lowest level.
    pub far_first: bool,
    /// The chance that a box is first tried with a turn.
    pub turning: f64,
    pub heading: Heading,
}

impl Style {
    /// The first eight are the same for every kind, and the first four build from the far end if that is wanted.
    pub fn new(number: u32, from_far_end: bool, random: &mut Xoshiro256PlusPlus) -> Self {
        let bits = if number < 8 { number } else { random.random() };
        Self {
            rows: bits & 1 == 0,
            rings: bits & 2 == 0,
            far_first: (bits & 4 == 0) == from_far_end,
            turning: if number < 8 {
                f64::from(bits & 1)
            } else {
                [0.0, 1.0, 0.5][(bits >> 3) as usize % 3]
            },
            heading: Heading::default(),
        }
    }

    /// How far a point is along the heading and across it, less a reach, and its height.
    pub fn onward(self, at: Point, reach: f64) -> Point {
        let Heading { origin, axis } = self.heading;
        let from_origin = |k: usize| origin.map_or(at[k], |origin| (at[k] - origin[k]).abs());
        [from_origin(axis) - reach, from_origin(1 - axis), at[2]]
    }

    /// A rank before that of any place from so far onward and this height on.
    pub fn bound(self, [x, _, z]: [i64; 3]) -> Rank {
        if self.far_first { [0, 0, x, 0, 0] } else { [0, z, 0, x, 0] }
    }

    pub fn rank(self, [x, y, z]: [i64; 3], find: Find, is_raised: bool) -> Rank {
        let class = match find {
            Find::Ring => i64::from(!self.rings),
            _ if is_raised && self.rings => 2,
            Find::Nook if self.rows => 2,
            _ => i64::from(is_raised),
        };
        // The tidiest style sets a body off the middle of a top only when nothing else is left.
        let is_untidy = self.rows && self.rings && is_raised && find != Find::Ring;
        let is_loose = i64::from(find == Find::Loose || is_untidy);
        if self.far_first { [is_loose, class / 2, x, z, y] } else { [is_loose, z, class, x, y] }
    }
}
