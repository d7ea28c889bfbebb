//! The global search, as a plain state machine: ask it for tasks, tell it results. It has no
//! socket, clock or thread of its own, so `solve` and `coordinator` drive the very same search.
//!
//! The planner picks a goal and a schedule. The goal chooses a trial, and the schedule makes the tasks
//! that work on it, beside any errands of the goal. Each result goes to the best placement, then to the
//! schedule that asked for it, and then to the goal, which may turn to another trial.
//!
//! Under a limit on evaluations, and in the paper's method, the search is *ordered*: results take
//! effect in the order of their tasks, and new tasks are made only at those moments. The run then
//! does not depend on who computes what, or on when it arrives. Otherwise each result takes effect
//! as it comes, and a task is made when a thread is free, to suit the threads that there are.

mod context;
mod findings;
mod goals;
mod orderings;
mod planner;
mod progress;
mod results;
mod schedules;
mod settings;
mod state;
mod thresholds;

pub use context::Clock;
pub use findings::{Findings, Holdings, Rounds};
pub use progress::{Progress, Stop};
pub use settings::{Limits, Method, PaperSettings, Part, Settings, SettingsError};
pub use state::SearchState;

use context::{Context, Random, keep_better};
use goals::{Pursuit, Report, Scene, Turn};
use orderings::Metric;
use phipack_common::{
    Draft, Found, Goal, Instance, Job, Placement, Selection, Task, Team, Trial, Trials, Verified,
    lower_bound,
};
use rand::{RngExt, SeedableRng};
use schedules::{Schedule, WIND_DOWN_SHARE, tasks_kept_back};
use settings::most_searches;
use state::{Answer, Open, Purpose};
use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};
use tracing::debug;

/// Fewer keep distant workers busier, but make tasks from staler knowledge.
const THREADS_PER_SPARE_TASK: usize = 8;
/// An ordered search whose goal makes all its tasks keeps this many under way.
const ORDERED_ERRANDS: usize = 8;

/// The search of one run.
#[derive(Debug)]
pub struct Search {
    instance: Arc<Instance>,
    trials: Arc<Trials>,
    /// The bodies that are being worked on. There are none if no body can move.
    trial: Option<Arc<Trial>>,
    /// The metric of the trial's orderings, and that of the whole instance once its goal needs it.
    metric: Metric,
    whole_metric: OnceLock<Metric>,
    lower_bound: f64,
    /// Why the best placement that has taken effect ends the search, if it does.
    goal_met: Option<Stop>,
    state: SearchState,
    limits: Limits,
    winding_down: bool,
    /// Every awaited task before this id has been handed out.
    handed_out: u64,
    threads: usize,
    team: usize,
    clock: Option<Clock>,
    /// The search that is asked first for the next task.
    turn: usize,
}

impl Search {
    /// Begins a search. A `start` must be feasible, and the search never ends worse.
    pub fn new(
        instance: Arc<Instance>,
        settings: Settings,
        limits: Limits,
        start: Option<Placement>,
    ) -> Result<Self, SettingsError> {
        let best = start.map(|start| Arc::new(start.lowered(&instance)));
        Self::carry_on(instance, settings, limits, Findings { best, ..Findings::default() })
    }

    /// Carries on from what any release has found. What that release had learnt about the
    /// instance is learnt again.
    pub fn carry_on(
        instance: Arc<Instance>,
        settings: Settings,
        limits: Limits,
        Findings { evaluations, best, mut searches }: Findings,
    ) -> Result<Self, SettingsError> {
        settings.check(&instance)?;
        let trial = Trial::new(&instance, Selection::default());
        let best = best.or_else(|| trial.is_none().then(|| only_fixed(&instance))?);
        let lowest = match (&trial, &best) {
            (Some(trial), Some(best)) if instance.goal() != Goal::Fill => {
                trial.inward_placement(best).map(Arc::new)
            }
            _ => None,
        };
        let fresh =
            Holdings { placements: lowest.iter().cloned().collect(), ..Holdings::default() };
        searches.resize(settings.searches as usize, fresh);
        let inner = trial.as_ref().map_or(&instance, |trial| &trial.instance);
        let schedule = |holdings| planner::schedule(inner, &settings, holdings);
        let state = SearchState {
            random: Random::seed_from_u64(settings.seed ^ evaluations.rotate_left(32)),
            pursuit: planner::pursuit(&instance, inner, &settings),
            schedules: searches.into_iter().map(schedule).collect(),
            settings,
            open: BTreeMap::new(),
            evaluations,
            selection: Selection::default(),
            lowest,
            reached: best.clone(),
            best,
        };
        let mut search = Self::restored(instance, state, limits);
        if let Some(turn) = search.ask_goal(Pursuit::begin) {
            search.begin_trial(turn);
        }
        Ok(search.under_way())
    }

    /// Carries on from a state of the same instance, perhaps with other limits. Every task that
    /// was still awaited is handed out again.
    pub fn restore(instance: Arc<Instance>, state: SearchState, limits: Limits) -> Self {
        Self::restored(instance, state, limits).under_way()
    }

    fn restored(instance: Arc<Instance>, state: SearchState, limits: Limits) -> Self {
        let trials = Arc::new(Trials::new(instance.clone()));
        let trial = trials.get(&state.selection);
        Self {
            metric: Metric::new(trial.as_ref().map_or(&instance, |trial| &trial.instance)),
            whole_metric: OnceLock::new(),
            trials,
            trial,
            lower_bound: lower_bound(&instance),
            goal_met: None,
            handed_out: 0,
            threads: 1,
            team: 1,
            clock: None,
            turn: state.settings.searches as usize - 1,
            winding_down: false,
            instance,
            state,
            limits,
        }
    }

    fn under_way(mut self) -> Self {
        self.goal_met = self.meets_goal();
        let (goal, schedule) = (self.state.pursuit.name(), self.state.schedules[0].name());
        debug!(goal, schedule, bodies = self.on_trial().body_count(), "the plan is made");
        (0..self.state.schedules.len()).for_each(|index| self.make_ordered_tasks(index));
        self.apply_answers();
        self
    }

    /// What a checkpoint must keep.
    pub fn state(&self) -> &SearchState {
        &self.state
    }

    /// The trials that results are checked against.
    pub fn trials(&self) -> &Arc<Trials> {
        &self.trials
    }

    /// The instance of the present trial.
    pub fn on_trial(&self) -> &Arc<Instance> {
        self.trial.as_ref().map_or(&self.instance, |trial| &trial.instance)
    }

    /// The settings that the run began with.
    pub fn settings(&self) -> &Settings {
        &self.state.settings
    }

    /// Tells the search how many threads compute now. An ordered search takes no notice.
    pub fn set_threads(&mut self, threads: usize) {
        self.threads = threads.max(1);
    }

    /// Tells it how many of those can share a task in memory.
    pub fn set_team(&mut self, threads: usize) {
        self.team = threads.clamp(1, Team::MOST_THREADS);
    }

    /// Whether the tasks are the same on any number of threads.
    pub fn is_ordered(&self) -> bool {
        self.limits.evaluations.is_some() || self.settings().method == Method::Paper
    }

    /// The next task that has not been handed out. `None` means that the search has stopped, or
    /// that it must have results first.
    pub fn next_task(&mut self) -> Option<Arc<Task>> {
        let mut unissued = self.state.open.range(self.handed_out..).map(|(&id, _)| id);
        let id =
            unissued.find(|&id| self.awaited(id).is_some()).or_else(|| self.make_on_demand())?;
        self.handed_out = id + 1;
        self.awaited(id).cloned()
    }

    /// The task with this id, if the search still wants its result.
    pub fn awaited(&self, id: u64) -> Option<&Arc<Task>> {
        let open = self.state.open.get(&id)?;
        let allowed = self.limits.evaluations.is_none_or(|most| id < most) && self.stop().is_none();
        (allowed && open.answer == Answer::Awaited).then_some(&open.task)
    }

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

    /// Tells the search the time, so that it can bring its work to an end by the limit. An ordered
    /// search takes no notice, except that the paper's method turns to optimising Γ.
    pub fn set_clock(&mut self, clock: Clock) {
        self.clock = Some(clock);
        let is_late = clock.seconds >= WIND_DOWN_SHARE * clock.limit;
        if self.settings().method != Method::Paper
            || !is_late
            || self.state.lowest.is_none()
            || self.winding_down
        {
            return;
        }
        self.winding_down = true;
        for open in self.state.open.values_mut() {
            if open.answer == Answer::Awaited && matches!(open.task.job, Job::Voxel { .. }) {
                open.answer = Answer::SetAside;
            }
        }
        self.apply_answers();
    }

    /// The best placement so far. It is feasible, and never gets worse.
    pub fn best(&self) -> Option<&Arc<Placement>> {
        self.state.best.as_ref()
    }

    fn make_ordered_tasks(&mut self, index: usize) {
        while self.is_ordered() && self.trial.is_some() && self.make_task(index).is_some() {}
    }

    /// Asks the searches in turn.
    fn make_on_demand(&mut self) -> Option<u64> {
        let has_room = self.state.open.len() < self.width();
        if self.is_ordered() || !has_room || self.stop().is_some() {
            return None;
        }
        let active = self.active_searches();
        while self.state.schedules.len() < active {
            let holdings =
                Holdings { rounds: None, ..self.state.schedules[0].holdings(self.on_trial()) };
            let copy = planner::schedule(self.on_trial(), self.settings(), holdings);
            self.state.schedules.push(copy);
        }
        (0..active).find_map(|_| {
            self.turn = (self.turn + 1) % active;
            self.make_task(self.turn)
        })
    }

    /// The searches that were asked for, or more if those cannot use all threads. The further ones
    /// wait until the first has a draft to share, and rest when their threads leave.
    fn active_searches(&self) -> usize {
        let tiles = self.state.schedules[0].tiles().filter(|tiles| tiles.has_settled());
        let needed = tiles.map_or(1, |tiles| self.threads / tiles.most_threads(self.on_trial()));
        needed.min(most_searches(&self.instance) as usize).max(self.settings().searches as usize)
    }

    /// The tasks to keep under way. A few spare ones cover the time that results take to travel.
    fn width(&self) -> usize {
        self.threads + self.threads / THREADS_PER_SPARE_TASK
    }

    /// The goal's errands come before the schedule's steps.
    fn make_task(&mut self, search: usize) -> Option<u64> {
        let (selection, job, purpose) = match self.ask_goal(Pursuit::side_job) {
            Some((selection, job, errand)) => (selection, job, Purpose::Goal(errand)),
            None if !self.state.pursuit.is_ready() => return None,
            None => {
                let (schedule, mut context) = self.schedule(search);
                let (job, step) = schedule.propose(&mut context)?;
                (self.state.selection.clone(), job, Purpose::Schedule(step))
            }
        };
        let id = self.state.evaluations + self.state.open.len() as u64;
        let task = Arc::new(Task { id, seed: self.state.random.random(), selection, job });
        self.state.open.insert(id, Open { task, search, purpose, answer: Answer::Awaited });
        Some(id)
    }

    fn answer(&mut self, id: u64, answer: Answer) {
        if self.awaited(id).is_some() {
            self.state.open.entry(id).and_modify(|open| open.answer = answer);
            self.apply_answers();
        }
    }

    /// Lets results take effect. An ordered search stops at the first that is missing.
    fn apply_answers(&mut self) {
        while self.stop().is_none() {
            let looked_at = if self.is_ordered() { 1 } else { usize::MAX };
            let mut open = self.state.open.iter().take(looked_at);
            let id = open.find(|(_, open)| open.answer != Answer::Awaited).map(|(&id, _)| id);
            let Some(open) = id.and_then(|id| self.state.open.remove(&id)) else { return };
            self.apply(open);
            if !self.is_ordered() {
                self.give_up_overdue();
            }
        }
    }

    /// Sets aside the oldest task that may become overdue, if it has.
    fn give_up_overdue(&mut self) {
        let schedules = &self.state.schedules;
        let oldest = self.state.open.values_mut().find_map(|open| match open.purpose {
            Purpose::Schedule(step) => Some((schedules[open.search].is_overdue(step)?, open)),
            _ => None,
        });
        if let Some((true, open)) = oldest
            && open.answer == Answer::Awaited
        {
            open.answer = Answer::SetAside;
        }
    }

    fn apply(&mut self, Open { task, search, purpose, answer }: Open) {
        self.state.evaluations += 1;
        let (found, gain) = match answer {
            Answer::Given(found, gain) => (Some(found), gain),
            _ => (None, None),
        };
        let is_gain = gain.is_some_and(|gain| self.reach(&gain));
        let placement = found.as_ref().and_then(Found::placement);
        if let (Purpose::Schedule(step), Some(trial)) = (purpose, &self.trial) {
            placement.inspect(|placement| {
                _ = keep_better(&trial.instance, &mut self.state.lowest, placement)
            });
            let (schedule, mut context) = self.schedule(search);
            schedule.record(&mut context, &task, step, found.clone());
        }
        let errand = if let Purpose::Goal(errand) = purpose { Some(errand) } else { None };
        let report = Report { task: &task, errand, placement, is_gain };
        if let Some(turn) = self.ask_goal(|pursuit, scene| pursuit.review(scene, &report)) {
            self.begin_trial(turn);
            (0..self.state.schedules.len()).for_each(|index| self.make_ordered_tasks(index));
        }
        self.make_ordered_tasks(search);
    }

    /// Lets a placement of the instance take effect, and tells whether it is a gain.
    fn reach(&mut self, placement: &Arc<Placement>) -> bool {
        keep_better(&self.instance, &mut self.state.best, placement);
        let is_gain = keep_better(&self.instance, &mut self.state.reached, placement);
        if is_gain {
            self.goal_met = self.meets_goal();
        }
        is_gain
    }

    fn begin_trial(&mut self, (trial, holdings): Turn) {
        let state = &mut self.state;
        state.lowest = holdings.placements.first().cloned();
        let schedule = planner::schedule(&trial.instance, &state.settings, holdings);
        debug!(bodies = trial.bodies.len(), schedule = schedule.name(), "a trial begins");
        state.schedules = vec![schedule; state.settings.searches as usize];
        let steps =
            state.open.values_mut().filter(|open| matches!(open.purpose, Purpose::Schedule(_)));
        steps.for_each(|open| open.purpose = Purpose::Outdated);
        state.selection = trial.selection.clone();
        (self.metric, self.trial) = (Metric::new(&trial.instance), Some(trial));
    }

    /// The goal has nothing to say if no body can move.
    fn ask_goal<T>(
        &mut self,
        ask: impl FnOnce(&mut Pursuit, &mut Scene) -> Option<T>,
    ) -> Option<T> {
        let width = if self.is_ordered() { ORDERED_ERRANDS } else { self.width() };
        let (state, mut assembled) = (&mut self.state, None);
        let mut scene = Scene {
            width,
            assembled: &mut assembled,
            instance: &self.instance,
            metric: &self.whole_metric,
            trials: &self.trials,
            settings: &state.settings,
            random: &mut state.random,
            evaluations: state.evaluations,
            reached: state.reached.as_ref(),
            trial: self.trial.as_ref()?,
            schedule: &state.schedules[0],
            lowest: &mut state.lowest,
        };
        let answer = ask(&mut state.pursuit, &mut scene);
        assembled.inspect(|placement| _ = self.reach(placement));
        answer
    }

    fn schedule(&mut self, index: usize) -> (&mut Schedule, Context<'_>) {
        let threads = (!self.is_ordered()).then(|| self.width().div_ceil(self.active_searches()));
        // Copies of a draft are only a help, so the first has the most of the coordinator's time.
        let load = threads.map_or(0, |threads| if index == 0 { threads } else { 2 * self.width() });
        let clock = if self.is_ordered() { None } else { self.clock };
        let state = &mut self.state;
        let made = state.evaluations + state.open.len() as u64;
        let nearly_spent = |most: u64| made + tasks_kept_back(most, &state.settings) >= most;
        let context = Context {
            instance: self.trial.as_ref().map_or(&self.instance, |trial| &trial.instance),
            metric: &self.metric,
            threads,
            load,
            team: if threads.is_some() { self.team } else { 1 },
            clock,
            closing: self.winding_down || self.limits.evaluations.is_some_and(nearly_spent),
            settings: &state.settings,
            random: &mut state.random,
            lowest: state.lowest.as_ref(),
        };
        (&mut state.schedules[index], context)
    }
}

/// The placement of an instance in which no body can move.
fn only_fixed(instance: &Instance) -> Option<Arc<Placement>> {
    let container = instance.container();
    let size =
        if instance.goal() == Goal::Fill { container.ceiling(0.0) } else { container.least_size() };
    Placement::checked(instance, Draft::partial(size, instance.bodies().map(|object| object.at)))
        .ok()
        .map(Arc::new)
}
