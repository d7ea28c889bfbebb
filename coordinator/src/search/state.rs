//! The working state of a search.

use super::context::keep_better;
use super::findings::{Findings, Holdings};
use super::goals::{Errand, Pursuit};
use super::schedules::{Schedule, Step};
use super::settings::Settings;
use phipack_common::{Found, Instance, Job, Placement, Selection, Task};
use rand::rngs::Xoshiro256PlusPlus;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::sync::Arc;

/// Everything that a search needs to carry on. Placements are shared, so a clone is cheap.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SearchState {
    pub(super) settings: Settings,
    pub(super) random: Xoshiro256PlusPlus,
    pub(super) pursuit: Pursuit,
    /// One for each of the searches side by side.
    pub(super) schedules: Vec<Schedule>,
    /// The tasks that have not taken effect, by their ids.
    pub(super) open: BTreeMap<u64, Open>,
    pub(super) evaluations: u64,
    /// The bodies that the searches work on.
    pub(super) selection: Selection,
    /// The lowest placement of their trial that has taken effect.
    pub(super) lowest: Option<Arc<Placement>>,
    /// The best placement of the instance that has taken effect. Only these two steer the search.
    pub(super) reached: Option<Arc<Placement>>,
    /// The best placement of all, which may have come early or from a task that was stopped.
    pub(super) best: Option<Arc<Placement>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Open {
    pub(super) task: Arc<Task>,
    /// The search that made it.
    pub(super) search: usize,
    pub(super) purpose: Purpose,
    pub(super) answer: Answer,
}

/// Why a task was made, and so who hears of its result.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Purpose {
    Goal(Errand),
    Schedule(Step),
    /// It was a step of an earlier trial, and can only give a better placement.
    Outdated,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Answer {
    Awaited,
    /// What was found, and the placement of the instance that it gives, if that was a gain.
    Given(Found, Option<Arc<Placement>>),
    SetAside,
}

impl SearchState {
    /// Raise this when a change gives a stored state another meaning. A state of another layout,
    /// or of another release, is passed over for the [`Findings`] beside it.
    pub const LAYOUT: u32 = 16;

    /// The settings that the run began with.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// What another release would need to carry on. `trial` is the instance of the present trial.
    pub fn findings(&self, instance: &Instance, trial: &Instance) -> Findings {
        let mut searches: Vec<Holdings> =
            self.schedules.iter().map(|schedule| schedule.holdings(trial)).collect();
        let mut best = self.best.clone();
        for open in self.open.values() {
            if let Answer::Given(_, Some(placement)) = &open.answer {
                keep_better(instance, &mut best, placement);
            }
            if let (Job::Lower { start, .. }, Purpose::Schedule(_)) = (&open.task.job, open.purpose)
            {
                let start = Placement::checked(trial, (**start).clone()).map(Arc::new);
                searches[open.search].placements.extend(start);
            }
        }
        if !self.pursuit.has_all_on_trial() {
            searches.clear();
        }
        Findings { evaluations: self.evaluations, best, searches }
    }
}
