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
const GRADED: Jamming = Jamming { softness: [3.0; 2], ..Jamming::rigid(0, [0.025, LAST_SQUEEZE]) };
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

    /// A whole descent of this many steps.
    pub fn recipe(self, steps: f64) -> Recipe {
        let (dynamics, jamming, margin) = match self {
            Self::Graded => (None, Jamming { steps: steps as u64, ..GRADED }, 0.0),
            Self::Pressed => {
                (None, Jamming::rigid(steps as u64, [PRESSED_SQUEEZE, LAST_SQUEEZE]), 1.0)
            }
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
