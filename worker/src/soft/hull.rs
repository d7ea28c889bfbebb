//! Rounded cylinders that enclose the bodies with their reach. The gap between two has one short
//! formula, so sixteen are measured at once to find neighbours and holes.

use super::real::{LANES, Real, vectorised};
use phipack_common::Object;
use std::ops::Range;

/// All points within `rounding` of an upright cylinder.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Hull {
    pub radius: f32,
    pub half_length: f32,
    pub rounding: f32,
    /// How far the hull's centre is above the body's position.
    pub shift: f32,
}

impl Hull {
    pub(crate) fn new(object: &Object) -> Self {
        let shape = &object.shape;
        let rounding = shape.top.height.min(shape.bottom.height);
        Self {
            radius: (shape.girth() - rounding) as f32,
            half_length: ((shape.up() + shape.down()) / 2.0 - rounding) as f32,
            rounding: (rounding + object.reach) as f32,
            shift: ((shape.up() - shape.down()) / 2.0) as f32,
        }
    }

    /// The least and the greatest corner of its box at a position, grown by `pad`.
    #[inline(always)]
    pub(crate) fn corners(&self, [x, y, z]: [f32; 3], pad: f32) -> [[f32; 3]; 2] {
        let (across, along) =
            (self.radius + self.rounding + pad, self.half_length + self.rounding + pad);
        let z = z + self.shift;
        [[x - across, y - across, z - along], [x + across, y + across, z + along]]
    }

    /// How far it reaches beyond another hull that has the same centre.
    #[inline(always)]
    pub(crate) fn protrusion(&self, other: &Hull) -> f32 {
        let (side, above) = (self.radius - other.radius, self.half_length - other.half_length);
        let corner = (side * side + above * above).sqrt();
        self.rounding - other.rounding
            + if side > 0.0 && above > 0.0 { corner } else { side.greater(above) }
    }

    /// The gap to another hull at an offset between their centres, negative when they overlap.
    #[inline(always)]
    pub(crate) fn gap(&self, other: &Hull, [x, y, z]: [f32; 3]) -> f32 {
        let side = ((x * x + y * y).sqrt() - (self.radius + other.radius)).greater(0.0);
        let above = (z.abs() - (self.half_length + other.half_length)).greater(0.0);
        (side * side + above * above).sqrt() - (self.rounding + other.rounding)
    }
}

#[derive(Clone, Copy)]
#[repr(C, align(64))]
struct Block {
    centre: [[f32; LANES]; 3],
    radius: [f32; LANES],
    half_length: [f32; LANES],
    rounding: [f32; LANES],
}

/// Lanes that hold no hull are far from everything.
const EMPTY: Block = Block {
    centre: [[1e18; LANES]; 3],
    radius: [0.0; LANES],
    half_length: [0.0; LANES],
    rounding: [0.0; LANES],
};

impl Block {
    /// A bit for each lane whose hull is within `gap` of one with this centre.
    #[inline(always)]
    fn within(&self, [x, y, z]: [f32; 3], hull: &Hull, gap: f32) -> u32 {
        let (reach, mut near) = (hull.rounding + gap, 0);
        for lane in 0..LANES {
            let (east, north) = (self.centre[0][lane] - x, self.centre[1][lane] - y);
            let side = ((east * east + north * north).sqrt() - (self.radius[lane] + hull.radius))
                .greater(0.0);
            let above = ((self.centre[2][lane] - z).abs()
                - (self.half_length[lane] + hull.half_length))
                .greater(0.0);
            let limit = self.rounding[lane] + reach;
            near |= u32::from(side * side + above * above < limit * limit) << lane;
        }
        near
    }

    #[inline(always)]
    fn hull(&self, lane: usize) -> Hull {
        Hull {
            radius: self.radius[lane],
            half_length: self.half_length[lane],
            rounding: self.rounding[lane],
            shift: 0.0,
        }
    }
}

/// The boxes around sixteen blocks. A box only grows until the hulls are reset.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
struct Boxes {
    low: [[f32; LANES]; 3],
    high: [[f32; LANES]; 3],
}

const NO_BOXES: Boxes = Boxes { low: [[f32::MAX; LANES]; 3], high: [[f32::MIN; LANES]; 3] };

/// Placed hulls, by slot. A search is quickest when near slots hold near bodies.
#[derive(Clone, Default)]
pub(crate) struct Hulls {
    blocks: Vec<Block>,
    boxes: Vec<Boxes>,
}

impl Hulls {
    /// Makes room for this many, none of them placed.
    pub(crate) fn reset(&mut self, count: usize) {
        self.blocks.clear();
        self.boxes.clear();
        self.grow(count);
    }

    /// Makes room for this many, and keeps those that are placed.
    pub(crate) fn grow(&mut self, count: usize) {
        self.blocks.resize(count.div_ceil(LANES), EMPTY);
        self.boxes.resize(count.div_ceil(LANES * LANES), NO_BOXES);
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, slot: usize, hull: &Hull, [x, y, z]: [f32; 3]) {
        let (block, lane) = (&mut self.blocks[slot / LANES], slot % LANES);
        (block.centre[0][lane], block.centre[1][lane], block.centre[2][lane]) =
            (x, y, z + hull.shift);
        block.radius[lane] = hull.radius;
        block.half_length[lane] = hull.half_length;
        block.rounding[lane] = hull.rounding;
        let (boxes, lane) = (&mut self.boxes[slot / LANES / LANES], slot / LANES % LANES);
        let [low, high] = hull.corners([x, y, z], 0.0);
        for axis in 0..3 {
            boxes.low[axis][lane] = -(-low[axis]).greater(-boxes.low[axis][lane]);
            boxes.high[axis][lane] = high[axis].greater(boxes.high[axis][lane]);
        }
    }

    /// Visits each of these slots whose hull is within `gap` of a body's. They end with a vector.
    #[inline(always)]
    pub(crate) fn each_within(
        &self,
        hull: &Hull,
        [x, y, z]: [f32; 3],
        gap: f32,
        slots: Range<usize>,
        mut visit: impl FnMut(usize),
    ) {
        let [low, high] = hull.corners([x, y, z], gap);
        let z = z + hull.shift;
        let blocks = slots.start / LANES..slots.end.div_ceil(LANES);
        for group in blocks.start / LANES..blocks.end.div_ceil(LANES) {
            let (boxes, mut meeting) = (&self.boxes[group], 0);
            for lane in 0..LANES {
                let meets = |axis: usize| {
                    (boxes.low[axis][lane] < high[axis]) & (low[axis] < boxes.high[axis][lane])
                };
                meeting |= u32::from(meets(0) & meets(1) & meets(2)) << lane;
            }
            meeting &= lanes_in(&blocks, group);
            while meeting != 0 {
                let index = group * LANES + meeting.trailing_zeros() as usize;
                meeting &= meeting - 1;
                let mut near = self.blocks[index].within([x, y, z], hull, gap);
                near &= u32::MAX << slots.start.saturating_sub(index * LANES);
                while near != 0 {
                    visit(index * LANES + near.trailing_zeros() as usize);
                    near &= near - 1;
                }
            }
        }
    }

    /// Visits once each pair of slots, one from each of two vectors, whose hulls are within `gap`.
    #[inline(always)]
    pub(crate) fn each_pair(
        &self,
        [first, second]: [usize; 2],
        gap: f32,
        mut visit: impl FnMut(usize, usize),
    ) {
        let (ours, theirs) = (&self.blocks[first], &self.blocks[second]);
        let (boxes, mut meeting) = (&self.boxes[second / LANES], 0);
        let [low, high] =
            [&boxes.low, &boxes.high].map(|all| [0, 1, 2].map(|axis| all[axis][second % LANES]));
        for lane in 0..LANES {
            let meets = |axis: usize, half: f32| {
                let (centre, reach) = (ours.centre[axis][lane], half + ours.rounding[lane] + gap);
                (low[axis] < centre + reach) & (centre - reach < high[axis])
            };
            let (across, along) = (ours.radius[lane], ours.half_length[lane]);
            meeting |= u32::from(meets(0, across) & meets(1, across) & meets(2, along)) << lane;
        }
        while meeting != 0 {
            let lane = meeting.trailing_zeros() as usize;
            meeting &= meeting - 1;
            let centre = [ours.centre[0][lane], ours.centre[1][lane], ours.centre[2][lane]];
            let mut near = theirs.within(centre, &ours.hull(lane), gap);
            near &= if first == second { u32::MAX << (lane + 1) } else { u32::MAX };
            while near != 0 {
                visit(first * LANES + lane, second * LANES + near.trailing_zeros() as usize);
                near &= near - 1;
            }
        }
    }

    /// Lowers each of `gaps` to its slot's gap from a body's hull, where that is less.
    pub(crate) fn narrow(&self, hull: &Hull, at: [f32; 3], gaps: &mut Vec<[f32; LANES]>) {
        gaps.resize(self.blocks.len(), [f32::INFINITY; LANES]);
        narrow(&self.blocks, hull, at, gaps);
    }
}

/// A bit for each lane of this vector whose index is in the range, which must reach into it.
#[inline(always)]
fn lanes_in(range: &Range<usize>, vector: usize) -> u32 {
    let end = (range.end - vector * LANES).min(LANES);
    (u32::MAX << range.start.saturating_sub(vector * LANES)) & ((1 << end) - 1)
}

vectorised! {
    fn narrow(blocks: &[Block], hull: &Hull, at: [f32; 3], gaps: &mut [[f32; LANES]]) {
        let [x, y, z] = [at[0], at[1], at[2] + hull.shift];
        for (block, gaps) in blocks.iter().zip(gaps) {
            for (lane, least) in gaps.iter_mut().enumerate() {
                let gap = hull.gap(&block.hull(lane), [block.centre[0][lane] - x, block.centre[1][lane] - y, block.centre[2][lane] - z]);
                *least = if gap < *least { gap } else { *least };
            }
        }
    }
}
