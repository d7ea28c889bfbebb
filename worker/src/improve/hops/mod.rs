//! Hops between compacted minima: change a few bodies, relax those around them, and accept as
//! annealing does.

mod choice;
mod holes;
mod moves;
mod relaxer;

use super::configuration::Configuration;
use crate::soft::lbfgs::Until;
use choice::{Arm, Chooser};
use moves::{Change, Move, Mover};
use phipack_common::Recipe;
use rand::RngExt;
use rand::distr::Distribution;
use rand::distr::weighted::WeightedIndex;
use rand::rngs::Xoshiro256PlusPlus;
use relaxer::Relaxer;

/// The moved bodies relax alone for this many iterations, which shows most bad hops for little.
const FIRST_ITERATIONS: u32 = 4;
/// The iterations that a few bodies around a hop get, and those that a whole configuration gets.
const LOCAL_ITERATIONS: u32 = 12;
const WHOLE_ITERATIONS: u32 = 200;
const SETTLING_ITERATIONS: u32 = 300;
/// How many ways out of a wedge are compared.
const WAYS_OUT: usize = 16;
/// Local hops may cost this many times a relaxation of the whole configuration before it gets another.
const HOPS_PER_SETTLING: u64 = 8;
/// An audit lowers the pressure to this share. Less finds slighter wedges, more slowly.
const AUDIT_SHARE: f64 = 0.07;
const AUDIT_ITERATIONS: u32 = 100;
/// The most energy, in units, that the neighbours are expected to take off a hop of one or two bodies.
const RELIEF: f64 = 1.5;
/// Bodies are at rest when the net force on each is about this share of a contact's.
const PRECISION: f64 = 0.06;
/// A hop is given up when it would need this many more iterations at its present pace.
const PATIENCE: f64 = 8.0;
/// What proposing a hop costs.
const PROPOSAL_STEPS: u64 = 100;

pub(crate) struct Hopper<'a> {
    pub configuration: Configuration<'a>,
    random: Xoshiro256PlusPlus,
    recipe: Recipe,
    mover: Mover,
    chooser: Chooser,
    relaxer: Relaxer<'a>,
    change: Change,
    squeeze: f64,
    /// By how many typical overlaps each distance is grown, from the next settling on.
    pub margin: f64,
    /// The configuration's sum of squared overlaps, when it was last relaxed as a whole.
    strain: f64,
    /// The step from which the next accepted hop is followed by such a relaxation.
    settling_due: u64,
    /// How many hops were relaxed.
    pub hops: u64,
}

impl<'a> Hopper<'a> {
    pub(crate) fn new(
        configuration: Configuration<'a>,
        recipe: &Recipe,
        random: Xoshiro256PlusPlus,
    ) -> Self {
        let mover = Mover::new(&configuration);
        Self {
            chooser: Chooser::new(|how| mover.can_make(how), recipe.learning),
            relaxer: Relaxer::new(configuration.model),
            recipe: *recipe,
            mover,
            configuration,
            random,
            change: Vec::new(),
            squeeze: recipe.squeeze[0],
            margin: recipe.margin,
            strain: 0.0,
            settling_due: 0,
            hops: 0,
        }
    }

    pub(crate) fn steps(&self) -> u64 {
        self.relaxer.soft.steps + self.mover.holes.steps
    }

    /// Puts more bodies in, each into the emptiest hole that is found for it.
    pub(crate) fn admit(&mut self, objects: impl Iterator<Item = u32>) {
        for object in objects {
            let tries = self.configuration.free.clamp(16, 100);
            let at = self.mover.hole(&self.configuration, object, tries, &mut self.random);
            self.configuration.add_free(object, at);
        }
        let holes = std::mem::take(&mut self.mover.holes);
        self.mover = Mover::new(&self.configuration);
        self.mover.holes = holes;
    }

    /// Relaxes the whole configuration at a squeeze.
    pub(crate) fn settle(&mut self, squeeze: f64, stopped: &dyn Fn() -> bool) {
        let before = self.steps();
        self.set_squeeze(squeeze);
        self.relaxer.free_all(&self.configuration, squeeze);
        let until = Until { iterations: SETTLING_ITERATIONS, ..self.until() };
        self.relaxer.settle(&mut self.configuration, until, stopped);
        self.accept();
        self.settling_due = self.steps() + HOPS_PER_SETTLING * (self.steps() - before);
    }

    /// The height to expect without pressure, if the bodies spring back evenly.
    pub(crate) fn estimate(&self) -> f64 {
        let grown = 0.6 * self.margin * self.squeeze;
        self.configuration.size * (1.0 - grown)
            + 2.0 * self.strain / self.configuration.model.pressure(self.squeeze)
    }

    /// The same, found by really lowering the pressure. Wedged bodies make it far higher.
    pub(crate) fn audit(&mut self, last_squeeze: f64) -> f64 {
        let squeeze = self.squeeze;
        self.set_squeeze((squeeze * last_squeeze).sqrt() * AUDIT_SHARE);
        self.relaxer.free_all(&self.configuration, self.squeeze);
        self.relaxer.rehearse(Until { iterations: AUDIT_ITERATIONS, ..self.until() });
        self.set_squeeze(squeeze);
        self.relaxer.soft.released_size()
    }

    /// Tries one hop. Returns whether it was accepted and the whole configuration is at rest after it.
    pub(crate) fn hop(&mut self, temperature: f64) -> bool {
        let (arm, before) = (self.chooser.choose(&mut self.random), self.steps());
        let heat = temperature * self.configuration.model.energy_unit(self.squeeze);
        let rise = self.try_hop(arm, heat);
        self.chooser.record(arm, self.steps() - before, rise.map_or(0.0, |rise| rise.abs() / heat));
        let whole = self.relaxer.soft.free() == self.configuration.free;
        let due = rise.is_some() && !whole && self.steps() >= self.settling_due;
        if due {
            self.settle(self.squeeze, &|| false);
        }
        due || rise.is_some() && whole
    }

    /// Moves one of the bodies with this much strain, whatever it costs: to a hole, or to the place
    /// of a thinner one.
    pub(crate) fn dislodge(&mut self, strains: &[f32]) {
        let Ok(by_strain) = WeightedIndex::new(strains) else { return };
        let mut best = (f64::INFINITY, Change::new());
        for how in [Move::SwapAlike, Move::Relocate, Move::SwapNear, Move::Displace]
            .into_iter()
            .cycle()
            .take(WAYS_OUT)
        {
            let slot = by_strain.sample(&mut self.random);
            self.mover.propose(&self.configuration, how, slot, &mut self.change, &mut self.random);
            self.mover.turns.clear();
            let width = |slot: usize| {
                self.configuration.hull(slot).radius + self.configuration.hull(slot).rounding
            };
            let is_thinner = |&(other, _): &(usize, [f32; 3])| {
                other == slot || width(other) < 0.98 * width(slot)
            };
            if !self.change.is_empty() && self.change.iter().all(is_thinner) {
                let rise = self.make_change() / f64::from(strains[slot]);
                self.configuration.roll_back();
                if rise < best.0 {
                    best = (rise, self.change.clone());
                }
            }
        }
        best.1.iter().for_each(|&(slot, at)| self.configuration.put(slot, at));
        self.configuration.commit();
    }

    fn set_squeeze(&mut self, squeeze: f64) {
        self.squeeze = squeeze;
        self.relaxer.soft.margin = self.margin * squeeze * self.configuration.model.mean_size;
    }

    /// The rise in energy, if the hop is accepted.
    fn try_hop(&mut self, arm: Arm, heat: f64) -> Option<f64> {
        let slot = self.mover.pick(&self.configuration, arm.how(), arm.size(), &mut self.random);
        self.mover.propose(
            &self.configuration,
            arm.how(),
            slot,
            &mut self.change,
            &mut self.random,
        );
        self.relaxer.soft.steps += PROPOSAL_STEPS;
        if self.change.is_empty() {
            return None;
        }
        self.hops += 1;
        let limit = -heat * libm::log(1.0 - self.random.random::<f64>());
        let rise = self.relax_outward(limit).filter(|&rise| rise < limit);
        let in_bounds = || {
            self.relaxer
                .freed()
                .iter()
                .chain(self.change.iter().map(|(slot, _)| slot))
                .all(|&slot| self.configuration.holds(slot))
        };
        let rise = rise.filter(|_| in_bounds());
        match rise {
            Some(_) => self.accept(),
            None => self.configuration.roll_back(),
        }
        rise
    }

    fn accept(&mut self) {
        self.configuration.commit();
        self.relaxer.measure_strains(&mut self.mover.strains);
        if self.relaxer.soft.free() == self.configuration.free {
            self.strain = self.relaxer.soft.strain;
        }
    }

    /// Makes the change, relaxes the moved bodies alone, and returns the rise in energy.
    fn make_change(&mut self) -> f64 {
        self.relaxer.free_changed(&self.configuration, &self.change);
        let before = self.relaxer.soft.evaluate();
        self.change.iter().for_each(|&(slot, at)| self.configuration.put(slot, at));
        self.mover.turns.iter().for_each(|&slot| self.configuration.turn(slot));
        self.relaxer.free_changed(&self.configuration, &self.change);
        let mut rise = self.relaxer.soft.evaluate() - before;
        let until = Until { iterations: FIRST_ITERATIONS, drift: 1.5, ..self.until() };
        rise -= self.relaxer.relax(&mut self.configuration, until).fall;
        rise + self.relaxer.missed_energy(&self.configuration)
    }

    /// Makes the change and relaxes the bodies around it, for as long as the rise in energy may
    /// yet come below `limit`.
    fn relax_outward(&mut self, limit: f64) -> Option<f64> {
        let mut rise = self.make_change();
        let relief = RELIEF * self.configuration.model.energy_unit(self.squeeze);
        if self.change.len() <= 2 && rise > 3.0 * limit + relief {
            return None;
        }
        let count = self.recipe.freed as usize * self.change.len().min(2);
        let iterations = if 4 * count >= 3 * self.configuration.free {
            self.relaxer.free_all(&self.configuration, self.squeeze);
            WHOLE_ITERATIONS
        } else {
            self.relaxer.free_nearest(&self.configuration, &self.change, count);
            LOCAL_ITERATIONS.max(self.recipe.freed)
        };
        let until = Until { iterations, needed: rise - limit, ..self.until() };
        let relaxed = self.relaxer.relax(&mut self.configuration, until);
        rise -= relaxed.fall;
        (rise < limit && !relaxed.gave_up)
            .then(|| rise + self.relaxer.missed_energy(&self.configuration))
    }

    fn until(&self) -> Until {
        let contact = self.squeeze * self.configuration.model.mean_size;
        Until {
            iterations: WHOLE_ITERATIONS,
            force: PRECISION * contact * (self.relaxer.soft.free() as f64).sqrt(),
            needed: f64::NEG_INFINITY,
            patience: PATIENCE,
            drift: 1.2,
            list_life: 0,
            memory: 4,
        }
    }
}
