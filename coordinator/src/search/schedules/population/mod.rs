//! Anneals a small instance whole, again and again. All tasks draw on one elite, and on what has
//! been learnt about tactics and recipes.

mod bandit;
mod choices;
mod elite;
mod recipes;

use super::ranking::Ranking;
use crate::search::context::Context;
use crate::search::findings::Holdings;
use crate::search::orderings::largest_first;
use crate::search::settings::{Part, Settings};
use crate::search::thresholds::FINISHED_UP_TO;
use bandit::Bandit;
use choices::Tactic;
use elite::{Elite, NOTICEABLE};
use phipack_common::{
    Directions, Draft, Footprint, Found, Instance, Job, Origin, Placement, Score,
};
use rand::RngExt;
use recipes::{Picks, RecipeChooser};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::sync::Arc;

/// A result within this share of the best may beat it once finished, and gets that by this chance.
const CONTENDING: f64 = 1e-4;
const CONTENDER_CHANCE: f64 = 0.3;
/// How many tasks start from the best placement of a fill's earlier trial.
const FROM_PARTIAL: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Step {
    /// There is nothing to learn from it.
    Plain,
    Annealing(Tactic, Picks, Source),
}

/// What an annealing began from.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Source {
    /// A new start, with the neighbourhood of its ordering if that is to be ranked.
    Fresh(Option<usize>),
    Parent(Score),
}

impl Step {
    pub fn neighbourhood(self) -> Option<usize> {
        let Self::Annealing(.., Source::Fresh(neighbourhood)) = self else { return None };
        neighbourhood
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Population {
    elite: Elite,
    /// Learns which of the tactics pays, and for each of them which recipes do.
    tactics: Bandit<Tactic>,
    recipes: BTreeMap<Tactic, RecipeChooser>,
    /// A new best that feasible directions has yet to finish.
    unfinished: Option<Arc<Placement>>,
    /// The steps of all annealing tasks so far.
    spent: u64,
    /// An earlier trial's best placement, once for each task that is yet to start from it.
    partials: Vec<Arc<Draft>>,
}

impl Population {
    pub fn new(
        instance: &Instance,
        settings: &Settings,
        lattices: bool,
        holdings: &Holdings,
    ) -> Self {
        let has = |part| settings.has(part);
        let mut elite = Elite::default();
        holdings.placements.iter().for_each(|placement| _ = elite.offer(instance, placement, None));
        let tactics = [
            (Tactic::Ordering, if lattices { 0.4 } else { 1.0 }),
            (Tactic::Dynamics, f64::from(has(Part::Dynamics)) * if lattices { 0.4 } else { 1.0 }),
            (Tactic::Lattice, f64::from(lattices)),
            (Tactic::Reheat, f64::from(has(Part::Reheats))),
            (Tactic::Polish, f64::from(has(Part::Reheats)) * if lattices { 0.4 } else { 0.1 }),
        ];
        Self {
            elite,
            tactics: Bandit::new(tactics),
            recipes: tactics
                .map(|(tactic, _)| (tactic, RecipeChooser::new(tactic, instance)))
                .into(),
            unfinished: None,
            spent: holdings.steps,
            partials: holdings.partial.iter().cycle().take(FROM_PARTIAL).cloned().collect(),
        }
    }

    pub fn steps(&self) -> u64 {
        self.spent
    }

    pub fn holdings(&self) -> Holdings {
        let placements = self.elite.placements().cloned().collect();
        Holdings { placements, steps: self.spent, ..Holdings::default() }
    }

    pub fn propose(&mut self, context: &mut Context, ranking: &mut Ranking) -> (Job, Step) {
        if let Some(placement) = self.unfinished.take() {
            let programmes = recipes::programmes(context.instance, self.spent);
            let job = Job::Lower {
                start: placement.shared(),
                directions: Directions::WithSlack,
                programmes,
            };
            return (job, Step::Plain);
        }
        let (tactic, origin, source) = self.choose_origin(context, ranking);
        let steps = recipes::steps(context.instance, self.spent, tactic, context.width());
        let (picks, recipe) = self.recipes[&tactic].choose(steps, context);
        self.spent = self.spent.saturating_add(steps);
        let bar = context.lowest.map(|lowest| lowest.size * (1.0 + CONTENDING));
        (Job::Anneal { origin, recipe, bar }, Step::Annealing(tactic, picks, source))
    }

    fn choose_origin(
        &mut self,
        context: &mut Context,
        ranking: &mut Ranking,
    ) -> (Tactic, Origin, Source) {
        let fresh = Source::Fresh(None);
        if let Some(partial) = self.partials.pop() {
            return (Tactic::Reheat, Origin::Draft(partial), fresh);
        }
        if self.spent == 0 {
            return (Tactic::Ordering, Origin::Ordering(largest_first(context.instance)), fresh);
        }
        // What other searches have found is worth reheating too.
        context
            .lowest
            .iter()
            .for_each(|lowest| _ = self.elite.offer(context.instance, lowest, None));
        let tactic = self.tactics.choose(context.random);
        let parent = match tactic {
            Tactic::Lattice => return (tactic, Origin::Lattice, fresh),
            Tactic::Ordering | Tactic::Dynamics => None,
            Tactic::Reheat => self.elite.next_parent(),
            Tactic::Polish => self.elite.next_to_polish(),
        };
        if let Some(parent) = parent {
            return (
                tactic,
                Origin::Draft(parent.shared()),
                Source::Parent(Score::of(context.instance, &parent)),
            );
        }
        let (neighbourhood, ordering) = ranking.draw(context);
        let tactic = if tactic == Tactic::Dynamics { tactic } else { Tactic::Ordering };
        (tactic, Origin::Ordering(ordering), Source::Fresh(neighbourhood))
    }

    pub fn record(&mut self, context: &mut Context, step: Step, found: Option<Found>) {
        let Some(Found::Placement(placement)) = &found else { return };
        let Step::Annealing(tactic, picks, source) = step else {
            self.elite.offer(context.instance, placement, None);
            return;
        };
        let parent = if let Source::Parent(score) = source { Some(score) } else { None };
        let gain = self.elite.offer(context.instance, placement, parent);
        if context.settings.has(Part::Learning) {
            self.tactics.record(tactic, gain);
            self.recipes.entry(tactic).and_modify(|chooser| {
                chooser.record(picks, placement.size, parent.map(Score::lead))
            });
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
