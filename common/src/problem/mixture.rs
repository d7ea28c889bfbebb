//! How the sizes of an instance's bodies are spread.

use super::instance::Instance;
use super::object::Object;

/// Bodies whose sizes are within this ratio count as alike, and may pack best as a crystal.
const ALIKE_RATIO: f64 = 1.15;
/// Heat would make a crystal where such bodies have this share of the volume.
const CRYSTAL_SHARE: f64 = 0.7;
/// Radii can only sort themselves where no size is more than this share of the bodies.
const MOST_ALIKE: f64 = 0.04;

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
