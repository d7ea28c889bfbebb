//! How many tasks to fetch ahead, from the worker's own speed and the network's delay.

use phipack_proto::MAX_AHEAD_PER_THREAD;
use std::time::Duration;

/// What the coordinator may take to answer, on top of the round trips.
const MARGIN: Duration = Duration::from_millis(10);
/// How far one measurement moves a mean toward itself.
const WEIGHT: f64 = 0.1;

pub(super) struct Pace {
    threads: u32,
    task_seconds: Option<f64>,
    trip_seconds: Option<f64>,
}

impl Pace {
    pub(super) fn new(threads: u32) -> Self {
        Self { threads, task_seconds: None, trip_seconds: None }
    }

    pub(super) fn task_took(&mut self, time: Duration) {
        blend(&mut self.task_seconds, time);
    }

    pub(super) fn trip_took(&mut self, time: Duration) {
        blend(&mut self.trip_seconds, time);
    }

    /// Enough for the threads that will finish before an answer can come, with room for chance.
    /// More would only make the oldest tasks wait in a queue.
    pub(super) fn ahead(&self) -> u32 {
        let wait = 2.0 * self.trip_seconds.unwrap_or(0.0) + MARGIN.as_secs_f64();
        let finishing = self.task_seconds.map_or(0.0, |task| f64::from(self.threads) * wait / task);
        let ahead = (finishing + finishing.sqrt()).ceil() as u32;
        ahead.clamp(1, self.threads * MAX_AHEAD_PER_THREAD)
    }
}

fn blend(mean: &mut Option<f64>, time: Duration) {
    let seconds = time.as_secs_f64();
    *mean = Some(mean.map_or(seconds, |mean| mean + WEIGHT * (seconds - mean)));
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ahead(threads: u32, task_millis: u64, trip_millis: u64) -> u32 {
        let mut pace = Pace::new(threads);
        pace.task_took(Duration::from_millis(task_millis));
        pace.trip_took(Duration::from_millis(trip_millis));
        pace.ahead()
    }

    #[test]
    fn a_faster_or_more_distant_worker_fetches_more() {
        assert_eq!(Pace::new(8).ahead(), 1);
        assert_eq!(ahead(1, 1000, 0), 1);
        assert_eq!(ahead(4, 10, 0), 6);
        assert_eq!(ahead(4, 10, 15), 20);
        assert_eq!(ahead(2, 0, 0), 2 * MAX_AHEAD_PER_THREAD);
    }
}
