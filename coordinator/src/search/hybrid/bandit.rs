//! Chooses among a few options, more often those that have paid lately.

use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;
use serde::{Deserialize, Serialize};

/// Each option starts as if it had earned this much at the mean rate. More learns more slowly.
const PRIOR_REWARD: f64 = 1.0;
/// What is left of the records after each new one.
const FADE: f64 = 0.99;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct Arm {
    /// How often it is chosen before anything is known, beside the others.
    weight: f64,
    tries: f64,
    reward: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Bandit {
    arms: Vec<Arm>,
}

impl Bandit {
    /// An option of weight zero is never chosen.
    pub(super) fn new(weights: &[f64]) -> Self {
        Self {
            arms: weights.iter().map(|&weight| Arm { weight, tries: 0.0, reward: 0.0 }).collect(),
        }
    }

    pub(super) fn choose(&self, random: &mut Xoshiro256PlusPlus) -> usize {
        let sum = |part: fn(&Arm) -> f64| self.arms.iter().map(part).sum::<f64>();
        let rate = (sum(|arm| arm.reward) + 1e-3) / (sum(|arm| arm.tries) + 1e-3);
        let chance = |arm: &Arm| {
            arm.weight * ((arm.reward + PRIOR_REWARD) / (arm.tries * rate + PRIOR_REWARD)).powi(2)
        };
        let mut drawn = random.random::<f64>() * self.arms.iter().map(chance).sum::<f64>();
        let is_drawn = |arm: &Arm| {
            drawn -= chance(arm);
            drawn < 0.0
        };
        self.arms.iter().position(is_drawn).unwrap_or(0)
    }

    /// Takes a reward from 0 to 1.
    pub(super) fn record(&mut self, option: usize, reward: f64) {
        for arm in &mut self.arms {
            (arm.tries, arm.reward) = (arm.tries * FADE, arm.reward * FADE);
        }
        self.arms[option].tries += 1.0;
        self.arms[option].reward += reward;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::SeedableRng;

    #[test]
    fn it_turns_to_what_pays_and_turns_again_when_that_changes() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        let mut bandit = Bandit::new(&[1.0, 0.0, 1.0]);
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
