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
/// Bodies that must stand may have no placement at all, so a run waits only this long for its first.
const STANDING_GRACE: Duration = Duration::from_secs(1);
/// After this many failed tasks in a row, more of them would fail too.
const MOST_FAILURES: u32 = 100;

#[derive(Debug, Error)]
pub enum DriverError {
    #[error("cannot start the threads: {0}")]
    Threads(#[from] rayon::ThreadPoolBuildError),
    #[error("{MOST_FAILURES} tasks in a row have failed, which is a fault in phipack")]
    Failing,
}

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
    stop: AtomicBool,
}

struct State {
    /// Taken away at the end, so that a task that is still under way has nowhere to go.
    run: Option<Run>,
    ending: Option<Ending>,
    under_way: usize,
    failures: u32,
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
    run.set_threads(threads);
    run.tick();
    let ending = run.ending();
    let shared = Arc::new(Shared {
        solver: Solver::new(run.instance().clone()),
        trials: run.search().trials().clone(),
        state: Mutex::new(State { run: Some(run), ending, under_way: 0, failures: 0 }),
        work: Condvar::new(),
        attention: Condvar::new(),
        stop: AtomicBool::new(ending.is_some()),
    });
    let theirs = shared.clone();
    pool.spawn_broadcast(move |_| theirs.compute());
    let ending = shared.keep_time(interrupted, watch);
    shared.close(ending).ok_or(DriverError::Failing)
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn nap<'a>(&self, state: MutexGuard<'a, State>) -> MutexGuard<'a, State> {
        self.attention.wait_timeout(state, TICK).unwrap_or_else(PoisonError::into_inner).0
    }

    /// Waits for the run's end. There is none if its tasks keep failing.
    fn keep_time(
        &self,
        interrupted: &AtomicBool,
        mut watch: impl FnMut(&Status, Option<Gain>),
    ) -> Option<Ending> {
        let mut told: Option<Arc<Placement>> = None;
        loop {
            let mut state = self.nap(self.lock());
            if state.failures >= MOST_FAILURES {
                return None;
            }
            let run = state.run.as_mut()?;
            run.tick();
            let status = run.status();
            let is_new = |best: &&Arc<_>| told.as_ref().is_none_or(|told| !Arc::ptr_eq(told, best));
            let gain = run.best().filter(is_new).cloned();
            told = gain.clone().or(told);
            let gain = gain.map(|placement| Gain { placement, record: run.record(None) });
            let interruption = interrupted.load(Ordering::Relaxed).then_some(Ending::Interrupted);
            state.ending = status.ending.or(interruption);
            if state.ending.is_some() {
                return state.ending;
            }
            self.work.notify_all();
            // A terminal that is slow or held must not hold up the threads.
            drop(state);
            watch(&status, gain);
        }
    }

    /// Stops the tasks, gives them a moment to hand in what they have, and takes the run back.
    fn close(&self, ending: Option<Ending>) -> Option<(Run, Ending)> {
        self.stop.store(true, Ordering::Relaxed);
        let stopped = Instant::now();
        let mut state = self.lock();
        let may_have_none = self.trials.instance().is_standing();
        while ending.is_some_and(Ending::is_abrupt)
            && !(may_have_none && stopped.elapsed() > STANDING_GRACE)
            && state.failures < MOST_FAILURES
            && (state.lacks_placement() || state.under_way > 0 && stopped.elapsed() < GRACE)
        {
            state = self.nap(state);
        }
        let run = state.run.take();
        self.work.notify_all();
        drop(state);
        run.zip(ending)
    }

    fn compute(&self) {
        while let Some(task) = self.next_task() {
            let attempt = catch_unwind(AssertUnwindSafe(|| self.attempt(&task)));
            let attempt = attempt.unwrap_or_else(|_| Err("it panicked".into()));
            if let Err(error) = &attempt {
                tracing::warn!(task = task.id, "a task is set aside: {error}");
            }
            self.hand_in(&task, attempt.ok());
        }
    }

    fn next_task(&self) -> Option<Arc<Task>> {
        let mut state = self.lock();
        loop {
            // Even a run with no time at all owes a placement, which a stopped task soon gives.
            let wanted = state.ending.is_none() || state.under_way == 0 && state.lacks_placement();
            let run = state.run.as_mut()?;
            if wanted && let Some(task) = run.update(|search| search.next_task()) {
                state.under_way += 1;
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

    fn hand_in(&self, task: &Task, result: Option<(Verified, bool)>) {
        let mut state = self.lock();
        state.under_way -= 1;
        state.failures = if result.is_some() { 0 } else { state.failures + 1 };
        let over = state.ending.is_some();
        let Some(run) = &mut state.run else { return };
        run.update(|search| match result {
            Some((verified, true)) => search.submit(verified),
            Some((verified, false)) => search.offer(&verified),
            None => search.set_aside(task.id),
        });
        if over || run.ending().is_some() {
            self.attention.notify_one();
        }
    }
}

impl State {
    fn lacks_placement(&self) -> bool {
        self.run.as_ref().is_some_and(|run| run.best().is_none())
    }
}
