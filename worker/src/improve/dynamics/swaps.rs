//! Like bodies trade places with no relaxing at all. Heat leaves gaps around them, so many fit.

use super::cages::Cages;
use crate::improve::configuration::Configuration;
use crate::improve::likeness::Likeness;
use crate::soft::bodies::SoftBodies;
use crate::soft::groups::corners;
use crate::soft::hull::Hull;
use crate::soft::real::vectorised;
use phipack_common::{Periods, Point, phi};
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;
use std::sync::LazyLock;

/// A swap is given up when its first half is this many temperatures above its limit.
const HOPE: f64 = 7.0;
/// What it costs to measure a body's strain in a cage and to measure it against all bodies, to add the walls, to trade
/// two bodies, and to put one neighbour in a cage.
const CAGE_STEPS: u64 = 6;
const MEASURING_STEPS: u64 = 70;
const WALL_STEPS: u64 = 5;
const TRADE_STEPS: u64 = 30;
const NEIGHBOUR_STEPS: u64 = 2;
/// How many of a slot's larger partners are tried in its place before the turn of the next slot.
const TURN: usize = 6;
/// A cage serves any body that reaches less than this share of the lists' skin beyond the one it was built for.
const LEEWAY: f64 = 0.7;
/// Metropolis's limits on the rise in energy, in temperatures: the quantiles of an exponential distribution.
static LIMITS: LazyLock<[f32; 1024]> =
    LazyLock::new(|| std::array::from_fn(|k| -libm::logf((k as f32 + 0.5) / 1024.0)));

/// What holds for one round.
#[derive(Clone, Copy, Default)]
struct Surroundings {
    heat: f64,
    margin: f64,
    leeway: f32,
    /// In a periodic box, its periods and the box around all bodies.
    repeats: Option<(Periods, [Point; 2])>,
}

/// A slot stays where it is, and bodies pass through it, so that near slots stay near.
pub(super) struct Swaps {
    likeness: Likeness,
    partners: Vec<Vec<u32>>,
    cages: Cages,
    /// Cages know nothing of the distances that are given pair by pair.
    has_pairs: bool,
    /// The slot whose turn it is.
    turn: usize,
    /// The slot in which each slot's body began, and the inverse of that.
    pub origins: Vec<usize>,
    slots: Vec<usize>,
    /// The hull for which each slot's cage was built, and whether a wall is in that cage.
    listed: Vec<(Hull, bool)>,
    surroundings: Surroundings,
    pub steps: u64,
}

impl Swaps {
    pub(super) fn new(configuration: &Configuration) -> Self {
        let slots: Vec<usize> = (0..configuration.free).collect();
        let likeness = Likeness::new(configuration);
        Self {
            partners: likeness.larger_partners(),
            likeness,
            cages: Cages::new(configuration),
            has_pairs: configuration
                .objects
                .iter()
                .any(|&object| configuration.model.object(object).is_paired()),
            turn: 0,
            origins: slots.clone(),
            listed: Vec::new(),
            slots,
            surroundings: Surroundings::default(),
            steps: 0,
        }
    }

    /// Tries swaps for about this many steps, while the bodies stand where a flight has left them.
    pub(super) fn round(
        &mut self,
        configuration: &mut Configuration,
        soft: &SoftBodies<f32>,
        steps: u64,
        heat: f64,
        random: &mut Xoshiro256PlusPlus,
    ) {
        if !self.likeness.has_several_kinds() {
            return;
        }
        let container = configuration.model.instance.container();
        let repeats = container.periodic().map(|_| {
            let slots = configuration.positions().iter().enumerate();
            let whole = corners(slots.map(|(slot, &at)| configuration.hull(slot).corners(at, 0.0)));
            (container.periods(configuration.size), whole.map(|corner| corner.map(f64::from)))
        });
        self.surroundings = Surroundings {
            heat,
            margin: soft.margin,
            leeway: (LEEWAY * soft.skin) as f32,
            repeats,
        };
        self.listed.clear();
        self.listed.extend((0..configuration.free).map(|slot| (*configuration.hull(slot), false)));
        soft.each_slot_at_a_wall(|slot| self.listed[slot].1 = true);
        self.steps += NEIGHBOUR_STEPS * self.cages.build(soft) as u64;
        try_many(self, configuration, steps, random);
    }

    /// Tries to swap a slot's body for a larger one, by Metropolis's rule. That one is the likelier not to
    /// fit, so it is tried first. If they trade, it gives the slot's new strain.
    #[inline(always)]
    fn try_one(
        &mut self,
        configuration: &mut Configuration,
        (small, strain): (usize, f64),
        bits: u64,
    ) -> Option<f64> {
        let pick = |list: &[u32], bits: u64| {
            list.get(((bits as u32 as u64 * list.len() as u64) >> 32) as usize).copied()
        };
        let kind =
            pick(&self.partners[self.likeness.kind_of_slot[self.origins[small]] as usize], bits)?;
        let large = self.slots[pick(self.likeness.slots_of(kind), bits >> 22)? as usize];
        let heat = self.surroundings.heat;
        let mut spare = heat * f64::from(LIMITS[(bits >> 54) as usize]) + strain;
        let first = self.fit(configuration, large, small, spare + HOPE * heat)?;
        spare += self.fit(configuration, large, large, f64::INFINITY)? - first;
        self.fit(configuration, small, large, spare)?;
        configuration.trade(small, large);
        self.cages.trade(small, large);
        self.slots.swap(self.origins[small], self.origins[large]);
        self.origins.swap(small, large);
        self.steps += TRADE_STEPS;
        Some(first)
    }

    /// The strain of one slot's body in another's place, if that is below `most`.
    #[inline(always)]
    fn fit(
        &mut self,
        configuration: &Configuration,
        slot: usize,
        place: usize,
        most: f64,
    ) -> Option<f64> {
        let Surroundings { margin, leeway, .. } = self.surroundings;
        let mut sum = 0.0;
        if !self.has_pairs {
            self.steps += CAGE_STEPS;
            sum = self.cages.strain(slot, place, margin as f32).into();
        }
        if sum >= most {
            return None;
        }
        let ((hull, is_at_wall), at) = (self.listed[place], configuration.in_place_of(slot, place));
        if slot != place && !configuration.would_hold(slot, at) {
            return None;
        } else if self.has_pairs || configuration.hull(slot).protrusion(&hull) > leeway {
            self.steps += MEASURING_STEPS;
            sum = strain(configuration, slot, at, place, &self.surroundings, most);
        } else if is_at_wall {
            self.steps += WALL_STEPS;
            sum += strain_at_walls(configuration, slot, at, margin);
        }
        (sum < most).then_some(sum)
    }
}

vectorised! {
    fn try_many(swaps: &mut Swaps, configuration: &mut Configuration, steps: u64, random: &mut Xoshiro256PlusPlus) {
        let end = swaps.steps + steps;
        while swaps.steps < end {
            let slot = if swaps.turn + 1 < configuration.free { swaps.turn + 1 } else { 0 };
            swaps.turn = slot;
            let mut strain = swaps.fit(configuration, slot, slot, f64::INFINITY).unwrap_or(0.0);
            for _ in 0..TURN {
                swaps.steps += 1;
                strain = swaps.try_one(configuration, (slot, strain), random.random()).unwrap_or(strain);
            }
        }
    }
}

#[inline(always)]
fn strain_at_walls(configuration: &Configuration, slot: usize, at: [f32; 3], margin: f64) -> f64 {
    let (model, object, mut sum) = (configuration.model, configuration.objects[slot], 0.0);
    let margin = margin * model.loads[object as usize];
    model.instance.container().walls_near(
        model.object(object),
        at.map(f64::from),
        configuration.size,
        margin,
        |wall| {
            sum += square(margin - wall.slack());
        },
    );
    sum
}

#[inline(always)]
fn square(overlap: f64) -> f64 {
    if overlap > 0.0 { overlap * overlap } else { 0.0 }
}

vectorised! {
    /// A body's sum of squared overlaps at a position, with all but the one whose place it takes.
    /// It stops adding at `most`.
    fn strain(configuration: &Configuration, slot: usize, at: [f32; 3], place: usize, surroundings: &Surroundings, most: f64) -> f64 {
        let (model, mover, point) = (configuration.model, configuration.objects[slot], at.map(f64::from));
        let (object, mut sum) = (model.object(mover), strain_at_walls(configuration, slot, at, surroundings.margin));
        if sum >= most {
            return sum;
        }
        let (share, margin) = (surroundings.margin / 2.0, surroundings.margin * model.loads[mover as usize]);
        let (hull, gap) = (configuration.hull(slot), (margin / 2.0 + 1.5 * share) as f32);
        let (mut images, mut next) = (Vec::new(), Some(point));
        if let Some((periods, whole)) = surroundings.repeats {
            let outline = hull.corners(at, gap).map(|corner| corner.map(f64::from));
            periods.each_shift(outline, whole, |shift| images.push(periods.shifted(point, shift)));
        }
        while let Some(point) = next {
            configuration.hulls.each_within(hull, point.map(|value| value as f32), gap, 0..configuration.objects.len(), |other| {
                if sum < most && other != place {
                    let (theirs, there) = (configuration.objects[other], configuration.positions()[other].map(f64::from));
                    let required = model.instance.object_distance(mover as usize, theirs as usize) + margin / 2.0 + share * model.loads[theirs as usize];
                    sum += square(required - phi(&object.shape, point, &model.object(theirs).shape, there).value);
                }
            });
            next = images.pop();
        }
        sum
    }
}
