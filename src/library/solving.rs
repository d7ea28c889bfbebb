//! The library's way to the search that `phipack solve` runs.

use super::{Error, Instance, Solution};
use crate::driver;
use phipack_common::{Draft, Goal, Placement};
use phipack_coordinator::run::{Budget, Choices, Request, Run, RunError};
use std::collections::HashMap;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// How to search. With no limit on time or evaluations, a search takes 30 seconds.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    budget: Budget,
    choices: Choices,
    threads: usize,
    out: Option<PathBuf>,
    /// The name and the position of each body of a start, and its size.
    start: Option<(HashMap<String, [f64; 3]>, f64)>,
}

/// Where a search stands.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The time so far, over all resumptions.
    pub seconds: f64,
    /// The tasks that are done.
    pub evaluations: u64,
    /// The height, length or scale of the best placement, or a fill's value, once there is one.
    pub best: Option<f64>,
}

impl Options {
    /// The defaults of `phipack solve`, but with no folder.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops after this long.
    pub fn time(mut self, time: Duration) -> Self {
        self.budget.time = Some(time);
        self
    }

    /// Stops after this many tasks, and at least one. The solution then depends only on the
    /// instance and the seed.
    pub fn evaluations(mut self, evaluations: u64) -> Self {
        self.budget.evaluations = Some(evaluations.max(1));
        self
    }

    /// Stops on reaching this height, or the length or scale where that is minimised.
    pub fn target(mut self, height: f64) -> Self {
        self.budget.target = height.is_finite().then_some(height);
        self
    }

    /// Sets the random seed.
    pub fn seed(mut self, seed: u64) -> Self {
        self.choices.seed = Some(seed);
        self
    }

    /// Computes on this many threads. Zero, the default, is one for each core.
    pub fn threads(mut self, threads: usize) -> Self {
        self.threads = threads.min(driver::MOST_THREADS);
        self
    }

    /// Begins from an earlier solution, and never ends worse than a feasible one. Bodies are matched by
    /// their names, so it may be a solution of another instance: those that it lacks are put in.
    pub fn start(mut self, solution: &Solution) -> Self {
        self.start = Some((solution.positions().collect(), solution.placement.size));
        self
    }

    /// Keeps the run's checkpoints and results in this folder, and resumes a run that is there.
    pub fn out(mut self, folder: impl Into<PathBuf>) -> Self {
        self.out = Some(folder.into());
        self
    }
}

/// Searches for the best placement, on threads of its own. The solution is feasible.
pub fn solve(instance: &Instance, options: &Options) -> Result<Solution, Error> {
    solve_watching(instance, options, |_| ControlFlow::Continue(()))
}

/// The same, but it calls `watch` on this thread several times a second. When that breaks off, the
/// search soon ends with the best placement so far.
pub fn solve_watching(
    instance: &Instance,
    options: &Options,
    mut watch: impl FnMut(&Progress) -> ControlFlow<()>,
) -> Result<Solution, Error> {
    let threads = if options.threads == 0 { driver::cores() } else { options.threads };
    let request = Request {
        instance: instance.0.clone(),
        folder: options.out.clone(),
        choices: options.choices,
        budget: options.budget,
        default_time: Some(driver::DEFAULT_TIME),
        start: options
            .start
            .as_ref()
            .and_then(|(positions, size)| adopted(instance, positions, *size)),
        began: Instant::now(),
    };
    let run = Run::open(request).map_err(sorted)?;
    let is_cancelled = AtomicBool::new(false);
    let driven = driver::drive(run, threads, &is_cancelled, |status| {
        let best = status.figures.map(|own| own.measure);
        let progress =
            Progress { seconds: status.seconds, evaluations: status.progress.evaluations, best };
        is_cancelled.fetch_or(watch(&progress).is_break(), Ordering::Relaxed);
    });
    let (run, ending) = driven.map_err(|error| Error::Run(error.into()))?;
    let placement = run.finish(ending).map_err(sorted)?.best.shared();
    Ok(Solution { instance: instance.0.clone(), placement })
}

fn adopted(
    Instance(instance): &Instance,
    positions: &HashMap<String, [f64; 3]>,
    size: f64,
) -> Option<Placement> {
    let slot = |body| instance.body(body).at.or(positions.get(&instance.body_name(body)).copied());
    let size = if instance.goal() == Goal::Fill { instance.container().ceiling(0.0) } else { size };
    let draft = Draft::partial(size, (0..instance.body_count()).map(slot));
    Placement::checked(instance, draft)
        .map_or_else(|draft| phipack_worker::adopt(instance, &draft), Some)
}

fn sorted(error: RunError) -> Error {
    if error.is_bad_input() { Error::Input(error.into()) } else { Error::Run(error.into()) }
}
