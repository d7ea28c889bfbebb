//! Evaluations a second, lately.

use std::collections::VecDeque;
use std::time::Duration;

/// Results take effect in bursts, so a shorter window would jump about.
const WINDOW: Duration = Duration::from_secs(30);

#[derive(Default)]
pub(super) struct Rate {
    samples: VecDeque<(Duration, u64)>,
}

impl Rate {
    /// Takes the count so far, and returns the rate over the window that ends now.
    pub(super) fn after(&mut self, evaluations: u64, now: Duration) -> f64 {
        self.samples.push_back((now, evaluations));
        while self.samples.get(1).is_some_and(|&(at, _)| now - at >= WINDOW) {
            self.samples.pop_front();
        }
        let (since, before) = self.samples[0];
        if now > since { (evaluations - before) as f64 / (now - since).as_secs_f64() } else { 0.0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn follows_the_last_half_minute() {
        let mut rate = Rate::default();
        let mut at =
            |second: u64| rate.after(500 + 4 * second.min(60), Duration::from_secs(second));
        let rates: Vec<f64> = (0..=90).map(&mut at).collect();
        assert_eq!(
            [rates[0], rates[1], rates[60], rates[75], rates[90]],
            [0.0, 4.0, 4.0, 2.0, 0.0]
        );
    }
}
