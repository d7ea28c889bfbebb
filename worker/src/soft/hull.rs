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
            radius: (shape.radius - rounding) as f32,
            half_length: ((shape.up() + shape.down()) / 2.0 - rounding) as f32,
            rounding: (rounding + object.reach) as f32,
            shift: ((shape.up() - shape.down()) / 2.0) as f32,
        }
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

/// Placed hulls, by slot.
#[derive(Clone, Default)]
pub(crate) struct Hulls {
    blocks: Vec<Block>,
}

impl Hulls {
    /// Makes room for this many, none of them placed.
    pub(crate) fn reset(&mut self, count: usize) {
        self.blocks.clear();
        self.grow(count);
    }

    /// Makes room for this many, and keeps those that are placed.
    pub(crate) fn grow(&mut self, count: usize) {
        self.blocks.resize(count.div_ceil(LANES), EMPTY);
    }

    #[inline(always)]
    pub(crate) fn set(&mut self, slot: usize, hull: &Hull, [x, y, z]: [f32; 3]) {
        let (block, lane) = (&mut self.blocks[slot / LANES], slot % LANES);
        (block.centre[0][lane], block.centre[1][lane], block.centre[2][lane]) =
            (x, y, z + hull.shift);
        block.radius[lane] = hull.radius;
        block.half_length[lane] = hull.half_length;
        block.rounding[lane] = hull.rounding;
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
        let (z, reach) = (z + hull.shift, hull.rounding + gap);
        let mut wanted = u32::MAX << (slots.start % LANES);
        for (index, block) in
            self.blocks[..slots.end.div_ceil(LANES)].iter().enumerate().skip(slots.start / LANES)
        {
            let mut near = 0;
            for lane in 0..LANES {
                let (east, north) = (block.centre[0][lane] - x, block.centre[1][lane] - y);
                let side = ((east * east + north * north).sqrt()
                    - (block.radius[lane] + hull.radius))
                    .greater(0.0);
                let above = ((block.centre[2][lane] - z).abs()
                    - (block.half_length[lane] + hull.half_length))
                    .greater(0.0);
                let limit = block.rounding[lane] + reach;
                near |= u32::from(side * side + above * above < limit * limit) << lane;
            }
            near &= std::mem::replace(&mut wanted, u32::MAX);
            while near != 0 {
                visit(index * LANES + near.trailing_zeros() as usize);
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

vectorised! {
    fn narrow(blocks: &[Block], hull: &Hull, at: [f32; 3], gaps: &mut [[f32; LANES]]) {
        let [x, y, z] = [at[0], at[1], at[2] + hull.shift];
        for (block, gaps) in blocks.iter().zip(gaps) {
            for (lane, least) in gaps.iter_mut().enumerate() {
                let other = Hull { radius: block.radius[lane], half_length: block.half_length[lane], rounding: block.rounding[lane], shift: 0.0 };
                let gap = hull.gap(&other, [block.centre[0][lane] - x, block.centre[1][lane] - y, block.centre[2][lane] - z]);
                *least = if gap < *least { gap } else { *least };
            }
        }
    }
}
