//! Learns which moves pay on this instance at this temperature. A move earns the change in energy
//! that it gets accepted, so those that do nothing are dropped along with those that always fail.

use super::moves::{Move, SIZES};
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

/// Each move is judged apart on each class of size, and on the most strained bodies.
const CLASSES: usize = SIZES + 1;
const ARMS: usize = Move::ALL.len() * CLASSES;
/// The shares are worked out anew after this many hops.
const HOPS_PER_REVIEW: u32 = 32;

/// One hop earns no more than this many temperatures, so that a lucky one does not take over.
const MOST_EARNED: f64 = 3.0;
/// Each arm starts with this many tries at the mean rate of all.
const PRIOR_TRIES: f64 = 5.0;
/// The time that an arm keeps whatever it earns, beside 1 for an arm of the mean rate.
const LEAST_SHARE: f64 = 0.05;
/// What is left of the records after a review. Less follows the temperature sooner.
const FADE: f64 = 0.99;

/// A move on a body of one class.
#[derive(Clone, Copy, Debug)]
pub(super) struct Arm(usize);

impl Arm {
    pub(super) fn how(self) -> Move {
        Move::ALL[self.0 / CLASSES]
    }

    /// The class of size, from the largest, or none for the most strained bodies.
    pub(super) fn size(self) -> Option<usize> {
        Some(self.0 % CLASSES).filter(|&class| class < SIZES)
    }
}

/// Sums that fade with age.
#[derive(Clone, Copy, Default)]
struct Record {
    tries: f64,
    steps: f64,
    earned: f64,
}

pub(super) struct Chooser {
    allowed: [bool; ARMS],
    records: [Record; ARMS],
    /// The running sum of the arms' chances.
    chances: [f64; ARMS],
    since_review: u32,
    learning: bool,
}

impl Chooser {
    pub(super) fn new(allowed: impl Fn(Move) -> bool, learning: bool) -> Self {
        let allowed = std::array::from_fn(|arm| allowed(Arm(arm).how()));
        let mut chooser = Self {
            allowed,
            records: [Record::default(); ARMS],
            chances: [0.0; ARMS],
            since_review: 0,
            learning,
        };
        chooser.review();
        chooser
    }

    pub(super) fn choose(&self, random: &mut Xoshiro256PlusPlus) -> Arm {
        let drawn = random.random::<f64>() * self.chances[ARMS - 1];
        Arm(self.chances.partition_point(|&sum| sum <= drawn).min(ARMS - 1))
    }

    pub(super) fn record(&mut self, arm: Arm, steps: u64, earned: f64) {
        let record = &mut self.records[arm.0];
        *record = Record {
            tries: record.tries + 1.0,
            steps: record.steps + steps as f64,
            earned: record.earned + earned.min(MOST_EARNED),
        };
        self.since_review += u32::from(self.learning);
        if self.since_review == HOPS_PER_REVIEW {
            self.review();
        }
    }

    /// Shares the time out by earnings per step. Each arm starts from the mean of all, and keeps a
    /// little time so that it can come back.
    fn review(&mut self) {
        self.since_review = 0;
        let sum = |part: fn(&Record) -> f64| self.records.iter().map(part).sum::<f64>() + 1e-12;
        let (rate, cost) =
            (sum(|r| r.earned) / sum(|r| r.steps), sum(|r| r.steps) / sum(|r| r.tries));
        let mut total = 0.0;
        for ((record, chance), allowed) in
            self.records.iter_mut().zip(&mut self.chances).zip(self.allowed)
        {
            let own_rate =
                (record.earned + PRIOR_TRIES * cost * rate) / (record.steps + PRIOR_TRIES * cost);
            let own_cost = (record.steps + cost) / (record.tries + 1.0);
            total += f64::from(allowed) * (own_rate / rate + LEAST_SHARE) / own_cost;
            *chance = total;
            *record = Record {
                tries: record.tries * FADE,
                steps: record.steps * FADE,
                earned: record.earned * FADE,
            };
        }
    }
}
