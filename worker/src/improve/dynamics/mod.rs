//! Molecular dynamics with swaps, as glasses are made in simulations. The bodies rattle with heat
//! under pressure, and like ones trade places, which lets each find a place that fits.

mod cages;
mod changes;
mod fitting;
mod quench;
mod swaps;

use super::configuration::Configuration;
use super::heat::Heat;
use crate::soft::bodies::SoftBodies;
use changes::Changes;
use fitting::Fitting;
use phipack_common::{Conditions, Dynamics, Region, Terms};
use quench::Quench;
use rand::rngs::Xoshiro256PlusPlus;
use swaps::Swaps;

/// The step in time, for a body of unit mass. Much longer ones would feed the bodies energy.
const TIME_STEP: f32 = 0.55;
/// A flight is this many such steps on one neighbour list, between two rounds of swaps.
const FLIGHT: u32 = 5;
/// The steps of one round of swaps, for each body.
const SWAP_STEPS: u64 = 150;
/// Changes of kind take the place of swaps for this share of a task, or for up to this one if they only pay debts.
const CHANGING_SHARE: f64 = 0.9;
const PAYING_SHARE: f64 = 0.4;
/// The share of its speed that a body keeps from one flight to the next. The rest is new heat.
const KEPT_SPEED: f32 = 0.97;
/// Small bodies weigh at least this share of a mean one, or they would outrun the lists.
const LEAST_MASS: f64 = 0.7;
/// The size follows the pressure after this many flights, by this share of what is lacking.
const FLIGHTS_PER_STRETCH: u32 = 4;
const STRETCH_GAIN: f64 = 0.8;
/// What a flight costs for each body, beside its list and its forces.
const FLIGHT_STEPS: u64 = 12;

/// Runs the dynamics on the free bodies, which may change their kinds if there are terms for that. In a region,
/// the held ones are stretched along with the ceiling, which so comes to the size at which that region bears
/// the pressure.
pub(crate) fn run(
    configuration: &mut Configuration,
    dynamics: &Dynamics,
    terms: Option<&Terms>,
    random: &mut Xoshiro256PlusPlus,
    stopped: &dyn Fn() -> bool,
) {
    let (sorted, slots) = configuration.sorted_by_place();
    let mut changes = terms.and_then(|terms| Changes::new(&sorted, terms, dynamics.at(0.0)));
    let (mut motion, mut swaps) = (Motion::new(sorted), None);
    let steps = SWAP_STEPS * configuration.free as u64;
    let steps_per_body = dynamics.steps as f64 / configuration.free as f64;
    // Bodies with no near kinds to change into gain nothing by it, and need their tile to stretch.
    let has_market = configuration.bounds.is_some() && configuration.model.relatives().is_some();
    let mut quench = Quench::new(steps_per_body).filter(|_| has_market);
    for flight in 0.. {
        if motion.steps() >= dynamics.steps || stopped() {
            break;
        }
        let done = motion.steps() as f64 / dynamics.steps as f64;
        let conditions = dynamics.at(done);
        let conditions = quench.as_ref().map_or(conditions, |quench| quench.of(conditions, done));
        motion.fly(conditions, random);
        if flight % FLIGHTS_PER_STRETCH == 0 {
            let size = motion.easier_size(conditions, configuration.size);
            match &mut quench {
                Some(quench) => quench.wish(size),
                None => motion.configuration.stretch_to(size),
            }
        }
        motion.land();
        changes.take_if(|changes| {
            changes.are_over()
                || done >= if changes.is_open { CHANGING_SHARE } else { PAYING_SHARE }
        });
        if let Some(changes) = &mut changes {
            motion.build_cages(conditions);
            changes.round(&mut motion.configuration, &mut motion.fitting, steps, random);
            continue;
        }
        let swaps = swaps.get_or_insert_with(|| Swaps::new(&motion.configuration));
        // A cage knows only round bodies.
        if swaps.are_possible() && !configuration.model.instance.has_boxes() {
            motion.build_cages(conditions);
            swaps.round(&mut motion.configuration, &mut motion.fitting, steps, random);
        }
    }
    if let Some(size) = quench.and_then(|quench| quench.size()) {
        motion.configuration.stretch_to(size);
    }
    let mut positions = vec![[0.0; 3]; configuration.free];
    for slot in 0..configuration.free {
        let first = slots[swaps.as_ref().map_or(slot, |swaps| swaps.origins[slot])];
        positions[first] = motion.configuration.positions()[slot];
        configuration.objects[first] = motion.configuration.objects[slot];
    }
    configuration.stretch_to(motion.configuration.size);
    configuration.move_free(|slot| positions[slot]);
}

struct Motion<'a> {
    configuration: Configuration<'a>,
    soft: SoftBodies<'a, f32>,
    fitting: Fitting,
    /// Like bodies weigh about the same, so swaps leave the masses in it.
    heat: Heat,
    /// The free bodies' share of the volume of all bodies.
    share: f64,
}

impl<'a> Motion<'a> {
    fn new(configuration: Configuration<'a>) -> Self {
        let model = configuration.model;
        let sizes =
            (0..configuration.free).map(|slot| configuration.body_size(slot) / model.mean_size);
        let [x, y, z] = model.freedom;
        let lightness = |size: f64| [x, y, z, 0.0].map(|free| free / size.max(LEAST_MASS) as f32);
        let mut soft = SoftBodies::new(model);
        soft.by_load = true;
        Self {
            soft,
            fitting: Fitting::new(&configuration),
            heat: Heat::new(sizes.map(lightness).collect()),
            share: configuration.share(),
            configuration,
        }
    }

    fn steps(&self) -> u64 {
        self.soft.steps + self.fitting.steps
    }

    fn energy(&self, conditions: Conditions) -> f64 {
        conditions.temperature * self.soft.model.energy_unit(conditions.squeeze)
    }

    fn build_cages(&mut self, conditions: Conditions) {
        self.fitting.prepare(&self.configuration, &self.soft, self.energy(conditions));
    }

    /// Renews some of each velocity, and moves the soft bodies by the leapfrog rule.
    fn fly(&mut self, conditions: Conditions, random: &mut Xoshiro256PlusPlus) {
        self.soft.margin = conditions.margin * conditions.squeeze * self.soft.model.mean_size;
        let Configuration { objects, free, size, .. } = &self.configuration;
        let bodies = objects.iter().copied().zip(self.configuration.positions().iter().copied());
        self.soft.load(bodies, *free, *size);
        self.soft.steps += FLIGHT_STEPS * *free as u64;
        self.heat.renew(self.energy(conditions), KEPT_SPEED, random);
        for step in 0..=FLIGHT {
            let kick = if step == 0 || step == FLIGHT { TIME_STEP / 2.0 } else { TIME_STEP };
            let drift = if step == FLIGHT { 0.0 } else { TIME_STEP };
            self.soft.evaluate();
            self.heat.advance(&mut self.soft, kick, drift);
        }
    }

    /// A size a little nearer to the one at which the bodies bear the pressure.
    fn easier_size(&mut self, conditions: Conditions, first_size: f64) -> f64 {
        let (model, size, heat) =
            (self.soft.model, self.configuration.size, self.energy(conditions));
        let axes = model.instance.container().stretched_axes();
        let force = self.soft.resistance() + self.configuration.free as f64 * axes * heat / size;
        self.soft.steps += 3 * self.soft.evaluation_cost();
        let is_region = self.configuration.bounds.is_some();
        let wanted = model.pressure(conditions.squeeze) * if is_region { self.share } else { 1.0 };
        let softness = conditions.squeeze + 0.5 * heat.sqrt() / model.mean_size;
        let mut to = size
            * (1.0 + STRETCH_GAIN * softness.min(0.1) * (force / wanted - 1.0).clamp(-1.0, 1.0));
        if is_region {
            to = to.clamp(
                first_size * (1.0 - Region::MOST_STRETCH),
                first_size * (1.0 + Region::MOST_STRETCH),
            );
        }
        to
    }

    /// Puts the bodies where the flight left them, stretched as the size has been since.
    fn land(&mut self) {
        let (container, to) = (self.soft.model.instance.container(), self.configuration.size);
        self.configuration.move_free(|slot| {
            container
                .stretched(self.soft.point(slot), self.soft.size(), to)
                .map(|value| value as f32)
        });
    }
}
