//! Drives a search on this thread, for settings that the command line does not offer.

use phipack_common::{Instance, Placement, Verified};
use phipack_coordinator::search::{Limits, Search, Settings};
use phipack_worker::{Kernel, Solver};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

/// The lowest placement of the tasks that end within this many seconds.
pub fn race(
    instance: &Arc<Instance>,
    settings: Settings,
    kernel: Kernel,
    limits: Limits,
    seconds: f64,
) -> Arc<Placement> {
    let (solver, began) = (Solver::with_kernel(instance.clone(), kernel), Instant::now());
    let mut search = Search::new(instance.clone(), settings, limits, None).unwrap();
    while let Some(task) = search.next_task() {
        let attempt = solver.run(&task, &AtomicBool::new(false)).unwrap();
        if began.elapsed().as_secs_f64() > seconds {
            break;
        }
        search.submit(Verified::new(search.trials(), &task, attempt.outcome).unwrap());
    }
    search.best().unwrap().clone()
}
