//! The tactics, the lists from which the settings of a recipe are drawn, and the chances of their entries before
//! anything is learnt. `Recipe` says what each setting trades.

use crate::search::thresholds::HOT_UP_TO;
use phipack_common::{Instance, are_alike};
use serde::{Deserialize, Serialize};

pub(super) const SQUEEZES: [f64; 7] = [0.0001, 0.0004, 0.0012, 0.003, 0.007, 0.015, 0.03];
pub(super) const TEMPERATURES: [f64; 7] = [0.01, 0.03, 0.08, 0.2, 0.5, 1.2, 3.0];
/// The last temperature as a share of the first.
pub(super) const TEMPERATURE_FALLS: [f64; 2] = [0.07, 0.2];
pub(super) const MARGINS: [f64; 4] = [0.0, 0.9, 1.5, 3.0];
pub(super) const SPARED: [f64; 4] = [0.0, 0.45, 0.62, 0.8];
pub(super) const FREED: [u32; 3] = [6, 14, u32::MAX];
/// The first squeeze and temperature of dynamics, or none.
pub(super) const SOFT_SQUEEZES: [f64; 5] = [0.0, 0.012, 0.025, 0.05, 0.1];
pub(super) const SOFT_TEMPERATURES: [f64; 4] = [0.02, 0.025, 0.032, 0.05];
/// Unequal discs leave far less room than bodies in space, so their good layouts melt at this share of the heat.
const PLANE_HEAT: f64 = 0.15;

/// The chances in the lists of squeezes, falls, temperatures, margins, spared sizes, freed bodies, and the squeezes
/// and temperatures of dynamics. An entry beyond the end of its chances is never drawn.
type Weights = [&'static [f64]; 8];

const EITHER: &[f64] = &[1.0; 2];
const FIRST: &[f64] = &[1.0];

/// Where an annealing task starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Tactic {
    /// From the voxel start of an ordering.
    Ordering,
    /// The same, but with dynamics before a few cool hops.
    Dynamics,
    Lattice,
    /// From a placement of the elite.
    Reheat,
    /// The same, but cold and hardly squeezed, to tell layouts apart that differ in the last digits.
    Polish,
}

/// The factor on the temperatures of hops.
pub(super) fn heat(instance: &Instance) -> f64 {
    if are_unequal_discs(instance) { PLANE_HEAT } else { 1.0 }
}

pub(super) fn weights(tactic: Tactic, instance: &Instance) -> Weights {
    let is_small = instance.body_count() <= HOT_UP_TO;
    match tactic {
        Tactic::Polish => polishing(),
        _ if are_unequal_discs(instance) => among_discs(tactic, is_small),
        _ => among_others(tactic, is_small),
    }
}

fn are_unequal_discs(instance: &Instance) -> bool {
    instance.container().is_flat() && instance.has_only_spheres() && !are_alike(instance)
}

fn polishing() -> Weights {
    let (temperatures, spared) = (&[1.0, 1.0, 1.0, 0.5], &[1.0, 0.3, 0.3]);
    [&[1.0; 3], EITHER, temperatures, FIRST, spared, &[0.0, 0.3, 1.0], FIRST, FIRST]
}

/// Discs seldom wedge, so they gain from a hard squeeze, under a margin that just makes up for it.
fn among_discs(tactic: Tactic, is_small: bool) -> Weights {
    let (margins, spared) = (&[0.25, 1.0, 0.7, 0.05], &[1.0, 0.3, 0.1]);
    let freed = if is_small { &[0.5, 1.0, 1.0] } else { &[1.0, 1.0, 0.05] };
    let (squeezes, temperatures): (&[f64], &[f64]) = match tactic {
        Tactic::Dynamics => (&[0.0, 0.0, 0.0, 0.5, 1.0, 1.0, 0.3], &[0.0, 0.3, 1.0, 0.7, 0.1]),
        Tactic::Reheat if is_small => {
            (&[0.0, 0.0, 0.0, 0.1, 0.5, 1.0, 1.0], &[0.0, 0.1, 0.7, 1.0, 0.3])
        }
        Tactic::Reheat => (&[0.0, 0.0, 0.0, 0.1, 0.5, 1.0, 1.0], &[0.0, 0.5, 1.0, 0.4, 0.05]),
        _ if is_small => (&[0.0, 0.0, 0.0, 0.0, 0.1, 0.7, 1.0], &[0.0, 0.0, 0.0, 1.0, 1.0, 0.1]),
        _ => (&[0.0, 0.0, 0.0, 0.0, 0.1, 0.7, 1.0], &[0.0, 0.0, 0.5, 1.0, 0.2]),
    };
    let soft = if tactic == Tactic::Dynamics { &[0.0, 0.0, 0.2, 1.0, 1.0] } else { FIRST };
    [squeezes, EITHER, temperatures, margins, spared, freed, soft, &[0.3, 1.0, 0.7]]
}

fn among_others(tactic: Tactic, is_small: bool) -> Weights {
    let temperatures: &[f64] = match tactic {
        Tactic::Ordering if is_small => &[0.0, 0.0, 0.0, 0.5, 1.0, 1.0, 0.5],
        Tactic::Ordering => &[0.0, 0.0, 0.3, 1.0, 1.0, 0.3, 0.1],
        Tactic::Dynamics => &[0.0, 1.0, 1.0, 1.0, 0.3],
        _ if is_small => &[0.0, 0.5, 1.0, 1.0, 1.0, 0.7, 0.3],
        _ => &[0.0, 0.5, 1.0, 1.0, 0.7, 0.3, 0.1],
    };
    let (any_margin, few_spared) = (&[1.0, 0.0, 1.0, 1.0], &[1.0, 1.0, 0.5, 0.2]);
    let [squeezes, margins, spared, freed]: [&[f64]; 4] = match tactic {
        Tactic::Dynamics => {
            [&[0.0, 0.0, 1.0, 1.0, 0.5], &[0.5, 0.0, 1.0, 1.0], few_spared, &[0.7, 1.0, 0.7]]
        }
        _ if is_small => [&[0.0, 0.0, 0.0, 1.0, 1.0, 1.0], any_margin, &[1.0; 4], &[0.7, 0.5, 1.0]],
        _ => [&[0.0, 0.0, 0.0, 0.5, 1.0, 1.0], any_margin, few_spared, &[1.0, 1.0, 0.15]],
    };
    let soft = if tactic == Tactic::Dynamics { &[0.0, 0.7, 1.0, 1.0] } else { FIRST };
    [squeezes, EITHER, temperatures, margins, spared, freed, soft, &[1.0, 0.0, 1.0, 1.0]]
}
