//! The library's way to the search that `phipack solve` runs.

use super::{Error, Instance, Solution};
use crate::driver;
use phipack_coordinator::run::{Budget, Choices, Request, Run, RunError};
use std::path::PathBuf;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

/// How to search. With no limit on time or evaluations, a search takes 30 seconds.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    budget: Budget,
    choices: Choices,
    threads: usize,
    out: Option<PathBuf>,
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

    /// Keeps the run's checkpoints and results in this folder, and resumes a run that is there.
    pub fn out(mut self, folder: impl Into<PathBuf>) -> Self {
        self.out = Some(folder.into());
        self
    }
}

/// Searches for the best placement, on threads of its own. The solution is feasible.
pub fn solve(instance: &Instance, options: &Options) -> Result<Solution, Error> {
    let threads = if options.threads == 0 { driver::cores() } else { options.threads };
    let request = Request {
        instance: instance.0.clone(),
        folder: options.out.clone(),
        choices: options.choices,
        budget: options.budget,
        default_time: Some(driver::DEFAULT_TIME),
        start: None,
        began: Instant::now(),
    };
    let run = Run::open(request).map_err(sorted)?;
    let driven = driver::drive(run, threads, &AtomicBool::new(false), |_| {});
    let (run, ending) = driven.map_err(|error| Error::Run(error.into()))?;
    let placement = run.finish(ending).map_err(sorted)?.best.shared();
    Ok(Solution { instance: instance.0.clone(), placement })
}

fn sorted(error: RunError) -> Error {
    if error.is_bad_input() { Error::Input(error.into()) } else { Error::Run(error.into()) }
}
