//! What fills, fines and standing bodies add to a search: it tops up each new best, builds tiers, and moves on
//! from trial to trial and from yard to yard.

use super::Search;
use super::context::keep_better;
use super::filling::{Filling, Record, Shelved, by_merit};
use super::findings::Holdings;
use super::fines::{Fines, OVERFLOW};
use super::metric::{Metric, largest_first};
use super::settings::Method;
use super::stacker::{Scope, Stacker};
use super::strategy::Strategy;
use phipack_common::{
    Draft, Found, Goal, Instance, Job, Placement, Selection, Stacking, Task, Trial, is_full,
};
use std::sync::Arc;

/// A task that has no recipe counts as this many steps.
const LEAST_STEPS: u64 = 100_000;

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

    /// Leaves the fines out of the trial, if there are any.
    pub(super) fn begin_without_fines(&mut self) {
        let coarse = Fines::coarse(&self.instance).filter(|_| {
            self.settings().method == Method::Hybrid && !self.settings().scatters(&self.instance)
        });
        if let Some(trial) = coarse.and_then(|coarse| self.trials.get(&coarse)) {
            self.state.fines = Some(Fines::default());
            self.take_up(trial);
        }
    }

    /// Turns to the bodies of a scattered fill that should be tried next. It tells whether they are others.
    pub(super) fn thin(&mut self) -> bool {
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

    /// Begins a trial from what it has of the best placement.
    fn take_up(&mut self, trial: Arc<Trial>) {
        let inward = self.state.reached.iter().filter_map(|best| trial.inward_placement(best));
        let placements = inward.map(|own| Arc::new(own.lowered(&trial.instance)));
        let holdings = Holdings { placements: placements.collect(), ..Holdings::default() };
        self.begin_trial(trial, holdings);
    }

    /// A job that puts the fines in. The first one sets all bodies on shelves, so that there is a placement.
    fn fill_in_fines(&mut self) -> Option<(Selection, Job)> {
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
    fn has_overflowed(&mut self, task: &Task, found: Option<&Found>) -> bool {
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

    /// A job that fills the holes of the best placement, or the empty container.
    fn top_up(&mut self) -> Option<(Selection, Job)> {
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

    /// Keeps a placement of the yard that is better than any before, and tells whether it is. What it
    /// leaves out may still find room on top.
    fn lay(&mut self, task: &Task, placement: &Placement) -> bool {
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

    fn restack(&mut self, task: &Task) -> bool {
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
    pub(super) fn begin_stacking(&mut self) {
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

    fn refill(&mut self, was_top_up: bool, is_gain: bool) -> bool {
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
