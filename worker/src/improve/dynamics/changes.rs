//! A body turns into a like kind, at the difference of their prices. That is half of a swap, whose other half
//! some other tile makes (the variance-constrained ensemble of Sadigh, Erhart and others, 2012).

use super::cages::Inmate;
use super::fitting::{Fitting, Guest, limit, pick};
use crate::improve::configuration::Configuration;
use crate::soft::model::Relatives;
use crate::soft::real::vectorised;
use phipack_common::{Conditions, Terms};
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

/// What it costs to change a body.
const CHANGE_STEPS: u64 = 15;
/// How many kinds are tried in a slot's place before the turn of the next slot.
const TURN: usize = 6;
/// A body's first price is this many times the work of making room for it against the pressure. The rest is strain.
const ROOM: f64 = 1.04;
/// A body that is due tries so many of the kinds that are wanted, the most alike first.
const CHOICES: usize = 3;

struct Kind {
    object: u32,
    inmate: Inmate,
    /// In temperatures: its price, and by how much that rises with each further body that is taken.
    price: f64,
    stiffness: f64,
    due: i32,
}

pub(super) struct Changes<'a> {
    relatives: &'a Relatives,
    kinds: Vec<Kind>,
    premium: f64,
    /// The energy of the temperature in which prices are counted. They stay the same when the bodies cool.
    heat: f64,
    /// Whether any change is allowed, and not only those that are due.
    pub is_open: bool,
    /// The slot whose turn it is.
    turn: usize,
}

impl<'a> Changes<'a> {
    pub(super) fn new(
        configuration: &Configuration<'a>,
        terms: &Terms,
        conditions: Conditions,
    ) -> Option<Self> {
        let (model, instance) = (configuration.model, &configuration.model.instance);
        let (relatives, bodies) = (model.relatives()?, instance.body_count() as f64);
        let heat = conditions.temperature * model.energy_unit(conditions.squeeze);
        let room = ROOM * model.pressure(conditions.squeeze) * configuration.size
            / (instance.container().stretched_axes() * bodies * heat);
        let kinds = relatives.kinship.kinds().iter().enumerate().map(|(index, kin)| {
            let (object, count) =
                (instance.object_index(kin.body as usize) as u32, f64::from(kin.count));
            // A kind that is often named is often chosen, which its price makes up for.
            let named = relatives.partners[index].len().max(1) as f64;
            let learnt = f64::from(terms.prices[index]) / conditions.temperature;
            let (due, copies) = (terms.dues[index], count * configuration.free as f64 / bodies);
            let stiffness = terms.stiffness.unwrap_or(0.0) / copies.max(1.0);
            let price =
                learnt - room * kin.bulk - libm::log(count / named) + stiffness * f64::from(due);
            Kind { object, inmate: Inmate::new(model, object), price, stiffness, due }
        });
        let (kinds, is_open) = (kinds.collect(), terms.stiffness.is_some());
        Some(Self { relatives, kinds, premium: terms.premium, heat, is_open, turn: 0 })
    }

    /// Whether no more changes can be made.
    pub(super) fn are_over(&self) -> bool {
        !self.is_open && self.kinds.iter().all(|kind| kind.due <= 0)
    }

    /// Tries changes for about this many steps, or if only some are due, each of those once in each place.
    pub(super) fn round(
        &mut self,
        configuration: &mut Configuration,
        fitting: &mut Fitting,
        steps: u64,
        random: &mut Xoshiro256PlusPlus,
    ) {
        if self.is_open {
            return try_many(self, configuration, fitting, steps, random);
        }
        let mut wanted: Vec<usize> =
            (0..self.kinds.len()).filter(|&to| self.kinds[to].due < 0).collect();
        for slot in 0..configuration.free {
            let from = self.kind_in(configuration, slot);
            if self.kinds[from].due <= 0 {
                continue;
            }
            let unlikeness = |&to: &usize| self.relatives.kinship.unlikeness(from, to);
            wanted.sort_by(|a, b| unlikeness(a).total_cmp(&unlikeness(b)));
            let now =
                (from, fitting.of_slot(configuration, slot, slot, f64::INFINITY).unwrap_or(0.0));
            for &to in wanted.iter().take(CHOICES) {
                if self.kinds[to].due < 0
                    && self
                        .try_one(configuration, fitting, slot, now, to, random.random())
                        .is_some()
                {
                    self.put(configuration, fitting, slot, to);
                    break;
                }
            }
        }
    }

    #[inline(always)]
    fn kind_in(&self, configuration: &Configuration, slot: usize) -> usize {
        self.relatives.kinship.of_object(configuration.objects[slot] as usize)
    }

    /// Tries another kind in place of one that has some strain, by Metropolis's rule. If it is taken, this
    /// gives its strain, and books the change.
    #[inline(always)]
    fn try_one(
        &mut self,
        configuration: &Configuration,
        fitting: &mut Fitting,
        slot: usize,
        (from, strain): (usize, f64),
        to: usize,
        bits: u64,
    ) -> Option<f64> {
        let (old, new) = (&self.kinds[from], &self.kinds[to]);
        let surcharge =
            if self.is_open { (old.stiffness + new.stiffness) / 2.0 } else { -self.premium };
        let most =
            strain + fitting.heat * limit(bits) - self.heat * (surcharge + new.price - old.price);
        if most <= 0.0 {
            return None;
        }
        let guest = Guest { object: new.object, inmate: &new.inmate, slot };
        let strain = fitting.of_guest(configuration, guest, slot, most)?;
        for (kind, growth) in [(from, -1), (to, 1)] {
            let kind = &mut self.kinds[kind];
            kind.price += kind.stiffness * f64::from(growth);
            kind.due += growth;
        }
        Some(strain)
    }

    #[inline(always)]
    fn put(
        &self,
        configuration: &mut Configuration,
        fitting: &mut Fitting,
        slot: usize,
        kind: usize,
    ) {
        configuration.change(slot, self.kinds[kind].object);
        fitting.cages.put(slot, self.kinds[kind].inmate);
        fitting.steps += CHANGE_STEPS;
    }
}

vectorised! {
    fn try_many(changes: &mut Changes, configuration: &mut Configuration, fitting: &mut Fitting, steps: u64, random: &mut Xoshiro256PlusPlus) {
        let end = fitting.steps + steps;
        while fitting.steps < end {
            let slot = if changes.turn + 1 < configuration.free { changes.turn + 1 } else { 0 };
            changes.turn = slot;
            let first = changes.kind_in(configuration, slot);
            let mut now = (first, fitting.of_slot(configuration, slot, slot, f64::INFINITY).unwrap_or(0.0));
            for _ in 0..TURN {
                fitting.steps += 1;
                let bits = random.random();
                let Some(to) = pick(&changes.relatives.partners[now.0], bits) else { break };
                if let Some(strain) = changes.try_one(configuration, fitting, slot, now, to as usize, bits) {
                    now = (to as usize, strain);
                }
            }
            if now.0 != first {
                changes.put(configuration, fitting, slot, now.0);
            }
        }
    }
}
