//! A large draft that is worked on in tiles, many at once.
//!
//! In each round all bodies are cut into tiles anew. A tile goes out as soon as most of its bodies are back
//! from the round before, and the others are held meanwhile. So no round waits for its slowest task.

mod cuts;

use super::{Recipe, Region};
use crate::geometry::{Periods, Point, each_where};
use crate::placement::Draft;
use crate::problem::{Container, Instance};
use cuts::{Cuts, enclose};
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;
use serde::{Deserialize, Serialize};

/// There are this many tiles for each task under way, so that some are whole when a thread is free.
const TILES_PER_TASK: f64 = 1.1;
/// A tile goes out when this share of its bodies is back. Less keeps threads busier, on ragged tiles.
const READY: f64 = 0.7;
/// Once this share of a round's tiles is out, the next round need not wait for the rest.
const MOSTLY_OUT: f64 = 0.5;
/// The cuts are chosen on a sample with this many bodies of each tile.
const SAMPLE: usize = 200;
/// A body that is within this many mean half sizes of a tile's box is held around it.
const PAD: f64 = 0.3;
const NOWHERE: u32 = u32::MAX;

/// Some bodies under one size, of which each is in at most one task.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tiling {
    /// The positions as they would be at the size that it began with, so that a change of size moves none.
    rest: Draft,
    size: f64,
    /// Half of each body's width and of its height, and the mean of those along each axis.
    halves: Vec<[f32; 2]>,
    mean: Point,
    /// The bodies from this one on never move.
    free: usize,
    is_out: Vec<bool>,
    /// The box in which positions are kept, if they repeat. It is elsewhere in each round.
    corner: Option<Point>,
    cuts: Cuts,
    tiles: Vec<Tile>,
    /// The tile of which each body is a member.
    homes: Vec<u32>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Tile {
    members: Vec<u32>,
    /// A box around their positions, and the greatest of their halves.
    bounds: [Point; 2],
    largest: [f32; 2],
    /// How many of them may move, and how many of those are in no task.
    movable: u32,
    idle: u32,
    has_gone_out: bool,
}

impl Tiling {
    /// All bodies of a complete draft.
    pub fn new(instance: &Instance, draft: Draft) -> Self {
        let count = instance.body_count();
        let corner = instance
            .container()
            .periodic()
            .map(|_| instance.container().periods(draft.size).origin);
        Self { corner, ..Self::of(instance, 0..count as u32, count, draft) }
    }

    /// The bodies of a region, numbered by their places in it.
    pub fn within(instance: &Instance, region: &Region) -> Self {
        Self::of(
            instance,
            region.bodies.iter().copied(),
            region.free as usize,
            region.draft.clone(),
        )
    }

    fn of(
        instance: &Instance,
        bodies: impl Iterator<Item = u32>,
        free: usize,
        rest: Draft,
    ) -> Self {
        let extents = bodies.map(|body| instance.body(body as usize).extent(0.0));
        let halves: Vec<[f32; 2]> =
            extents.map(|extent| [extent.across as f32, extent.along as f32]).collect();
        let mean = [0, 0, 1].map(|k| {
            halves.iter().map(|half| f64::from(half[k])).sum::<f64>() / halves.len() as f64
        });
        let (size, is_out, homes) = (rest.size, vec![false; free], vec![NOWHERE; halves.len()]);
        Self {
            rest,
            size,
            halves,
            mean,
            free,
            is_out,
            corner: None,
            cuts: Cuts::default(),
            tiles: Vec::new(),
            homes,
        }
    }

    /// How many tiles keep this many tasks under way.
    pub fn tiles_for(tasks: usize) -> usize {
        if tasks > 1 { (TILES_PER_TASK * tasks as f64).ceil() as usize } else { 1 }
    }

    /// How many tasks can be under way in tiles of at least so many bodies.
    pub fn most_tasks(bodies: usize, fewest: usize) -> usize {
        ((bodies as f64 / fewest as f64 / TILES_PER_TASK) as usize).max(1)
    }

    /// The size at which the tiles, taken together, have lately borne the pressure.
    pub fn size(&self) -> f64 {
        self.size
    }

    /// All bodies, with those that are out where they were.
    pub fn draft(&self, container: &Container) -> Draft {
        let at = |&at: &Point| container.stretched(at, self.rest.size, self.size);
        Draft::whole(self.size, self.rest.positions.iter().map(at).collect())
    }

    /// The next tile, unless none is ready. A new round has this many. Asking again changes nothing.
    pub fn claim(
        &mut self,
        container: &Container,
        tiles: usize,
        random: &mut Xoshiro256PlusPlus,
    ) -> Option<Region> {
        let index = self.readiest().or_else(|| {
            let gone =
                self.tiles.iter().filter(|tile| tile.has_gone_out || tile.movable == 0).count();
            if (gone as f64) < MOSTLY_OUT * self.tiles.len() as f64 {
                return None;
            }
            self.cut(container, tiles.clamp(1, self.free), random);
            self.readiest()
        })?;
        Some(self.take(container, index))
    }

    /// Takes a tile back, with the outcome of its task if there is one. The size moves by the tile's share
    /// of the bodies toward the one that it asks for. If the bodies were only to part, it grows to that at once.
    pub fn give_back(
        &mut self,
        container: &Container,
        region: &Region,
        recipe: &Recipe,
        part: Option<&Draft>,
    ) {
        let (free, periods) = (&region.bodies[..region.free as usize], self.periods(container));
        let mut homes = Vec::new();
        for &body in free {
            let home = std::mem::replace(&mut self.homes[body as usize], NOWHERE);
            if !homes.contains(&home) {
                homes.push(home);
            }
            self.is_out[body as usize] = false;
            self.tiles[home as usize].movable -= 1;
        }
        for home in homes {
            self.tiles[home as usize].members.retain(|&body| self.homes[body as usize] != NOWHERE);
        }
        if let Some(part) = part {
            let (share, change) = (free.len() as f64 / self.free as f64, part.size - self.size);
            self.size += if recipe.holds_size() { change.max(0.0) } else { share * change };
            for (&body, &at) in free.iter().zip(&part.positions) {
                let at = container.stretched(at, region.draft.size, self.rest.size);
                self.rest.positions[body as usize] = periods.wrapped(at);
            }
        }
        self.enrol(free.iter().map(|&body| body as usize));
    }

    fn periods(&self, container: &Container) -> Periods {
        self.corner.map_or_else(Periods::default, |origin| Periods {
            origin,
            ..container.periods(self.rest.size)
        })
    }

    fn readiest(&self) -> Option<usize> {
        let share = |tile: &Tile| f64::from(tile.idle) / f64::from(tile.movable.max(1));
        let waiting = self.tiles.iter().enumerate().rev().filter(|(_, tile)| !tile.has_gone_out);
        let (index, tile) = waiting.max_by(|a, b| share(a.1).total_cmp(&share(b.1)))?;
        (share(tile) >= READY).then_some(index)
    }

    fn cut(&mut self, container: &Container, tiles: usize, random: &mut Xoshiro256PlusPlus) {
        if let Some(corner) = &mut self.corner {
            let Periods { origin, lengths } = container.periods(self.rest.size);
            *corner =
                [0, 1, 2].map(|axis| origin[axis] + lengths[axis] * random.random_range(-0.5..0.5));
            let periods = self.periods(container);
            self.rest.positions.iter_mut().for_each(|at| *at = periods.wrapped(*at));
        }
        let stride = (self.free / (SAMPLE * tiles)).max(1);
        let mut sample: Vec<Point> =
            self.rest.positions[..self.free].iter().step_by(stride).copied().collect();
        self.cuts = Cuts::new(&mut sample, tiles, self.mean, random);
        let empty = |_| Tile {
            members: Vec::with_capacity(2 * self.halves.len() / tiles),
            bounds: enclose([]),
            largest: [0.0; 2],
            movable: 0,
            idle: 0,
            has_gone_out: false,
        };
        self.tiles = (0..tiles).map(empty).collect();
        self.enrol(0..self.halves.len());
    }

    /// All homes are found first, as no look at the memory then waits for the one before.
    fn enrol(&mut self, bodies: impl Iterator<Item = usize> + Clone) {
        for body in bodies.clone() {
            self.homes[body] = self.cuts.box_of(self.rest.positions[body]) as u32;
        }
        for body in bodies {
            let tile = &mut self.tiles[self.homes[body] as usize];
            tile.members.push(body as u32);
            tile.bounds = enclose([tile.bounds, [self.rest.positions[body]; 2]]);
            tile.largest = [0, 1].map(|k| tile.largest[k].max(self.halves[body][k]));
            tile.movable += u32::from(body < self.free);
            tile.idle += u32::from(body < self.free && !self.is_out[body]);
        }
    }

    /// A tile's idle bodies, and around them all that they may come to touch. In a periodic box those are
    /// the images nearest to it.
    fn take(&mut self, container: &Container, index: usize) -> Region {
        let is_idle = |&body: &u32| self.is_out.get(body as usize) == Some(&false);
        let (mut bodies, mut held): (Vec<u32>, Vec<u32>) =
            self.tiles[index].members.iter().partition(|body| is_idle(body));
        held.reserve(4 * bodies.len());
        bodies.iter().for_each(|&body| self.is_out[body as usize] = true);
        (self.tiles[index].idle, self.tiles[index].has_gone_out) = (0, true);

        let stretched = |at: Point| container.stretched(at, self.rest.size, self.size);
        let position = |body: u32| stretched(self.rest.positions[body as usize]);
        let bounds =
            enclose(bodies.iter().map(|&body| around(position(body), self.halves[body as usize])));
        let periods =
            if self.corner.is_some() { container.periods(self.size) } else { Periods::default() };
        let centre = middle(bounds);
        let reach = [0, 1, 2].map(|axis| bounds[1][axis] - centre[axis] + PAD * self.mean[axis]);
        let (origin, ahead) = (stretched([0.0; 3]), stretched([1.0; 3]));
        let (scale, shift) = (
            [0, 1, 2].map(|axis| ahead[axis] - origin[axis]),
            [0, 1, 2].map(|axis| origin[axis] - centre[axis]),
        );
        let lengths = periods.lengths.map(|length| if length > 0.0 { length } else { f64::MAX });
        // Whether a box around a position at rest meets the tile's, or its nearest image does.
        let meets = |at: Point, half: Point| {
            let along = |axis: usize| {
                let (apart, most) =
                    ((at[axis] * scale[axis] + shift[axis]).abs(), reach[axis] + half[axis]);
                (apart <= most) | (lengths[axis] - apart <= most)
            };
            along(0) & along(1) & along(2)
        };
        for (_, tile) in self
            .tiles
            .iter()
            .enumerate()
            .filter(|&(other, tile)| other != index && !tile.members.is_empty())
        {
            let (at, largest) = (middle(tile.bounds), half(tile.largest));
            if meets(
                at,
                [0, 1, 2]
                    .map(|axis| (tile.bounds[1][axis] - at[axis]) * scale[axis] + largest[axis]),
            ) {
                let is_near =
                    |body: usize| meets(self.rest.positions[body], half(self.halves[body]));
                each_where(
                    tile.members.len(),
                    |k| is_near(tile.members[k] as usize),
                    |k| held.push(tile.members[k]),
                );
            }
        }
        let free = bodies.len() as u32;
        bodies.append(&mut held);
        let positions =
            bodies.iter().map(|&body| periods.nearest(position(body), centre)).collect();
        Region { bodies, free, draft: Draft::whole(self.size, positions), bounds }
    }
}

#[inline]
fn half([across, along]: [f32; 2]) -> Point {
    [across, across, along].map(f64::from)
}

#[inline]
fn around(at: Point, halves: [f32; 2]) -> [Point; 2] {
    [-1.0, 1.0].map(|sign| [0, 1, 2].map(|axis| at[axis] + sign * half(halves)[axis]))
}

#[inline]
fn middle([low, high]: [Point; 2]) -> Point {
    [0, 1, 2].map(|axis| (low[axis] + high[axis]) / 2.0)
}

#[cfg(test)]
mod tests;
