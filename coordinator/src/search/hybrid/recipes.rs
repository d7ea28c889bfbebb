//! How long annealing tasks are, and which settings they get. Each setting is drawn from a short
//! list, by how low the tasks that had it have come.

use super::Plan;
use super::bandit::Bandit;
use super::elite::SAME;
use crate::search::Part;
use crate::search::strategy::Context;
use phipack_common::{Instance, Recipe};
use serde::{Deserialize, Serialize};
use std::collections::VecDeque;

const SQUEEZES: [f64; 4] = [0.0025, 0.005, 0.01, 0.02];
/// The last squeeze as a share of the first.
const SQUEEZE_FALLS: [f64; 2] = [0.3, 0.08];
const TEMPERATURES: [f64; 6] = [0.02, 0.04, 0.08, 0.16, 0.32, 0.64];
/// The last temperature as a share of the first.
const TEMPERATURE_FALL: f64 = 0.15;
const MARGINS: [f64; 3] = [0.0, 1.0, 2.0];
const SPARED: [f64; 4] = [0.0, 0.01, 0.03, 0.08];
const FREED: [u32; 3] = [6, 14, u32::MAX];
/// A result is judged against this many before it.
const COMPARED: usize = 24;

/// The first tasks take this many steps for each body, so that a fair placement comes at once.
const FIRST_STEPS: u64 = 40_000;
/// A task takes at most this share of all steps so far, which bounds what a stop cuts off.
const RAMP: u64 = 10;
/// Beyond this many steps times the square of the bodies, two tasks do better than one twice as
/// long, so the length then grows only slowly.
const AMPLE_STEPS: f64 = 40_000.0;
/// No task is longer than this, about ten seconds, so that a lost one is no great loss.
const MOST_STEPS: u64 = 1_500_000_000;

/// The steps for the next task of a search that has spent this many.
pub(super) fn steps(instance: &Instance, spent: u64) -> u64 {
    let bodies = instance.body_count() as u64;
    let ample = AMPLE_STEPS * (bodies * bodies) as f64;
    let ample = ample * libm::cbrt(spent as f64 / (100.0 * ample)).max(1.0);
    (spent / RAMP).min(ample as u64).clamp(FIRST_STEPS * bodies, MOST_STEPS)
}

/// The place of each setting in its list.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(in crate::search) struct Picks([u8; 6]);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Cookbook {
    settings: [Bandit; 6],
    heights: VecDeque<f64>,
}

impl Cookbook {
    pub(super) fn new(plan: Plan, instance: &Instance) -> Self {
        let temperatures = match plan {
            Plan::Ordering(_) => [0.0, 0.0, 0.5, 1.0, 1.0, 0.5],
            Plan::Lattice => [1.0, 1.0, 1.0, 1.0, 0.5, 0.0],
            Plan::Reheat(_) => [1.0, 1.0, 1.0, 1.0, 0.5, 0.0],
        };
        let freed = if instance.body_count() <= 60 { [0.5, 0.0, 1.0] } else { [1.0, 0.5, 0.3] };
        let weights: [&[f64]; 6] =
            [&[1.0; 4], &[1.0; 2], &temperatures, &[1.0; 3], &[1.0; 4], &freed];
        Self { settings: weights.map(Bandit::new), heights: VecDeque::new() }
    }

    pub(super) fn choose(&self, steps: u64, context: &mut Context) -> (Picks, Recipe) {
        let picks = self.settings.each_ref().map(|setting| setting.choose(context.random));
        let [squeeze, fall, temperature, margin, spared, freed] = picks;
        let has = |part| context.settings.has(part);
        let recipe = Recipe {
            steps: if has(Part::Hops) { steps } else { 0 },
            squeeze: [1.0, SQUEEZE_FALLS[fall]].map(|share| share * SQUEEZES[squeeze]),
            temperature: [1.0, TEMPERATURE_FALL].map(|share| share * TEMPERATURES[temperature]),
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
            None => rank.powi(4),
            Some(parent) if height < parent * (1.0 - SAME) => 1.0,
            Some(parent) if height < parent * (1.0 + SAME) => 0.05,
            Some(_) => 0.2 * rank.powi(4),
        };
        for (setting, pick) in self.settings.iter_mut().zip(picks) {
            setting.record(pick.into(), reward);
        }
        self.heights.push_front(height);
        self.heights.truncate(COMPARED);
    }
}
