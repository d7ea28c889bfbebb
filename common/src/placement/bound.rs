//! A height that no feasible placement is below.

use crate::geometry::Profile;
use crate::problem::{Instance, Object};

/// The stack bound costs the square of the base's corners, so only the widest objects get it.
const STACKS_TRIED: usize = 32;

/// The greatest of three bounds: the tallest body, the bodies' volume, and the tallest stack of
/// copies that are too wide to pass each other.
pub fn lower_bound(instance: &Instance) -> f64 {
    let objects = instance.objects();
    let tallest = objects.iter().map(|object| object.footroom() + object.headroom());
    tallest.fold(volume_bound(instance), f64::max).max(stack_bound(instance))
}

/// Each body is padded by as much as keeps the padded bodies apart and inside the prism.
fn volume_bound(instance: &Instance) -> f64 {
    let (objects, least) = (instance.objects(), instance.min_distance);
    let widest = objects.iter().map(|object| object.clearance).fold(0.0, f64::max);
    let shared = (least - widest).min(least / 2.0);
    let mut pads: Vec<f64> = objects.iter().map(|object| object.clearance.max(shared)).collect();
    for (&(a, b), &distance) in &instance.pairs {
        for end in [a, b] {
            pads[end] = pads[end].min(distance / 2.0);
        }
    }
    let volume = |(object, pad): (&Object, f64)| {
        let pad = object.faces.iter().copied().fold(pad, f64::min);
        object.shape.padded_volume(pad) * object.bodies.len() as f64
    };
    objects.iter().zip(pads).map(volume).sum::<f64>() / instance.container().moving_area()
}

/// Taken in order of height, each copy is above the one before by at least the rise that they
/// need at the furthest offset that the base allows.
fn stack_bound(instance: &Instance) -> f64 {
    let objects = instance.objects();
    let mut copies = vec![0usize; objects.len()];
    for object in objects {
        copies[object.kind] += object.bodies.len();
    }
    let mut kinds: Vec<usize> = (0..objects.len()).filter(|&kind| copies[kind] > 1).collect();
    let width = |kind: usize| objects[kind].extent(0.0).across;
    kinds.sort_by(|&a, &b| width(b).total_cmp(&width(a)));
    let stack = |&kind: &usize| {
        let object = &objects[kind];
        let room = instance.container().room(object).corners(instance.tolerance() / 2.0);
        let apart = |a: &[f64; 2], b: &[f64; 2]| libm::hypot(a[0] - b[0], a[1] - b[1]);
        let offsets = room.iter().flat_map(|a| room.iter().map(move |b| apart(a, b)));
        let profile = Profile::new(&object.shape, &object.shape);
        let rise = profile.rise(offsets.fold(0.0, f64::max), instance.object_distance(kind, kind));
        object.footroom() + object.headroom() + (copies[kind] - 1) as f64 * rise
    };
    kinds.iter().take(STACKS_TRIED).map(stack).fold(0.0, f64::max)
}
