//! Cuts space into boxes that hold about as many points each, in another way each time.

use crate::geometry::{Point, nth_least};
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;
use serde::{Deserialize, Serialize};
use std::hint::select_unpredictable;

/// A cut goes across the longest axis, where each length counts for up to this many times itself.
/// More moves the cuts further from round to round, but makes the boxes slender.
const WHIM: f64 = 1.6;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct Cut {
    axis: u8,
    at: f32,
    /// How many boxes are on its lower side.
    below: u32,
}

/// A k-d tree. Each cut comes before those on its lower side, and those before the ones on its upper side.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Cuts(Vec<Cut>);

impl Cuts {
    /// Takes at least one point for each box. Lengths along each axis are measured in its `unit`.
    pub(super) fn new(
        points: &mut [[f32; 3]],
        boxes: usize,
        unit: Point,
        random: &mut Xoshiro256PlusPlus,
    ) -> Self {
        let mut cuts = Self(Vec::with_capacity(boxes));
        cuts.split(points, boxes, unit, random);
        cuts
    }

    /// The number of the box that a point is in.
    #[inline]
    pub(super) fn box_of(&self, point: [f32; 3]) -> usize {
        let (mut index, mut first, mut boxes) = (0, 0, self.0.len() + 1);
        while boxes > 1 {
            let Cut { axis, at, below } = self.0[index];
            let below = below as usize;
            let is_below = point[usize::from(axis)] < at;
            index += select_unpredictable(is_below, 1, below);
            first += select_unpredictable(is_below, 0, below);
            boxes = select_unpredictable(is_below, below, boxes - below);
        }
        first
    }

    fn split(
        &mut self,
        points: &mut [[f32; 3]],
        boxes: usize,
        unit: Point,
        random: &mut Xoshiro256PlusPlus,
    ) {
        if boxes == 1 {
            return;
        }
        let [low, high] =
            points.iter().fold([points[0]; 2], |all, &point| enclose([all, [point; 2]]));
        let lengths = [0, 1, 2].map(|axis| {
            f64::from(high[axis] - low[axis]) / unit[axis] * random.random_range(1.0..WHIM)
        });
        let axis = (0..3).max_by(|&a, &b| lengths[a].total_cmp(&lengths[b])).unwrap_or(0);
        let below = ((boxes as f64 * random.random_range(1.0..2.0) / 3.0).round() as usize)
            .clamp(1, boxes - 1);
        let middle = points.len() * below / boxes;
        // The bits of positive numbers sort as the numbers do, and the index settles ties.
        let key = |index: usize, point: [f32; 3]| {
            u64::from((point[axis] - low[axis]).to_bits()) << 32 | index as u64
        };
        let mut keys: Vec<u64> =
            points.iter().enumerate().map(|(index, &point)| key(index, point)).collect();
        let (beyond, mut kept) = (nth_least(&mut keys, middle), 0);
        self.0.push(Cut {
            axis: axis as u8,
            at: points[beyond as u32 as usize][axis],
            below: below as u32,
        });
        for index in 0..points.len() {
            let is_below = key(index, points[index]) < beyond;
            points.swap(kept, index);
            kept += usize::from(is_below);
        }
        let (lower, upper) = points.split_at_mut(middle);
        self.split(lower, below, unit, random);
        self.split(upper, boxes - below, unit, random);
    }
}

/// The least and the greatest corner of the box around two boxes.
#[inline]
pub(super) fn enclose<T: Copy + PartialOrd>(
    [[low, high], [least, most]]: [[[T; 3]; 2]; 2],
) -> [[T; 3]; 2] {
    [
        [0, 1, 2].map(|axis| if least[axis] < low[axis] { least[axis] } else { low[axis] }),
        [0, 1, 2].map(|axis| if most[axis] > high[axis] { most[axis] } else { high[axis] }),
    ]
}
