//! How the conditions fall in one descent, from hard squeezed to nearly free.

use crate::search::settings::Method;
use phipack_common::{
    Dynamics, Instance, Jamming, Recipe, Scales, Spread, can_be_graded, would_crystallise,
};
use serde::{Deserialize, Serialize};

/// The squeeze at which every course ends. `Recipe`, `Dynamics` and `Jamming` say what each setting trades.
const LAST_SQUEEZE: f64 = 0.0006;
const GRADED: Jamming =
    Jamming { softness: [2.0, 2.5], warmth: 0.27, ..Jamming::rigid(0, [0.105, LAST_SQUEEZE]) };
/// Its margin keeps the size about level, so that bodies between walls need not shear as the pressure eases.
const GRADED_MARGIN: f64 = 1.1;
/// The first squeeze of a pressed course, for spheres and for other bodies, which wedge more readily.
const PRESSED_SQUEEZES: [f64; 2] = [0.1, 0.03];
/// The shares of the first and the last squeeze that two classes get, times the ratio of their sizes.
const CLASS_SHARES: [f64; 2] = [0.4, 0.5];
const SHAKEN: Dynamics =
    Dynamics { steps: 0, squeeze: [0.05, 0.006], temperature: [0.04, 0.01], margin: [1.0; 2] };
/// The share of a shaken course that is dynamics.
const WARM_SHARE: f64 = 0.85;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Course {
    /// The radii give way all along. The spheres are warm until near the end, unless they are to stay disordered
    /// and would crystallise.
    Graded { is_warm: bool },
    /// Dynamics with swaps comes first, and rigid jamming last.
    Shaken { stoutness: f64 },
    /// Rigid jamming alone, from a hard squeeze, which leaves the bodies as disordered and as mixed as they began.
    Pressed { squeeze: [f64; 2] },
}

impl Course {
    pub fn of(instance: &Instance, method: Method) -> Self {
        let stoutness = Scales::of(instance).stoutness().sqrt();
        let are_spheres = instance.has_only_spheres();
        let is_alike =
            || method == Method::DenseRandom && would_crystallise(instance) && are_spheres;
        if method != Method::Random && can_be_graded(instance) {
            Self::Graded { is_warm: !is_alike() }
        } else if method == Method::Random || is_alike() {
            let first =
                if are_spheres { PRESSED_SQUEEZES[0] } else { PRESSED_SQUEEZES[1] * stoutness };
            // Where fines rattle, the coarse spheres bear all the load.
            let classes = Spread::of(instance).filter(|spread| spread.split.is_some());
            let shares = classes
                .map_or([1.0; 2], |it| CLASS_SHARES.map(|share| share * it.usual / it.coarse));
            Self::Pressed { squeeze: [shares[0] * first, shares[1] * LAST_SQUEEZE.min(first)] }
        } else {
            Self::Shaken { stoutness }
        }
    }

    /// A whole descent of this many steps.
    pub fn recipe(self, steps: f64) -> Recipe {
        let (dynamics, jamming, margin) = match self {
            Self::Graded { is_warm } => {
                let warmth = if is_warm { GRADED.warmth } else { 0.0 };
                (None, Jamming { steps: steps as u64, warmth, ..GRADED }, GRADED_MARGIN)
            }
            Self::Pressed { squeeze } => (None, Jamming::rigid(steps as u64, squeeze), 1.0),
            Self::Shaken { stoutness } => {
                let [warm, cold] =
                    [WARM_SHARE, 1.0 - WARM_SHARE].map(|share| (share * steps) as u64);
                let squeeze = SHAKEN.squeeze.map(|squeeze| squeeze * stoutness);
                let jamming = Jamming::rigid(cold, [squeeze[1], LAST_SQUEEZE * stoutness]);
                (Some(Dynamics { steps: warm, squeeze, ..SHAKEN }), jamming, 1.0)
            }
        };
        Recipe { dynamics, jamming: Some(jamming), margin, ..Recipe::RELEASE }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use phipack_common::samples::{over_rectangle, spheres};

    #[test]
    fn grading_has_no_heat_where_that_would_grow_crystals_in_a_random_bed() {
        let course = |spread: f64, method| {
            let grain = |rank: u32| spheres(1, 1.0 - spread * f64::from(rank) / 100.0);
            Course::of(&over_rectangle([12.0; 2], (0..100).map(grain).collect()), method)
        };
        assert_eq!(course(0.15, Method::DenseRandom), Course::Graded { is_warm: false });
        assert_eq!(course(0.15, Method::Hybrid), Course::Graded { is_warm: true });
        assert_eq!(course(0.6, Method::DenseRandom), Course::Graded { is_warm: true });
    }
}
