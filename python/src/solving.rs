//! Runs a search, and lets Python see its signals and each new best solution meanwhile.

use crate::calling::{collect_warnings, exception, log_warnings};
use crate::instance::Instance;
use crate::solution::Solution;
use pyo3::exceptions::{PyKeyboardInterrupt, PyStopIteration};
use pyo3::prelude::*;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::time::Duration;

/// The arguments of `phipack.solve`, as a dictionary in which each has been checked.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Arguments {
    time: Option<f64>,
    evaluations: Option<u64>,
    target: Option<f64>,
    seed: Option<u64>,
    seeds: Option<u32>,
    method: Option<String>,
    threads: Option<usize>,
    start: Option<Py<Solution>>,
    start_file: Option<PathBuf>,
    out: Option<PathBuf>,
    on_best: Option<Py<PyAny>>,
}

impl Arguments {
    fn options(&self) -> Result<phipack::Options, phipack::Error> {
        let mut options = phipack::Options::new().threads(self.threads.unwrap_or(0));
        if let Some(seconds) = self.time {
            options = options.time(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX));
        }
        if let Some(evaluations) = self.evaluations {
            options = options.evaluations(evaluations);
        }
        if let Some(target) = self.target {
            options = options.target(target);
        }
        if let Some(seed) = self.seed {
            options = options.seed(seed);
        }
        if let Some(count) = self.seeds {
            options = options.seeds(count);
        }
        if let Some(name) = &self.method {
            options = options.method(name)?;
        }
        if let Some(solution) = &self.start {
            options = options.start(&solution.get().0);
        }
        if let Some(path) = &self.start_file {
            options = options.start_file(path);
        }
        if let Some(folder) = &self.out {
            options = options.out(folder);
        }
        Ok(options)
    }
}

/// The solution, and whether Ctrl-C was pressed. Any exception stops the search. Ctrl-C and
/// `StopIteration` ask for just that, and the others are raised once the search has ended.
#[pyfunction]
pub fn solve(
    py: Python<'_>,
    instance: &Instance,
    arguments: Arguments,
) -> PyResult<(Solution, bool)> {
    let options = arguments.options().map_err(exception)?;
    let mut raised: Vec<PyErr> = Vec::new();
    collect_warnings();
    let solved = py.detach(|| {
        phipack::solve_following(&instance.0, &options, |_, best| {
            if raised.is_empty() {
                raised.extend(Python::attach(|py| attend(py, &arguments, best)).err());
            }
            if raised.is_empty() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })
    });
    // A Ctrl-C that came while the search was ending must not cost its result.
    raised.extend(attend(py, &arguments, None).err());
    raised.retain(|error| !error.is_instance_of::<PyStopIteration>(py));
    let (mut interruptions, failures): (Vec<_>, Vec<_>) =
        raised.into_iter().partition(|error| error.is_instance_of::<PyKeyboardInterrupt>(py));
    log_warnings(py)?;
    match (failures.into_iter().next(), solved, interruptions.pop()) {
        (Some(failure), ..) => Err(failure),
        (None, Ok(solution), interruption) => Ok((Solution(solution), interruption.is_some())),
        (None, Err(error), None) => Err(exception(error)),
        (None, Err(error), Some(interruption)) => {
            interruption.set_cause(py, Some(exception(error)));
            Err(interruption)
        }
    }
}

fn attend(py: Python<'_>, arguments: &Arguments, best: Option<&phipack::Solution>) -> PyResult<()> {
    py.check_signals()?;
    log_warnings(py)?;
    if let Some((on_best, best)) = arguments.on_best.as_ref().zip(best) {
        on_best.call1(py, (Solution(best.clone()),))?;
    }
    Ok(())
}
