//! Anneals a small instance whole, again and again. All tasks draw on one elite, and on what has
//! been learnt about plans and recipes.

use super::bandit::Bandit;
use super::elite::{Elite, NOTICEABLE};
use super::plan::{Picks, Plan, Purpose, draw_ordering};
use super::recipes::{self, RecipeChooser};
use crate::search::context::Context;
use crate::search::findings::Holdings;
use crate::search::metric::largest_first;
use crate::search::narrowing::Narrowing;
use crate::search::settings::{Part, Settings};
use phipack_common::{Directions, Draft, Footprint, Instance, Job, Origin, Placement};
use rand::RngExt;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::sync::Arc;

/// Feasible directions finishes each new best up to this many bodies. Beyond, it costs far more
/// than the last digits are worth.
const FINISHED_UP_TO: usize = 150;
/// A result within this share of the best may beat it once finished, and gets that by this chance.
const CONTENDING: f64 = 1e-4;
const CONTENDER_CHANCE: f64 = 0.3;
/// How many tasks start from the best placement of a fill's earlier trial.
const FROM_PARTIAL: usize = 3;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Population {
    elite: Elite,
    /// Learns which of the plans pays, and for each of them which recipes do.
    plans: Bandit<Plan>,
    recipes: BTreeMap<Plan, RecipeChooser>,
    /// A new best that feasible directions has yet to finish.
    unfinished: Option<Arc<Placement>>,
    /// The steps of all annealing tasks so far.
    spent: u64,
    /// An earlier trial's best placement, once for each task that is yet to start from it.
    partials: Vec<Arc<Draft>>,
}

impl Population {
    pub(super) fn new(
        instance: &Instance,
        settings: &Settings,
        lattices: bool,
        holdings: &Holdings,
    ) -> Self {
        let has = |part| settings.has(part);
        let mut elite = Elite::default();
        holdings.placements.iter().for_each(|placement| _ = elite.offer(placement, None));
        let plans = [
            (Plan::Ordering, if lattices { 0.4 } else { 1.0 }),
            (Plan::Dynamics, f64::from(has(Part::Dynamics)) * if lattices { 0.4 } else { 1.0 }),
            (Plan::Lattice, f64::from(lattices)),
            (Plan::Reheat, f64::from(has(Part::Reheats))),
            (Plan::Polish, f64::from(has(Part::Reheats)) * if lattices { 0.4 } else { 0.1 }),
        ];
        Self {
            elite,
            plans: Bandit::new(plans),
            recipes: plans.map(|(plan, _)| (plan, RecipeChooser::new(plan, instance))).into(),
            unfinished: None,
            spent: holdings.steps,
            partials: holdings.partial.iter().cycle().take(FROM_PARTIAL).cloned().collect(),
        }
    }

    pub(super) fn steps(&self) -> u64 {
        self.spent
    }

    pub(super) fn holdings(&self) -> Holdings {
        let placements = self.elite.placements().cloned().collect();
        Holdings { placements, steps: self.spent, ..Holdings::default() }
    }

    pub(super) fn propose(
        &mut self,
        context: &mut Context,
        narrowing: &mut Narrowing,
        threads: usize,
    ) -> (Job, Purpose) {
        if let Some(placement) = self.unfinished.take() {
            let programmes = recipes::programmes(context.instance, self.spent);
            let job = Job::Lower {
                start: placement.shared(),
                directions: Directions::WithSlack,
                programmes,
            };
            return (job, Purpose::default());
        }
        let (plan, origin, purpose) = self.choose_origin(context, narrowing);
        let steps = recipes::steps(context.instance, self.spent, plan, threads);
        let (picks, recipe) = self.recipes[&plan].choose(steps, context);
        self.spent = self.spent.saturating_add(steps);
        let bar = context.lowest.map(|lowest| lowest.size * (1.0 + CONTENDING));
        (Job::Anneal { origin, recipe, bar }, Purpose { choice: Some((plan, picks)), ..purpose })
    }

    fn choose_origin(
        &mut self,
        context: &mut Context,
        narrowing: &mut Narrowing,
    ) -> (Plan, Origin, Purpose) {
        let plain = Purpose::default();
        if let Some(partial) = self.partials.pop() {
            return (Plan::Reheat, Origin::Draft(partial), plain);
        }
        if self.spent == 0 {
            return (Plan::Ordering, Origin::Ordering(largest_first(context.instance)), plain);
        }
        // What other searches have found is worth reheating too.
        context.lowest.iter().for_each(|lowest| _ = self.elite.offer(lowest, None));
        let plan = self.plans.choose(context.random);
        let parent = match plan {
            Plan::Lattice => return (plan, Origin::Lattice, plain),
            Plan::Ordering | Plan::Dynamics => None,
            Plan::Reheat => self.elite.next_parent(),
            Plan::Polish => self.elite.next_to_polish(),
        };
        if let Some(parent) = parent {
            let purpose = Purpose { parent: Some(parent.size), ..plain };
            return (plan, Origin::Draft(parent.shared()), purpose);
        }
        let (neighbourhood, ordering) = draw_ordering(narrowing, context);
        let plan = if plan == Plan::Dynamics { plan } else { Plan::Ordering };
        (plan, Origin::Ordering(ordering), Purpose { neighbourhood, ..plain })
    }

    pub(super) fn record(
        &mut self,
        context: &mut Context,
        purpose: Purpose,
        placement: &Arc<Placement>,
    ) {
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
            self.recipes
                .entry(plan)
                .and_modify(|chooser| chooser.record(picks, placement.size, parent));
        }
        let Some(lowest) = context.lowest else { return };
        let contends = (NOTICEABLE..CONTENDING).contains(&(placement.size / lowest.size - 1.0));
        let deserves = Arc::ptr_eq(lowest, placement)
            || contends
                && self.unfinished.is_none()
                && context.random.random_bool(CONTENDER_CHANCE);
        // A straight step along a round wall leaves the base at once.
        let is_round = matches!(context.instance.container().given_base(), Footprint::Circle(_));
        if deserves
            && !is_round
            && context.instance.body_count() <= FINISHED_UP_TO
            && context.settings.has(Part::Finishing)
        {
            self.unfinished = Some(placement.clone());
        }
    }
}
