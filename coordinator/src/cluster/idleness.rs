//! Notices a fleet that is larger than its run can keep busy.

use super::leases::Census;
use std::time::Duration;

/// Long enough to span the ends of rounds, at which any fleet waits.
const PERIOD: Duration = Duration::from_secs(60);
const ENOUGH: f64 = 0.6;
const REMINDER: Duration = Duration::from_secs(3600);

#[derive(Default)]
pub(super) struct Idleness {
    since: Duration,
    busy: usize,
    threads: usize,
    quiet_until: Duration,
}

impl Idleness {
    /// Takes a sample. Returns the busy share of the period that ends now, if that deserves a word.
    pub(super) fn after(&mut self, census: &Census, now: Duration) -> Option<f64> {
        self.busy += census.busy_threads;
        self.threads += census.threads;
        if now < self.since + PERIOD {
            return None;
        }
        let ended = std::mem::replace(self, Self { since: now, busy: 0, threads: 0, ..*self });
        let share = ended.busy as f64 / ended.threads as f64;
        (share < ENOUGH && now >= self.quiet_until).then(|| {
            self.quiet_until = now + REMINDER;
            share
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words_in_two_hours(busy_threads: usize, threads: usize) -> Vec<(u64, f64)> {
        let mut idleness = Idleness::default();
        let census = Census { busy_threads, threads, ..Census::default() };
        let word = |second| Some((second, idleness.after(&census, Duration::from_secs(second))?));
        (0..7200).filter_map(word).collect()
    }

    #[test]
    fn speaks_once_an_hour_and_only_of_an_idle_fleet() {
        assert_eq!(words_in_two_hours(2, 8), [(60, 0.25), (3660, 0.25)]);
        assert_eq!(words_in_two_hours(7, 8), []);
        assert_eq!(words_in_two_hours(0, 0), []);
    }
}
