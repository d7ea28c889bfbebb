//! Anneals all bodies of an instance: hop while the temperature and the pressure fall, keep the
//! lowest state on the way, and take the pressure off it.

use super::configuration::{Configuration, Snapshot};
use super::dynamics;
use super::hops::Hopper;
use super::release::{Finish, Released, release};
use crate::soft::model::Model;
use phipack_common::{Conditions, Draft, Pose, Recipe};
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;

/// The temperature and the pressure fall in this many rungs.
const RUNGS: u32 = 20;
/// The spared bodies are put in over these rungs, the largest first.
const ADMISSION: std::ops::Range<u32> = 15..18;
/// The most tries at freeing a wedge, and the share of the task's steps that they may take on top.
const RESCUES: usize = 12;
const RESCUE_SHARE: f64 = 0.3;
/// The steps that they may take in a task that has none of its own.
const RESCUE_STEPS: u64 = 150_000_000;
/// The least squeeze at which the others make room for a body that was moved out of a wedge.
const RESCUE_SQUEEZE: f64 = 0.002;
/// One try moves a body, and one more for each time that there are this many.
const BODIES_PER_DISLODGING: usize = 1000;

/// A state, its squeeze, and the height that its audit promised.
struct Candidate {
    snapshot: Snapshot,
    squeeze: f64,
    height: f64,
}

pub(crate) struct Annealing<'a> {
    hopper: Hopper<'a>,
    recipe: Recipe,
    /// The bodies by falling size, which is also the order of the configuration's slots.
    bodies: Vec<usize>,
    lowest: Option<Candidate>,
    stopped: &'a dyn Fn() -> bool,
}

impl<'a> Annealing<'a> {
    pub(crate) fn new(
        model: &'a Model,
        from: &Draft,
        recipe: &Recipe,
        mut random: Xoshiro256PlusPlus,
        stopped: &'a dyn Fn() -> bool,
    ) -> Self {
        let mut bodies: Vec<usize> = (0..from.positions.len()).collect();
        bodies.sort_by(|&a, &b| model.size_of(b).total_cmp(&model.size_of(a)));
        let mut configuration = Configuration::new(model, from.size, None);
        let unspared = |&&body: &&usize| {
            recipe.steps == 0 || model.size_of(body) >= recipe.spared * model.mean_size
        };
        for &body in bodies.iter().take_while(unspared) {
            let at = from.positions[body].map(|value| value as f32);
            configuration.add_free(model.posed(from, body), at);
        }
        let mut hopper = Hopper::new(configuration, recipe, random.fork());
        if let Some(dynamics) = &recipe.dynamics {
            hopper.settle(dynamics.squeeze[0], stopped);
            dynamics::run(&mut hopper.configuration, dynamics, None, &mut random, stopped);
        }
        Self { hopper, recipe: *recipe, bodies, lowest: None, stopped }
    }

    pub(crate) fn hops(&self) -> u64 {
        self.hopper.hops
    }

    /// The lowest feasible placement that it finds. See [`release`] for `bar`.
    pub(crate) fn run(&mut self, bar: f64) -> Draft {
        for index in 0..RUNGS {
            if ADMISSION.contains(&index) {
                self.admit(ADMISSION.end - index);
            }
            if !(self.stopped)() || self.lowest.is_none() && self.has_all() {
                let last_step = self.recipe.steps / u64::from(RUNGS) * u64::from(index + 1);
                self.climb(self.recipe.at(f64::from(index) / f64::from(RUNGS - 1)), last_step);
            }
            if self.is_enough() {
                break;
            }
        }
        let squeeze = self.return_to_lowest();
        // There are few bodies here, so a release ends soon enough even when the run has stopped.
        let released = release(
            self.hopper.configuration.model,
            &self.draft(),
            squeeze,
            Finish::Beating(bar),
            &|| false,
        );
        self.rescue(released, bar)
    }

    /// Moves bodies out of a wedge for as long as there is one, and keeps each move that helps.
    pub(crate) fn rescue(&mut self, mut released: Released, bar: f64) -> Draft {
        let (model, squeeze) =
            (self.hopper.configuration.model, self.recipe.squeeze[1].max(RESCUE_SQUEEZE));
        let (mut lowest, mut snapshot, mut spent) =
            (released.placement.clone(), Snapshot::default(), 0);
        for _ in 0..RESCUES {
            let in_budget = match self.recipe.all_steps() {
                0 => spent + released.steps <= RESCUE_STEPS,
                steps => spent as f64 <= RESCUE_SHARE * steps as f64,
            };
            let Some(wedge) = released.wedge.as_ref().filter(|_| in_budget && !(self.stopped)())
            else {
                break;
            };
            let before = self.hopper.steps();
            self.hopper.configuration.save(&mut snapshot);
            let strains: Vec<f32> = self.bodies.iter().map(|&body| wedge.strains[body]).collect();
            (0..=self.bodies.len() / BODIES_PER_DISLODGING)
                .for_each(|_| self.hopper.dislodge(&strains));
            self.hopper.margin = self.recipe.margin;
            self.hopper.settle(squeeze, self.stopped);
            let next = release(model, &self.draft(), squeeze, Finish::Beating(bar), self.stopped);
            spent += self.hopper.steps() - before + next.steps;
            if next.placement.size < lowest.size {
                lowest = next.placement.clone();
            }
            if next.beats(&released) {
                released = next;
            } else {
                self.hopper.configuration.restore(&snapshot);
            }
        }
        lowest
    }

    /// Whether the bodies of a fill promise to be in their container, so that no more is needed.
    fn is_enough(&self) -> bool {
        let enough = self.hopper.configuration.model.instance.container().enough();
        let lowest = self.lowest.as_ref().filter(|_| self.has_all());
        enough.zip(lowest).is_some_and(|(enough, lowest)| lowest.height < enough)
    }

    fn has_all(&self) -> bool {
        self.hopper.configuration.free == self.bodies.len()
    }

    /// Puts in one of `parts` equal parts of the bodies that are still out.
    fn admit(&mut self, parts: u32) {
        if self.has_all() {
            return;
        }
        self.return_to_lowest();
        let (out, instance) = (
            &self.bodies[self.hopper.configuration.free..],
            &self.hopper.configuration.model.instance,
        );
        let part = &out[..out.len().div_ceil(parts as usize)];
        self.hopper.admit(part.iter().map(|&body| instance.object_index(body) as u32));
    }

    /// Puts the configuration in its lowest state so far, and returns the squeeze of that.
    fn return_to_lowest(&mut self) -> f64 {
        let Some(lowest) = self.lowest.take() else { return self.recipe.squeeze[1] };
        self.hopper.configuration.restore(&lowest.snapshot);
        lowest.squeeze
    }

    /// Hops at one pressure and temperature, and then audits the lowest state that it met.
    fn climb(&mut self, rung: Conditions, last_step: u64) {
        let hopper = &mut self.hopper;
        let (mut snapshot, mut last) = (Snapshot::default(), Snapshot::default());
        hopper.margin = rung.margin;
        hopper.settle(rung.squeeze, &|| false);
        hopper.configuration.save(&mut snapshot);
        let mut estimate = hopper.estimate();
        while hopper.steps() < last_step && !(self.stopped)() {
            if hopper.hop(rung.temperature) && hopper.estimate() < estimate {
                estimate = hopper.estimate();
                hopper.configuration.save(&mut snapshot);
            }
        }
        hopper.configuration.save(&mut last);
        hopper.configuration.restore(&snapshot);
        let height = hopper.audit(self.recipe.squeeze[1]);
        hopper.configuration.restore(&last);
        if self.lowest.as_ref().is_none_or(|lowest| height < lowest.height) {
            self.lowest = Some(Candidate { snapshot, squeeze: rung.squeeze, height });
        }
    }

    fn draft(&self) -> Draft {
        let configuration = &self.hopper.configuration;
        let mut poses = vec![Pose::default(); self.bodies.len()];
        let slots = configuration.positions().iter().zip(&configuration.objects);
        for (&body, (at, &object)) in self.bodies.iter().zip(slots) {
            poses[body] =
                Pose { at: at.map(f64::from), turned: configuration.model.is_twin(object) };
        }
        Draft::posed(configuration.size, poses.into_iter().map(Some))
    }
}
