//! Checks what a periodic box may hold.

use super::fields::{at_top, in_row};
use crate::problem::{Fault, Goal, Instance, InstanceError, Object, Periodic, Stands};

/// A periodic face is no wall. Each object is given its reach as its distance from it, so that
/// bodies which stay within the box, as those on shelves do, keep their distances across it.
pub(super) fn open_faces(periodic: Option<Periodic>, objects: &mut [Object]) {
    for object in objects.iter_mut().filter(|_| periodic.is_some()) {
        object.sides = [object.reach].into();
        if periodic == Some(Periodic::Xyz) {
            object.ends = [object.reach; 2];
        }
    }
}

pub(super) fn check(instance: &Instance) -> Result<(), InstanceError> {
    let Some(periodic) = instance.spec.periodic else { return Ok(()) };
    let (container, objects) = (&instance.container, &instance.objects);
    let refuse = |reason| Err(at_top(("container.periodic", Fault::Contradicts(reason))));
    let is_rectangle = container
        .given_base()
        .convex()
        .is_some_and(|polygon| polygon.sides().iter().all(|side| side.normal.contains(&0.0)));
    if !is_rectangle {
        return refuse("needs a base that is a rectangle with its sides along x and y");
    }
    if let Some(row) = objects.iter().position(|object| object.stands != Stands::Anywhere) {
        let fault = Fault::Contradicts("must be \"anywhere\" in a periodic box");
        return Err(in_row(&instance.spec, row, ("stands", fault)));
    }
    let is_empty =
        container.obstacles().is_empty() && objects.iter().all(|object| object.at.is_none());
    if !is_empty
        && (periodic == Periodic::Xyz || !matches!(instance.goal(), Goal::Height | Goal::Fill))
    {
        return refuse(
            "can hold obstacles and fixed bodies only as \"xy\", over a base that is not minimised",
        );
    }
    let widest =
        objects.iter().filter(|object| object.at.is_none()).map(|object| object.extent(0.0).across);
    let (widest, [low, high]) = (widest.fold(0.0, f64::max), container.given_base().bounds());
    let too_near = |[least, most]: [[f64; 2]; 2], distance: f64| {
        let needed = widest + distance;
        let is_near = |axis: usize| (least[axis] - low[axis]).min(high[axis] - most[axis]) < needed;
        (is_near(0) || is_near(1)).then_some(Fault::NearPeriodicSide(needed as f32))
    };
    for (object, row) in container.obstacles().iter().zip(1..) {
        let distance = object.clearance.max(instance.spec.wall_distance);
        if let Some(fault) = too_near(object.footprint.bounds(), distance) {
            let field =
                if instance.spec.obstacles[row - 1].circle.is_some() { "circle" } else { "base" };
            return Err(InstanceError::Obstacle { row, id: object.name.clone(), field, fault });
        }
    }
    for (row, object) in objects.iter().enumerate() {
        let around = object.at.map(|[x, y, _]| {
            [-1.0, 1.0].map(|sign| {
                [x + sign * object.shape.half_width(0), y + sign * object.shape.half_width(1)]
            })
        });
        if let Some(fault) = around.and_then(|around| too_near(around, object.reach)) {
            return Err(in_row(&instance.spec, row, ("at", fault)));
        }
    }
    Ok(())
}

/// The least size at which no body meets its own image.
pub(super) fn least_size(instance: &Instance) -> f64 {
    let container = &instance.container;
    let moves = match instance.goal() {
        Goal::Height | Goal::Fill => [false, false, true],
        Goal::Length => [true, false, false],
        Goal::Base => [true, true, false],
        Goal::Size => [true; 3],
    };
    // Each period that moves is in proportion to the size. A fill has that of its trials.
    let size = match instance.goal() {
        Goal::Fill => container.ceiling(0.0),
        _ => container.gauge().max(container.least_size()),
    };
    let periods = container.periods(size).lengths;
    let needs = instance.objects.iter().filter(|object| object.is_movable()).flat_map(|object| {
        let (width, distance) =
            (2.0 * object.shape.most_half_width(), instance.distances.between(object, object));
        let extents = [width, width, object.shape.up() + object.shape.down()];
        let axes = (0..3).filter(|&axis| moves[axis] && periods[axis] > 0.0);
        axes.map(move |axis| (extents[axis] + distance) * (size / periods[axis]))
    });
    needs.fold(0.0, f64::max)
}
