//! How long to wait before trying the coordinator again, and how often to say so.

use super::Address;
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use std::time::{Duration, Instant};

const FIRST: Duration = Duration::from_millis(100);
/// Well under the time for which a coordinator lingers, so that a waiting worker learns of the end.
const LONGEST: Duration = Duration::from_secs(3);
const REPEAT_COMPLAINT: Duration = Duration::from_secs(600);

pub(super) struct Backoff {
    ceiling: Duration,
    random: Xoshiro256PlusPlus,
    complaint: Option<(String, Instant)>,
}

impl Backoff {
    pub(super) fn new(seed: u64) -> Self {
        Self { ceiling: FIRST, random: Xoshiro256PlusPlus::seed_from_u64(seed), complaint: None }
    }

    pub(super) fn reset(&mut self) {
        (self.ceiling, self.complaint) = (FIRST, None);
    }

    /// The jitter keeps a fleet from coming back all at once.
    pub(super) fn next_delay(&mut self) -> Duration {
        let delay = self.ceiling.mul_f64(self.random.random_range(0.5..=1.0));
        self.ceiling = (self.ceiling * 2).min(LONGEST);
        delay
    }

    /// Logs why an attempt failed, unless that has just been said.
    pub(super) fn complain(&mut self, coordinator: &Address, reason: String) {
        let said =
            |(last, at): &(String, Instant)| *last == reason && at.elapsed() < REPEAT_COMPLAINT;
        if !self.complaint.as_ref().is_some_and(said) {
            tracing::warn!(%coordinator, reason, "no connection to the coordinator; trying again");
            self.complaint = Some((reason, Instant::now()));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn delays_grow_to_a_ceiling_and_differ_between_workers() {
        let delays = |seed| {
            let mut backoff = Backoff::new(seed);
            std::array::from_fn::<_, 20, _>(|_| backoff.next_delay())
        };
        let (one, other) = (delays(1), delays(2));
        assert!(one[0] <= FIRST);
        assert!(one[5..].iter().all(|delay| (LONGEST / 2..=LONGEST).contains(delay)));
        assert!(one.iter().zip(other).all(|(&one, other)| one != other));
    }
}
