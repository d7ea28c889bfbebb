//! Checks `support_share` and `max_mass`, what the fixed bodies put on each other, and that the floor
//! has room for those that must stand on it.

use super::fields::{FieldFault, at_top, in_row, non_negative};
use crate::problem::{Fault, Goal, Instance, InstanceError, ObjectSpec, Stands, Supports};

/// No sum of masses that are at most this can overflow.
const MAX_MASS: f64 = 1e100;

fn mass(field: &'static str, value: Option<f64>) -> Result<(), FieldFault> {
    match non_negative(value.unwrap_or(0.0)).map_err(|fault| (field, fault))? {
        value @ MAX_MASS.. => Err((field, Fault::OutOfRange { value, least: 0.0, most: MAX_MASS })),
        _ => Ok(()),
    }
}

pub(super) fn check_row(row: &ObjectSpec) -> Result<(), FieldFault> {
    mass("mass", Some(row.mass)).and(mass("max_load", row.max_load))
}

/// Only a fill may have more mass than the container holds, and then not in its fixed bodies.
pub(super) fn check(instance: &Instance) -> Result<(), InstanceError> {
    let (spec, share) = (&instance.spec, instance.support_share());
    mass("max_mass", spec.max_mass).map_err(at_top)?;
    if !(share > 0.5 && share <= 1.0) {
        return Err(at_top((
            "support_share",
            Fault::Contradicts("must be above 0.5, and at most 1"),
        )));
    }
    let bound = instance
        .objects
        .iter()
        .filter(|object| instance.goal() != Goal::Fill || object.at.is_some());
    let needed: f64 = bound.map(|object| object.mass * object.bodies.len() as f64).sum();
    if let Some(most) = spec.max_mass.filter(|_| needed > instance.max_mass()) {
        return Err(at_top(("max_mass", Fault::TooHeavy { needed, most })));
    }
    check_floor(instance)?;
    let rows = instance.objects.iter().enumerate();
    let (rows, fixed): (Vec<usize>, Vec<_>) =
        rows.filter_map(|(row, object)| Some((row, (object, object.at?)))).unzip();
    let supports = Supports::new(&fixed, instance.tolerance());
    match (0..fixed.len()).find(|&index| supports.crushes(fixed[index].0, index)) {
        Some(index) => {
            Err(in_row(spec, rows[index], ("max_load", Fault::Crushed(supports.loads[index]))))
        }
        None => Ok(()),
    }
}

/// No height makes room for bodies on the floor whose straight parts all meet one level.
fn check_floor(instance: &Instance) -> Result<(), InstanceError> {
    let grounded = || {
        instance.objects.iter().filter(|object| {
            object.stands != Stands::Anywhere && !object.may_be_stacked() && object.at.is_none()
        })
    };
    let area_at = |level: f64| {
        let met = grounded()
            .filter(|object| (object.footroom() - level).abs() <= object.shape.half_length);
        met.map(|object| object.shape.padded_area(0.0) * object.bodies.len() as f64).sum::<f64>()
    };
    let level = grounded()
        .map(|object| object.footroom() + object.shape.half_length * 0.999)
        .fold(f64::INFINITY, f64::min);
    let (needed, most) = (area_at(level), instance.container.given_base().area());
    match instance.goal() == Goal::Height && needed > most * (1.0 + 1e-6) {
        true => Err(at_top((
            "stands",
            Fault::FloorTooSmall { needed: needed as f32, most: most as f32 },
        ))),
        false => Ok(()),
    }
}
