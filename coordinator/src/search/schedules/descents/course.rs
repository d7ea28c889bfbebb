//! How the conditions fall in one descent, from hard squeezed to nearly free.

use crate::search::settings::Method;
use phipack_common::{Dynamics, Instance, Jamming, Recipe, Scales};
use serde::{Deserialize, Serialize};

/// Radii can only sort themselves where no size is more than this share of the bodies, and the largest
/// is more than this many times the least.
const MOST_ALIKE: f64 = 0.04;
const LEAST_RATIO: f64 = 1.15;
/// Heat would make a crystal where bodies within that ratio of each other have this share of the volume.
const CRYSTAL_SHARE: f64 = 0.7;

/// The squeeze at which every course ends. `Recipe`, `Dynamics` and `Jamming` say what each setting trades.
const LAST_SQUEEZE: f64 = 0.0006;
const GRADED: Jamming =
    Jamming { steps: 0, squeeze: [0.025, LAST_SQUEEZE], softness: [3.0; 2], holds_size: false };
const PRESSED_SQUEEZE: f64 = 0.1;
const SHAKEN: Dynamics =
    Dynamics { steps: 0, squeeze: [0.05, 0.006], temperature: [0.04, 0.01], margin: [1.0; 2] };
/// The share of a shaken course that is dynamics.
const WARM_SHARE: f64 = 0.85;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Course {
    /// The radii give way all along.
    Graded,
    /// Dynamics with swaps comes first, and rigid jamming last.
    Shaken { stoutness: f64 },
    /// Rigid jamming alone, from a hard squeeze, which leaves like spheres disordered.
    Pressed,
}

impl Course {
    pub fn of(instance: &Instance, method: Method) -> Self {
        let stoutness = Scales::of(instance).stoutness().sqrt();
        let are_spheres = instance.objects().iter().all(|object| object.shape.is_sphere());
        if can_be_graded(instance) {
            Self::Graded
        } else if method == Method::Random && would_crystallise(instance) && are_spheres {
            Self::Pressed
        } else {
            Self::Shaken { stoutness }
        }
    }

    /// The part of the descent between two shares of it, as a task of this many steps.
    pub fn recipe(self, [from, to]: [f64; 2], steps: f64) -> Recipe {
        let rigid = |first: f64, stoutness: f64| Jamming {
            steps: 0,
            squeeze: [first * stoutness, LAST_SQUEEZE * stoutness],
            softness: [0.0; 2],
            holds_size: false,
        };
        let (dynamics, jamming, margin) = match self {
            Self::Graded => (None, Some(jamming(GRADED, [from, to], steps)), 0.0),
            Self::Pressed => {
                (None, Some(jamming(rigid(PRESSED_SQUEEZE, 1.0), [from, to], steps)), 1.0)
            }
            Self::Shaken { stoutness } => {
                let warm = if to > from {
                    ((WARM_SHARE - from) / (to - from)).clamp(0.0, 1.0)
                } else {
                    f64::from(from < WARM_SHARE)
                };
                let [first, last] =
                    [from, to].map(|share| SHAKEN.at((share / WARM_SHARE).min(1.0)));
                let dynamics = Dynamics {
                    steps: (warm * steps) as u64,
                    squeeze: [first.squeeze * stoutness, last.squeeze * stoutness],
                    temperature: [first.temperature, last.temperature],
                    ..SHAKEN
                };
                let cold =
                    [from, to].map(|share| (share - WARM_SHARE).max(0.0) / (1.0 - WARM_SHARE));
                let cold = jamming(rigid(SHAKEN.squeeze[1], stoutness), cold, (1.0 - warm) * steps);
                ((warm > 0.0).then_some(dynamics), (warm < 1.0).then_some(cold), 1.0)
            }
        };
        Recipe { dynamics, jamming, margin, ..Recipe::RELEASE }
    }
}

/// The part of a whole jamming between two shares of it.
fn jamming(whole: Jamming, shares: [f64; 2], steps: f64) -> Jamming {
    let [first, last] = shares.map(|share| whole.at(share));
    Jamming {
        steps: steps as u64,
        squeeze: [first.0, last.0],
        softness: [first.1, last.1],
        holds_size: false,
    }
}

/// Whether most of the volume is in bodies of about one width.
pub(super) fn would_crystallise(instance: &Instance) -> bool {
    let volume = |object: &phipack_common::Object| {
        (object.shape.radius, object.shape.volume() * object.bodies.len() as f64)
    };
    let mut objects: Vec<(f64, f64)> = instance.objects().iter().map(volume).collect();
    objects.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (all, mut first, mut alike) = (objects.iter().map(|object| object.1).sum::<f64>(), 0, 0.0);
    objects.iter().any(|&(radius, volume)| {
        alike += volume;
        while objects[first].0 * LEAST_RATIO < radius {
            (alike, first) = (alike - objects[first].1, first + 1);
        }
        alike >= CRYSTAL_SHARE * all
    })
}

/// Whether the bodies are spheres whose sizes are spread out, and which differ in nothing else.
pub fn can_be_graded(instance: &Instance) -> bool {
    let objects = instance.objects();
    let mut radii: Vec<f64> = instance.bodies().map(|object| object.shape.radius).collect();
    radii.sort_by(f64::total_cmp);
    let most_alike = radii.chunk_by(|a, b| a == b).map(<[f64]>::len).max().unwrap_or(0);
    !instance.container().is_flat()
        && objects.iter().all(|object| {
            object.shape.is_sphere() && object.reach == objects[0].reach && !object.is_paired()
        })
        && most_alike as f64 <= MOST_ALIKE * radii.len() as f64
        && radii[radii.len() - 1] > LEAST_RATIO * radii[0]
}
