//! A size that no feasible placement of all bodies is below.

use crate::geometry::Profile;
use crate::problem::{Goal, Instance, Object, is_one_layer, last_that_holds, pads};

/// Bounds that cost the square of the base's corners are taken only for the widest objects.
const WIDEST_TRIED: usize = 32;

/// The greatest of some bounds. Each goal has that of the bodies' volume and of the fixed bodies.
/// A height also has the tallest body, and the tallest stack of copies that are too wide to pass
/// each other. The other sizes have the widest body. A fill has the height of its counted bodies.
/// None of these further bounds holds in a periodic box.
pub fn lower_bound(instance: &Instance) -> f64 {
    let container = instance.container();
    let tallest =
        counted(instance).map(|object| object.footroom() + object.headroom()).fold(0.0, f64::max);
    let bound = container.size_for(padded_volume(instance)).max(container.least_size());
    match instance.goal() {
        _ if container.periodic().is_some() => bound,
        Goal::Height | Goal::Fill => bound.max(tallest).max(stack_bound(instance)),
        Goal::Size => width_bound(instance, bound.max(tallest / container.ceiling(1.0))),
        Goal::Length | Goal::Base => {
            let floor = padded_floor(instance).unwrap_or(0.0);
            width_bound(instance, bound.max(container.size_for(floor * container.ceiling(0.0))))
        }
    }
}

fn counted(instance: &Instance) -> impl Iterator<Item = &Object> {
    instance.objects().iter().filter(|object| !object.is_filler)
}

fn padded_sum(instance: &Instance, of: impl Fn(&Object, f64) -> f64) -> f64 {
    let objects =
        instance.objects().iter().zip(pads(instance)).filter(|(object, _)| !object.is_filler);
    objects.map(|(object, pad)| of(object, pad) * object.bodies.len() as f64).sum()
}

/// The volume of the counted bodies, each with its share of the distances.
pub(super) fn padded_volume(instance: &Instance) -> f64 {
    padded_sum(instance, |object, pad| object.shape.padded_volume(pad))
}

/// The same for the floor that they cover, if they can only stand side by side.
pub(super) fn padded_floor(instance: &Instance) -> Option<f64> {
    let area = |object: &Object, pad| {
        if object.is_movable() { object.shape.padded_area(pad) } else { 0.0 }
    };
    is_one_layer(instance).then(|| padded_sum(instance, area))
}

/// The first object of some kinds, the widest first.
fn widest(instance: &Instance, mut kinds: Vec<usize>) -> impl Iterator<Item = usize> {
    let width = |kind: usize| instance.objects()[kind].extent(0.0).across;
    kinds.sort_by(|&a, &b| width(b).total_cmp(&width(a)));
    kinds.into_iter().take(WIDEST_TRIED)
}

/// The least size from `size` on at which the base is wide enough for the widest body.
fn width_bound(instance: &Instance, size: f64) -> f64 {
    let movable = (0..instance.objects().len()).filter(|&row| instance.objects()[row].is_movable());
    let Some(row) = widest(instance, movable.collect()).next() else { return size };
    let holds = |size: f64| {
        !instance.container().frozen(size).room(&instance.objects()[row]).corners(0.0).is_empty()
    };
    let mut sizes = std::iter::successors(Some(size), |size| Some(2.0 * size)).take(64);
    sizes.find(|&size| holds(size)).map_or(size, |ample| last_that_holds(ample, size, holds))
}

/// Taken in order of height, each copy is above the one before by at least the rise that they
/// need at the furthest offset that the base allows.
fn stack_bound(instance: &Instance) -> f64 {
    let objects = instance.objects();
    let mut copies = vec![0usize; objects.len()];
    counted(instance).for_each(|object| copies[object.kind] += object.bodies.len());
    let stack = |kind: usize| {
        let object = &objects[kind];
        let [_, _, width] = instance.container().room(object).measures(instance.tolerance() / 2.0);
        let profile = Profile::new(&object.shape, &object.shape);
        let rise = profile.rise(width, instance.distance_over(object, object));
        object.footroom() + object.headroom() + (copies[kind] - 1) as f64 * rise
    };
    let kinds = (0..objects.len()).filter(|&kind| copies[kind] > 1);
    widest(instance, kinds.collect()).map(stack).fold(0.0, f64::max)
}
