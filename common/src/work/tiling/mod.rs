//! A large draft that is worked on in tiles, many at once.
//!
//! In each round all bodies are cut into tiles anew. A tile goes out as soon as most of its bodies are back
//! from the round before, and the others are held meanwhile. So no round waits for its slowest task.

mod cuts;
mod guises;
mod market;
mod region;
mod stretch;

pub use market::Trade;

use super::{Recipe, Region, Reworked};
use crate::geometry::{Periods, Point};
use crate::placement::Draft;
use crate::problem::{Container, Instance, Kinship};
use cuts::{Cuts, enclose};
use guises::Guises;
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::sync::Arc;
use stretch::Stretch;

/// There are this many tiles for each task under way, so that some are whole when a thread is free.
const TILES_PER_TASK: f64 = 1.1;
/// A tile goes out when this share of its bodies is back. Less keeps threads busier, on ragged tiles.
const READY: f64 = 0.7;
/// Once this share of a round's tiles is out, the next round need not wait for the rest.
const MOSTLY_OUT: f64 = 0.5;
/// The cuts are chosen on a sample with this many bodies of each tile.
const SAMPLE: usize = 64;
const NOWHERE: u32 = u32::MAX;

/// Names a tile that is out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Ticket(u32);

/// Some bodies under one size, of which each is in at most one task.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tiling {
    /// The positions as they would be at the size that it began with, so that a change of size moves none.
    rest: Draft,
    /// One of those, near which 32 bits are enough.
    origin: Point,
    size: f64,
    guises: Guises,
    /// The mean of the bodies' half sizes along each axis.
    mean: Point,
    /// The bodies from this one on never move.
    free: usize,
    is_out: Vec<bool>,
    /// The free bodies of each tile that is out.
    loans: BTreeMap<Ticket, Vec<u32>>,
    /// The box in which positions are kept, if they repeat. It is elsewhere in each round.
    corner: Option<Point>,
    cuts: Cuts,
    tiles: Vec<Tile>,
    /// The tile of which each body is a member.
    homes: Vec<u32>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Tile {
    members: Vec<Member>,
    /// A box around their spots, and the greatest of their halves.
    bounds: [[f32; 3]; 2],
    largest: [f32; 2],
    /// How many of them may move, and how many of those are in no task.
    movable: u32,
    idle: u32,
    has_gone_out: bool,
}

/// A tile keeps all that a search for neighbours needs, which then runs straight through the memory.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct Member {
    place: u32,
    /// Its position at rest, from the tiling's `origin`.
    spot: [f32; 3],
    halves: [f32; 2],
}

impl Tiling {
    /// All bodies of a complete draft.
    pub fn new(instance: &Instance, draft: Draft) -> Self {
        let (count, container) = (instance.body_count(), instance.container());
        let corner = container.periodic().map(|_| container.periods(draft.size).origin);
        let kinship = Kinship::of(instance).map(Arc::new);
        let guises = Guises::new(instance, (0..count as u32).collect(), kinship, None);
        Self { corner, ..Self::of(guises, count, draft) }
    }

    /// The bodies of a region, which owe the dues of its terms.
    pub fn within(instance: &Instance, region: &Region, kinship: Option<Arc<Kinship>>) -> Self {
        let guises = Guises::new(instance, region.bodies.clone(), kinship, region.terms.as_ref());
        Self::of(guises, region.free as usize, region.draft.clone())
    }

    fn of(guises: Guises, free: usize, rest: Draft) -> Self {
        let halves = &guises.halves;
        let mean = [0, 0, 1].map(|k| {
            halves.iter().map(|half| f64::from(half[k])).sum::<f64>() / halves.len() as f64
        });
        Self {
            size: rest.size,
            origin: rest.positions[0],
            rest,
            homes: vec![NOWHERE; halves.len()],
            guises,
            mean,
            free,
            is_out: vec![false; free],
            loans: BTreeMap::new(),
            corner: None,
            cuts: Cuts::default(),
            tiles: Vec::new(),
        }
    }

    /// Whether its tiles can trade bodies with each other.
    pub fn has_market(&self) -> bool {
        self.guises.has_market()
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

    /// All bodies of a whole draft, with those that are out where they were.
    pub fn draft(&self, instance: &Instance) -> Draft {
        let at = self.positions(instance.container());
        Draft::whole(self.size, self.guises.places(instance).into_iter().map(at).collect())
    }

    /// The free bodies of a region, under the present size.
    pub fn reworked(&self, container: &Container) -> Reworked {
        let positions = (0..self.free as u32).map(self.positions(container));
        let changed = if self.has_market() { self.free } else { 0 };
        Reworked {
            draft: Draft::whole(self.size, positions.collect()),
            bodies: self.guises.bodies[..changed].to_vec(),
        }
    }

    /// The next tile, unless none is ready. A new round has this many. Asking again changes nothing.
    pub fn claim(
        &mut self,
        instance: &Instance,
        tiles: usize,
        trade: Trade,
        random: &mut Xoshiro256PlusPlus,
    ) -> Option<(Ticket, Region)> {
        let container = instance.container();
        let index = self.readiest().or_else(|| {
            let gone =
                self.tiles.iter().filter(|tile| tile.has_gone_out || tile.movable == 0).count();
            if (gone as f64) < MOSTLY_OUT * self.tiles.len() as f64 {
                return None;
            }
            self.cut(container, tiles.clamp(1, self.free), random);
            self.readiest()
        })?;
        let is_idle = |&place: &u32| self.is_out.get(place as usize) == Some(&false);
        let (free, held): (Vec<u32>, Vec<u32>) =
            self.tiles[index].members.iter().map(|member| member.place).partition(is_idle);
        free.iter().for_each(|&place| self.is_out[place as usize] = true);
        (self.tiles[index].idle, self.tiles[index].has_gone_out) = (0, true);
        let terms = self.guises.lend(instance, &free, trade);
        let (ticket, region) = (Ticket(free[0]), self.region(container, index, &free, held));
        self.loans.insert(ticket, free);
        Some((ticket, Region { terms, ..region }))
    }

    /// Takes a tile back, with the outcome of its task if there is one. The size moves by the tile's share
    /// of the bodies toward the one that it asks for. If the bodies were only to part, it grows to that at once.
    pub fn give_back(
        &mut self,
        instance: &Instance,
        ticket: Ticket,
        region: &Region,
        recipe: &Recipe,
        reworked: Option<&Reworked>,
    ) {
        let Some(free) = &self.loans.remove(&ticket) else { return };
        let (container, share) = (instance.container(), free.len() as f64 / self.free as f64);
        if let Some(terms) = &region.terms {
            let bodies = reworked.map_or(&[][..], |reworked| &reworked.bodies);
            let work = reworked.and(recipe.dynamics).map(|dynamics| {
                (dynamics.temperature[0], dynamics.steps as f64 / free.len() as f64)
            });
            self.guises.take_back(instance, (free, bodies), terms, share, work);
        }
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
            self.tiles[home as usize]
                .members
                .retain(|member| self.homes[member.place as usize] != NOWHERE);
        }
        if let Some(Reworked { draft: part, .. }) = reworked {
            let (periods, change) = (self.periods(container), part.size - self.size);
            self.size += if recipe.holds_size() { change.max(0.0) } else { share * change };
            let to_rest = Stretch::new(container, region.draft.size, self.rest.size);
            for (&body, &at) in free.iter().zip(&part.positions) {
                self.rest.positions[body as usize] = periods.wrapped(to_rest.of(at));
            }
        }
        self.enrol(free.iter().map(|&body| body as usize));
    }

    /// Gives the position of a place under the present size.
    fn positions(&self, container: &Container) -> impl Fn(u32) -> Point + Copy {
        let stretch = Stretch::new(container, self.rest.size, self.size);
        move |place| stretch.of(self.rest.positions[place as usize])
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
            members: Vec::with_capacity(2 * self.guises.halves.len() / tiles),
            bounds: [[f32::MAX; 3], [f32::MIN; 3]],
            largest: [0.0; 2],
            movable: 0,
            idle: 0,
            has_gone_out: false,
        };
        self.tiles = (0..tiles).map(empty).collect();
        self.enrol(0..self.guises.halves.len());
    }

    /// All homes are found first, as no look at the memory then waits for the one before.
    fn enrol(&mut self, bodies: impl Iterator<Item = usize> + Clone) {
        for body in bodies.clone() {
            self.homes[body] = self.cuts.box_of(self.rest.positions[body]) as u32;
        }
        for body in bodies {
            let tile = &mut self.tiles[self.homes[body] as usize];
            let (at, halves) = (self.rest.positions[body], self.guises.halves[body]);
            let spot = [0, 1, 2].map(|axis| (at[axis] - self.origin[axis]) as f32);
            tile.members.push(Member { place: body as u32, spot, halves });
            tile.bounds = enclose([tile.bounds, [spot; 2]]);
            tile.largest = [0, 1].map(|k| tile.largest[k].max(halves[k]));
            tile.movable += u32::from(body < self.free);
            tile.idle += u32::from(body < self.free && !self.is_out[body]);
        }
    }
}

#[cfg(test)]
mod tests;
