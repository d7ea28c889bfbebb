//! What a container cannot hold more of, however the bodies are placed.

use super::{Goal, Instance, Object, Periodic, Stands};
use std::collections::HashMap;

/// A count that is this near a whole number from below is rounded up.
const ROUNDING: f64 = 1e-6;
/// Beyond this many boxes in a row, the sums of their sides are not gone through.
const MOST_SUMS: f64 = 200.0;

/// For each object, a pad that keeps the padded bodies apart and inside the container.
pub(crate) fn pads(instance: &Instance) -> Vec<f64> {
    let objects = instance.objects();
    let may_touch = objects.iter().any(|object| object.stands == Stands::Stacked);
    let least = if may_touch { 0.0 } else { instance.distances.min_distance };
    let widest = objects.iter().map(|object| object.clearance).fold(0.0, f64::max);
    let shared = (least - widest).min(least / 2.0);
    let mut listed: HashMap<u32, f64> = HashMap::new();
    for (a, b, distance, _) in instance.pairs() {
        for name in [a, b] {
            listed.entry(name).and_modify(|least| *least = least.min(distance)).or_insert(distance);
        }
    }
    let pad = |object: &Object| {
        let halves = object.names.iter().flatten().map(|name| listed[name] / 2.0);
        halves.fold(object.clearance.max(shared), f64::min).min(object.least_face_distance())
    };
    objects.iter().map(pad).collect()
}

/// Whether some object or plinth may have bodies on it.
pub(super) fn has_carriers(instance: &Instance) -> bool {
    instance.objects.iter().any(Object::may_carry) || instance.container.has_plinths()
}

fn is_grounded(instance: &Instance, object: &Object, has_carriers: bool) -> bool {
    object.stands == Stands::Floor && !instance.container.has_plinths()
        || object.stands == Stands::Stacked && !has_carriers
}

/// Whether the ceiling is so low that the bodies can only stand side by side, with their widest
/// parts meeting one level. Nothing is then lost by packing their discs in a plane.
pub(crate) fn is_one_layer(instance: &Instance) -> bool {
    if matches!(instance.goal(), Goal::Height | Goal::Size)
        || instance.container.periodic() == Some(Periodic::Xyz)
        || instance.container.is_ball()
    {
        return false;
    }
    let (ceiling, tolerance) = (instance.container.ceiling(0.0), instance.tolerance());
    let movable = || instance.objects.iter().filter(|object| object.is_movable());
    let least = |of: &dyn Fn(&Object) -> f64| movable().map(of).fold(f64::INFINITY, f64::min);
    let has_carriers = has_carriers(instance);
    if movable().all(|object| is_grounded(instance, object, has_carriers)) {
        let lowest_rim = least(&|object| object.footroom() + object.shape.half_length);
        return movable()
            .all(|object| object.footroom() - object.shape.half_length < lowest_rim - tolerance);
    }
    let shared = least(&|object| object.footroom() + object.shape.half_length)
        + least(&|object| object.headroom() + object.shape.half_length)
        - ceiling;
    let is_held =
        movable().all(|object| object.footroom() + object.headroom() >= ceiling - tolerance);
    let highest_bottom = ceiling - least(&|object| object.headroom() + object.shape.down());
    let fixed =
        instance.objects.iter().filter_map(|object| Some(object.at?[2] + object.shape.up()));
    let mut tops =
        instance.container.obstacles().iter().map(|obstacle| obstacle.span[1]).chain(fixed);
    (shared > tolerance || is_held && shared >= -tolerance / 4.0)
        && tops.all(|top| top > highest_bottom + tolerance)
}

/// A number of copies of an object that a given container cannot exceed, even with nothing else in.
pub(super) fn most_copies(instance: &Instance, object: &Object, has_carriers: bool) -> f64 {
    let (container, allowance) = (&instance.container, instance.tolerance());
    let (ceiling, gap) = (container.ceiling(0.0), instance.distances.between(object, object));
    let pad = object.least_face_distance().min(instance.distance_over(object, object) / 2.0);
    let by_volume = container.volume(ceiling) / object.shape.padded_volume(pad);
    if container.periodic().is_some() {
        return (by_volume + ROUNDING).floor();
    }
    // Copies whose straight parts meet one level are discs there, and so many levels meet them all.
    let play = ceiling - object.footroom() - object.headroom();
    let levels = match play <= allowance || is_grounded(instance, object, has_carriers) {
        true => 1.0,
        false => ((play + allowance) / (2.0 * object.shape.half_length) + ROUNDING).floor() + 1.0,
    };
    if object.shape.is_box() {
        return (by_volume + ROUNDING).floor().min(levels * most_rectangles(instance, object));
    }
    // Oler's inequality, for points in a convex figure that are at least 1 apart.
    let apart = 2.0 * object.shape.radius + gap - allowance;
    let [area, perimeter, width] = container.room(object).measures(allowance);
    let discs = match width < apart {
        true => 1.0,
        false => 2.0 / 3f64.sqrt() * area / (apart * apart) + perimeter / apart / 2.0 + 1.0,
    };
    (by_volume + ROUNDING).floor().min(levels * (discs + ROUNDING).floor())
}

/// A number of boxes that one level cannot exceed. Pushed into a corner of the base's bounds, they would end
/// at sums of their sides.
fn most_rectangles(instance: &Instance, object: &Object) -> f64 {
    let (base, [a, b]) =
        (instance.container.given_base(), object.shape.core.map(|half| 2.0 * half));
    let [low, high] = base.bounds();
    let usable = |axis: usize| {
        let room = (high[axis] - low[axis]) * (1.0 + ROUNDING);
        let sum = |k: u32| f64::from(k) * a + ((room - f64::from(k) * a) / b).floor() * b;
        if room > MOST_SUMS * a {
            room
        } else {
            (0..=(room / a) as u32).map(sum).fold(0.0, f64::max)
        }
    };
    (base.area().min(usable(0) * usable(1)) / (a * b) + ROUNDING).floor()
}

/// A number of copies of an object that the container's `max_mass` cannot exceed.
pub(super) fn most_by_mass(instance: &Instance, object: &Object, fixed_mass: f64) -> f64 {
    if object.mass > 0.0 {
        ((instance.max_mass() - fixed_mass) / object.mass).floor()
    } else {
        f64::INFINITY
    }
}
