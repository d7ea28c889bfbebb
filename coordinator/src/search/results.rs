//! What a result gives toward the best placement.

use super::Search;
use super::context::keep_better;
use super::goals::Pursuit;
use super::state::Answer;
use phipack_common::{Draft, Found, Job, Placement, Task, Verified, is_better};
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

    /// The placement of the instance that a task's result gives, if it beats what has been reached.
    pub(super) fn gain(&self, task: &Task, found: &Found) -> Option<Arc<Placement>> {
        let (placement, trial) = (found.placement()?, self.trials.get(&task.selection)?);
        let is_gain = |draft: &Draft| {
            is_better(&self.instance, draft, self.state.reached.as_deref().map(|best| &**best))
        };
        let centred = |placement: Placement| Arc::new(placement.centred(&self.instance));
        if Arc::ptr_eq(&trial.instance, &self.instance) || matches!(task.job, Job::Tier { .. }) {
            return is_gain(placement).then(|| centred(Placement::clone(placement)));
        }
        let mut draft = match self.state.pursuit {
            Pursuit::Thinning(_) => trial.cut_out(&self.instance, placement),
            _ => trial.outward(trial.source(&self.instance), placement),
        };
        if let Some(yard) = &trial.yard {
            draft = yard.unstacked(&self.instance, &draft);
        }
        is_gain(&draft).then(|| Placement::checked(&self.instance, draft).ok().map(centred))?
    }
}
