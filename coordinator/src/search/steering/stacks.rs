//! Moves on from yard to yard, where bodies stand.

use crate::search::Search;
use crate::search::context::keep_better;
use crate::search::filling::Filling;
use crate::search::findings::Holdings;
use crate::search::metric::Metric;
use crate::search::stacker::{Scope, Stacker};
use phipack_common::{Goal, Job, Placement, Selection, Stacking, Task, is_full};
use std::sync::Arc;

/// A task that has no recipe counts as this many steps.
const LEAST_STEPS: u64 = 100_000;

impl Search {
    /// Keeps a placement of the yard that is better than any before, and tells whether it is. What it
    /// leaves out may still find room on top.
    pub(super) fn lay(&mut self, task: &Task, placement: &Placement) -> bool {
        let Some(trial) = self.trials.get(&task.selection) else { return false };
        let Some(yard) = trial.yard.as_ref().filter(|yard| yard.instance.goal() == Goal::Fill)
        else {
            return false;
        };
        let Ok(laid) = Placement::checked(&yard.instance, trial.outward(&yard.instance, placement))
        else {
            return false;
        };
        let laid = Arc::new(laid);
        let is_gain = keep_better(&yard.instance, &mut self.state.laid, &laid);
        if let Some(tiering) = self.state.tiering.as_mut().filter(|_| is_gain) {
            let whole = yard.unstacked(&self.instance, &laid);
            if !whole.left_out.is_empty() {
                tiering.complete(whole);
            }
        }
        is_gain
    }

    pub(super) fn restack(&mut self, task: &Task) -> bool {
        let is_done = self.instance.goal() == Goal::Height
            && self.state.laid.as_ref().is_some_and(|own| is_full(self.source(), own));
        let steps = match &task.job {
            Job::Anneal { recipe, .. } | Job::Rework { recipe, .. } => recipe.all_steps(),
            _ => 0,
        };
        let Some(mut stacker) = self.state.stacker.take() else { return false };
        let stacking = stacker.advance(&mut self.scope(), steps.max(LEAST_STEPS), is_done);
        self.state.stacker = Some(stacker);
        stacking.is_some_and(|stacking| self.begin_yard(stacking))
    }

    /// Begins the first yard of an instance whose bodies stand. Until then, no trial is worked on.
    pub(in crate::search) fn begin_stacking(&mut self) {
        if self.instance.is_standing() && self.trial.is_some() {
            let (stacker, stacking) = Stacker::new(&mut self.scope());
            (self.state.stacker, self.state.filling) = (Some(stacker), None);
            stacking.map(|stacking| self.begin_yard(stacking));
        }
    }

    fn scope(&mut self) -> Scope<'_> {
        Scope {
            instance: &self.instance,
            metric: self.own_metric.get_or_insert_with(|| Metric::new(&self.instance)),
            settings: &self.state.settings,
            random: &mut self.state.random,
            reached: self.state.reached.as_ref().map(|own| own.size),
        }
    }

    fn begin_yard(&mut self, stacking: Stacking) -> bool {
        let selection = Selection { runs: Vec::new(), stacking: Some(Arc::new(stacking)) };
        let Some(trial) = self.trials.get(&selection) else { return false };
        self.state.filling = (trial.source(&self.instance).goal() == Goal::Fill).then(Filling::new);
        self.state.laid = None;
        self.begin_trial(trial, Holdings::default());
        true
    }
}
