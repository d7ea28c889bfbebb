//! Frees chains of bodies that are too long for the room between two faces, as stacks of flat ends often are.
//! One body of each trades places with a smaller one that has room to spare, wherever that may be.

use crate::soft::model::Model;
use phipack_common::{Draft, Other, Point, gaps_below, phi, power};
use std::ops::ControlFlow;

/// The most chains that are freed at once, the bodies of each that are tried, and about the places for each.
const MOST_CHAINS: usize = 32;
const MOST_BODIES: usize = 24;
const MOST_PLACES: usize = 20_000;
/// A body is tried in a place if it reaches less than this share of the thickness beyond the one that is there.
const REACH: f64 = 0.35;
/// A chain that is too long by less than this share of the size is left to a slight growth.
const SLIGHT: f64 = 2e-4;
/// An overlap in a chain weighs this many times one elsewhere, where neighbours can give way.
const WEIGHT: f64 = 10.0;

/// Bodies that overlap each other, the most pressed first, and the sum of their overlaps.
struct Chain {
    bodies: Vec<usize>,
    excess: f64,
}

/// Makes one trade for each of the longest chains, where that helps. It may leave slight overlaps elsewhere.
pub(super) fn shorten(model: &Model, draft: &mut Draft, stopped: &dyn Fn() -> bool) {
    let mut places = Places::new(model, draft, stopped);
    let mut chains = places.chains();
    chains.retain(|chain| chain.excess > SLIGHT * draft.size);
    chains.sort_by(|a, b| b.excess.total_cmp(&a.excess));
    for chain in chains.iter().take(MOST_CHAINS).take_while(|_| !stopped()) {
        if let Some([body, other]) = places.best_trade(draft, chain) {
            let at = [places.centred(draft, body, other), places.centred(draft, other, body)];
            [draft.positions[body], draft.positions[other]] = at;
            [body, other].into_iter().for_each(|traded| places.close_around(traded));
        }
    }
}

/// What is around each body.
struct Places<'a> {
    model: &'a Model,
    neighbours: Vec<Vec<u32>>,
    /// What it overlaps, and by how much.
    overlaps: Vec<Vec<(Other, f64)>>,
    /// Whether a trade has outdated that.
    is_closed: Vec<bool>,
}

impl<'a> Places<'a> {
    fn new(model: &'a Model, draft: &Draft, stopped: &dyn Fn() -> bool) -> Self {
        let count = draft.positions.len();
        let (mut neighbours, mut overlaps) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        let _ = gaps_below(&model.instance, draft, REACH * model.thickness, |gap| {
            let overlap = (gap.slack() < 0.0).then_some(-gap.slack());
            overlaps[gap.body].extend(overlap.map(|depth| (gap.other, depth)));
            if let Other::Body(other) = gap.other {
                neighbours[gap.body].push(other as u32);
                neighbours[other].push(gap.body as u32);
                overlaps[other].extend(overlap.map(|depth| (Other::Body(gap.body), depth)));
            }
            if stopped() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        Self { model, neighbours, overlaps, is_closed: vec![false; count] }
    }

    fn chains(&self) -> Vec<Chain> {
        let mut is_free: Vec<bool> = self.overlaps.iter().map(Vec::is_empty).collect();
        let load = |body: usize| self.overlaps[body].iter().map(|&(_, depth)| depth).sum::<f64>();
        let mut chains = Vec::new();
        for first in 0..is_free.len() {
            let (mut bodies, mut reached) = (Vec::new(), vec![first]);
            while let Some(body) = reached.pop() {
                if !std::mem::replace(&mut is_free[body], true) {
                    bodies.push(body);
                    for &(other, _) in &self.overlaps[body] {
                        reached.extend(if let Other::Body(next) = other {
                            Some(next)
                        } else {
                            None
                        });
                    }
                }
            }
            bodies.sort_by(|&a, &b| load(b).total_cmp(&load(a)));
            let excess = bodies.iter().map(|&body| load(body)).sum::<f64>() / 2.0;
            chains.extend((!bodies.is_empty()).then_some(Chain { bodies, excess }));
        }
        chains
    }

    /// The trade that leaves the least strain, with what is left of the chain's excess.
    fn best_trade(&self, draft: &Draft, chain: &Chain) -> Option<[usize; 2]> {
        let (model, count) = (self.model, self.neighbours.len());
        let (mut least, mut best) = (WEIGHT * power(chain.excess, 2), None);
        let object = |body: usize| model.instance.object_index(body);
        let fits = |body: usize, place: usize| {
            let beyond = model.hulls[object(body)].protrusion(&model.hulls[object(place)]);
            f64::from(beyond) < REACH * model.thickness
        };
        let others: Vec<usize> = (0..count).step_by(count.div_ceil(MOST_PLACES)).collect();
        for &body in chain.bodies.iter().filter(|&&body| !self.is_closed[body]).take(MOST_BODIES) {
            for copies in others.chunk_by(|&a, &b| object(a) == object(b)) {
                if !(fits(body, copies[0]) && fits(copies[0], body)) {
                    continue;
                }
                let (strain, relief) = self.try_in(draft, copies[0], body);
                let left = strain + WEIGHT * power((chain.excess - relief).max(0.0), 2);
                for &other in copies {
                    let is_apart =
                        other != body && !self.neighbours[body].contains(&(other as u32));
                    if left < least && is_apart && !self.is_closed[other] {
                        let all = left + self.try_in(draft, body, other).0;
                        if all < least {
                            (least, best) = (all, Some([body, other]));
                        }
                    }
                }
            }
        }
        best
    }

    /// The sum of the squared overlaps of a body in the place of another, and the room that it gives to what
    /// that one overlaps.
    fn try_in(&self, draft: &Draft, body: usize, place: usize) -> (f64, f64) {
        let (instance, at) = (&self.model.instance, self.centred(draft, body, place));
        let (container, object) = (instance.container(), instance.body(body));
        let (mut strain, mut relief) = (0.0, 0.0);
        let mut add = |other: Other, slack: f64| {
            let before = self.overlaps[place].iter().find(|overlap| overlap.0 == other);
            strain += power(slack.min(0.0), 2);
            relief += before.map_or(0.0, |&(_, depth)| slack + depth);
        };
        let reach = REACH * self.model.thickness;
        container.walls_near(object, at, draft.size, reach, |wall| {
            add(Other::Face(wall.face), wall.slack())
        });
        let periods = container.periods(draft.size);
        for other in self.neighbours[place].iter().map(|&other| other as usize) {
            let there = periods.nearest(draft.positions[other], at);
            let distance = phi(&object.shape, at, &instance.body(other).shape, there).value;
            add(Other::Body(other), distance - instance.distance(body, other));
        }
        (strain, relief)
    }

    /// The position that puts a body's hull where another's is.
    fn centred(&self, draft: &Draft, body: usize, place: usize) -> Point {
        let shift = |body: usize| self.model.hulls[self.model.instance.object_index(body)].shift;
        let [x, y, z] = draft.positions[place];
        [x, y, z + f64::from(shift(place) - shift(body))]
    }

    fn close_around(&mut self, body: usize) {
        self.is_closed[body] = true;
        self.neighbours[body].iter().for_each(|&other| self.is_closed[other as usize] = true);
    }
}
