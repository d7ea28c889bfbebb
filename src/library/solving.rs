//! The library's way to the search that `phipack solve` runs.

use super::{Error, Instance, Solution};
use crate::method::Method;
use crate::{driver, ending, start};
use clap::ValueEnum;
use phipack_common::Placement;
use phipack_coordinator::run::{Budget, Choices, Request, Run, RunError, Status};
use phipack_formats::{Summary, carry_over};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;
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
    start: Option<Start>,
}

#[derive(Clone, Debug)]
enum Start {
    Solution(Solution),
    File(PathBuf),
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

    /// Stops on reaching this height, or the length, scale, number of containers or link length where
    /// that is minimised.
    pub fn target(mut self, height: f64) -> Self {
        self.budget.target = height.is_finite().then_some(height);
        self
    }

    /// Sets the random seed.
    pub fn seed(mut self, seed: u64) -> Self {
        self.choices.seed = Some(seed);
        self
    }

    /// Makes so many beds, by the method `random` or `poured`. The solution is the first, and has
    /// all as its [`beds`](Solution::beds).
    pub fn seeds(mut self, count: u32) -> Self {
        self.choices.seeds = Some(count);
        self
    }

    /// Chooses how placements are found, by a name that `--method` takes.
    pub fn method(mut self, name: &str) -> Result<Self, Error> {
        let method = Method::from_str(name, false).map_err(|_| {
            let known = Method::value_variants().iter().filter_map(Method::to_possible_value);
            let known: Vec<String> = known.map(|value| value.get_name().to_owned()).collect();
            Error::Input(format!("method: {name:?} is not one of {}", known.join(", ")).into())
        })?;
        self.choices.method = Some(method.into());
        Ok(self)
    }

    /// Computes on this many threads. Zero, the default, is one for each core.
    pub fn threads(mut self, threads: usize) -> Self {
        self.threads = threads.min(driver::MOST_THREADS);
        self
    }

    /// Begins from an earlier solution, and never ends worse than a feasible one. Bodies are matched by
    /// their names, so it may be a solution of another instance: those that it lacks are put in.
    pub fn start(mut self, solution: &Solution) -> Self {
        self.start = Some(Start::Solution(solution.clone()));
        self
    }

    /// The same from a solution's file or a table of positions, as `--start` does.
    pub fn start_file(mut self, path: impl Into<PathBuf>) -> Self {
        self.start = Some(Start::File(path.into()));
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
    let mut flow = ControlFlow::Continue(());
    solve_following(instance, options, |progress, _| {
        if flow.is_continue() {
            flow = watch(progress);
        }
        flow
    })
}

/// The same, and `follow` also gets the best solution whenever there is a new one since its last
/// call. So the last solution that it gets is the one that is returned.
pub fn solve_following(
    instance: &Instance,
    options: &Options,
    mut follow: impl FnMut(&Progress, Option<&Solution>) -> ControlFlow<()>,
) -> Result<Solution, Error> {
    let began = Instant::now();
    let threads = if options.threads == 0 { driver::cores() } else { options.threads };
    let request = Request {
        instance: instance.0.clone(),
        folder: options.out.clone(),
        choices: options.choices,
        budget: options.budget,
        default_time: Some(driver::DEFAULT_TIME),
        start: options.start.as_ref().map_or(Ok(None), |start| start.placement(instance))?,
        began,
    };
    let run = Run::open(request).map_err(sorted)?;
    let (is_cancelled, mut told) = (AtomicBool::new(false), None);
    let driven = driver::drive(run, threads, &is_cancelled, |status, gain| {
        let best =
            gain.map(|gain| Solution::new(instance, gain.placement.shared(), Some(gain.record)));
        let flow = follow(&Progress::of(status), best.as_ref());
        is_cancelled.fetch_or(flow.is_break(), Ordering::Relaxed);
        told = best.or(told.take());
    });
    let (run, ending) = driven.map_err(|error| Error::Run(error.into()))?;
    let summary = ending::finish(run, ending).map_err(sorted)?;
    let record = Summary { history: Vec::new(), ensemble: None, ..summary.record.clone() };
    let bed = |bed: &Placement| Solution::new(instance, bed.shared(), Some(record.clone()));
    let beds = match options.choices.seeds {
        Some(1) => [bed(&summary.best)].into(),
        _ => summary.beds.iter().map(bed).collect(),
    };
    let solution =
        Solution { beds, ..Solution::new(instance, summary.best.shared(), Some(summary.record)) };
    if told.is_none_or(|told| !Arc::ptr_eq(&told.placement, &solution.placement)) {
        let _ = follow(&Progress::of(&summary.status), Some(&solution));
    }
    Ok(solution)
}

impl Progress {
    fn of(status: &Status) -> Self {
        let best = status.figures.map(|figures| figures.measure);
        Self { seconds: status.seconds, evaluations: status.progress.evaluations, best }
    }
}

impl Start {
    fn placement(&self, Instance(instance): &Instance) -> Result<Option<Placement>, Error> {
        match self {
            Self::File(path) => {
                start::read(path, instance).map_err(|error| Error::Input(error.into()))
            }
            Self::Solution(earlier) => carry_over(&earlier.instance, &earlier.placement, instance)
                .map(|reading| start::adopt(reading, instance, "the start"))
                .map_err(|error| Error::Input(error.into())),
        }
    }
}

fn sorted(error: RunError) -> Error {
    if error.is_bad_input() { Error::Input(error.into()) } else { Error::Run(error.into()) }
}
