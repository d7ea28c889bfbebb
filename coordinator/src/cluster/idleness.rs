//! How busy a fleet has been lately, and when that deserves a word.

use super::leases::Census;
use std::collections::VecDeque;
use std::time::Duration;

/// Long enough to span the ends of rounds, at which any fleet waits.
const PERIOD: Duration = Duration::from_secs(60);
const ENOUGH: f64 = 0.6;
const REMINDER: Duration = Duration::from_secs(3600);

#[derive(Default)]
pub(super) struct Idleness {
    /// The time of each sample of the last period, with its busy threads and all its threads.
    samples: VecDeque<(Duration, usize, usize)>,
    busy: usize,
    threads: usize,
    /// When the fleet was last empty.
    since: Duration,
    quiet_until: Duration,
}

impl Idleness {
    /// Takes a sample, and returns the share of the threads that were busy in the period that ends now.
    pub(super) fn after(&mut self, census: &Census, now: Duration) -> Option<f64> {
        if census.threads == 0 {
            self.since = now;
        }
        self.samples.push_back((now, census.busy_threads, census.threads));
        (self.busy, self.threads) =
            (self.busy + census.busy_threads, self.threads + census.threads);
        while let Some(&(_, busy, threads)) =
            self.samples.front().filter(|sample| now - sample.0 > PERIOD)
        {
            (self.busy, self.threads) = (self.busy - busy, self.threads - threads);
            self.samples.pop_front();
        }
        self.share()
    }

    /// That share, if it is low and has not been spoken of lately.
    pub(super) fn complaint(&mut self, now: Duration) -> Option<f64> {
        let is_due = now >= self.quiet_until.max(self.since + PERIOD);
        let share = self.share().filter(|&share| is_due && share < ENOUGH)?;
        self.quiet_until = now + REMINDER;
        Some(share)
    }

    fn share(&self) -> Option<f64> {
        (self.threads > 0).then(|| self.busy as f64 / self.threads as f64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn words_in_two_hours(busy_threads: usize, threads: usize) -> Vec<(u64, f64)> {
        let mut idleness = Idleness::default();
        let census = Census { busy_threads, threads, ..Census::default() };
        let word = |second| {
            let now = Duration::from_secs(second);
            idleness.after(&census, now);
            Some((second, idleness.complaint(now)?))
        };
        (0..7200).filter_map(word).collect()
    }

    #[test]
    fn speaks_once_an_hour_and_only_of_an_idle_fleet() {
        assert_eq!(words_in_two_hours(2, 8), [(60, 0.25), (3660, 0.25)]);
        assert_eq!(words_in_two_hours(7, 8), []);
        assert_eq!(words_in_two_hours(0, 0), []);
    }

    #[test]
    fn the_share_is_that_of_the_last_minute() {
        let mut idleness = Idleness::default();
        let mut after = |second: u64| {
            let census = Census {
                busy_threads: if second < 100 { 8 } else { 2 },
                threads: 8,
                ..Census::default()
            };
            idleness.after(&census, Duration::from_secs(second))
        };
        let shares: Vec<_> = (0..=160).map(&mut after).collect();
        assert_eq!([shares[0], shares[99], shares[160]], [Some(1.0), Some(1.0), Some(0.25)]);
    }
}
