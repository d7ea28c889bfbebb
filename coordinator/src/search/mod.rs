//! The global search, as a plain state machine: ask it for tasks, tell it results. It has no
//! socket, clock or thread of its own, so `solve` and `coordinator` drive the very same search.
//!
//! Under a limit on evaluations, and in the paper's method, the search is *ordered*: results take
//! effect in the order of their tasks, and new tasks are made only at those moments. The run then
//! does not depend on who computes what, or on when it arrives. Otherwise each result takes effect
//! as it comes, and a task is made when a thread is free, to suit the threads that there are.

mod claims;
mod context;
mod descents;
mod filling;
mod findings;
mod fines;
mod hybrid;
mod metric;
mod narrowing;
mod paper;
mod results;
mod settings;
mod stacker;
mod state;
mod steering;
mod strategy;
mod thinning;
mod tiering;

pub use context::Clock;
pub use findings::{Findings, Holdings, Rounds};
pub use settings::{Limits, Method, PaperSettings, Part, Settings, SettingsError};
pub use state::SearchState;

use context::Context;
use filling::Filling;
use metric::Metric;
use phipack_common::{
    Draft, Fit, Goal, Instance, Job, Object, Placement, Selection, Task, Trial, Trials, is_full,
    is_laden, lower_bound,
};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use settings::most_searches;
use state::{Answer, Open};
use std::collections::BTreeMap;
use std::sync::Arc;
use strategy::{Purpose, Strategy};
use thinning::Thinning;
use tiering::Tiering;

/// A size this close to the lower bound, as a share of it, has met it.
const BOUND_MET: f64 = 1e-8;
/// Fewer keep distant workers busier, but make tasks from staler knowledge.
const THREADS_PER_SPARE_TASK: usize = 8;

/// Why a search has no more tasks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The best size is the lower bound, so it is optimal.
    LowerBound,
    /// A fill has every body in.
    AllPlaced,
    /// A fill has as many bodies in as can be.
    Full,
    /// A fill has in all that was chosen for its `max_mass`.
    Laden,
    /// The best size is at or below the target.
    Target,
    /// The allowed number of tasks is done.
    Evaluations,
    /// The paper's method has met one of its stopping rules, and has optimised Γ.
    Converged,
}

/// How far a search has come. With several searches side by side, the round is the first one's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Progress {
    /// The tasks whose results have taken effect.
    pub evaluations: u64,
    /// The round of narrowing neighbourhoods, from 0.
    pub round: u64,
    /// ρ, the radius of the neighbourhoods.
    pub radius: f64,
    /// λ, the orderings drawn from each neighbourhood in this round.
    pub samples: u32,
}

/// The search of one run.
#[derive(Debug)]
pub struct Search {
    instance: Arc<Instance>,
    trials: Arc<Trials>,
    /// The bodies that are being worked on. There are none if no body can move.
    trial: Option<Arc<Trial>>,
    /// The metric of the trial's orderings, and that of the instance's own once stacks need it.
    metric: Metric,
    own_metric: Option<Metric>,
    lower_bound: f64,
    state: SearchState,
    limits: Limits,
    winding_down: bool,
    /// Every awaited task before this id has been handed out.
    handed_out: u64,
    threads: usize,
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
        let (trials, is_fill) = (Trials::new(instance.clone()), instance.goal() == Goal::Fill);
        let trial = trials.get(&Selection::default());
        let best = best.or_else(|| trial.is_none().then(|| only_fixed(&instance))?);
        let given = trial.as_ref().zip(best.as_ref()).filter(|_| !is_fill);
        let lowest = given.and_then(|(trial, best)| trial.inward_placement(best)).map(Arc::new);
        let fresh =
            Holdings { placements: lowest.iter().cloned().collect(), ..Holdings::default() };
        searches.resize(settings.searches as usize, fresh);
        let inner = trial.as_ref().map_or(&instance, |trial| &trial.instance);
        let strategy = |holdings| Strategy::new(inner, &settings, holdings);
        let scatters = settings.scatters(&instance);
        let has_tiers =
            settings.method == Method::Hybrid && !scatters && Tiering::suits(&instance, inner);
        let state = SearchState {
            random: Xoshiro256PlusPlus::seed_from_u64(settings.seed ^ evaluations.rotate_left(32)),
            searches: searches.into_iter().map(strategy).collect(),
            settings,
            open: BTreeMap::new(),
            evaluations,
            selection: Selection::default(),
            filling: (is_fill && !scatters).then(Filling::new),
            thinning: (is_fill && scatters).then(Thinning::new),
            tiering: has_tiers.then(Tiering::default),
            stacker: None,
            fines: None,
            laid: None,
            lowest,
            reached: best.clone(),
            best,
        };
        let mut search = Self::restored(instance, state, limits);
        search.begin_stacking();
        search.begin_without_fines();
        search.thin();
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
            own_metric: None,
            trials,
            trial,
            lower_bound: lower_bound(&instance),
            handed_out: 0,
            threads: 1,
            clock: None,
            turn: 0,
            winding_down: false,
            instance,
            state,
            limits,
        }
    }

    fn under_way(mut self) -> Self {
        (0..self.state.searches.len()).for_each(|index| self.make_ordered_tasks(index));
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

    /// Tells the search the time, so that it can bring its work to an end by the limit. An ordered
    /// search takes no notice, except that the paper's method turns to optimising Γ.
    pub fn set_clock(&mut self, clock: Clock) {
        self.clock = Some(clock);
        let is_late = clock.seconds >= paper::WIND_DOWN_SHARE * clock.limit;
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

    /// A height, length or scale that no feasible placement of all bodies is below.
    pub fn lower_bound(&self) -> f64 {
        self.lower_bound / self.instance.container().gauge()
    }

    /// Why the search has stopped, if it has.
    pub fn stop(&self) -> Option<Stop> {
        let (instance, reached) = (&self.instance, self.state.reached.as_ref());
        let is_fill = instance.goal() == Goal::Fill;
        let size = reached.filter(|_| !is_fill).map_or(f64::INFINITY, |reached| reached.size);
        if let Some(full) = reached.filter(|reached| is_fill && is_full(instance, reached)) {
            let has_fillers = instance.objects().iter().any(|object: &Object| object.is_filler);
            Some(if !has_fillers && Fit::of(instance, full) == Fit::Yes {
                Stop::AllPlaced
            } else {
                Stop::Full
            })
        } else if reached.is_some_and(|reached| is_fill && is_laden(instance, reached)) {
            Some(Stop::Laden)
        } else if size <= self.lower_bound * (1.0 + BOUND_MET) || self.trial.is_none() {
            Some(Stop::LowerBound)
        } else if self
            .limits
            .target
            .is_some_and(|target| size / instance.container().gauge() <= target)
        {
            Some(Stop::Target)
        } else if self.limits.evaluations.is_some_and(|most| self.state.evaluations >= most) {
            Some(Stop::Evaluations)
        } else {
            (self.is_ordered() && self.state.open.is_empty()).then_some(Stop::Converged)
        }
    }

    /// How far the search has come.
    pub fn progress(&self) -> Progress {
        let narrowing = self.state.searches[0].narrowing();
        Progress {
            evaluations: self.state.evaluations,
            round: narrowing.map_or(0, |own| own.round()),
            radius: narrowing.map_or(0.0, |own| own.radius(&self.metric)),
            samples: narrowing.map_or(0, |own| own.samples()),
        }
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
        while self.state.searches.len() < active {
            let holdings = Holdings { rounds: None, ..self.state.searches[0].holdings() };
            self.state.searches.push(Strategy::new(
                self.on_trial(),
                &self.state.settings,
                holdings,
            ));
        }
        (0..active).find_map(|_| {
            self.turn = (self.turn + 1) % active;
            self.make_task(self.turn)
        })
    }

    /// The searches that were asked for, or more if those cannot use all threads. The further ones
    /// wait until the first has a draft to share, and rest when their threads leave.
    fn active_searches(&self) -> usize {
        let (asked, first) = (self.settings().searches as usize, &self.state.searches[0]);
        let needed = self.threads.div_ceil(first.most_threads(self.on_trial()));
        let allowed = if first.has_settled() { most_searches(&self.instance) as usize } else { 1 };
        needed.min(allowed).max(asked)
    }

    /// The tasks to keep under way. A few spare ones cover the time that results take to travel.
    fn width(&self) -> usize {
        self.threads + self.threads / THREADS_PER_SPARE_TASK
    }

    fn make_task(&mut self, index: usize) -> Option<u64> {
        if let Some((selection, job)) = self.side_job() {
            return Some(self.open(index, selection, job, None));
        }
        if self.state.filling.as_ref().is_some_and(|filling| !filling.has_begun()) {
            return None;
        }
        let (strategy, mut context) = self.strategy(index);
        let (job, purpose) = strategy.propose(&mut context)?;
        Some(self.open(index, self.state.selection.clone(), job, Some(purpose)))
    }

    fn open(
        &mut self,
        search: usize,
        selection: Selection,
        job: Job,
        purpose: Option<Purpose>,
    ) -> u64 {
        let id = self.state.evaluations + self.state.open.len() as u64;
        let task = Arc::new(Task { id, seed: self.state.random.random(), selection, job });
        self.state
            .open
            .insert(id, Open { task, search: search as u32, purpose, answer: Answer::Awaited });
        id
    }

    fn strategy(&mut self, index: usize) -> (&mut Strategy, Context<'_>) {
        let threads = (!self.is_ordered()).then(|| self.width().div_ceil(self.active_searches()));
        let clock = self.clock.filter(|_| !self.is_ordered());
        let state = &mut self.state;
        let made = state.evaluations + state.open.len() as u64;
        let nearly_spent = |most: u64| made + paper::tasks_kept_back(most, &state.settings) >= most;
        let context = Context {
            instance: self.trial.as_ref().map_or(&self.instance, |trial| &trial.instance),
            metric: &self.metric,
            threads,
            clock,
            closing: self.winding_down || self.limits.evaluations.is_some_and(nearly_spent),
            settings: &state.settings,
            random: &mut state.random,
            lowest: state.lowest.as_ref(),
        };
        (&mut state.searches[index], context)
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
