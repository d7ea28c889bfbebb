//! Lets the tiles of a draft trade bodies with each other. A swap finds its partner only within a tile, so
//! without this, a kind would take many rounds to reach the far places where it fits best.
//!
//! A tile may turn a body into a near kind, at the difference of their prices. What all tiles have taken too
//! much is a debt, which later tiles pay back. Prices follow the demand, so the debts stay small, and they are
//! gone a few rounds after the market has closed.

use crate::problem::Kinship;
use crate::work::Terms;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// How strongly a tile is held to the bodies that it came with, times its temperature. Less trades more, but runs
/// up more debts, and those do harm when they are paid in the cold.
const STIFFNESS: f64 = 0.036;
/// Each time that it opens, its prices are guesses. So it has this much more, which shrinks by this ratio in each round.
const FIRST_STIFFNESS: f64 = 3.0;
const LOOSENING: f64 = 0.6;
/// It opens with the prices that it had so many rounds after the last opening, when bodies were as warm and soft.
const OPENING_ROUNDS: f64 = 5.0;
/// All tiles together would use up a kind whose price is wrong. So only this many trade at first, and each that
/// comes back admits this many more.
const FIRST_ADMITTED: f64 = 2.0;
const ADMITTING: f64 = 0.5;
/// The share of a price's error that is made up for in a round. The count of a large kind follows its price
/// slowly, so its share is greater by a factor of its bulk.
const GAIN: f64 = 0.6;
/// All bodies together swell or shrink far too slowly to tell the error in the price of bulk. So that price is
/// corrected by this many times their swelling, and by this share of what is still owed of it. A task of more
/// steps for each body than this tells it sooner.
const BULK_GAIN: f64 = 1.5;
const OWED_SHARE: f64 = 0.2;
const BULK_STEPS: f64 = 13_000.0;
/// After the close, the tiles of one round are asked to pay each debt this many times over, as far as it lasts.
const EAGERNESS: f64 = 4.0;
/// The premium on paying, in temperatures, and the factor by which it grows in each round.
const PREMIUM: f64 = 1.0;
const PRESSING: f64 = 2.0;
const MOST_PREMIUM: f64 = 1e5;
/// A change that pays goes this many mean sizes far, times this power of the premium. Longer strides would fit
/// nowhere until the premium forced them in.
const STRIDE: f64 = 0.1;
const LENGTHENING: f64 = 0.15;

/// What a tile may do about the kinds of its bodies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trade {
    /// It pays its part of the debts, and changes other bodies as it likes.
    Open,
    /// It only pays.
    Closing,
    /// It has no dynamics to choose by, so what is still owed is paid with any of its bodies before it goes out.
    Closed,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Market {
    pub kinship: Arc<Kinship>,
    prices: Vec<f64>,
    opening_prices: Vec<f64>,
    /// How many bodies of each kind are too many, apart from those that tasks have been asked to give up.
    debts: Vec<i32>,
    /// The rounds for which it has been open, and the temperature of the last tile that traded.
    age: f64,
    temperature: Option<f64>,
    premium: f64,
    /// How many tiles are out with terms, how many of those are trading, and how many may.
    dealt: u32,
    trading: u32,
    admitted: f64,
}

/// What came of a task that had terms.
pub(super) struct Account<'a> {
    pub terms: &'a Terms,
    /// By how much the count of each kind has grown.
    pub growth: Vec<i32>,
    /// The task's share of all bodies.
    pub share: f64,
    /// Its temperature and its steps for each body, unless it was lost.
    pub work: Option<(f64, f64)>,
}

impl Market {
    /// A new market, or one within a block, which carries on from the terms of that.
    pub(super) fn new(kinship: Arc<Kinship>, terms: Option<&Terms>) -> Self {
        let count = kinship.kinds().len();
        let (debts, premium, admitted) = match terms {
            Some(terms) => (terms.dues.clone(), terms.premium, f64::MAX),
            None => (vec![0; count], PREMIUM, FIRST_ADMITTED),
        };
        Self {
            kinship,
            prices: vec![0.0; count],
            opening_prices: vec![0.0; count],
            debts,
            age: 0.0,
            temperature: None,
            premium,
            dealt: 0,
            trading: 0,
            admitted,
        }
    }

    pub(super) fn has_debts(&self) -> bool {
        self.debts.iter().any(|&debt| debt != 0)
    }

    /// Whether nothing is owed, and no tile that is out may yet come back with a debt.
    pub(super) fn is_clear(&self) -> bool {
        self.dealt == 0 && !self.has_debts()
    }

    /// The terms for a tile that has a stock of each kind. There are none if it has nothing to do.
    pub(super) fn deal(&mut self, stock: Vec<i32>, trade: Trade) -> Option<Terms> {
        let share = f64::from(stock.iter().sum::<i32>()) / self.bodies();
        let (mut dues, mut stiffness) = (vec![0; stock.len()], None);
        let premium = self.premium;
        if trade == Trade::Open {
            if f64::from(self.trading) >= self.admitted {
                return None;
            }
            self.trading += 1;
            for ((due, debt), kin) in dues.iter_mut().zip(&mut self.debts).zip(self.kinship.kinds())
            {
                let most = ((share * f64::from(kin.count)) as i32).max(1);
                *due = (*debt).clamp(-most, most);
                *debt -= *due;
            }
            let lasting = self.temperature.map_or(1.0, |temperature| STIFFNESS / temperature);
            stiffness = Some(lasting + FIRST_STIFFNESS * libm::pow(LOOSENING, self.age));
        } else {
            let stride = STRIDE * libm::pow(premium, LENGTHENING);
            for [from, to] in self.payments(stock, EAGERNESS * share, stride) {
                dues[from] += 1;
                dues[to] -= 1;
            }
            self.premium = (premium * libm::pow(PRESSING, share)).min(MOST_PREMIUM);
            dues.iter().find(|&&due| due != 0)?;
        }
        self.dealt += 1;
        let prices = self.prices.iter().map(|&price| price as f32).collect();
        Some(Terms { prices, dues, stiffness, premium })
    }

    pub(super) fn reopen(&mut self) {
        self.prices.clone_from(&self.opening_prices);
        (self.age, self.temperature, self.premium) = (0.0, None, PREMIUM);
    }

    /// Changes from one kind to another that pay up to a share of each debt from a stock, and are booked as
    /// made. Each takes a body that is too many one stride toward the nearest kind that is short.
    pub(super) fn payments(
        &mut self,
        mut stock: Vec<i32>,
        share: f64,
        stride: f64,
    ) -> Vec<[usize; 2]> {
        let (kinship, debts, mut payments) =
            (&self.kinship, &mut self.debts, Vec::<[usize; 2]>::new());
        for from in 0..stock.len() {
            let part = (f64::from(debts[from]) * share.min(1.0)).ceil() as i32;
            for _ in 0..part.min(stock[from]) {
                let short = kinship.relatives(from).filter(|&kind| debts[kind] < 0);
                let unlikeness = |&kind: &usize| kinship.unlikeness(from, kind);
                let Some(nearest) = short.min_by(|a, b| unlikeness(a).total_cmp(&unlikeness(b)))
                else {
                    break;
                };
                let to = kinship.step_toward(from, nearest, stride);
                // Two steps in one tile would add up to one long one.
                if payments.iter().any(|&[giver, _]| giver == to) {
                    break;
                }
                stock[to] = 0;
                debts[from] -= 1;
                debts[to] += 1;
                payments.push([from, to]);
            }
        }
        payments
    }

    /// Whatever a tile has kept beyond its dues is owed, and raises the price.
    pub(super) fn settle(&mut self, Account { terms, growth, share, work }: Account) {
        let (kinds, changes) = (self.kinship.kinds(), growth.iter().zip(&terms.dues));
        for (debt, (growth, due)) in self.debts.iter_mut().zip(changes.clone()) {
            *debt += growth + due;
        }
        self.dealt -= 1;
        self.trading -= u32::from(terms.stiffness.is_some());
        let (Some(stiffness), Some((temperature, steps))) = (terms.stiffness, work) else { return };
        let weight = share.max(1.0 / self.admitted);
        let swelling = kinds.iter().zip(changes.clone()).map(|(kin, (&growth, &due))| {
            kin.bulk * (f64::from(growth) + OWED_SHARE * f64::from(due))
        });
        let slope = BULK_GAIN * (BULK_STEPS / steps).min(1.0) * weight * swelling.sum::<f64>()
            / (share * self.bodies());
        for ((price, kin), (growth, due)) in self.prices.iter_mut().zip(kinds).zip(changes) {
            let count = f64::from(kin.count);
            let resistance =
                (weight * (stiffness + 1.0) / (share * count).max(1.0)).max(1.0 / count);
            let gain = GAIN * kin.bulk.max(1.0);
            *price += gain * temperature * resistance * f64::from(growth + due) + slope * kin.bulk;
        }
        if self.age < OPENING_ROUNDS {
            self.opening_prices.clone_from(&self.prices);
        }
        (self.age, self.temperature) = (self.age + weight, Some(temperature));
        self.admitted += ADMITTING;
    }

    fn bodies(&self) -> f64 {
        self.kinship.kinds().iter().map(|kin| f64::from(kin.count)).sum()
    }
}
