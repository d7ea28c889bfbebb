//! How a long task in a tile ends cold. Its bodies are next held around other tiles, which would otherwise fit
//! themselves to the chance positions of one warm moment. It matters most in the small tiles of a fleet.

use phipack_common::{Conditions, power};

/// A task has no time for it up to the first of these steps for each body, and for all of it from the second.
const STEPS: [f64; 2] = [2_500.0, 6_000.0];
/// The temperature falls by this ratio, as this power of the share that is done, so nearly all at the very end.
const RATIO: f64 = 36.0;
const LATENESS: u32 = 10;
/// Each size that a tile asks for counts this much as the next one does.
const MEMORY: f64 = 0.6;

pub(super) struct Quench {
    /// From 0 to 1, how much of the fall is made.
    depth: f64,
    /// The weighted sum of the sizes that the tile has asked for, and that of their weights.
    wishes: [f64; 2],
}

impl Quench {
    pub(super) fn new(steps_per_body: f64) -> Option<Self> {
        let depth = ((steps_per_body - STEPS[0]) / (STEPS[1] - STEPS[0])).min(1.0);
        (depth > 0.0).then_some(Self { depth, wishes: [0.0; 2] })
    }

    /// The conditions when a share of the task is done. Their temperature has the task's own as its geometric mean.
    pub(super) fn of(&self, conditions: Conditions, done: f64) -> Conditions {
        let above_mean = 1.0 / f64::from(LATENESS + 1) - power(done, LATENESS);
        let factor = libm::pow(RATIO, self.depth * above_mean);
        Conditions { temperature: factor * conditions.temperature, ..conditions }
    }

    /// Notes a size at which the tile would bear the pressure better. It is not stretched to that before its end,
    /// or its bodies would come to suit a room that the whole draft does not give them.
    pub(super) fn wish(&mut self, size: f64) {
        self.wishes = [MEMORY * self.wishes[0] + size, MEMORY * self.wishes[1] + 1.0];
    }

    /// The size that it has lately asked for, if any.
    pub(super) fn size(&self) -> Option<f64> {
        (self.wishes[1] > 0.0).then(|| self.wishes[0] / self.wishes[1])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_long_task_ends_cold_and_it_is_no_colder_on_the_whole() {
        assert!(Quench::new(2_500.0).is_none());
        let conditions = Conditions { squeeze: 0.05, temperature: 1.0, margin: 1.0 };
        let at =
            |steps: f64, done: f64| Quench::new(steps).unwrap().of(conditions, done).temperature;
        assert!(at(9_000.0, 0.7) > 1.0 && at(9_000.0, 1.0) < 0.05);
        assert!((0.1..0.5).contains(&at(4_000.0, 1.0)));
        let logs: f64 = (0..1000).map(|k| at(9_000.0, (f64::from(k) + 0.5) / 1e3).ln()).sum();
        assert!((logs / 1e3).abs() < 1e-3);
    }

    #[test]
    fn later_wishes_count_for_more() {
        let mut quench = Quench::new(9_000.0).unwrap();
        assert_eq!(quench.size(), None);
        [100.0, 102.0].into_iter().for_each(|size| quench.wish(size));
        assert!((101.1..102.0).contains(&quench.size().unwrap()));
    }
}
