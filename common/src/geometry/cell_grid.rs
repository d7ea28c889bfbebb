//! Finds the boxes near a box, in time that does not grow with their number or range of sizes.

use super::Point;
use std::collections::HashMap;
use std::ops::ControlFlow;

const NONE: u32 = u32::MAX;

/// Half the size of an upright box around a position.
#[derive(Clone, Copy, Debug, Default)]
pub struct Extent {
    /// Along x and y.
    pub across: f64,
    /// Along z.
    pub along: f64,
}

impl Extent {
    /// The least and the greatest corner of the box around a position.
    pub fn around(self, [x, y, z]: Point) -> [Point; 2] {
        let Self { across, along } = self;
        [-1.0, 1.0].map(|sign| [x + sign * across, y + sign * across, z + sign * along])
    }
}

/// Boxes within a factor of four in width and in height share cells that are sized for them. Cubes need
/// fewer levels, so for them the factor is two.
#[derive(Clone, Debug, Default)]
struct Level {
    largest: Extent,
    /// The first item in each bucket of hashed cells. The length is a power of two.
    buckets: Vec<u32>,
    members: Vec<u32>,
}

impl Level {
    #[inline]
    fn cell(&self, at: Point) -> [i32; 3] {
        let (across, along) = (0.5 / self.largest.across, 0.5 / self.largest.along);
        // The cast truncates, so the offset keeps it a floor for any cell that matters.
        [at[0] * across, at[1] * across, at[2] * along].map(|value| (value + 1e9) as i32)
    }

    #[inline]
    fn bucket(&self, [x, y, z]: [i32; 3]) -> usize {
        let row = (y as u32).wrapping_mul(0x9E37_79B1) ^ (z as u32).wrapping_mul(0x85EB_CA77);
        ((row ^ (row >> 15)).wrapping_add(x as u32)) as usize & (self.buckets.len() - 1)
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Item {
    at: Point,
    extent: Extent,
    cell: [i32; 3],
    level: u32,
    next: u32,
}

/// A hashed grid of cells over numbered boxes, with a level for each range of sizes.
#[derive(Clone, Debug, Default)]
pub struct CellGrid {
    levels: Vec<Level>,
    items: Vec<Item>,
    /// Cells are counted from the first box that was inserted.
    origin: Option<Point>,
}

impl CellGrid {
    /// An empty grid for boxes of these sizes, which are numbered in this order.
    pub fn new(extents: impl IntoIterator<Item = Extent>) -> Self {
        let mut items: Vec<Item> =
            extents.into_iter().map(|extent| Item { extent, ..Item::default() }).collect();
        let widest = items.iter().map(|item| item.extent.across).fold(0.0, f64::max);
        let tallest = items.iter().map(|item| item.extent.along).fold(0.0, f64::max);
        let octaves =
            if items.iter().all(|item| item.extent.across == item.extent.along) { 1 } else { 2 };
        let rank = |ratio: f64| (ratio as u64).max(1).ilog2() / octaves;
        let key = |extent: Extent| {
            let (across, along) = (rank(widest / extent.across), rank(tallest / extent.along));
            (2 * across + along, across)
        };
        let mut counts: HashMap<(u32, u32), usize> = HashMap::new();
        for item in &items {
            *counts.entry(key(item.extent)).or_default() += 1;
        }
        let mut keys: Vec<(u32, u32)> = counts.keys().copied().collect();
        keys.sort_unstable();
        let level = |key| Level {
            buckets: vec![NONE; (2 * counts[key]).next_power_of_two()],
            ..Level::default()
        };
        let mut levels: Vec<Level> = keys.iter().map(level).collect();
        for item in &mut items {
            let index = keys.partition_point(|&other| other < key(item.extent));
            let largest = &mut levels[index].largest;
            largest.across = largest.across.max(item.extent.across);
            largest.along = largest.along.max(item.extent.along);
            item.level = index as u32;
        }
        Self { levels, items, origin: None }
    }

    /// Takes every box out.
    pub fn clear(&mut self) {
        self.origin = None;
        for level in &mut self.levels {
            level.buckets.fill(NONE);
            level.members.clear();
        }
    }

    /// Puts a box in, which must not be in already.
    pub fn insert(&mut self, index: usize, at: Point) {
        let origin = *self.origin.get_or_insert(at);
        let item = &mut self.items[index];
        let level = &mut self.levels[item.level as usize];
        item.at = std::array::from_fn(|axis| at[axis] - origin[axis]);
        item.cell = level.cell(item.at);
        let bucket = level.bucket(item.cell);
        item.next = std::mem::replace(&mut level.buckets[bucket], index as u32);
        level.members.push(index as u32);
    }

    /// Visits each box that meets the one with half-sizes `half` around `at`.
    pub fn near(&self, at: Point, half: [f64; 3], mut visit: impl FnMut(usize)) {
        let Some(origin) = self.origin else { return };
        let at = std::array::from_fn(|axis| at[axis] - origin[axis]);
        for level in &self.levels {
            let _ = self.search(level, at, half, &mut |index| {
                visit(index);
                ControlFlow::Continue(())
            });
        }
    }

    /// Visits each pair of boxes that meet, once, until `visit` breaks off.
    pub fn pairs(&self, mut visit: impl FnMut(usize, usize) -> ControlFlow<()>) -> ControlFlow<()> {
        for (rank, level) in self.levels.iter().enumerate() {
            for &member in &level.members {
                let (a, item) = (member as usize, &self.items[member as usize]);
                let half = [item.extent.across, item.extent.across, item.extent.along];
                for coarser in &self.levels[..rank] {
                    self.search(coarser, item.at, half, &mut |b| visit(a, b))?;
                }
                self.search(level, item.at, half, &mut |b| {
                    if a < b { visit(a, b) } else { ControlFlow::Continue(()) }
                })?;
            }
        }
        ControlFlow::Continue(())
    }

    fn search(
        &self,
        level: &Level,
        at: Point,
        half: [f64; 3],
        visit: &mut impl FnMut(usize) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let meets = |item: &Item| {
            ((item.at[0] - at[0]).abs() <= half[0] + item.extent.across)
                & ((item.at[1] - at[1]).abs() <= half[1] + item.extent.across)
                & ((item.at[2] - at[2]).abs() <= half[2] + item.extent.along)
        };
        let largest = [level.largest.across, level.largest.across, level.largest.along];
        let corner =
            |sign: f64| level.cell(std::array::from_fn(|k| at[k] + sign * (half[k] + largest[k])));
        let (low, high) = (corner(-1.0), corner(1.0));
        let cells: f64 = (0..3).map(|k| f64::from(high[k]) - f64::from(low[k]) + 1.0).product();
        if 2.0 * cells >= level.members.len() as f64 {
            let mut met = level.members.iter().filter(|&&index| meets(&self.items[index as usize]));
            return met.try_for_each(|&index| visit(index as usize));
        }
        for z in low[2]..=high[2] {
            for y in low[1]..=high[1] {
                for x in low[0]..=high[0] {
                    let mut index = level.buckets[level.bucket([x, y, z])];
                    while index != NONE {
                        let item = &self.items[index as usize];
                        if meets(item) && item.cell == [x, y, z] {
                            visit(index as usize)?;
                        }
                        index = item.next;
                    }
                }
            }
        }
        ControlFlow::Continue(())
    }
}
