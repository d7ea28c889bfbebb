//! How hard a draft may be squeezed. Soft bodies crowd into a layer that has no room for them, and no
//! easing of the pressure from above then parts their upright sides.

use super::level::Level;
use phipack_common::{Instance, Scales};
use serde::{Deserialize, Serialize};

/// Bodies whose [`taper`](Scales::taper) is above this bear less squeeze, by the root of the ratio.
const BLUNT: f64 = 0.2;
/// Beyond this many steps for each body, a cooling ends lower with less squeeze: by a root of its length, to half.
const SHORT: f64 = 40_000.0;
/// The held bodies around small tiles stiffen them, so those keep more of it, by this power of their drag.
const DRAG_POWER: f64 = 0.2;
/// A placement that is higher than its draft by this share was wedged. Later cycles then get this factor
/// more margin, up to the most, and lose it again more slowly.
const WEDGED: f64 = 0.008;
const WIDENING: f64 = 1.15;
const MOST_MARGIN: f64 = 2.4;
/// One that is higher by this share was stuck. That halves the squeeze for good, down to the least.
const STUCK: f64 = 0.05;
const LEAST_SQUEEZE: f64 = 0.2;

/// Factors on the conditions of a cooling.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Caution {
    pub squeeze: f64,
    /// The most that the shapes allow of it.
    bearable: f64,
    pub margin: f64,
    pub level: Level,
}

impl Caution {
    pub(super) fn new(instance: &Instance) -> Self {
        let bluntness = (BLUNT / Scales::taper(instance).max(BLUNT)).sqrt();
        let bearable = Scales::of(instance).stoutness().min(bluntness);
        Self { squeeze: 1.0, bearable, margin: 1.0, level: Level::new(instance.body_count()) }
    }

    /// For a cooling of so many steps for each body, whose tiles have this drag.
    pub(super) fn for_cooling(self, length: f64, drag: f64) -> Self {
        let alone = libm::pow(SHORT / length, 1.0 / 6.0).max(0.5);
        let factor = (alone * libm::pow(drag, DRAG_POWER)).min(1.0);
        Self { squeeze: self.squeeze * factor.min(self.bearable), ..self }
    }

    /// Takes the ratio of a placement's size to its draft's. Says whether the squeeze has just been halved.
    pub(super) fn learn(&mut self, ratio: f64) -> bool {
        let factor = if ratio > 1.0 + WEDGED { WIDENING } else { 1.0 / WIDENING.sqrt() };
        self.margin = (self.margin * factor).clamp(1.0, MOST_MARGIN);
        let halves = ratio > 1.0 + STUCK && self.squeeze > LEAST_SQUEEZE;
        self.squeeze /= if halves { 2.0 } else { 1.0 };
        halves
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use phipack_common::samples::{over_rectangle, spheres};

    #[test]
    fn small_tiles_keep_more_of_the_squeeze_but_never_more_than_all() {
        let caution = Caution::new(&over_rectangle([30.0; 2], vec![spheres(300, 1.0)]));
        let squeeze = |length, drag| caution.for_cooling(length, drag).squeeze;
        assert_eq!([squeeze(1e4, 1.0), squeeze(1e4, 4.0), squeeze(1e7, 1.0)], [1.0, 1.0, 0.5]);
        assert!((0.6..0.7).contains(&squeeze(1e7, 4.0)));
    }
}
