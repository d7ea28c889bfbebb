//! How results take effect in a search.

use super::Search;
use super::context::{keep_better, keep_lower};
use super::state::Answer;
use phipack_common::{Draft, Found, Job, Placement, Task, Verified, is_better};
use std::sync::Arc;

impl Search {
    /// Takes the result of a task that ran to its end. A late or repeated one changes nothing.
    pub fn submit(&mut self, result: Verified) {
        if let Some(task) = self.awaited(result.task()) {
            let gain = self.gain(task, result.found());
            self.answer(result.task(), Answer::Given(result.found().clone(), gain));
        }
    }

    /// Goes on without the result of a task that cannot be computed.
    pub fn set_aside(&mut self, id: u64) {
        self.answer(id, Answer::SetAside);
    }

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
    fn gain(&self, task: &Task, found: &Found) -> Option<Arc<Placement>> {
        let (placement, trial) = (found.placement()?, self.trials.get(&task.selection)?);
        let is_gain = |draft: &Draft| {
            is_better(&self.instance, draft, self.state.reached.as_deref().map(|own| &**own))
        };
        let centred = |placement: Placement| Arc::new(placement.centred(&self.instance));
        if Arc::ptr_eq(&trial.instance, &self.instance) || matches!(task.job, Job::Tier { .. }) {
            return is_gain(placement).then(|| centred(Placement::clone(placement)));
        }
        let mut draft = match self.state.thinning {
            Some(_) => trial.cut_out(&self.instance, placement),
            None => trial.outward(trial.source(&self.instance), placement),
        };
        if let Some(yard) = &trial.yard {
            draft = yard.unstacked(&self.instance, &draft);
        }
        is_gain(&draft).then(|| Placement::checked(&self.instance, draft).ok().map(centred))?
    }

    fn answer(&mut self, id: u64, answer: Answer) {
        if self.awaited(id).is_some() {
            self.state.open.entry(id).and_modify(|open| open.answer = answer);
            self.apply_answers();
        }
    }

    /// Lets results take effect. An ordered search stops at the first that is missing.
    pub(super) fn apply_answers(&mut self) {
        while self.stop().is_none() {
            let looked_at = if self.is_ordered() { 1 } else { usize::MAX };
            let mut open = self.state.open.iter().take(looked_at);
            let Some((&id, _)) = open.find(|(_, open)| open.answer != Answer::Awaited) else {
                return;
            };
            let Some(open) = self.state.open.remove(&id) else { return };
            self.state.evaluations += 1;
            let (found, gain) = match open.answer {
                Answer::Given(found, gain) => (Some(found), gain),
                _ => (None, None),
            };
            let is_gain = gain.is_some_and(|gain| {
                keep_better(&self.instance, &mut self.state.best, &gain);
                keep_better(&self.instance, &mut self.state.reached, &gain)
            });
            if let Some(purpose) = open.purpose {
                if let Some(Found::Placement(placement)) = &found {
                    keep_lower(&mut self.state.lowest, placement);
                }
                let (strategy, mut context) = self.strategy(open.search as usize);
                strategy.record(&mut context, &open.task, purpose, found.clone());
            }
            if self.steer(&open.task, found.as_ref(), is_gain) {
                (0..self.state.searches.len()).for_each(|index| self.make_ordered_tasks(index));
            }
            self.make_ordered_tasks(open.search as usize);
        }
    }
}
