//! Ends a run with a result, however soon it was stopped.

use phipack_common::Goal;
use phipack_coordinator::run::{Ending, Run, RunError, Summary};
use std::time::{Duration, Instant};

/// Bodies that must stand may have no placement at all, so a stopgap is sought only for this long.
const STOPGAP_TIME: Duration = Duration::from_secs(1);

/// Finishes a run. One that was cut off before its tasks had a placement gets a loose one, unless it was
/// waiting for workers.
pub fn finish(mut run: Run, ending: Ending) -> Result<Summary, RunError> {
    let is_unbegun_fill =
        run.instance().goal() == Goal::Fill && run.search().progress().evaluations == 0;
    // The stopped tasks of a fill have a placement, but it may be empty.
    let is_short = run.best().is_none() || is_unbegun_fill;
    if is_short && ending.is_abrupt() && run.absence().present.is_none() {
        let began = Instant::now();
        let stopped = || began.elapsed() >= STOPGAP_TIME;
        if let Some(placement) = phipack_worker::stopgap(run.instance(), &stopped) {
            run.offer(placement);
        }
    }
    run.finish(ending)
}
