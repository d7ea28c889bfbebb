//! A size that no feasible placement of all bodies is below.

use crate::geometry::{Profile, Shape};
use crate::problem::{Goal, Instance, Object, is_one_layer, last_that_holds, pads};

/// Bounds that cost the square of the base's corners are taken only for the widest objects.
const WIDEST_TRIED: usize = 32;
/// The floor of an order is reckoned for stacks of up to so many tiers.
const MOST_TIERS: u32 = 8;
/// A number that is this share above a whole one may be so by rounding.
const ROUNDING: f64 = 1e-7;

/// The greatest of some bounds. Each goal has that of the bodies' volume and of the fixed bodies.
/// A height also has the tallest body, and the tallest stack of copies that are too wide to pass
/// each other. The other sizes have the widest body. A fill has the height of its counted bodies.
/// None of these further bounds holds in a periodic box. An order has a number of containers in place of a size.
pub fn lower_bound(instance: &Instance) -> f64 {
    if instance.is_order() {
        return least_containers(instance);
    }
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

/// The containers that the counted bodies need for their mass, their volume and their floor, and each object
/// by itself. Bodies that fit in none are not counted.
fn least_containers(order: &Instance) -> f64 {
    let container = order.container();
    let (ceiling, area) = (container.ceiling(0.0), container.given_base().area());
    let rows = order.objects().iter().zip(pads(order));
    let rows: Vec<(&Object, f64)> =
        rows.filter(|(it, _)| !it.is_filler && it.is_movable()).collect();
    let sum = |of: &dyn Fn(&Object, f64) -> f64| -> f64 {
        rows.iter().map(|&(object, pad)| of(object, pad) * object.bodies.len() as f64).sum()
    };
    // However tall the straight parts on one upright line are, these shares of it add up to at most 1
    // (the dual feasible functions of Fekete and Schepers 2001).
    let floor = |tiers: u32| {
        let tiers = f64::from(tiers);
        let share =
            |height: f64| ((tiers + 1.0) * height / ceiling * (1.0 - ROUNDING)).floor() / tiers;
        sum(&|object, _| share(2.0 * object.shape.half_length) * object.shape.padded_area(0.0))
            / area
    };
    let needs = [
        sum(&|object, _| object.mass) / order.max_mass(),
        sum(&|object, pad| object.shape.padded_volume(pad)) / (area * ceiling),
        if is_one_layer(order) {
            sum(&|object, pad| object.shape.padded_area(pad)) / area
        } else {
            0.0
        },
    ];
    let alone =
        rows.iter().map(|(object, _)| object.bodies.len() as f64 / object.most_in_one as f64);
    let most =
        needs.into_iter().chain((1..=MOST_TIERS).map(floor)).chain(alone).fold(0.0, f64::max);
    (most * (1.0 - ROUNDING)).ceil()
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
        let (container, object) = (instance.container().frozen(size), &instance.objects()[row]);
        [false, true]
            .into_iter()
            .any(|turned| !container.room(object.posed(turned)).corners(0.0).is_empty())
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
        // A box counts as the widest cylinder in it, which is the same either way round.
        let shape = match object.shape {
            shape if shape.is_box() => {
                Shape::new(shape.least_half_width(), shape.half_length, 0.0, 0.0)
            }
            shape => shape,
        };
        let round = Object { shape, ..object.clone() };
        let [_, _, width] = instance.container().room(&round).measures(instance.tolerance() / 2.0);
        let profile = Profile::new(&shape, &shape);
        let rise = profile.rise(width, instance.distance_over(object, object));
        object.footroom() + object.headroom() + (copies[kind] - 1) as f64 * rise
    };
    let kinds = (0..objects.len()).filter(|&kind| copies[kind] > 1);
    widest(instance, kinds.collect()).map(stack).fold(0.0, f64::max)
}
