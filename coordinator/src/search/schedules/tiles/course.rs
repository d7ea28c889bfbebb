//! What the tiles of a cycle do, from its hard squeezed beginning until the bodies are nearly free.

use super::caution::Caution;
use crate::search::schedules::descents::{self, Course::Graded};
use phipack_common::{Dynamics, Jamming, Recipe, Trade, power};
use serde::{Deserialize, Serialize};

/// The first and the last conditions of dynamics. `Recipe` says what each trades.
const SHAKEN: Dynamics = Dynamics {
    steps: 0,
    squeeze: [0.077, 0.0026],
    temperature: [0.031, 0.007],
    margin: [1.4, 3.5],
};
/// The same for hops.
const HOPS: Recipe =
    Recipe { squeeze: [0.01, 0.001], temperature: [0.05, 0.01], ..Recipe::RELEASE };
/// Hops cannot move the size, so this share of their task is dynamics at this temperature.
const SETTLING_SHARE: f64 = 0.15;
const SETTLING_TEMPERATURE: f64 = 0.001;
/// Tiles trade bodies for up to this share of a cooling. They then need so many rounds to pay their debts, within
/// the share in which bodies are still warm enough to make room.
const TRADING_SHARE: f64 = 0.6;
const PAYING_ROUNDS: f64 = 6.0;
const WARM_SHARE: f64 = 0.9;
/// The margin at which the easing of spheres ends, and that of other bodies, which bear less evenly.
const LAST_MARGINS: [f64; 2] = [5.0, 10.0];
/// Bodies part under this share of that margin. Less leaves them more room, but less to show for each iteration.
const PARTING_MARGIN: f64 = 0.4;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Course {
    /// Dynamics with swaps.
    Shaken,
    Hops,
    /// Spheres jam as they do in a descent of this kind.
    Jammed(descents::Course),
}

impl Course {
    /// The fewest bodies that are worth a tile, and the most. More leave fewer held at the cuts, but keep
    /// fewer threads busy and fall out of the cache. Grading needs many sizes to rank.
    pub(super) fn tile_bodies(self) -> [usize; 2] {
        match self {
            Self::Shaken | Self::Hops => [110, 1_000],
            Self::Jammed(_) => [500, 10_000],
        }
    }

    /// A task's steps for each body, in a cycle of this length. Short tasks move the cuts often, but each
    /// must first find out how hops pay, or how far radii give way.
    pub(super) fn task_steps(self, length: f64) -> f64 {
        match self {
            Self::Shaken => (length / 40.0).clamp(1_000.0, 2_500.0),
            Self::Hops => 9_000.0,
            Self::Jammed(Graded { .. }) => (length / 14.0).clamp(1_440.0, 3_600.0),
            Self::Jammed(_) => (length / 4.0).clamp(1_080.0, 7_200.0),
        }
    }

    /// A task of this many steps, when a share of the cooling is done.
    pub(super) fn cooling(self, share: f64, steps: f64, caution: Caution) -> Recipe {
        let (now, dynamics_share, warmth) = match self {
            Self::Jammed(course) => {
                // Radii sort themselves best while they are warm.
                let share = if matches!(course, Graded { .. }) { share * share } else { share };
                let whole = course.recipe(steps);
                return Recipe { jamming: whole.jamming.map(|all| all.held_at(share)), ..whole };
            }
            Self::Hops => (HOPS.at(share), SETTLING_SHARE, Some(SETTLING_TEMPERATURE)),
            Self::Shaken => {
                let squeeze = SHAKEN.squeeze.map(|squeeze| squeeze * caution.squeeze);
                let [first, last] = SHAKEN.margin;
                let margin = [first * caution.level.factor(caution.margin), last];
                let whole = Dynamics { squeeze, margin, ..SHAKEN };
                // Soft bodies find their places even when they are cool, so they harden late.
                let hardened = (share + power(share, 10)) / 2.0;
                (whole.at(hardened), 1.0, Some(whole.at(share).temperature))
            }
        };
        let (squeeze, margin) =
            ([now.squeeze; 2], (now.margin * caution.margin).min(Recipe::MOST_MARGIN));
        let dynamics = Some(Dynamics {
            steps: (steps * dynamics_share) as u64,
            squeeze,
            temperature: [warmth.unwrap_or(now.temperature); 2],
            margin: [margin; 2],
        });
        let steps = (steps * (1.0 - dynamics_share)) as u64;
        Recipe {
            dynamics,
            steps,
            squeeze,
            temperature: [now.temperature; 2],
            margin,
            ..Recipe::RELEASE
        }
    }

    /// A task in which the bodies settle with no heat, when a share of the way is done from the conditions of
    /// a cooling's task to a last squeeze.
    pub(super) fn easing(self, from: &Recipe, last_squeeze: f64, share: f64, steps: f64) -> Recipe {
        let first_squeeze = from.jamming.map_or(from.squeeze[0], |jamming| jamming.squeeze[0]);
        let whole = Dynamics {
            squeeze: [first_squeeze, last_squeeze.min(first_squeeze)],
            margin: [from.margin.max(1.0), LAST_MARGINS[usize::from(from.jamming.is_none())]],
            ..SHAKEN
        };
        let now = whole.at(share);
        Recipe {
            jamming: Some(Jamming::rigid(steps as u64, [now.squeeze; 2])),
            margin: now.margin.min(Recipe::MOST_MARGIN),
            ..Recipe::RELEASE
        }
    }
}

/// What tiles may trade when a share is done of a shaken cooling of so many rounds.
pub(super) fn trade(share: f64, rounds: f64) -> Trade {
    let close = TRADING_SHARE.min(WARM_SHARE - PAYING_ROUNDS / rounds);
    if share < close { Trade::Open } else { Trade::Closing }
}

/// A task like the last of an easing, but at the draft's own size.
pub(super) fn parting(eased: Recipe) -> Recipe {
    let jamming = eased.jamming.map(|jamming| Jamming { holds_size: true, ..jamming });
    Recipe { jamming, margin: PARTING_MARGIN * eased.margin, ..eased }
}
