//! Chooses among a few options, more often those that have paid lately.

use phipack_common::power;
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;
use serde::{Deserialize, Serialize};

/// Each option starts as if it had earned this much at the mean rate. More learns more slowly.
const PRIOR_REWARD: f64 = 1.0;
/// What is left of the records after each new one.
const FADE: f64 = 0.99;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct Arm<T> {
    option: T,
    /// How often it is chosen before anything is known, beside the others.
    weight: f64,
    tries: f64,
    reward: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Bandit<T> {
    arms: Vec<Arm<T>>,
}

impl<T: Copy + PartialEq> Bandit<T> {
    /// Takes at least one option, each with its weight. One of weight zero is never chosen.
    pub(super) fn new(options: impl IntoIterator<Item = (T, f64)>) -> Self {
        let arm = |(option, weight)| Arm { option, weight, tries: 0.0, reward: 0.0 };
        Self { arms: options.into_iter().map(arm).collect() }
    }

    pub(super) fn choose(&self, random: &mut Xoshiro256PlusPlus) -> T {
        let sum = |part: fn(&Arm<T>) -> f64| self.arms.iter().map(part).sum::<f64>();
        let rate = (sum(|arm| arm.reward) + 1e-3) / (sum(|arm| arm.tries) + 1e-3);
        let chance = |arm: &Arm<T>| {
            arm.weight * power((arm.reward + PRIOR_REWARD) / (arm.tries * rate + PRIOR_REWARD), 2)
        };
        let mut drawn = random.random::<f64>() * self.arms.iter().map(chance).sum::<f64>();
        let is_drawn = |arm: &&Arm<T>| {
            drawn -= chance(arm);
            drawn < 0.0
        };
        self.arms.iter().find(is_drawn).unwrap_or(&self.arms[0]).option
    }

    /// Takes a reward from 0 to 1.
    pub(super) fn record(&mut self, option: T, reward: f64) {
        for arm in &mut self.arms {
            (arm.tries, arm.reward) = (arm.tries * FADE, arm.reward * FADE);
            if arm.option == option {
                (arm.tries, arm.reward) = (arm.tries + 1.0, arm.reward + reward);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::SeedableRng;

    #[test]
    fn it_turns_to_what_pays_and_turns_again_when_that_changes() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        let mut bandit = Bandit::new([(0, 1.0), (1, 0.0), (2, 1.0)]);
        for paying in [2, 0] {
            let mut counts = [0; 3];
            for _ in 0..600 {
                let option = bandit.choose(&mut random);
                bandit.record(option, if option == paying { 0.5 } else { 0.02 });
                counts[option] += 1;
            }
            assert!(counts[paying] > 450 && counts[1] == 0, "{counts:?}");
        }
    }
}
