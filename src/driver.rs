//! Drives a run on this machine's cores. Each thread takes a task, computes it, verifies it and
//! hands it in by itself, so none waits for the thread that keeps the clock.

use phipack_common::{Placement, Task, Trials, Verified};
use phipack_coordinator::run::{Ending, Run, Status};
use phipack_formats::Summary;
use phipack_worker::Solver;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use thiserror::Error;

/// How long a search takes when neither time nor tasks are limited.
pub const DEFAULT_TIME: Duration = Duration::from_secs(30);
/// More threads than any machine has cores, and few enough to start.
pub const MOST_THREADS: usize = 4096;
/// How often the clock and the interruption are looked at.
const TICK: Duration = Duration::from_millis(50);
/// How long stopped tasks have to hand in what they have. Writing the files comes on top.
const GRACE: Duration = Duration::from_millis(500);
const TAKEN_AT_CLOSE: &str = "only `close` takes the run, and it is called once and last";

#[derive(Debug, Error)]
#[error("cannot start the threads: {0}")]
pub struct DriverError(#[from] rayon::ThreadPoolBuildError);

/// The cores that this process may use.
pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from).min(MOST_THREADS)
}

/// A new best placement, and how it was found.
pub struct Gain {
    pub placement: Arc<Placement>,
    pub record: Summary,
}

struct Shared {
    trials: Arc<Trials>,
    solver: Solver,
    state: Mutex<State>,
    /// Wakes the threads that found no task.
    work: Condvar,
    /// Wakes the thread that keeps the clock.
    attention: Condvar,
    threads: usize,
    stop: AtomicBool,
}

struct State {
    /// Taken away at the end, so that a task that is still under way has nowhere to go.
    run: Option<Run>,
    ending: Option<Ending>,
    /// The threads that tasks have taken. A team's task takes several.
    under_way: usize,
}

/// Computes until the run ends or `interrupted` is set. `watch` is called several times a second,
/// with the best placement if that has changed since the last call.
pub fn drive(
    mut run: Run,
    threads: usize,
    interrupted: &AtomicBool,
    watch: impl FnMut(&Status, Option<Gain>),
) -> Result<(Run, Ending), DriverError> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads);
    let pool = pool.thread_name(|index| format!("solver-{index}")).build()?;
    run.set_machines(std::iter::once(threads));
    run.tick();
    let ending = run.ending();
    let shared = Arc::new(Shared {
        solver: Solver::new(run.instance().clone()),
        trials: run.search().trials().clone(),
        state: Mutex::new(State { run: Some(run), ending, under_way: 0 }),
        threads,
        work: Condvar::new(),
        attention: Condvar::new(),
        stop: AtomicBool::new(ending.is_some()),
    });
    let theirs = shared.clone();
    pool.spawn_broadcast(move |_| theirs.compute());
    let ending = shared.keep_time(interrupted, watch);
    Ok((shared.close(ending), ending))
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn nap<'a>(&self, state: MutexGuard<'a, State>) -> MutexGuard<'a, State> {
        self.attention.wait_timeout(state, TICK).unwrap_or_else(PoisonError::into_inner).0
    }

    /// Waits for the run's end.
    fn keep_time(
        &self,
        interrupted: &AtomicBool,
        mut watch: impl FnMut(&Status, Option<Gain>),
    ) -> Ending {
        let mut told: Option<Arc<Placement>> = None;
        loop {
            let mut state = self.nap(self.lock());
            let run = state.run.as_mut().expect(TAKEN_AT_CLOSE);
            run.tick();
            let status = run.status();
            let is_new = |best: &&Arc<_>| told.as_ref().is_none_or(|told| !Arc::ptr_eq(told, best));
            let gain = run.best().filter(is_new).cloned();
            told = gain.clone().or(told);
            let gain = gain.map(|placement| Gain { placement, record: run.record(None) });
            let interruption = interrupted.load(Ordering::Relaxed).then_some(Ending::Interrupted);
            state.ending = status.ending.or(interruption);
            if let Some(ending) = state.ending {
                return ending;
            }
            self.work.notify_all();
            // A terminal that is slow or held must not hold up the threads.
            drop(state);
            watch(&status, gain);
        }
    }

    /// Stops the tasks, gives them a moment to hand in what they have, and takes the run back.
    fn close(&self, ending: Ending) -> Run {
        self.stop.store(true, Ordering::Relaxed);
        let stopped = Instant::now();
        let mut state = self.lock();
        while ending.is_abrupt() && state.under_way > 0 && stopped.elapsed() < GRACE {
            state = self.nap(state);
        }
        self.work.notify_all();
        state.run.take().expect(TAKEN_AT_CLOSE)
    }

    fn compute(&self) {
        while let Some(task) = self.next_task() {
            let attempt = catch_unwind(AssertUnwindSafe(|| self.attempt(&task)));
            let attempt = attempt.unwrap_or_else(|_| Err("it panicked".into()));
            if let Err(error) = &attempt {
                tracing::warn!(task = task.id, "a task is set aside: {error}");
            }
            self.hand_in(&task, attempt.map_err(|error| error.to_string()));
        }
    }

    fn next_task(&self) -> Option<Arc<Task>> {
        let mut state = self.lock();
        loop {
            let has_room = state.ending.is_none() && state.under_way < self.threads;
            let run = state.run.as_mut()?;
            if has_room && let Some(task) = run.update(|search| search.next_task()) {
                state.under_way += task.job.threads();
                // One result may have freed many tasks, so each thread that finds one wakes another.
                self.work.notify_one();
                return Some(task);
            }
            state = self.work.wait(state).unwrap_or_else(PoisonError::into_inner);
        }
    }

    /// A task's verified result, and whether the task ran to its end.
    fn attempt(&self, task: &Task) -> Result<(Verified, bool), Box<dyn std::error::Error>> {
        let attempt = self.solver.run(task, &self.stop)?;
        Ok((Verified::new(&self.trials, task, attempt.outcome)?, attempt.complete))
    }

    fn hand_in(&self, task: &Task, result: Result<(Verified, bool), String>) {
        let mut state = self.lock();
        state.under_way -= task.job.threads();
        let over = state.ending.is_some();
        let Some(run) = &mut state.run else { return };
        match result {
            Ok((verified, true)) => run.submit(verified),
            Ok((verified, false)) => run.update(|search| search.offer(&verified)),
            Err(reason) => run.set_aside(task.id, reason),
        }
        if over || run.ending().is_some() {
            self.attention.notify_one();
        }
    }
}
