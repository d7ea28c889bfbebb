//! A large draft that is worked on in tiles, many at once.
//!
//! In each round all bodies are cut into tiles anew. A tile goes out as soon as most of its bodies are back
//! from the round before, and the others are held meanwhile. So no round waits for its slowest task.

mod cuts;
mod guises;
mod images;
mod market;
mod patch;
mod region;
mod stretch;

pub use market::Trade;

use super::{Recipe, Region, Reworked};
use crate::geometry::{Periods, Point};
use crate::placement::Draft;
use crate::problem::{Container, Instance, Kinship};
use cuts::Cuts;
use images::Images;
use market::Market;
use patch::{Member, Patch};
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

/// Names a tile that is out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Ticket(u32);

/// Some bodies under one size, of which each is in at most one task.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tiling {
    /// Positions are kept as they would be at the size that it began with, so that a change of size moves none.
    size_at_rest: f64,
    size: f64,
    /// One of those, near which 32 bits are enough.
    origin: Point,
    /// The box in which they are kept, if they repeat. It is elsewhere in each round.
    corner: Option<Point>,
    /// The mean of the bodies' half sizes along each axis.
    mean: Point,
    /// How many bodies may move. Each is in a tile, or else in a loan, where it was when it went out.
    free: usize,
    tiles: Vec<Tile>,
    loans: BTreeMap<Ticket, Patch>,
    /// The bodies that never move.
    held: Patch,
    cuts: Cuts,
    market: Option<Market>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Tile {
    patch: Patch,
    /// How many bodies were in its box when it was cut, with those that were out.
    due: u32,
    has_gone_out: bool,
}

impl Tiling {
    /// All bodies of a complete draft.
    pub fn new(instance: &Instance, draft: &Draft) -> Self {
        let (count, container) = (instance.body_count(), instance.container());
        let corner = container.periodic().map(|_| container.periods(draft.size).origin);
        let market = Kinship::of(instance).map(|kinship| Market::new(Arc::new(kinship), None));
        Self { corner, market, ..Self::of(instance, 0..count as u32, count, draft) }
    }

    /// The bodies of a region, which owe the dues of its terms.
    pub fn within(instance: &Instance, region: &Region, kinship: Option<Arc<Kinship>>) -> Self {
        let market = kinship.map(|kinship| Market::new(kinship, region.terms.as_ref()));
        let bodies = region.bodies.iter().copied();
        Self { market, ..Self::of(instance, bodies, region.free as usize, &region.draft) }
    }

    fn of(
        instance: &Instance,
        bodies: impl Iterator<Item = u32>,
        free: usize,
        draft: &Draft,
    ) -> Self {
        let origin = draft.positions[0];
        let mut members = bodies.zip(&draft.positions).zip(0..).map(|((body, &at), place)| {
            let halves = instance.body(body as usize).halves();
            Member { spot: spot(at, origin), halves, place, body }
        });
        let patch: Patch = members.by_ref().take(free).collect();
        let sum = |k: usize| patch.members.iter().map(|member| f64::from(member.halves[k])).sum();
        Self {
            size_at_rest: draft.size,
            size: draft.size,
            origin,
            corner: None,
            mean: [0, 0, 1].map(sum).map(|sum: f64| sum / free as f64),
            free,
            tiles: vec![Tile { patch, due: 0, has_gone_out: true }],
            loans: BTreeMap::new(),
            held: members.collect(),
            cuts: Cuts::default(),
            market: None,
        }
    }

    /// How many tiles keep this many tasks under way. Two lose less by waiting for each other than by a third.
    pub fn tiles_for(tasks: usize) -> usize {
        if tasks > 2 { (TILES_PER_TASK * tasks as f64).ceil() as usize } else { tasks.max(1) }
    }

    /// How many tasks can be under way in tiles of at least so many bodies.
    pub fn most_tasks(bodies: usize, fewest: usize) -> usize {
        ((bodies as f64 / fewest as f64 / TILES_PER_TASK) as usize).max(1)
    }

    /// The size at which the tiles, taken together, have lately borne the pressure.
    pub fn size(&self) -> f64 {
        self.size
    }

    /// Whether its tiles owe each other bodies, or may when they are back.
    pub fn is_in_debt(&self) -> bool {
        self.market.as_ref().is_some_and(|market| !market.is_clear())
    }

    /// Gets its market ready for warm bodies again.
    pub fn reopen(&mut self) {
        self.market.iter_mut().for_each(Market::reopen);
    }

    /// All bodies of a whole draft, with those that are out where they were.
    pub fn draft(&self, instance: &Instance) -> Draft {
        let Reworked { draft, bodies } = self.reworked(instance.container());
        let Some(market) = &self.market else { return draft };
        let places = guises::places(instance, &market.kinship, &bodies).into_iter();
        Draft::whole(self.size, places.map(|place| draft.positions[place as usize]).collect())
    }

    /// The free bodies of a region, under the present size.
    pub fn reworked(&self, container: &Container) -> Reworked {
        let (mut positions, mut bodies) = (vec![[0.0; 3]; self.free], vec![0; self.free]);
        let position = self.positions(container);
        for member in self.free_members() {
            positions[member.place as usize] = position(member);
            bodies[member.place as usize] = member.body;
        }
        let bodies = if self.market.is_some() { bodies } else { Vec::new() };
        Reworked { draft: Draft::whole(self.size, positions), bodies }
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
            let gone = self.tiles.iter().filter(|tile| tile.has_gone_out || tile.due == 0).count();
            if (gone as f64) < MOSTLY_OUT * self.tiles.len() as f64 && !self.loans.is_empty() {
                return None;
            }
            self.cut(container, tiles.clamp(1, self.free), random);
            self.readiest()
        })?;
        self.tiles[index].has_gone_out = true;
        let mut patch = std::mem::replace(&mut self.tiles[index].patch, Patch::with_room(0));
        let market = self.market.as_mut();
        let terms = market.and_then(|market| guises::lend(instance, market, &mut patch, trade));
        let (ticket, region) =
            (Ticket(patch.members[0].place), self.region(container, &patch.members));
        self.loans.insert(ticket, patch);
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
        let Some(Patch { mut members, .. }) = self.loans.remove(&ticket) else { return };
        let (container, count) = (instance.container(), members.len() as f64);
        let share = count / self.free as f64;
        if let (Some(market), Some(terms)) = (&mut self.market, &region.terms) {
            let bodies = reworked.map_or(&[][..], |reworked| &reworked.bodies);
            let dynamics = reworked.and(recipe.dynamics);
            let work = dynamics.map(|heat| (heat.temperature[0], heat.steps as f64 / count));
            guises::take_back(instance, market, (&mut members, bodies), terms, share, work);
        }
        if let Some(Reworked { draft: part, .. }) = reworked {
            let change = part.size - self.size;
            self.size += if recipe.holds_size() { change.max(0.0) } else { share * change };
            let to_rest = Stretch::new(container, region.draft.size, self.size_at_rest);
            for (member, &at) in members.iter_mut().zip(&part.positions) {
                member.spot = spot(to_rest.of(at), self.origin);
            }
        }
        self.wrap(container, &mut members);
        self.enrol(&members);
    }

    fn free_patches(&self) -> impl Iterator<Item = &Patch> {
        self.tiles.iter().map(|tile| &tile.patch).chain(self.loans.values())
    }

    fn free_members(&self) -> impl Iterator<Item = &Member> {
        self.free_patches().flat_map(|patch| &patch.members)
    }

    /// Gives the position of a member under the present size.
    fn positions(&self, container: &Container) -> impl Fn(&Member) -> Point + Copy + use<> {
        let (stretch, origin) =
            (Stretch::new(container, self.size_at_rest, self.size), self.origin);
        move |member| stretch.of(point(member.spot, origin))
    }

    /// Brings members into the box of this round, if they repeat.
    fn wrap(&self, container: &Container, members: &mut [Member]) {
        let Some(corner) = self.corner else { return };
        let lengths = container.periods(self.size_at_rest).lengths;
        let centre = spot([0, 1, 2].map(|axis| corner[axis] + lengths[axis] / 2.0), self.origin);
        let images = Images::new(lengths);
        for Member { spot, .. } in members {
            (0..3).for_each(|axis| spot[axis] -= images.detour(axis, spot[axis] - centre[axis]));
        }
    }

    fn readiest(&self) -> Option<usize> {
        let share = |tile: &Tile| tile.patch.members.len() as f64 / f64::from(tile.due.max(1));
        let waiting = self.tiles.iter().enumerate().rev().filter(|(_, tile)| !tile.has_gone_out);
        let (index, tile) = waiting.max_by(|a, b| share(a.1).total_cmp(&share(b.1)))?;
        (share(tile) >= READY).then_some(index)
    }

    fn cut(&mut self, container: &Container, tiles: usize, random: &mut Xoshiro256PlusPlus) {
        if let Some(corner) = &mut self.corner {
            let Periods { origin, lengths } = container.periods(self.size_at_rest);
            *corner =
                [0, 1, 2].map(|axis| origin[axis] + lengths[axis] * random.random_range(-0.5..0.5));
        }
        let stride = (self.free / (SAMPLE * tiles)).max(1);
        let mut sample: Vec<Member> = self.free_members().step_by(stride).copied().collect();
        self.wrap(container, &mut sample);
        let mut sample: Vec<[f32; 3]> = sample.iter().map(|member| member.spot).collect();
        self.cuts = Cuts::new(&mut sample, tiles, self.mean, random);
        let room = 5 * self.free / (4 * tiles);
        let empty = |_| Tile { patch: Patch::with_room(room), due: 0, has_gone_out: false };
        for mut tile in std::mem::replace(&mut self.tiles, (0..tiles).map(empty).collect()) {
            self.wrap(container, &mut tile.patch.members);
            self.enrol(&tile.patch.members);
        }
        let mut dues: Vec<u32> =
            self.tiles.iter().map(|tile| tile.patch.members.len() as u32).collect();
        for loan in self.loans.values() {
            let mut members = loan.members.clone();
            self.wrap(container, &mut members);
            members.iter().for_each(|member| dues[self.cuts.box_of(member.spot)] += 1);
        }
        self.tiles.iter_mut().zip(dues).for_each(|(tile, due)| tile.due = due);
    }

    fn enrol(&mut self, members: &[Member]) {
        let homes: Vec<usize> =
            members.iter().map(|member| self.cuts.box_of(member.spot)).collect();
        homes
            .into_iter()
            .zip(members)
            .for_each(|(home, &member)| self.tiles[home].patch.add(member));
    }
}

#[inline]
fn spot(at: Point, origin: Point) -> [f32; 3] {
    [0, 1, 2].map(|axis| (at[axis] - origin[axis]) as f32)
}

#[inline]
fn point(spot: [f32; 3], origin: Point) -> Point {
    [0, 1, 2].map(|axis| origin[axis] + f64::from(spot[axis]))
}

#[cfg(test)]
mod tests;
