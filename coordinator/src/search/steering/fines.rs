//! Works on the coarse bodies alone, and fills the fines into each new lowest placement.

use crate::search::Search;
use crate::search::findings::Holdings;
use crate::search::fines::{Fines, OVERFLOW};
use crate::search::metric::largest_first;
use crate::search::settings::Method;
use phipack_common::{Found, Job, Selection, Task, Trial};
use std::sync::Arc;

impl Search {
    /// Leaves the fines out of the trial, if there are any.
    pub(in crate::search) fn begin_without_fines(&mut self) {
        let coarse = Fines::coarse(&self.instance).filter(|_| {
            self.settings().method == Method::Hybrid && !self.settings().scatters(&self.instance)
        });
        if let Some(trial) = coarse.and_then(|coarse| self.trials.get(&coarse)) {
            self.state.fines = Some(Fines::default());
            self.take_up(trial);
        }
    }

    /// Begins a trial from what it has of the best placement.
    fn take_up(&mut self, trial: Arc<Trial>) {
        let inward = self.state.reached.iter().filter_map(|best| trial.inward_placement(best));
        let placements = inward.map(|own| Arc::new(own.lowered(&trial.instance)));
        let holdings = Holdings { placements: placements.collect(), ..Holdings::default() };
        self.begin_trial(trial, holdings);
    }

    /// A job that puts the fines in. The first one sets all bodies on shelves, so that there is a placement.
    pub(super) fn fill_in_fines(&mut self) -> Option<(Selection, Job)> {
        let (state, coarse) = (&mut self.state, self.trial.as_ref()?);
        let (size, steps) =
            (state.lowest.as_ref().map_or(f64::MAX, |own| own.size), state.searches[0].steps());
        let fines = state.fines.as_mut()?;
        if !fines.has_begun() && state.reached.is_none() {
            return fines
                .is_due(&self.instance, f64::MAX, steps)
                .then_some((Selection::default(), Job::Shelve));
        }
        let lowest = state.lowest.as_ref().filter(|_| fines.is_due(&self.instance, size, steps))?;
        let all = self.trials.get(&Selection::default())?;
        let draft = Arc::new(all.inward(&coarse.outward(&self.instance, lowest)));
        Some((
            Selection::default(),
            Job::Insert { draft, ordering: largest_first(&all.instance), grows: true },
        ))
    }

    /// Takes note of a filling with fines. It tells whether they overflowed, so that all are now on trial.
    pub(super) fn has_overflowed(&mut self, task: &Task, found: Option<&Found>) -> bool {
        let steps = self.state.searches[0].steps();
        let Some(fines) = self.state.fines.as_mut().filter(|_| task.selection.runs.is_empty())
        else {
            return false;
        };
        let Job::Insert { draft, .. } = &task.job else {
            if matches!(task.job, Job::Shelve) {
                fines.record(0);
            }
            return false;
        };
        fines.record(steps);
        let fits = found
            .and_then(Found::placement)
            .is_some_and(|own| own.size <= draft.size * (1.0 + OVERFLOW));
        let Some(all) = self.trials.get(&Selection::default()).filter(|_| !fits) else {
            return false;
        };
        self.state.fines = None;
        self.take_up(all);
        true
    }
}
