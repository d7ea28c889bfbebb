//! The global search, as a plain state machine: ask it for tasks, tell it results. It knows no
//! socket, clock or thread, so `solve` and `coordinator` drive the very same search.
//!
//! Results take effect in the order of their tasks, and new tasks are made only at those moments.
//! So the run does not depend on who computes what, or on when it arrives.

mod context;
mod findings;
mod hybrid;
mod metric;
mod narrowing;
mod paper;
mod settings;
mod strategy;

pub use findings::{Findings, Holdings, Rounds};
pub use settings::{Limits, Method, PaperSettings, Part, Settings, SettingsError};
pub use strategy::searches_for;

use context::{Context, keep_lower};
use metric::Metric;
use phipack_common::{Found, Instance, Job, Placement, Task, Verified, lower_bound};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde::{Deserialize, Serialize};
use std::collections::VecDeque;
use std::sync::Arc;
use strategy::{Purpose, Strategy};

/// A height this close to the lower bound, as a share of it, has met it.
const BOUND_MET: f64 = 1e-8;

/// Why a search has no more tasks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The best height is the lower bound, so it is optimal.
    LowerBound,
    /// The best height is at or below the target.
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

/// Everything that a search needs to carry on. Placements are shared, so a clone is cheap.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SearchState {
    settings: Settings,
    random: Xoshiro256PlusPlus,
    searches: Vec<Strategy>,
    /// The tasks that have not taken effect, in order. The first has the id `evaluations`.
    open: VecDeque<Open>,
    evaluations: u64,
    /// The lowest placement that has taken effect. Only this one steers the search.
    lowest: Option<Arc<Placement>>,
    /// The lowest placement of all, which may have come early or from a task that was stopped.
    best: Option<Arc<Placement>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Open {
    task: Arc<Task>,
    search: u32,
    purpose: Purpose,
    answer: Answer,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Answer {
    Awaited,
    Given(Found),
    SetAside,
}

impl SearchState {
    /// Raise this when a change gives a stored state another meaning. A state of another layout,
    /// or of another release, is passed over for the [`Findings`] beside it.
    pub const LAYOUT: u32 = 1;

    /// The settings that the run began with.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// What another release would need to carry on.
    pub fn findings(&self, instance: &Instance) -> Findings {
        let mut searches: Vec<Holdings> = self.searches.iter().map(Strategy::holdings).collect();
        let mut best = self.best.clone();
        for open in &self.open {
            if let Answer::Given(Found::Placement(placement)) = &open.answer {
                keep_lower(&mut best, placement);
            }
            if let Job::Descend { start, .. } = &open.task.job {
                let start = Placement::checked(instance, (**start).clone()).map(Arc::new);
                searches[open.search as usize].placements.extend(start);
            }
        }
        Findings { evaluations: self.evaluations, best, searches }
    }
}

/// The search of one run.
#[derive(Debug)]
pub struct Search {
    instance: Arc<Instance>,
    metric: Metric,
    lower_bound: f64,
    state: SearchState,
    limits: Limits,
    winding_down: bool,
    /// Every awaited task before this id has been handed out.
    handed_out: u64,
}

impl Search {
    /// Begins a search. A `start` must be feasible, and the search never ends above it.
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
        let fresh = Holdings { placements: best.iter().cloned().collect(), ..Holdings::default() };
        searches.resize(settings.searches as usize, fresh);
        let strategy = |holdings| Strategy::new(&instance, &settings, holdings);
        let state = SearchState {
            random: Xoshiro256PlusPlus::seed_from_u64(settings.seed ^ evaluations.rotate_left(32)),
            searches: searches.into_iter().map(strategy).collect(),
            settings,
            open: VecDeque::new(),
            evaluations,
            lowest: best.clone(),
            best,
        };
        Ok(Self::restore(instance, state, limits))
    }

    /// Carries on from a state of the same instance, perhaps with other limits. Every task that
    /// was still awaited is handed out again.
    pub fn restore(instance: Arc<Instance>, state: SearchState, limits: Limits) -> Self {
        let mut search = Self {
            metric: Metric::new(&instance),
            lower_bound: lower_bound(&instance),
            handed_out: state.evaluations,
            winding_down: false,
            instance,
            state,
            limits,
        };
        (0..search.state.searches.len()).for_each(|index| search.make_tasks(index));
        search.apply_answers();
        search
    }

    /// What a checkpoint must keep.
    pub fn state(&self) -> &SearchState {
        &self.state
    }

    /// The settings that the run began with.
    pub fn settings(&self) -> &Settings {
        &self.state.settings
    }

    /// The next task that has not been handed out. `None` means that the search has stopped, or
    /// that it must have results first.
    pub fn next_task(&mut self) -> Option<Arc<Task>> {
        let made = self.state.evaluations + self.state.open.len() as u64;
        let id = (self.handed_out.max(self.state.evaluations)..made)
            .find(|&id| self.awaited(id).is_some())?;
        self.handed_out = id + 1;
        self.awaited(id).cloned()
    }

    /// The task with this id, if the search still wants its result.
    pub fn awaited(&self, id: u64) -> Option<&Arc<Task>> {
        let open =
            self.state.open.get(usize::try_from(id.checked_sub(self.state.evaluations)?).ok()?)?;
        let allowed = self.limits.evaluations.is_none_or(|most| id < most) && self.stop().is_none();
        (allowed && open.answer == Answer::Awaited).then_some(&open.task)
    }

    /// Takes the result of a task that ran to its end. A late or repeated one changes nothing.
    pub fn submit(&mut self, result: Verified) {
        self.answer(result.task(), Answer::Given(result.found().clone()));
    }

    /// Goes on without the result of a task that cannot be computed.
    pub fn set_aside(&mut self, id: u64) {
        self.answer(id, Answer::SetAside);
    }

    /// Takes what a task had when it was stopped. It may become the best placement, but it does
    /// not steer the search, and the task is still awaited.
    pub fn offer(&mut self, partial: &Verified) {
        if let Found::Placement(placement) = partial.found() {
            keep_lower(&mut self.state.best, placement);
        }
    }

    /// Lets results that wait for an earlier task count toward the best placement. Call it when
    /// the run ends on the clock or on a signal.
    pub fn offer_waiting_results(&mut self) {
        for open in &self.state.open {
            if let Answer::Given(Found::Placement(placement)) = &open.answer {
                keep_lower(&mut self.state.best, placement);
            }
        }
    }

    /// After what share of a time limit the driver should call [`wind_down`](Self::wind_down).
    pub fn wind_down_share(&self) -> Option<f64> {
        (self.settings().method == Method::Paper).then_some(paper::WIND_DOWN_SHARE)
    }

    /// Tells the search that time is running out: the paper's method then turns to optimising Γ.
    pub fn wind_down(&mut self) {
        if self.wind_down_share().is_none() || self.state.lowest.is_none() || self.winding_down {
            return;
        }
        self.winding_down = true;
        for open in &mut self.state.open {
            if open.answer == Answer::Awaited && matches!(open.task.job, Job::Voxel { .. }) {
                open.answer = Answer::SetAside;
            }
        }
        self.apply_answers();
    }

    /// The lowest placement so far. It is feasible, and its height never rises.
    pub fn best(&self) -> Option<&Arc<Placement>> {
        self.state.best.as_ref()
    }

    /// A height that no feasible placement is below.
    pub fn lower_bound(&self) -> f64 {
        self.lower_bound
    }

    /// Why the search has stopped, if it has.
    pub fn stop(&self) -> Option<Stop> {
        let height = self.state.lowest.as_ref().map_or(f64::INFINITY, |lowest| lowest.height);
        if height <= self.lower_bound * (1.0 + BOUND_MET) {
            Some(Stop::LowerBound)
        } else if self.limits.target.is_some_and(|target| height <= target) {
            Some(Stop::Target)
        } else if self.limits.evaluations.is_some_and(|most| self.state.evaluations >= most) {
            Some(Stop::Evaluations)
        } else {
            self.state.open.is_empty().then_some(Stop::Converged)
        }
    }

    /// How far the search has come.
    pub fn progress(&self) -> Progress {
        let narrowing = self.state.searches[0].narrowing();
        Progress {
            evaluations: self.state.evaluations,
            round: narrowing.round(),
            radius: narrowing.radius(&self.metric),
            samples: narrowing.samples(),
        }
    }

    fn answer(&mut self, id: u64, answer: Answer) {
        if self.awaited(id).is_some() {
            self.state.open[(id - self.state.evaluations) as usize].answer = answer;
            self.apply_answers();
        }
    }

    /// Lets results take effect, in order, until the next one is missing.
    fn apply_answers(&mut self) {
        while self.stop().is_none() && self.state.open[0].answer != Answer::Awaited {
            let Some(open) = self.state.open.pop_front() else { return };
            self.state.evaluations += 1;
            let found = match open.answer {
                Answer::Given(found) => Some(found),
                _ => None,
            };
            if let Some(Found::Placement(placement)) = &found {
                keep_lower(&mut self.state.lowest, placement);
                keep_lower(&mut self.state.best, placement);
            }
            let (strategy, mut context) = self.strategy(open.search as usize);
            strategy.record(&mut context, &open.task, open.purpose, found);
            self.make_tasks(open.search as usize);
        }
    }

    fn make_tasks(&mut self, index: usize) {
        loop {
            let (strategy, mut context) = self.strategy(index);
            let Some((job, purpose)) = strategy.propose(&mut context) else { return };
            let id = self.state.evaluations + self.state.open.len() as u64;
            let task = Arc::new(Task { id, seed: self.state.random.random(), job });
            self.state.open.push_back(Open {
                task,
                search: index as u32,
                purpose,
                answer: Answer::Awaited,
            });
        }
    }

    fn strategy(&mut self, index: usize) -> (&mut Strategy, Context<'_>) {
        let state = &mut self.state;
        let made = state.evaluations + state.open.len() as u64;
        let nearly_spent = |most: u64| made + paper::tasks_kept_back(most, &state.settings) >= most;
        let context = Context {
            instance: &self.instance,
            metric: &self.metric,
            closing: self.winding_down || self.limits.evaluations.is_some_and(nearly_spent),
            settings: &state.settings,
            random: &mut state.random,
            lowest: state.lowest.as_ref(),
        };
        (&mut state.searches[index], context)
    }
}
