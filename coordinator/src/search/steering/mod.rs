//! What fills, fines and standing bodies add to a search: jobs beside its own, and the choice of its trial.

mod fills;
mod fines;
mod stacks;

use super::Search;
use super::findings::Holdings;
use super::metric::Metric;
use super::strategy::Strategy;
use phipack_common::{Found, Instance, Job, Placement, Selection, Task, Trial};
use std::sync::Arc;

impl Search {
    /// The instance whose bodies the trials select: the run's own, or the present yard's.
    fn source(&self) -> &Arc<Instance> {
        self.trial.as_ref().map_or(&self.instance, |trial| trial.source(&self.instance))
    }

    /// The best placement of that instance which has taken effect.
    fn source_best(&self) -> Option<&Arc<Placement>> {
        if self.state.stacker.is_some() {
            self.state.laid.as_ref()
        } else {
            self.state.reached.as_ref()
        }
    }

    /// A job that is due beside those of the searches, with its selection.
    pub(super) fn side_job(&mut self) -> Option<(Selection, Job)> {
        let state = &mut self.state;
        let tiers = state
            .tiering
            .as_mut()
            .and_then(|own| own.propose(&self.instance, state.evaluations, &mut state.random));
        tiers
            .map(|job| (Selection::default(), job))
            .or_else(|| self.top_up())
            .or_else(|| self.fill_in_fines())
    }

    /// Takes note of a task that has had its effect. It tells whether another trial has begun.
    pub(super) fn steer(&mut self, task: &Task, found: Option<&Found>, mut is_gain: bool) -> bool {
        let is_tier = matches!(task.job, Job::Tier { .. });
        if let Some(tiering) = self.state.tiering.as_mut().filter(|_| is_gain) {
            tiering.is_ahead = matches!(task.job, Job::Tier { draft: None, .. });
        }
        if self.state.thinning.is_some() {
            let is_present = task.selection == self.state.selection;
            return is_present && found.and_then(Found::placement).is_some() && self.thin();
        }
        if self.has_overflowed(task, found) {
            return true;
        }
        let is_present = !is_tier && task.selection.stacking == self.state.selection.stacking;
        if self.state.stacker.is_some() {
            is_gain = is_present
                && found.and_then(Found::placement).is_some_and(|own| self.lay(task, own));
            if self.restack(task) {
                return true;
            }
        } else if is_tier && is_gain && self.state.filling.is_none() {
            let given = self.trial.as_ref().zip(self.state.reached.as_ref());
            let lowest = given.and_then(|(trial, best)| trial.inward_placement(best));
            self.state.lowest = lowest.map(Arc::new).or(self.state.lowest.take());
        }
        self.refill(is_present && matches!(task.job, Job::Insert { grows: false, .. }), is_gain)
    }

    fn begin_trial(&mut self, trial: Arc<Trial>, holdings: Holdings) {
        let state = &mut self.state;
        state.lowest = holdings.placements.first().cloned();
        let strategy = Strategy::new(&trial.instance, &state.settings, holdings);
        state.searches = vec![strategy; state.settings.searches as usize];
        state.open.values_mut().for_each(|open| open.purpose = None);
        state.selection = trial.selection.clone();
        (self.metric, self.trial) = (Metric::new(&trial.instance), Some(trial));
    }
}
