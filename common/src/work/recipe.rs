//! How hard bodies are squeezed and how hot they hop, from the start of an annealing to its end.

use serde::{Deserialize, Serialize};

/// The settings of one task's compaction and hops. None of them has a unit of length.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Recipe {
    /// The dynamics that comes before the hops, if any does.
    pub dynamics: Option<Dynamics>,
    /// The work to spend on hops. A step is about what one pair of spheres costs in the kernel.
    pub steps: u64,
    /// The first and last pressure, as the share of their size by which bodies then overlap.
    /// More lets bodies slip past each other, but may wedge them between the sides.
    pub squeeze: [f64; 2],
    /// The first and last temperature, as a share of the cost of making room for a mean body.
    pub temperature: [f64; 2],
    /// By how many typical overlaps each distance is first grown, which keeps bodies from wedging.
    pub margin: f64,
    /// Bodies below this share of the mean size are left out, and put into the holes near the end.
    pub spared: f64,
    /// How many bodies relax around each one that hops. Fewer make hops cheap but timid.
    pub freed: u32,
    /// Whether the moves that pay are tried more often.
    pub learning: bool,
}

impl Recipe {
    /// The widest margin that a task may ask for.
    pub const MOST_MARGIN: f64 = 10.0;

    /// The conditions when this share of the annealing is done. The temperature falls by a steady
    /// ratio, and the pressure late, as hops need it. The margin falls more slowly than the
    /// pressure, as the depth of a wedge does.
    pub fn at(&self, share: f64) -> Conditions {
        let squeeze = between(self.squeeze, share * share);
        Conditions {
            squeeze,
            temperature: between(self.temperature, share),
            margin: (self.margin * (self.squeeze[0] / squeeze).sqrt()).min(Self::MOST_MARGIN),
        }
    }

    /// The steps of its dynamics and its hops.
    pub fn all_steps(&self) -> u64 {
        self.steps.saturating_add(self.dynamics.map_or(0, |dynamics| dynamics.steps))
    }

    pub(crate) fn is_sound(&self) -> bool {
        let are_sound = |squeeze: [f64; 2], temperature: [f64; 2], margin: [f64; 2]| {
            squeeze.iter().all(|squeeze| (1e-9..=1.0).contains(squeeze))
                && temperature.iter().all(|temperature| (1e-9..=1e3).contains(temperature))
                && margin.iter().all(|margin| (0.0..=Self::MOST_MARGIN).contains(margin))
        };
        are_sound(self.squeeze, self.temperature, [self.margin; 2])
            && self.dynamics.is_none_or(|own| {
                own.margin[0] > 0.0 && are_sound(own.squeeze, own.temperature, own.margin)
            })
            && (0.0..=0.95).contains(&self.spared)
            && self.freed > 0
    }
}

/// A stretch of molecular dynamics, in which the bodies rattle with heat and trade places.
#[allow(missing_docs, reason = "as in `Recipe`")]
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Dynamics {
    pub steps: u64,
    pub squeeze: [f64; 2],
    pub temperature: [f64; 2],
    pub margin: [f64; 2],
}

impl Dynamics {
    /// The conditions when this share of it is done. Each falls by a steady ratio.
    pub fn at(&self, share: f64) -> Conditions {
        Conditions {
            squeeze: between(self.squeeze, share),
            temperature: between(self.temperature, share),
            margin: between(self.margin, share),
        }
    }
}

fn between([first, last]: [f64; 2], share: f64) -> f64 {
    first * libm::pow(last / first, share)
}

/// A recipe at one moment.
#[allow(missing_docs, reason = "as in `Recipe`")]
#[derive(Clone, Copy, Debug)]
pub struct Conditions {
    pub squeeze: f64,
    pub temperature: f64,
    pub margin: f64,
}
