//! Anneals all bodies of an instance: hop while the temperature and the pressure fall, keep the
//! lowest states on the way, and take the pressure off the best of them.

use crate::compaction::{self, Squeezed};
use crate::hops::{Hopper, Site, Snapshot};
use crate::model::Model;
use crate::schedule::Schedule;
use phipack_common::{Placement, Recipe};
use rand::rngs::Xoshiro256PlusPlus;

/// The temperature and the pressure fall in this many rungs.
const RUNGS: u32 = 20;
/// The spared bodies are put in over these rungs, the largest first.
const ADMISSION: std::ops::Range<u32> = 15..18;
/// How many of the lowest states are kept, in case the very lowest is wedged.
const KEPT: usize = 3;
/// A wedged result gets this many tries at coming free, each at a lower pressure.
const RESCUES: u32 = 2;
/// The share of the task's steps that each of those tries takes on top.
const RESCUE_SHARE: f64 = 0.1;

/// A state and the height that its audit promised.
struct Candidate {
    snapshot: Snapshot,
    height: f64,
    squeeze: f64,
}

pub(crate) struct Annealing<'a> {
    hopper: Hopper<'a>,
    recipe: Recipe,
    /// The bodies by falling size, which is also the order of the site's slots.
    bodies: Vec<usize>,
    /// The lowest states, lowest first.
    candidates: Vec<Candidate>,
    stopped: &'a dyn Fn() -> bool,
}

impl<'a> Annealing<'a> {
    pub(crate) fn new(
        model: &'a Model,
        from: &Squeezed,
        recipe: &Recipe,
        random: Xoshiro256PlusPlus,
        stopped: &'a dyn Fn() -> bool,
    ) -> Self {
        let mut bodies: Vec<usize> = (0..from.positions.len()).collect();
        bodies.sort_by(|&a, &b| model.size_of(b).total_cmp(&model.size_of(a)));
        let mut site = Site::new(model, from.ceiling, None);
        for &body in &bodies[..unspared(model, &bodies, recipe.spared)] {
            site.add_free(
                model.instance.object_index(body) as u32,
                from.positions[body].map(|value| value as f32),
            );
        }
        Self {
            hopper: Hopper::new(site, recipe, random),
            recipe: *recipe,
            bodies,
            candidates: Vec::new(),
            stopped,
        }
    }

    pub(crate) fn hops(&self) -> u64 {
        self.hopper.hops
    }

    /// The lowest feasible placement that it finds. See [`compaction::release`] for `bar`.
    pub(crate) fn run(&mut self, bar: f64) -> Placement {
        let schedule = Schedule::new(&self.recipe, RUNGS);
        for index in 0..RUNGS {
            let rung = schedule.rung(index);
            if ADMISSION.contains(&index) {
                self.admit(ADMISSION.end - index);
            }
            if !(self.stopped)() || self.candidates.is_empty() && self.has_all() {
                self.climb(rung.squeeze, rung.temperature, rung.last_step);
            }
        }
        let mut squeeze = self.recipe.squeeze[1];
        let (mut lowest, mut wedged) = self.release(bar);
        for _ in 0..RESCUES {
            if !wedged || (self.stopped)() {
                break;
            }
            squeeze *= 0.2;
            self.hopper.relax_all_from_now();
            self.restart_from_lowest();
            let steps = (RESCUE_SHARE * self.recipe.steps as f64 / 4.0) as u64;
            for _ in 0..4 {
                self.climb(squeeze, self.recipe.temperature[1], self.hopper.steps() + steps);
            }
            let rescued;
            (rescued, wedged) = self.release(bar);
            if rescued.height < lowest.height {
                lowest = rescued;
            }
        }
        lowest
    }

    fn has_all(&self) -> bool {
        self.hopper.site.free == self.bodies.len()
    }

    /// Puts in one of `parts` equal parts of the bodies that are still out.
    fn admit(&mut self, parts: u32) {
        if self.has_all() {
            return;
        }
        self.restart_from_lowest();
        let (out, instance) =
            (&self.bodies[self.hopper.site.free..], &self.hopper.site.model.instance);
        let part = &out[..out.len().div_ceil(parts as usize)];
        self.hopper.admit(part.iter().map(|&body| instance.object_index(body) as u32));
    }

    fn restart_from_lowest(&mut self) {
        if let Some(lowest) = self.candidates.drain(..).next() {
            self.hopper.site.restore(&lowest.snapshot);
        }
    }

    /// Hops at one pressure and temperature, and then audits the lowest state that it met.
    fn climb(&mut self, squeeze: f64, temperature: f64, last_step: u64) {
        let hopper = &mut self.hopper;
        let (mut snapshot, mut last) = (Snapshot::default(), Snapshot::default());
        hopper.settle(squeeze);
        hopper.site.save(&mut snapshot);
        let mut lowest = hopper.estimate();
        while hopper.steps() < last_step && !(self.stopped)() {
            if hopper.hop(temperature) && hopper.estimate() < lowest {
                lowest = hopper.estimate();
                hopper.site.save(&mut snapshot);
            }
        }
        hopper.site.save(&mut last);
        hopper.site.restore(&snapshot);
        let height = hopper.audit();
        hopper.site.restore(&last);
        let rank = self.candidates.partition_point(|kept| kept.height <= height);
        self.candidates.insert(rank, Candidate { snapshot, height, squeeze });
        self.candidates.truncate(KEPT);
    }

    /// Releases the candidates until one comes free. Returns the lowest placement, and whether all
    /// were wedged.
    fn release(&self, bar: f64) -> (Placement, bool) {
        let model = self.hopper.site.model;
        let release = |candidate: &Candidate| {
            let mut positions = vec![[0.0; 3]; self.bodies.len()];
            for (&body, at) in self.bodies.iter().zip(&candidate.snapshot.positions) {
                positions[body] = at.map(f64::from);
            }
            let from = Squeezed { positions, ceiling: candidate.snapshot.ceiling };
            compaction::release(model, &from, candidate.squeeze, bar, &|| false)
        };
        let (mut lowest, mut wedged) = release(&self.candidates[0]);
        for candidate in &self.candidates[1..] {
            if !wedged || (self.stopped)() {
                break;
            }
            let next;
            (next, wedged) = release(candidate);
            if next.height < lowest.height {
                lowest = next;
            }
        }
        (lowest, wedged)
    }
}

/// How many of the bodies, largest first, are in from the start. The rest make up at most `spared`
/// of the volume, and are well below the mean size.
fn unspared(model: &Model, bodies: &[usize], spared: f64) -> usize {
    let mut room = spared * bodies.len() as f64;
    let is_spared = |&&body: &&usize| {
        let size = model.size_of(body) / model.mean_size;
        room -= size * size * size;
        room >= 0.0 && size < 0.8
    };
    bodies.len() - bodies.iter().rev().take_while(is_spared).count()
}
