//! Drives a search as a run does, but with a clock that only the tasks' steps move. Every simulation
//! requires that no task fails, and that the best placement is feasible and never gets worse.

use phipack_common::{Instance, Job, Placement, Task, Verified, is_better, is_feasible};
use phipack_coordinator::search::{Clock, Limits, Method, Search, Settings, Stop};
use phipack_worker::{Solver, stopgap};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use std::cell::Cell;
use std::collections::VecDeque;
use std::sync::Arc;

const STEPS_PER_SECOND: f64 = 1e8;
/// What a task costs beside its recipe, in all and for each body. A tile costs only this share of that.
const TASK_STEPS: f64 = 1e6;
const BODY_STEPS: f64 = 1e4;
const TILE_SHARE: f64 = 0.02;
/// The clock is read at least this many times before the limit.
const TICKS: f64 = 50.0;
/// A search that has no task for a free thread before this share of its time has stalled.
const BUSY_SHARE: f64 = 0.5;

/// The threads that compute.
#[derive(Clone, Copy, Debug)]
pub enum Fleet {
    Steady(usize),
    /// Up to this many come and go, and at times there is none.
    Changing(usize),
}

/// How a simulated run came out.
pub struct Ended {
    pub best: Option<Placement>,
    pub stop: Option<Stop>,
    /// Whether the best placement is the search's, and no stopgap.
    pub has_searched: bool,
}

pub struct Simulation {
    instance: Arc<Instance>,
    search: Search,
    solver: Solver,
    random: Xoshiro256PlusPlus,
    clock: Clock,
    /// The tasks under way, each with the time at which it is done.
    running: Vec<(f64, Arc<Task>)>,
    /// The tasks whose threads have left.
    orphans: VecDeque<Arc<Task>>,
    best: Option<Arc<Placement>>,
}

impl Simulation {
    pub fn new(instance: &Arc<Instance>, method: Method, seed: u64, limit: f64) -> Self {
        let settings = Settings { method, seed, ..Settings::default() };
        Self {
            search: Search::new(instance.clone(), settings, Limits::default(), None).unwrap(),
            solver: Solver::new(instance.clone()),
            instance: instance.clone(),
            random: Xoshiro256PlusPlus::seed_from_u64(seed),
            clock: Clock { seconds: 0.0, limit },
            running: Vec::new(),
            orphans: VecDeque::new(),
            best: None,
        }
    }

    /// Computes until this time, or until the search stops by itself.
    pub fn run_until(&mut self, end: f64, fleet: Fleet) {
        let (Fleet::Steady(mut threads) | Fleet::Changing(mut threads)) = fleet;
        while self.clock.seconds < end && self.search.stop().is_none() {
            if let Fleet::Changing(most) = fleet
                && self.random.random_bool(0.1)
            {
                threads = self.random.random_range(0..=most);
            }
            self.search.set_threads(threads);
            self.search.set_clock(self.clock);
            self.share_out(threads);
            let tick = self.clock.seconds + self.clock.limit / TICKS;
            let next = self.running.iter().map(|&(done, _)| done).fold(tick, f64::min);
            self.clock.seconds = next.min(end);
            self.search.set_clock(self.clock);
            self.take_results();
        }
    }

    /// Stops each task under way at a moment of its own, and takes what it has.
    pub fn interrupt(&mut self) {
        for (_, task) in std::mem::take(&mut self.running) {
            let looks = Cell::new((1u32 << self.random.random_range(0..10)) - 1);
            let stopped = || looks.replace(looks.get().saturating_sub(1)) == 0;
            self.compute(&task, &stopped);
        }
        self.search.offer_waiting_results();
        self.watch_best();
    }

    /// Carries on from the search's state, as from a checkpoint.
    pub fn resume(&mut self) {
        let state = self.search.state().clone();
        self.search = Search::restore(self.instance.clone(), state, Limits::default());
        self.running.clear();
        self.orphans.clear();
        self.watch_best();
    }

    /// Ends the run where it is.
    pub fn end(mut self) -> Ended {
        let stop = self.search.stop();
        self.interrupt();
        let found = self.best.as_deref().cloned();
        let has_searched = found.is_some();
        let best = found.or_else(|| stopgap(&self.instance, &|| false));
        assert!(best.iter().all(|best| is_feasible(&self.instance, best)));
        Ended { best, stop, has_searched }
    }

    fn share_out(&mut self, threads: usize) {
        self.running.retain(|(_, task)| self.search.awaited(task.id).is_some());
        while self.running.len() > threads {
            let leaver = self.random.random_range(0..self.running.len());
            self.orphans.push_back(self.running.swap_remove(leaver).1);
        }
        self.orphans.retain(|task| self.search.awaited(task.id).is_some());
        while self.running.len() < threads
            && let Some(task) = self.orphans.pop_front().or_else(|| self.search.next_task())
        {
            let slowness = self.random.random_range(0.7..1.5);
            let seconds = slowness * self.steps(&task) / STEPS_PER_SECOND;
            self.running.push((self.clock.seconds + seconds, task));
        }
        let is_idle = threads > 0 && self.running.is_empty() && self.search.stop().is_none();
        let is_needed = self.best.is_none() || self.clock.seconds < BUSY_SHARE * self.clock.limit;
        assert!(!(is_idle && is_needed), "the search has stalled at {:?}", self.clock);
    }

    fn steps(&self, task: &Task) -> f64 {
        let overhead = |bodies: usize| TASK_STEPS + BODY_STEPS * bodies as f64;
        task.job.steps() as f64
            + match &task.job {
                Job::Rework { region, .. } => TILE_SHARE * overhead(region.bodies.len()),
                _ => overhead(self.search.on_trial().body_count()),
            }
    }

    fn take_results(&mut self) {
        let now = self.clock.seconds;
        let done: Vec<_> = self.running.extract_if(.., |(done, _)| *done <= now).collect();
        for (_, task) in done {
            self.compute(&task, &|| false);
        }
    }

    fn compute(&mut self, task: &Task, stopped: &dyn Fn() -> bool) {
        let attempt = self.solver.run_until(task, stopped).unwrap();
        let verified = Verified::new(self.search.trials(), task, attempt.outcome);
        let verified = verified.unwrap_or_else(|rejection| {
            let job = format!("{:?}", task.job);
            panic!("{rejection}; complete: {}; {job:.300}", attempt.complete)
        });
        if attempt.complete {
            self.search.submit(verified);
        } else {
            self.search.offer(&verified);
        }
        self.watch_best();
    }

    fn watch_best(&mut self) {
        let best = self.search.best().cloned();
        if best == self.best {
            return;
        }
        let best = best.expect("the best placement was lost");
        assert!(is_feasible(&self.instance, &best));
        let is_worse = |before: Arc<Placement>| is_better(&self.instance, &before, Some(&best));
        assert!(!self.best.take().is_some_and(is_worse), "the best placement got worse");
        self.best = Some(best);
    }
}
