//! Tops up each new best placement of a fill, and moves on from trial to trial.

use crate::search::Search;
use crate::search::filling::{Record, Shelved, by_merit};
use crate::search::findings::Holdings;
use phipack_common::{Draft, Job, Selection};
use std::sync::Arc;

impl Search {
    /// A job that fills the holes of the best placement, or the empty container.
    pub(super) fn top_up(&mut self) -> Option<(Selection, Job)> {
        let filling =
            self.state.filling.as_mut().filter(|own| own.has_holes && !own.is_topping_up)?;
        (filling.has_holes, filling.is_topping_up) = (false, true);
        let all =
            self.trials.get(&Selection { runs: Vec::new(), ..self.state.selection.clone() })?;
        let empty = || Draft::partial(0.0, all.instance.bodies().map(|_| None));
        let draft = Arc::new(self.source_best().map_or_else(empty, |best| all.inward(best)));
        let ordering = by_merit(self.source(), &all);
        Some((all.selection.clone(), Job::Insert { draft, ordering, grows: false }))
    }

    pub(super) fn refill(&mut self, was_top_up: bool, is_gain: bool) -> bool {
        let (source, best, trial) =
            (self.source().clone(), self.source_best().cloned(), self.on_trial().clone());
        let (state, container) = (&mut self.state, trial.container());
        let (Some(filling), Some(enough)) = (&mut state.filling, container.enough()) else {
            return false;
        };
        filling.is_topping_up &= !was_top_up;
        filling.has_holes |= is_gain && !was_top_up || best.is_none() && !filling.is_topping_up;
        let Some(best) = best else { return false };
        let record = Record {
            steps: state.searches[0].steps(),
            need: state
                .lowest
                .as_ref()
                .map_or(1.0, |lowest| container.volume(lowest.size) / container.volume(enough)),
            is_flat: container.is_flat(),
        };
        let Some(counts) = filling.review(&source, &best, record, &mut state.random) else {
            return false;
        };
        let stacking = state.selection.stacking.clone();
        let Some(trial) =
            self.trials.get(&Selection { stacking, ..Selection::of_counts(&source, counts) })
        else {
            return false;
        };
        let Holdings { placements, steps, .. } = state.searches[0].holdings();
        let old = Shelved { selection: state.selection.clone(), placements, steps };
        let mut holdings =
            Holdings { partial: Some(Arc::new(trial.inward(&best))), ..Holdings::default() };
        if let Some(earlier) = filling.exchange(old, &trial.selection) {
            (holdings.placements, holdings.steps) = (earlier.placements, earlier.steps);
        }
        self.begin_trial(trial, holdings);
        true
    }

    /// Turns to the bodies of a scattered fill that should be tried next. It tells whether they are others.
    pub(in crate::search) fn thin(&mut self) -> bool {
        let (Some(thinning), Some(present)) = (&mut self.state.thinning, &self.trial) else {
            return false;
        };
        let lowest = self.state.lowest.as_ref().map(|own| own.size);
        let selection = thinning.choose(&self.instance, &present.instance, lowest);
        let Some(trial) = self.trials.get(&selection).filter(|_| selection != self.state.selection)
        else {
            return false;
        };
        let Holdings { steps, pace, .. } = self.state.searches[0].holdings();
        let ratio = trial.bodies.len() as f64 / present.bodies.len() as f64;
        let (steps, pace) = ((steps as f64 * ratio) as u64, pace.map(|pace| pace * ratio));
        self.begin_trial(trial, Holdings { steps, pace, ..Holdings::default() });
        true
    }
}
