//! The working state of a search.

use super::context::keep_better;
use super::filling::Filling;
use super::findings::{Findings, Holdings};
use super::fines::Fines;
use super::settings::Settings;
use super::stacker::Stacker;
use super::strategy::{Purpose, Strategy};
use super::thinning::Thinning;
use super::tiering::Tiering;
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
    pub(super) searches: Vec<Strategy>,
    /// The tasks that have not taken effect, by their ids.
    pub(super) open: BTreeMap<u64, Open>,
    pub(super) evaluations: u64,
    /// The bodies that the searches work on.
    pub(super) selection: Selection,
    /// The choice of those bodies, if the goal is a fill.
    pub(super) filling: Option<Filling>,
    /// The same choice, where all work begins from random points.
    pub(super) thinning: Option<Thinning>,
    /// The fines that are left out of the trial, if any are.
    pub(super) fines: Option<Fines>,
    /// The tiers that are due, if they suit the instance.
    pub(super) tiering: Option<Tiering>,
    /// The choice of stacks, if bodies stand.
    pub(super) stacker: Option<Stacker>,
    /// The best placement of the present yard, if that is to be filled.
    pub(super) laid: Option<Arc<Placement>>,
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
    pub(super) search: u32,
    /// Why its search made it. A task that tops up a fill or builds tiers has none, nor has one of an earlier trial.
    pub(super) purpose: Option<Purpose>,
    pub(super) answer: Answer,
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
    pub const LAYOUT: u32 = 6;

    /// The settings that the run began with.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// What another release would need to carry on. `trial` is the instance of the present trial.
    pub fn findings(&self, instance: &Instance, trial: &Instance) -> Findings {
        let mut searches: Vec<Holdings> = self.searches.iter().map(Strategy::holdings).collect();
        let mut best = self.best.clone();
        for open in self.open.values() {
            if let Answer::Given(_, Some(placement)) = &open.answer {
                keep_better(instance, &mut best, placement);
            }
            if let (Job::Lower { start, .. }, Some(_)) = (&open.task.job, open.purpose) {
                let start = Placement::checked(trial, (**start).clone()).map(Arc::new);
                searches[open.search as usize].placements.extend(start);
            }
        }
        searches.retain(|_| {
            self.filling.is_none()
                && self.thinning.is_none()
                && self.stacker.is_none()
                && self.fines.is_none()
        });
        Findings { evaluations: self.evaluations, best, searches }
    }
}
