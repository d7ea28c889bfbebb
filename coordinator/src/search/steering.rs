//! What a fill adds to a search: it tops up each new best, and moves on from trial to trial.

use super::Search;
use super::filling::{Record, Shelved, by_merit};
use super::findings::Holdings;
use super::metric::Metric;
use super::strategy::Strategy;
use phipack_common::{Draft, Job, Selection, Task};
use std::sync::Arc;

impl Search {
    /// A job that fills the holes of the best placement, or the empty container, if one is due.
    pub(super) fn top_up(&mut self) -> Option<Job> {
        let filling =
            self.state.filling.as_mut().filter(|own| own.has_holes && !own.is_topping_up)?;
        (filling.has_holes, filling.is_topping_up) = (false, true);
        let all = self.trials.get(&Selection::default())?;
        let empty = || Draft::partial(0.0, all.instance.bodies().map(|_| None));
        let draft = self.state.reached.as_ref().map_or_else(empty, |reached| all.inward(reached));
        Some(Job::Insert {
            draft: Arc::new(draft),
            ordering: by_merit(&self.instance, &all),
            grows: false,
        })
    }

    /// Takes note of a task that has had its effect. It tells whether another trial has begun.
    pub(super) fn steer(&mut self, task: &Task, is_gain: bool) -> bool {
        let container =
            self.trial.as_ref().map_or(&self.instance, |trial| &trial.instance).container();
        let state = &mut self.state;
        let (Some(filling), Some(enough)) = (&mut state.filling, container.enough()) else {
            return false;
        };
        let was_top_up = matches!(task.job, Job::Insert { grows: false, .. });
        filling.is_topping_up &= !was_top_up;
        filling.has_holes |= is_gain && !was_top_up || state.reached.is_none();
        let Some(reached) = &state.reached else { return false };
        let record = Record {
            steps: state.searches[0].steps(),
            need: state
                .lowest
                .as_ref()
                .map_or(1.0, |lowest| container.volume(lowest.size) / container.volume(enough)),
            is_flat: container.is_flat(),
        };
        let Some(counts) = filling.review(&self.instance, reached, record, &mut state.random)
        else {
            return false;
        };
        let Some(trial) = self.trials.get(&Selection::of_counts(&self.instance, counts)) else {
            return false;
        };
        let Holdings { placements, steps, .. } = state.searches[0].holdings();
        let old = Shelved { selection: state.selection.clone(), placements, steps };
        let mut holdings =
            Holdings { partial: Some(Arc::new(trial.inward(reached))), ..Holdings::default() };
        if let Some(earlier) = filling.exchange(old, &trial.selection) {
            (holdings.placements, holdings.steps) = (earlier.placements, earlier.steps);
        }
        state.lowest = holdings.placements.first().cloned();
        let strategy = Strategy::new(&trial.instance, &state.settings, holdings);
        state.searches = vec![strategy; state.settings.searches as usize];
        state.open.values_mut().for_each(|open| open.purpose = None);
        state.selection = trial.selection.clone();
        (self.metric, self.trial) = (Metric::new(&trial.instance), Some(trial));
        true
    }
}
