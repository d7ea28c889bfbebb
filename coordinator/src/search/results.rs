//! What a result gives toward the best placement.

use super::Search;
use super::context::keep_better;
use super::goals::Pursuit;
use super::schedules::Schedule;
use super::state::Answer;
use phipack_common::{Found, Placement, Task, Verified, is_better};
use std::sync::Arc;

impl Search {
    /// Takes what a task had when it was stopped. It may become the best placement, but it does
    /// not steer the search, and the task is still awaited.
    pub fn offer(&mut self, partial: &Verified) {
        let open = self.state.open.get(&partial.task());
        if let Some(gain) = open.and_then(|open| self.gain(&open.task, partial.found())) {
            keep_better(&self.instance, &mut self.state.best, &gain);
        }
    }

    /// Lets results that wait for an earlier task count toward the best placement. Call it when
    /// the run ends on the clock or on a signal.
    pub fn offer_waiting_results(&mut self) {
        for open in self.state.open.values() {
            if let Answer::Given(_, Some(gain)) = &open.answer {
                keep_better(&self.instance, &mut self.state.best, gain);
            }
        }
    }

    /// The beds of an ensemble, as far as they are made, each with its number from 0.
    pub fn beds(&self) -> Vec<(usize, Placement)> {
        let Some(trial) = self.trial.as_ref().filter(|_| self.settings().is_ensemble()) else {
            return Vec::new();
        };
        let made = |(number, schedule): (usize, &Schedule)| {
            let placement = schedule.bed().filter(|bed| bed.is_made)?.placement.as_ref()?;
            Some((number, trial.unfolded(placement, true).stowed(&self.instance)?))
        };
        self.state.schedules.iter().enumerate().filter_map(made).collect()
    }

    /// The placement of the instance that a task's result gives, if it beats what has been reached. The load
    /// of one container of an order gives none until its goal has taken it.
    pub(super) fn gain(&self, task: &Task, found: &Found) -> Option<Arc<Placement>> {
        let placement = found.placement().filter(|_| task.selection.consignment.is_none())?;
        if self.settings().is_ensemble() && self.state.open.get(&task.id)?.search > 0 {
            return None;
        }
        let trial = self.trials.get(&task.selection)?;
        let reached = self.state.reached.as_deref().map(|best| &**best);
        if Arc::ptr_eq(&trial.instance, &self.instance) || task.job.builds_load() {
            return is_better(&self.instance, placement, reached).then(|| placement.clone());
        }
        let draft = trial.unfolded(placement, matches!(self.state.pursuit, Pursuit::Thinning(_)));
        is_better(&self.instance, &draft, reached)
            .then(|| draft.stowed(&self.instance))?
            .map(Arc::new)
    }
}
