//! Checks `support_share` and `max_mass`, and what the fixed bodies put on each other.

use super::fields::{FieldFault, at_top, in_row, non_negative};
use crate::problem::{Fault, Goal, Instance, InstanceError, ObjectSpec, Supports};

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
    let bound =
        instance.objects.iter().filter(|own| instance.goal() != Goal::Fill || own.at.is_some());
    let needed: f64 = bound.map(|own| own.mass * own.bodies.len() as f64).sum();
    if let Some(most) = spec.max_mass.filter(|_| needed > instance.max_mass()) {
        return Err(at_top(("max_mass", Fault::TooHeavy { needed, most })));
    }
    let rows = instance.objects.iter().enumerate();
    let (rows, fixed): (Vec<usize>, Vec<_>) =
        rows.filter_map(|(row, own)| Some((row, (own, own.at?)))).unzip();
    let supports = Supports::new(&fixed, instance.tolerance());
    match (0..fixed.len()).find(|&index| supports.crushes(fixed[index].0, index)) {
        Some(index) => {
            Err(in_row(spec, rows[index], ("max_load", Fault::Crushed(supports.loads[index]))))
        }
        None => Ok(()),
    }
}
