//! The default method. Orderings are ranked by their annealed height, and the lowest placements
//! are reheated. A large instance is annealed as one draft, region by region.

mod bandit;
mod elite;
mod partition;
mod plan;
mod recipes;
mod sweeps;

use super::context::Context;
use super::findings::Holdings;
use super::metric::largest_first;
use super::narrowing::{Narrowing, Schedule};
use super::settings::{Part, Settings};
use bandit::Bandit;
use elite::{Elite, NOTICEABLE};
use phipack_common::{Directions, Found, Instance, Job, Origin, Placement, Task};
pub(super) use plan::Purpose;
use plan::{Picks, Plan, draw_ordering};
use rand::RngExt;
use recipes::RecipeChooser;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::sync::Arc;
use sweeps::Sweeps;

/// The tasks that one search keeps under way. More keep more cores busy, but learn later.
const WINDOW: usize = 4;
/// Above this many bodies, the work is on regions of one draft. Bodies that are alike gain more
/// from trying many lattices, so they have a limit of their own.
const WHOLE_UP_TO: usize = 200;
const ALIKE_WHOLE_UP_TO: usize = 1000;
/// Feasible directions finishes each new best up to this many bodies. Beyond, it costs far more
/// than the last digits are worth.
const FINISHED_UP_TO: usize = 150;
/// A result within this share of the best may beat it once finished, and gets that by this chance.
const CONTENDING: f64 = 1e-4;
const CONTENDER_CHANCE: f64 = 0.3;
/// An annealed ordering is dear, so rounds are short and the radius shrinks fast.
const ROUNDS: Schedule = Schedule {
    first_samples: 4,
    least_samples: 2,
    most_samples: 4,
    samples_step: 1,
    mu: 0.6,
    eta: 2.0,
};
/// Bodies whose sizes are all within this ratio may pack best as a crystal.
const ALIKE_RATIO: f64 = 1.15;

pub(super) fn cores_kept_busy(instance: &Instance) -> usize {
    let regions =
        if is_large(instance) { instance.body_count() / partition::MOST_BODIES } else { 0 };
    regions.max(WINDOW) / 2
}

fn is_large(instance: &Instance) -> bool {
    instance.body_count() > if are_alike(instance) { ALIKE_WHOLE_UP_TO } else { WHOLE_UP_TO }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Hybrid {
    pub narrowing: Narrowing,
    elite: Elite,
    /// Learns which of the plans pays, and for each of them which recipes do.
    plans: Bandit<Plan>,
    recipes: BTreeMap<Plan, RecipeChooser>,
    sweeps: Option<Sweeps>,
    /// A new best that feasible directions has yet to finish.
    unfinished: Option<Arc<Placement>>,
    under_way: usize,
    proposed: u64,
    /// The steps of all annealing tasks so far.
    spent: u64,
}

impl Hybrid {
    pub(super) fn new(instance: &Instance, settings: &Settings, holdings: Holdings) -> Self {
        let has = |part| settings.has(part);
        let lattices = has(Part::Lattices) && are_alike(instance);
        let mut elite = Elite::default();
        holdings.placements.iter().for_each(|placement| _ = elite.offer(placement, None));
        let plans = [
            (Plan::Ordering, if lattices { 0.4 } else { 1.0 }),
            (Plan::Lattice, f64::from(lattices)),
            (Plan::Reheat, f64::from(has(Part::Reheats))),
            (Plan::Polish, f64::from(has(Part::Reheats)) * if lattices { 0.4 } else { 0.1 }),
        ];
        Self {
            narrowing: Narrowing::carry_on(ROUNDS, holdings.rounds),
            elite,
            plans: Bandit::new(plans),
            recipes: plans.map(|(plan, _)| (plan, RecipeChooser::new(plan, instance))).into(),
            sweeps: is_large(instance).then(|| Sweeps::new(lattices, holdings.draft)),
            unfinished: None,
            under_way: 0,
            proposed: 0,
            spent: holdings.steps,
        }
    }

    pub(super) fn holdings(&self) -> Holdings {
        Holdings {
            rounds: Some(self.narrowing.rounds()),
            placements: self.elite.placements().cloned().collect(),
            draft: self.sweeps.as_ref().and_then(Sweeps::draft),
            steps: self.spent,
        }
    }

    pub(super) fn propose(&mut self, context: &mut Context) -> Option<(Job, Purpose)> {
        let proposal = if self.proposed == 0 {
            // The quickest way to a fair placement, so that there is one on disk at once.
            (
                Job::Voxel { ordering: largest_first(context.instance), grid_step: None },
                Purpose::default(),
            )
        } else if let Some(sweeps) = &mut self.sweeps {
            sweeps.propose(context, &mut self.narrowing, self.under_way)?
        } else if self.under_way >= WINDOW {
            return None;
        } else if let Some(placement) = self.unfinished.take() {
            (
                Job::Descend {
                    start: placement.shared(),
                    directions: Directions::WithSlack,
                    programmes: recipes::programmes(context.instance, self.spent),
                },
                Purpose::default(),
            )
        } else {
            self.anneal(context)
        };
        self.proposed += 1;
        self.under_way += 1;
        Some(proposal)
    }

    fn anneal(&mut self, context: &mut Context) -> (Job, Purpose) {
        let (plan, origin, purpose) = self.choose_origin(context);
        let steps = recipes::steps(context.instance, self.spent);
        let (picks, recipe) = self.recipes[&plan].choose(steps, context);
        self.spent = self.spent.saturating_add(steps);
        let bar = context.lowest.map(|lowest| lowest.height * (1.0 + CONTENDING));
        (Job::Anneal { origin, recipe, bar }, Purpose { choice: Some((plan, picks)), ..purpose })
    }

    fn choose_origin(&mut self, context: &mut Context) -> (Plan, Origin, Purpose) {
        let plain = Purpose::default();
        if self.spent == 0 {
            return (Plan::Ordering, Origin::Ordering(largest_first(context.instance)), plain);
        }
        // What other searches have found is worth reheating too.
        context.lowest.iter().for_each(|lowest| _ = self.elite.offer(lowest, None));
        let plan = self.plans.choose(context.random);
        let parent = match plan {
            Plan::Lattice => return (plan, Origin::Lattice, plain),
            Plan::Ordering => None,
            Plan::Reheat => self.elite.next_parent(),
            Plan::Polish => self.elite.next_to_polish(),
        };
        if let Some(parent) = parent {
            let purpose = Purpose { parent: Some(parent.height), ..plain };
            return (plan, Origin::Draft(parent.shared()), purpose);
        }
        let (neighbourhood, ordering) = draw_ordering(&mut self.narrowing, context);
        (Plan::Ordering, Origin::Ordering(ordering), Purpose { neighbourhood, ..plain })
    }

    pub(super) fn record(
        &mut self,
        context: &mut Context,
        task: &Task,
        purpose: Purpose,
        found: Option<Found>,
    ) {
        self.under_way -= 1;
        let placement = found.as_ref().and_then(Found::placement);
        if let (Some(neighbourhood), Job::Anneal { origin: Origin::Ordering(ordering), .. }) =
            (purpose.neighbourhood, &task.job)
        {
            self.narrowing.record(
                context.metric,
                neighbourhood,
                ordering,
                placement.map(|placement| placement.height),
            );
            if self.narrowing.has_stopped() {
                self.narrowing.restart();
            }
        }
        if let Some(sweeps) = &mut self.sweeps {
            return sweeps.record(task, found);
        }
        let Some(placement) = placement else { return };
        match purpose.choice {
            Some(choice) => self.learn(context, choice, purpose.parent, placement),
            None => _ = self.elite.offer(placement, None),
        }
    }

    fn learn(
        &mut self,
        context: &mut Context,
        (plan, picks): (Plan, Picks),
        parent: Option<f64>,
        placement: &Arc<Placement>,
    ) {
        let gain = self.elite.offer(placement, parent);
        if context.settings.has(Part::Learning) {
            self.plans.record(plan, gain);
            self.recipes.entry(plan).and_modify(|own| own.record(picks, placement.height, parent));
        }
        let Some(lowest) = context.lowest else { return };
        let contends = (NOTICEABLE..CONTENDING).contains(&(placement.height / lowest.height - 1.0));
        let deserves = Arc::ptr_eq(lowest, placement)
            || contends
                && self.unfinished.is_none()
                && context.random.random_bool(CONTENDER_CHANCE);
        if deserves
            && context.instance.body_count() <= FINISHED_UP_TO
            && context.settings.has(Part::Finishing)
        {
            self.unfinished = Some(placement.clone());
        }
    }
}

fn are_alike(instance: &Instance) -> bool {
    let extents = || instance.objects().iter().map(|object| object.extent(0.0));
    let within_ratio = |sizes: Vec<f64>| {
        let least = sizes.iter().copied().fold(f64::INFINITY, f64::min);
        sizes.iter().all(|&size| size <= ALIKE_RATIO * least)
    };
    within_ratio(extents().map(|extent| extent.across).collect())
        && within_ratio(extents().map(|extent| extent.along).collect())
}
