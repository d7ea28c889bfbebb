//! The default method. Orderings are ranked by their annealed height, and the lowest placements
//! are reheated. A large instance is annealed as one draft, region by region.

mod bandit;
mod elite;
mod partition;
mod recipes;
mod sweeps;

use super::metric::largest_first;
use super::narrowing::{Narrowing, Schedule};
use super::strategy::{Context, Purpose};
use super::{Part, Settings};
use bandit::Bandit;
use elite::{Elite, NOTICEABLE};
use phipack_common::{Directions, Found, Instance, Job, Origin, Placement, Task};
use rand::RngExt;
use recipes::Cookbook;
pub(super) use recipes::Picks;
use serde::{Deserialize, Serialize};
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

/// Where an annealing task starts.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Plan {
    /// From an ordering of this neighbourhood, or from one outside the rounds.
    Ordering(Option<usize>),
    Lattice,
    /// From the placement of this height in the elite.
    Reheat(f64),
    /// The same, but cold and hardly squeezed, to tell layouts apart that differ in the last digits.
    Polish(f64),
}

impl Plan {
    fn index(self) -> usize {
        match self {
            Self::Ordering(_) => 0,
            Self::Lattice => 1,
            Self::Reheat(_) => 2,
            Self::Polish(_) => 3,
        }
    }

    fn parent(self) -> Option<f64> {
        match self {
            Self::Reheat(height) | Self::Polish(height) => Some(height),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Hybrid {
    pub narrowing: Narrowing,
    elite: Elite,
    /// Learns which of the plans pays, and for each of them which recipes do.
    plans: Bandit,
    cookbooks: [Cookbook; 4],
    sweeps: Option<Sweeps>,
    /// A new best that feasible directions has yet to finish.
    unfinished: Option<Arc<Placement>>,
    under_way: usize,
    proposed: u64,
    /// The steps of all annealing tasks so far.
    spent: u64,
}

impl Hybrid {
    pub(super) fn new(
        instance: &Instance,
        settings: &Settings,
        start: Option<Arc<Placement>>,
    ) -> Self {
        let has = |part| settings.has(part);
        let lattices = has(Part::Lattices) && are_alike(instance);
        let mut elite = Elite::default();
        start.iter().for_each(|start| _ = elite.offer(start, None));
        Self {
            narrowing: Narrowing::new(ROUNDS),
            elite,
            plans: Bandit::new(&[
                if lattices { 0.4 } else { 1.0 },
                f64::from(lattices),
                f64::from(has(Part::Reheats)),
                f64::from(has(Part::Reheats)) * if lattices { 0.4 } else { 0.1 },
            ]),
            cookbooks: [Plan::Ordering(None), Plan::Lattice, Plan::Reheat(0.0), Plan::Polish(0.0)]
                .map(|plan| Cookbook::new(plan, instance)),
            sweeps: is_large(instance).then(|| Sweeps::new(lattices)),
            unfinished: None,
            under_way: 0,
            proposed: 0,
            spent: 0,
        }
    }

    pub(super) fn propose(&mut self, context: &mut Context) -> Option<(Job, Purpose)> {
        let proposal = if self.proposed == 0 {
            // The quickest way to a fair placement, so that there is one on disk at once.
            (
                Job::Voxel { ordering: largest_first(context.instance), grid_step: None },
                Purpose::Plain,
            )
        } else if let Some(sweeps) = &mut self.sweeps {
            sweeps.propose(context, &mut self.narrowing, self.under_way)?
        } else if self.under_way >= WINDOW {
            return None;
        } else if let Some(placement) = self.unfinished.take() {
            (
                Job::Descend {
                    placement,
                    directions: Directions::WithSlack,
                    programmes: recipes::programmes(context.instance, self.spent),
                },
                Purpose::Plain,
            )
        } else {
            self.anneal(context)
        };
        self.proposed += 1;
        self.under_way += 1;
        Some(proposal)
    }

    fn anneal(&mut self, context: &mut Context) -> (Job, Purpose) {
        let (plan, origin) = self.choose_origin(context);
        let steps = recipes::steps(context.instance, self.spent);
        let (picks, recipe) = self.cookbooks[plan.index()].choose(steps, context);
        self.spent = self.spent.saturating_add(steps);
        let bar = context.lowest.map(|lowest| lowest.height * (1.0 + CONTENDING));
        (Job::Anneal { origin, recipe, bar }, Purpose::Anneal(plan, picks))
    }

    fn choose_origin(&mut self, context: &mut Context) -> (Plan, Origin) {
        if self.spent == 0 {
            return (Plan::Ordering(None), Origin::Ordering(largest_first(context.instance)));
        }
        // What other searches have found is worth reheating too.
        context.lowest.iter().for_each(|lowest| _ = self.elite.offer(lowest, None));
        let chosen = self.plans.choose(context.random);
        if chosen == Plan::Lattice.index() {
            return (Plan::Lattice, Origin::Lattice);
        }
        if chosen == Plan::Reheat(0.0).index()
            && let Some(parent) = self.elite.next_parent()
        {
            return (Plan::Reheat(parent.height), Origin::Layout(parent));
        }
        if chosen == Plan::Polish(0.0).index()
            && let Some(parent) = self.elite.next_to_polish()
        {
            return (Plan::Polish(parent.height), Origin::Layout(parent));
        }
        let (neighbourhood, ordering) = draw_ordering(&mut self.narrowing, context);
        (Plan::Ordering(neighbourhood), Origin::Ordering(ordering))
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
        if let (
            Purpose::Anneal(Plan::Ordering(Some(neighbourhood)), _),
            Job::Anneal { origin: Origin::Ordering(ordering), .. },
        ) = (purpose, &task.job)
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
        match purpose {
            Purpose::Anneal(plan, picks) => self.learn(context, plan, picks, placement),
            _ => _ = self.elite.offer(placement, None),
        }
    }

    fn learn(
        &mut self,
        context: &mut Context,
        plan: Plan,
        picks: Picks,
        placement: &Arc<Placement>,
    ) {
        let parent = plan.parent();
        let gain = self.elite.offer(placement, parent);
        if context.settings.has(Part::Learning) {
            self.plans.record(plan.index(), gain);
            self.cookbooks[plan.index()].record(picks, placement.height, parent);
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

/// The next ordering of the round, or a random one while the round waits for its last results.
fn draw_ordering(narrowing: &mut Narrowing, context: &mut Context) -> (Option<usize>, Vec<u32>) {
    if context.settings.has(Part::Narrowing)
        && let Some((neighbourhood, ordering)) = narrowing.draw(context)
    {
        return (Some(neighbourhood), ordering);
    }
    (None, context.random_ordering())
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
