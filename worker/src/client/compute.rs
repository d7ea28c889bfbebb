//! What a worker's threads do with a task.

use crate::{Attempt, Solver};
use phipack_common::{Instance, Task, Trials, Verified};
use std::error::Error;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

/// Computes the tasks of one instance. Simulated workers put their own in the solver's place.
pub trait Compute: Send + Sync {
    /// Runs a task on this thread, and returns soon after `stop` is set.
    fn run(&self, task: &Task, stop: &AtomicBool) -> Result<Attempt, Box<dyn Error>>;
}

/// Makes the [`Compute`] for each instance that a worker meets.
pub type Prepare = Arc<dyn Fn(Arc<Instance>) -> Arc<dyn Compute> + Send + Sync>;

/// Computes tasks with the [`Solver`].
pub fn with_solver() -> Prepare {
    Arc::new(|instance| {
        Arc::new(Checked { solver: Solver::new(instance.clone()), trials: Trials::new(instance) })
    })
}

/// Checks its own results. A task that the solver gets wrong is then reported as a failure and set
/// aside, where its result would have had every worker dropped in turn.
struct Checked {
    trials: Trials,
    solver: Solver,
}

impl Compute for Checked {
    fn run(&self, task: &Task, stop: &AtomicBool) -> Result<Attempt, Box<dyn Error>> {
        let attempt = self.solver.run(task, stop)?;
        if attempt.complete {
            Verified::new(&self.trials, task, attempt.outcome.clone())?;
        }
        Ok(attempt)
    }
}
