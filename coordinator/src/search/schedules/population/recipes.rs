//! How long annealing tasks are, and which settings they get. Each setting is drawn from a short
//! list, by how low the tasks that had it have come.

use super::bandit::Bandit;
use super::choices::{
    self, FREED, MARGINS, SOFT_SQUEEZES, SOFT_TEMPERATURES, SPARED, SQUEEZES, TEMPERATURE_FALLS,
    TEMPERATURES, Tactic,
};
use super::elite::SAME;
use crate::search::context::Context;
use crate::search::settings::Part;
use phipack_common::{Dynamics, Instance, Recipe, Scales, power};
use serde::{Deserialize, Serialize};
use std::collections::VecDeque;

/// The last squeeze as a share of the first.
const SQUEEZE_FALL: f64 = 0.1;
/// Dynamics ends at these shares of its first squeeze and temperature.
const SOFT_FALLS: [f64; 2] = [0.06, 0.3];
const SOFT_MARGIN: [f64; 2] = [1.1, 3.0];
/// The share of a task's steps that its dynamics takes.
const DYNAMICS_SHARE: f64 = 0.7;
/// A result is judged against this many before it.
const COMPARED: usize = 24;

/// The first tasks take this many steps for each body, so that a fair placement comes at once.
const FIRST_STEPS: u64 = 40_000;
/// A task takes at most this share of all steps so far, which bounds what a stop cuts off.
const RAMP: u64 = 10;
/// On many threads it takes at most this many times the steps so far of one. Hops gain most from
/// building on each other's results, and dynamics from a slow cooling.
const FLEET_RAMP: f64 = 0.6;
const FLEET_RAMP_OF_DYNAMICS: f64 = 2.0;
/// Beyond this many steps times the square of the bodies, two tasks do better than one twice as
/// long, so the length then grows only slowly.
const AMPLE_STEPS: f64 = 40_000.0;
/// No task is longer than this, about ten seconds, so that a lost one is no great loss.
const MOST_STEPS: u64 = 1_500_000_000;

/// A linear programme takes about this many steps times the square of the bodies.
const PROGRAMME_STEPS: u64 = 200;
const MOST_PROGRAMMES: u64 = 50;

/// The place of each setting of a recipe in its list.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Picks([u8; 8]);

/// The steps for the next task of a search that has spent this many.
pub(super) fn steps(instance: &Instance, spent: u64, tactic: Tactic, threads: usize) -> u64 {
    let ramp = if tactic == Tactic::Dynamics { FLEET_RAMP_OF_DYNAMICS } else { FLEET_RAMP };
    let bodies = instance.body_count() as u64;
    let ample = AMPLE_STEPS * (bodies * bodies) as f64;
    let ample = ample * libm::cbrt(spent as f64 / (100.0 * ample)).max(1.0);
    (spent / RAMP.max((threads as f64 / ramp) as u64))
        .min(ample as u64)
        .clamp(FIRST_STEPS * bodies, MOST_STEPS)
}

/// How many linear programmes take about as long as that task.
pub(super) fn programmes(instance: &Instance, spent: u64) -> u32 {
    let bodies = instance.body_count() as u64;
    (steps(instance, spent, Tactic::Polish, 1) / (PROGRAMME_STEPS * bodies * bodies))
        .clamp(2, MOST_PROGRAMMES) as u32
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct RecipeChooser {
    settings: [Bandit<usize>; 8],
    stoutness: f64,
    heat: f64,
    heights: VecDeque<f64>,
}

impl RecipeChooser {
    pub(super) fn new(tactic: Tactic, instance: &Instance) -> Self {
        let weights = choices::weights(tactic, instance);
        let settings = weights.map(|weights| Bandit::new(weights.iter().copied().enumerate()));
        let (stoutness, heat) = (Scales::of(instance).stoutness(), choices::heat(instance));
        Self { settings, stoutness, heat, heights: VecDeque::new() }
    }

    pub(super) fn choose(&self, steps: u64, context: &mut Context) -> (Picks, Recipe) {
        let picks = self.settings.each_ref().map(|setting| setting.choose(context.random));
        let [squeeze, fall, temperature, margin, spared, freed, soft, warmth] = picks;
        let has = |part| context.settings.has(part);
        let dynamics = (SOFT_SQUEEZES[soft] > 0.0).then(|| Dynamics {
            steps: (DYNAMICS_SHARE * steps as f64) as u64,
            squeeze: [1.0, SOFT_FALLS[0]].map(|share| share * self.stoutness * SOFT_SQUEEZES[soft]),
            temperature: [1.0, SOFT_FALLS[1]].map(|share| share * SOFT_TEMPERATURES[warmth]),
            margin: SOFT_MARGIN,
        });
        let recipe = Recipe {
            dynamics,
            jamming: None,
            steps: if has(Part::Hops) {
                steps - dynamics.map_or(0, |dynamics| dynamics.steps)
            } else {
                0
            },
            squeeze: [1.0, SQUEEZE_FALL].map(|share| share * SQUEEZES[squeeze]),
            temperature: [1.0, TEMPERATURE_FALLS[fall]]
                .map(|share| share * self.heat * TEMPERATURES[temperature]),
            margin: MARGINS[margin],
            spared: if has(Part::Sparing) { SPARED[spared] } else { 0.0 },
            freed: if has(Part::LocalHops) { FREED[freed] } else { u32::MAX },
            learning: has(Part::Learning),
        };
        (Picks(picks.map(|pick| pick as u8)), recipe)
    }

    /// Rewards a fresh start by its rank among the last ones, and a reheat for beating its parent.
    pub(super) fn record(&mut self, Picks(picks): Picks, height: f64, parent: Option<f64>) {
        let beaten = self.heights.iter().filter(|&&other| height < other).count();
        let rank = (beaten as f64 + 0.5) / (self.heights.len() + 1) as f64;
        let reward = match parent {
            None => power(rank, 4),
            Some(parent) if height < parent * (1.0 - SAME) => 1.0,
            Some(parent) if height < parent * (1.0 + SAME) => 0.05,
            Some(_) => 0.2 * power(rank, 4),
        };
        for (setting, pick) in self.settings.iter_mut().zip(picks) {
            setting.record(pick.into(), reward);
        }
        self.heights.push_front(height);
        self.heights.truncate(COMPARED);
    }
}
