//! The working state of a search.

use super::context::keep_lower;
use super::findings::{Findings, Holdings};
use super::settings::Settings;
use super::strategy::{Purpose, Strategy};
use phipack_common::{Found, Instance, Job, Placement, Task};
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
    /// The lowest placement that has taken effect. Only this one steers the search.
    pub(super) lowest: Option<Arc<Placement>>,
    /// The lowest placement of all, which may have come early or from a task that was stopped.
    pub(super) best: Option<Arc<Placement>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Open {
    pub(super) task: Arc<Task>,
    pub(super) search: u32,
    pub(super) purpose: Purpose,
    pub(super) answer: Answer,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Answer {
    Awaited,
    Given(Found),
    SetAside,
}

impl SearchState {
    /// Raise this when a change gives a stored state another meaning. A state of another layout,
    /// or of another release, is passed over for the [`Findings`] beside it.
    pub const LAYOUT: u32 = 2;

    /// The settings that the run began with.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// What another release would need to carry on.
    pub fn findings(&self, instance: &Instance) -> Findings {
        let mut searches: Vec<Holdings> = self.searches.iter().map(Strategy::holdings).collect();
        let mut best = self.best.clone();
        for open in self.open.values() {
            if let Answer::Given(Found::Placement(placement)) = &open.answer {
                keep_lower(&mut best, placement);
            }
            if let Job::Descend { start, .. } = &open.task.job {
                let start = Placement::checked(instance, (**start).clone()).map(Arc::new);
                searches[open.search as usize].placements.extend(start);
            }
        }
        Findings { evaluations: self.evaluations, best, searches }
    }
}
