//! Like bodies trade places with no relaxing at all. Heat leaves gaps around them, so many fit.

use super::fitting::{Fitting, limit, pick};
use crate::improve::configuration::Configuration;
use crate::improve::likeness::Likeness;
use crate::soft::real::vectorised;
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

/// A swap is given up when its first half is this many temperatures above its limit.
const HOPE: f64 = 7.0;
/// What it costs to trade two bodies.
const TRADE_STEPS: u64 = 30;
/// How many of a slot's larger partners are tried in its place before the turn of the next slot.
const TURN: usize = 6;

/// A slot stays where it is, and bodies pass through it, so that near slots stay near.
pub(super) struct Swaps {
    likeness: Likeness,
    partners: Vec<Vec<u32>>,
    /// The slot whose turn it is.
    turn: usize,
    /// The slot in which each slot's body began, and the inverse of that.
    pub origins: Vec<usize>,
    slots: Vec<usize>,
}

impl Swaps {
    pub(super) fn new(configuration: &Configuration) -> Self {
        let slots: Vec<usize> = (0..configuration.free).collect();
        let likeness = Likeness::new(configuration);
        Self {
            partners: likeness.larger_partners(),
            likeness,
            turn: 0,
            origins: slots.clone(),
            slots,
        }
    }

    pub(super) fn are_possible(&self) -> bool {
        self.likeness.has_several_kinds()
    }

    /// Tries swaps for about this many steps.
    pub(super) fn round(
        &mut self,
        configuration: &mut Configuration,
        fitting: &mut Fitting,
        steps: u64,
        random: &mut Xoshiro256PlusPlus,
    ) {
        try_many(self, configuration, fitting, steps, random);
    }

    /// Tries to swap a slot's body for a larger one, by Metropolis's rule. That one is the likelier not to
    /// fit, so it is tried first. If they trade, it gives the slot's new strain.
    #[inline(always)]
    fn try_one(
        &mut self,
        configuration: &mut Configuration,
        fitting: &mut Fitting,
        (small, strain): (usize, f64),
        bits: u64,
    ) -> Option<f64> {
        let kind =
            pick(&self.partners[self.likeness.kind_of_slot[self.origins[small]] as usize], bits)?;
        let large = self.slots[pick(self.likeness.slots_of(kind), bits >> 22)? as usize];
        let mut spare = fitting.heat * limit(bits) + strain;
        let first = fitting.of_slot(configuration, large, small, spare + HOPE * fitting.heat)?;
        spare += fitting.of_slot(configuration, large, large, f64::INFINITY)? - first;
        fitting.of_slot(configuration, small, large, spare)?;
        configuration.trade(small, large);
        fitting.cages.trade(small, large);
        self.slots.swap(self.origins[small], self.origins[large]);
        self.origins.swap(small, large);
        fitting.steps += TRADE_STEPS;
        Some(first)
    }
}

vectorised! {
    fn try_many(swaps: &mut Swaps, configuration: &mut Configuration, fitting: &mut Fitting, steps: u64, random: &mut Xoshiro256PlusPlus) {
        let end = fitting.steps + steps;
        while fitting.steps < end {
            let slot = if swaps.turn + 1 < configuration.free { swaps.turn + 1 } else { 0 };
            swaps.turn = slot;
            let mut strain = fitting.of_slot(configuration, slot, slot, f64::INFINITY).unwrap_or(0.0);
            for _ in 0..TURN {
                fitting.steps += 1;
                strain = swaps.try_one(configuration, fitting, (slot, strain), random.random()).unwrap_or(strain);
            }
        }
    }
}
