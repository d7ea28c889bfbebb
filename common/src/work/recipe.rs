//! How hard bodies are squeezed and how hot they hop, from the start of an annealing to its end.

use serde::{Deserialize, Serialize};

/// The widest margin that a task may ask for.
const MOST_MARGIN: f64 = 10.0;

/// The settings of one task's compaction and hops. None of them has a unit of length.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Recipe {
    /// The work to do. A step is about what one pair of spheres costs in the kernel.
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
    /// The conditions when this share of the annealing is done. The temperature falls by a steady
    /// ratio, and the pressure late, as hops need it. The margin falls more slowly than the
    /// pressure, as the depth of a wedge does.
    pub fn at(&self, share: f64) -> Conditions {
        let between = |[first, last]: [f64; 2], share: f64| first * libm::pow(last / first, share);
        let squeeze = between(self.squeeze, share * share);
        Conditions {
            squeeze,
            temperature: between(self.temperature, share),
            margin: (self.margin * (self.squeeze[0] / squeeze).sqrt()).min(MOST_MARGIN),
        }
    }

    pub(crate) fn is_sound(&self) -> bool {
        self.squeeze.iter().all(|squeeze| (1e-9..=1.0).contains(squeeze))
            && self.temperature.iter().all(|temperature| (1e-9..=1e3).contains(temperature))
            && (0.0..=MOST_MARGIN).contains(&self.margin)
            && (0.0..=0.95).contains(&self.spared)
            && self.freed > 0
    }
}

/// A recipe at one moment.
#[allow(missing_docs, reason = "as in `Recipe`")]
#[derive(Clone, Copy, Debug)]
pub struct Conditions {
    pub squeeze: f64,
    pub temperature: f64,
    pub margin: f64,
}
