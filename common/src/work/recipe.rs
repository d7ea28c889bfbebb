//! How hard bodies are squeezed and how hot they hop, from the start of an annealing to its end.

use crate::problem::Instance;
use serde::{Deserialize, Serialize};

/// Below this squeeze, bodies come to rest sooner by settling than by rattling.
const COLD_SQUEEZE: f64 = 0.0075;

/// The settings of one task's compaction and hops. None of them has a unit of length.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Recipe {
    /// The dynamics that comes before the hops, if any does.
    pub dynamics: Option<Dynamics>,
    /// The jamming that follows the dynamics, if any does. It takes the place of hops.
    pub jamming: Option<Jamming>,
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

    /// A release, and the hops with which it frees a wedge.
    pub const RELEASE: Self = Self {
        dynamics: None,
        jamming: None,
        steps: 0,
        squeeze: [0.001; 2],
        temperature: [0.02; 2],
        margin: 1.5,
        spared: 0.0,
        freed: 6,
        learning: true,
    };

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

    /// The steps of its dynamics, its jamming and its hops.
    pub fn all_steps(&self) -> u64 {
        let before = [
            self.dynamics.map(|dynamics| dynamics.steps),
            self.jamming.map(|jamming| jamming.steps),
        ];
        before.into_iter().flatten().fold(self.steps, u64::saturating_add)
    }

    /// Whether its bodies only part, with no pressure on them.
    pub fn holds_size(&self) -> bool {
        self.jamming.is_some_and(|jamming| jamming.holds_size)
    }

    /// The same with this share of all its steps.
    #[must_use]
    pub fn shortened(&self, share: f64) -> Self {
        let part = |steps: u64| (steps as f64 * share) as u64;
        Self {
            dynamics: self
                .dynamics
                .map(|dynamics| Dynamics { steps: part(dynamics.steps), ..dynamics }),
            jamming: self.jamming.map(|jamming| Jamming { steps: part(jamming.steps), ..jamming }),
            steps: part(self.steps),
            ..*self
        }
    }

    pub(crate) fn fits(&self, instance: &Instance) -> bool {
        let are_sound = |squeeze: [f64; 2], temperature: [f64; 2], margin: [f64; 2]| {
            squeeze.iter().all(|squeeze| (1e-9..=1.0).contains(squeeze))
                && temperature.iter().all(|temperature| (1e-9..=1e3).contains(temperature))
                && margin.iter().all(|margin| (0.0..=Self::MOST_MARGIN).contains(margin))
        };
        are_sound(self.squeeze, self.temperature, [self.margin; 2])
            && self.dynamics.is_none_or(|dynamics| {
                dynamics.margin[0] > 0.0
                    && are_sound(dynamics.squeeze, dynamics.temperature, dynamics.margin)
            })
            && self.jamming.is_none_or(|jamming| {
                are_sound(jamming.squeeze, [1.0; 2], [0.0; 2])
                    && jamming.softness.iter().all(|softness| (0.0..=100.0).contains(softness))
                    && (0.0..=1.0).contains(&jamming.warmth)
                    && (!jamming.is_soft() || instance.has_only_spheres())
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

/// A slow easing of the pressure, while the bodies settle.
#[allow(missing_docs, reason = "as in `Recipe`")]
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Jamming {
    pub steps: u64,
    pub squeeze: [f64; 2],
    /// How far the radius of a sphere gives way for each unit of overlap, at first and at last. Softer
    /// ones sort themselves faster, but are further from their true sizes. At zero all are rigid.
    pub softness: [f64; 2],
    /// Spheres whose radii give way rattle with heat while they are squeezed hard. Their temperature is this times
    /// the squeeze. More sorts them faster, but leaves them looser. At zero they only settle.
    pub warmth: f64,
    /// There is no pressure, and the bodies only part at the size that they have. If many of them cannot,
    /// the outcome has the greater size at which they could.
    pub holds_size: bool,
}

impl Jamming {
    /// Rigid bodies under pressure.
    pub const fn rigid(steps: u64, squeeze: [f64; 2]) -> Self {
        Self { steps, squeeze, softness: [0.0; 2], warmth: 0.0, holds_size: false }
    }

    /// The same steps, all under the conditions that it has when this share of it is done.
    #[must_use]
    pub fn held_at(self, share: f64) -> Self {
        let (squeeze, softness) = self.at(share);
        Self { squeeze: [squeeze; 2], softness: [softness; 2], ..self }
    }

    /// Whether the radii give way.
    pub fn is_soft(&self) -> bool {
        self.softness.iter().all(|&softness| softness > 0.0)
    }

    /// The temperature at a squeeze, unless the bodies only settle there.
    pub fn temperature(&self, squeeze: f64) -> Option<f64> {
        let is_warm = self.warmth > 0.0 && self.is_soft() && squeeze > COLD_SQUEEZE;
        is_warm.then_some(self.warmth * squeeze)
    }

    /// The squeeze and the softness when this share of it is done. Each falls by a steady ratio.
    pub fn at(&self, share: f64) -> (f64, f64) {
        (
            between(self.squeeze, share),
            if self.is_soft() { between(self.softness, share) } else { 0.0 },
        )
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
