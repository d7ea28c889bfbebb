//! Checks that the bodies can be in the container at all, each by itself, and the fixed ones together.

use super::fields::{FieldFault, in_row};
use crate::geometry::{CellGrid, Point, phi};
use crate::problem::capacity::{has_carriers, most_by_mass, most_copies};
use crate::problem::limits::{MAX_BODIES, MAX_RATIO};
use crate::problem::{Container, Face, Fault, Goal, Instance, InstanceError, Object, Wall};
use std::ops::ControlFlow;

/// Gives each object its anchor and its most copies, and a count of "max" that many bodies. Only a
/// fill may have an object that does not fit.
pub(super) fn make_room(instance: &mut Instance) -> Result<(), InstanceError> {
    let (goal, allowance) = (instance.goal(), instance.tolerance() / 2.0);
    let size = ample_size(instance);
    let frozen = instance.container.grows_in_plan().then(|| instance.container.frozen(size));
    let container = frozen.as_ref().unwrap_or(&instance.container);
    let base = container.given_base();
    let mut guess = base.convex().map_or(base.middle(), |polygon| polygon.centre());
    let ceiling = if goal == Goal::Height { f64::INFINITY } else { container.ceiling(size) };
    let counted = instance.objects.iter().filter(|object| !object.is_filler);
    let mut room_left = MAX_BODIES - counted.map(|object| object.bodies.len()).sum::<usize>();
    let fixed_mass =
        instance.objects.iter().filter_map(|object| object.at.and(Some(object.mass))).sum();
    let has_carriers = has_carriers(instance);
    for index in 0..instance.objects.len() {
        if instance.objects[index].at.is_some() {
            continue;
        }
        settle_turns(&mut instance.objects[index], |it| {
            container.room(it).any_point(guess, allowance)
        });
        let object = &instance.objects[index];
        let refuse = |fault| in_row(&instance.spec, index, fault);
        let (anchor, most) = match anchor(container, object, ceiling, guess, allowance) {
            Ok(anchor) if goal == Goal::Fill && (object.is_filler || object.bodies.len() > 1) => {
                (anchor, most_copies(instance, object, true))
            }
            Ok(anchor) => (anchor, f64::INFINITY),
            Err(_) if goal == Goal::Fill => (guess, 0.0),
            Err(fault) => return Err(refuse(fault)),
        };
        let refusal =
            instance.spec.door.and_then(|door| door.refuses(object, instance.tolerance()));
        let in_one = if refusal.is_some() {
            0.0
        } else {
            most.min(most_by_mass(instance, object, fixed_mass))
        };
        let copies = if object.is_filler {
            (in_one * instance.most_containers()) as usize
        } else {
            object.bodies.len()
        };
        if object.is_filler {
            room_left = room_left
                .checked_sub(copies)
                .ok_or_else(|| refuse(("count", Fault::TooManyFillers)))?;
        }
        // Stored placements have an entry for each copy of "max", so a closer bound must not change their number.
        let in_one = if has_carriers || in_one.is_infinite() {
            in_one
        } else {
            in_one.min(most_copies(instance, object, false))
        };
        let most = if in_one >= 1.0 { in_one * instance.most_containers() } else { 0.0 };
        // The middle of a convex base suits most. Elsewhere, the last spot that was found does.
        if !container.room(object).is_convex() {
            guess = anchor;
        }
        let object = &mut instance.objects[index];
        (object.anchor, object.bodies, object.most_copies) =
            (anchor, 0..copies, copies.min(most as usize));
        object.most_in_one = copies.min(in_one as usize);
    }
    Ok(())
}

/// Finds out whether an object has room with a turn. One that has room only so changes places with its twin.
fn settle_turns(object: &mut Object, anchor: impl Fn(&Object) -> Option<[f64; 2]>) {
    let [x, y] = object.shape.core;
    let Some(mut twin) = object.twin.as_ref().filter(|_| x != y).map(|_| object.turned()) else {
        return;
    };
    let Some(spot) = anchor(&twin) else { return };
    (twin.anchor, object.can_turn) = (spot, anchor(object).is_some());
    if !object.can_turn {
        std::mem::swap(object, &mut twin);
    }
    object.twin = Some(Box::new(twin));
}

/// The field that makes an object too tall, or else too wide.
pub(super) fn sizing_field(object: &Object, is_too_tall: bool) -> &'static str {
    let form = object.form();
    match (form.shape.is_box(), is_too_tall == form.lies_along.is_none()) {
        (true, _) => "size",
        (_, true) if form.shape.half_length > 0.0 => "length",
        _ => "radius",
    }
}

fn anchor(
    container: &Container,
    object: &Object,
    ceiling: f64,
    guess: [f64; 2],
    allowance: f64,
) -> Result<[f64; 2], FieldFault> {
    let needed = object.footroom() + object.headroom();
    if needed > ceiling + allowance {
        return Err((sizing_field(object, true), Fault::TooTall { needed, ceiling }));
    }
    container
        .room(object)
        .any_point(guess, allowance)
        .ok_or((sizing_field(object, false), Fault::TooWide))
}

/// A size at which what does not fit never will.
fn ample_size(instance: &Instance) -> f64 {
    let container = &instance.container;
    let [low, high] = container.given_base().bounds();
    match instance.goal() {
        Goal::Length => 10.0 * MAX_RATIO * instance.largest_radius + (high[0] - low[0]),
        Goal::Base | Goal::Size => {
            let least =
                container.given_base().area().sqrt().min(if instance.goal() == Goal::Size {
                    container.ceiling(container.gauge())
                } else {
                    f64::INFINITY
                });
            container.gauge() * 100.0 * MAX_RATIO * instance.largest_radius / least
        }
        Goal::Height => 4.0 * MAX_RATIO * instance.largest_radius,
        Goal::Fill => container.ceiling(0.0),
    }
}

/// Refuses fixed bodies that clash, and makes the least size one that holds them.
pub(super) fn place_fixed(instance: &mut Instance) -> Result<(), InstanceError> {
    let rows = instance.objects.iter().enumerate();
    let fixed: Vec<(usize, &Object, Point)> =
        rows.filter_map(|(row, object)| Some((row, object, object.at?))).collect();
    if fixed.is_empty() {
        return Ok(());
    }
    let (container, tolerance) = (&instance.container, instance.tolerance());
    let clash = |row: usize, other: String, slack: f64| {
        in_row(&instance.spec, row, ("at", Fault::Clash { other, short: -slack as f32 }))
    };
    let too_near = |size: f64| {
        fixed.iter().find_map(|&(row, object, at)| {
            let mut found = None;
            container.walls_near(object, at, size, -tolerance, |wall| found = Some((row, wall)));
            found
        })
    };
    let least = match instance.goal() {
        Goal::Fill => 0.0,
        Goal::Height => {
            fixed.iter().map(|(_, object, at)| at[2] + object.headroom()).fold(0.0, f64::max)
        }
        _ => container.least_size_for(
            fixed.iter().map(|&(_, object, at)| (object, at)),
            instance.largest_radius,
        ),
    };
    // Any size from the least on must hold them. A corner that points inward may pass over one.
    let (ratio, steps) = match container.given_base().convex() {
        _ if !container.grows_in_plan() => (1.0, 1),
        Some(_) => (1000.0, 2),
        None => (1.01, 700),
    };
    for size in std::iter::successors(Some(least), |size| Some(ratio * size)).take(steps) {
        match too_near(size) {
            Some((row, Wall { face: Face::Side(_), .. }))
                if matches!(instance.goal(), Goal::Base | Goal::Size) =>
            {
                let reason = "the base is scaled about the origin, and not every large one holds this fixed body";
                return Err(in_row(&instance.spec, row, ("at", Fault::Contradicts(reason))));
            }
            Some((row, wall)) => return Err(clash(row, named(container, wall.face), wall.slack())),
            None => {}
        }
    }
    let mut grid = CellGrid::new(fixed.iter().map(|(_, object, _)| object.extent(0.0)));
    fixed.iter().enumerate().for_each(|(index, &(_, _, at))| grid.insert(index, at));
    let mut error = None;
    let _ = grid.pairs(|a, b| {
        let ((_, first, at), (row, second, there)) = (fixed[a.min(b)], fixed[a.max(b)]);
        let slack = phi(&first.shape, at, &second.shape, there).value
            - instance.distance_at((first, at[2]), (second, there[2]), tolerance);
        error = (slack < -tolerance)
            .then(|| clash(row, format!("the fixed body {:?}", first.id), slack));
        if error.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    instance.container.require_size(least);
    error.map_or(Ok(()), Err)
}

fn named(container: &Container, face: Face) -> String {
    match face {
        Face::Floor | Face::Ceiling => format!("the {}", container.face_name(face)),
        Face::Obstacle(index, _) => format!("the obstacle {:?}", container.obstacles()[index].name),
        Face::Side(_) => container.face_name(face),
    }
}
