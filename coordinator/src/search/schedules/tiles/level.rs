//! Keeps a draft's size level while it cools. Bodies between walls must shear when one size falls, which undoes
//! some of their fit. How far the margin swells a warm draft depends on the shapes, so each cooling tells the next.

use crate::search::thresholds::RELEASED_WHOLE_UP_TO;
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// The shares of a cooling in which its size counts as the warm one, and from which it counts as the cold one.
const WARM: Range<f64> = 0.3..0.6;
const COLD: f64 = 0.92;
/// The warm volume is best so many squeezes below the cold one.
const RISE: f64 = 0.07;
/// For each squeeze that it is higher, the factor falls by this much. It has a longest step.
const GAIN: f64 = 0.5;
const LONGEST_STEP: f64 = 0.2;
/// With few bodies from wall to wall, some row of them wedges unless it has more margin. So up to this many bodies
/// keep all of it, and more keep a share that falls by this power of their number, down to the least.
const FEW: f64 = 300.0;
const ROOMY_POWER: f64 = 0.2;
const LEAST: f64 = 0.6;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Level {
    /// The share that is taken off the first margin, and the least that is left.
    cut: f64,
    least: f64,
    /// The size of a small draft is no guide, and it ends lowest with its least margin.
    is_fixed: bool,
    /// The sums of the warm sizes and squeezes of this cooling, and their number.
    warm: [f64; 3],
}

impl Level {
    pub(super) fn new(bodies: usize) -> Self {
        let least = libm::pow(FEW / bodies as f64, ROOMY_POWER).clamp(LEAST, 1.0);
        let is_fixed = bodies <= RELEASED_WHOLE_UP_TO;
        Self { cut: if is_fixed { 1.0 - least } else { 0.0 }, least, is_fixed, warm: [0.0; 3] }
    }

    /// The factor on the first margin, beside one that wedges have asked for. Those have the last word.
    pub(super) fn factor(self, widening: f64) -> f64 {
        (1.0 - self.cut).max(self.least * widening * widening).min(1.0)
    }

    /// Takes the size and the squeeze when a share of a cooling is done, in a container that gives way along so
    /// many axes.
    pub(super) fn note(&mut self, done: f64, size: f64, squeeze: f64, axes: f64) {
        if self.is_fixed {
            return;
        }
        let [sizes, squeezes, count] = self.warm;
        if done < WARM.start {
            self.warm = [0.0; 3];
        } else if done < WARM.end {
            self.warm = [sizes + size, squeezes + squeeze, count + 1.0];
        } else if done >= COLD && count > 0.0 {
            let excess = axes * (sizes / size - count) / squeezes + RISE;
            let step = (GAIN * excess).clamp(-LONGEST_STEP, LONGEST_STEP);
            (self.cut, self.warm) = ((self.cut + step).clamp(0.0, 1.0 - self.least), [0.0; 3]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The factor after some coolings, whose warm size is higher by 5% for each unit that it is above `best`.
    fn settled(bodies: usize, best: f64, widening: f64) -> f64 {
        let mut level = Level::new(bodies);
        for _ in 0..8 {
            let warm = 100.0 * (1.0 - RISE * 0.03 + 0.05 * (level.factor(widening) - best));
            for done in (0..20).map(|round| f64::from(round) / 20.0) {
                level.note(done, if done < 0.8 { warm } else { 100.0 }, 0.03, 1.0);
            }
        }
        level.factor(widening)
    }

    #[test]
    fn the_margin_falls_until_the_size_is_level_but_yields_to_wedges() {
        assert!((settled(10_000, 0.75, 1.0) - 0.75).abs() < 0.01);
        assert_eq!(settled(10_000, 1.3, 1.0), 1.0);
        assert_eq!(settled(10_000, 0.2, 1.0), LEAST);
        assert_eq!(settled(10_000, 0.2, 1.4), 1.0);
    }

    #[test]
    fn fewer_bodies_keep_more_of_the_margin() {
        assert_eq!(settled(250, 0.2, 1.0), 1.0);
        assert!((0.7..0.9).contains(&settled(1000, 0.2, 1.0)));
        assert_eq!(settled(1000, 1.3, 1.0), settled(1000, 0.2, 1.0));
        assert_eq!(Level::new(1000).factor(1.0), settled(1000, 0.2, 1.0));
    }
}
