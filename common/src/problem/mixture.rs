//! How the sizes of an instance's bodies are spread.

use super::instance::Instance;
use super::object::Object;

/// Bodies whose sizes are within this ratio count as alike, and may pack best as a crystal.
const ALIKE_RATIO: f64 = 1.15;
/// Heat would make a crystal where such bodies have this share of the volume.
const CRYSTAL_SHARE: f64 = 0.7;
/// Radii can only sort themselves where no size is more than this share of the bodies.
const MOST_ALIKE: f64 = 0.04;

/// Spheres are of two classes when half of the volume is in some that are this many times as wide as the usual one,
/// and those nearer to the usual one have at most this share of it.
const CLASS_RATIO: f64 = 6.5;
const MOST_FINES: f64 = 0.3;
/// A mixture is wide from this ratio on.
const WIDE_RATIO: f64 = 2.0;

/// How far apart the sizes of some spheres are.
#[derive(Clone, Copy, Debug)]
pub struct Spread {
    /// The median radius by number.
    pub usual: f64,
    /// The median radius by volume.
    pub coarse: f64,
    /// Where the fines may all rattle in the voids of the others, the radius that parts the two.
    pub split: Option<f64>,
}

impl Spread {
    /// Whether the coarse spheres bear many times the load of the usual one.
    pub fn is_wide(self) -> bool {
        self.coarse > WIDE_RATIO * self.usual
    }

    /// There is none unless all bodies are spheres.
    pub fn of(instance: &Instance) -> Option<Self> {
        let bodies = instance.has_only_spheres().then(|| instance.bodies())?;
        let mut radii: Vec<f64> = bodies.map(|object| object.shape.radius).collect();
        radii.sort_by(f64::total_cmp);
        let volume =
            |radii: &[f64]| radii.iter().map(|radius| radius * radius * radius).sum::<f64>();
        let (usual, all, mut sum) = (radii[radii.len() / 2], volume(&radii), 0.0);
        let coarse = *radii.iter().find(|&&radius| {
            sum += volume(&[radius]);
            sum >= all / 2.0
        })?;
        let split = (usual * coarse).sqrt();
        let fines = volume(&radii[..radii.partition_point(|&radius| radius < split)]);
        let has_classes = coarse >= CLASS_RATIO * usual && fines <= MOST_FINES * all;
        Some(Self {
            usual,
            coarse,
            split: (has_classes && !instance.container().is_flat()).then_some(split),
        })
    }
}

/// Whether all bodies are round, and have about one width and one height, in a container that
/// has flat faces for a crystal.
pub fn are_alike(instance: &Instance) -> bool {
    let extents = || instance.objects().iter().map(|object| object.extent(0.0));
    let within_ratio = |sizes: Vec<f64>| {
        let least = sizes.iter().copied().fold(f64::INFINITY, f64::min);
        sizes.iter().all(|&size| size <= ALIKE_RATIO * least)
    };
    !instance.has_boxes()
        && !instance.container().is_ball()
        && within_ratio(extents().map(|extent| extent.across).collect())
        && within_ratio(extents().map(|extent| extent.along).collect())
}

/// Whether most of the volume is in bodies of about one width.
pub fn would_crystallise(instance: &Instance) -> bool {
    let volume = |object: &Object| {
        (object.shape.girth(), object.shape.volume() * object.bodies.len() as f64)
    };
    let mut objects: Vec<(f64, f64)> = instance.objects().iter().map(volume).collect();
    objects.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (all, mut first, mut alike) = (objects.iter().map(|object| object.1).sum::<f64>(), 0, 0.0);
    objects.iter().any(|&(radius, volume)| {
        alike += volume;
        while objects[first].0 * ALIKE_RATIO < radius {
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
        && radii[radii.len() - 1] > ALIKE_RATIO * radii[0]
}
