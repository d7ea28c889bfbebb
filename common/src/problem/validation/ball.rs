//! Checks what a spherical vessel may hold.

use super::fields::{at_top, in_row};
use crate::problem::{Fault, Goal, Instance, InstanceError, Stands};

pub(super) fn check(instance: &Instance) -> Result<(), InstanceError> {
    let spec = &instance.spec;
    if !spec.is_ball {
        return Ok(());
    }
    let is_sphere =
        spec.circle.is_some_and(|it| it.centre == [0.0; 2] && spec.height == Some(2.0 * it.radius));
    let reasons = [
        (!is_sphere, "has its radius alone, and no base, circle or height"),
        (
            !matches!(instance.goal(), Goal::Fill | Goal::Size),
            "is filled, or else it is its \"size\" that is minimised",
        ),
        (
            !spec.obstacles.is_empty(),
            "can have no obstacles; a sphere with \"at\" may stand in for one",
        ),
        (spec.periodic.is_some(), "cannot be periodic"),
        (
            instance.has_shipping_rules() || spec.door.is_some(),
            "can have no balance, door, count or stops",
        ),
    ];
    if let Some((_, reason)) = reasons.into_iter().find(|&(holds, _)| holds) {
        return Err(at_top(("container.sphere", Fault::Contradicts(reason))));
    }
    for (row, object) in instance.objects.iter().enumerate() {
        let refuse = |field, reason| Err(in_row(spec, row, (field, Fault::Contradicts(reason))));
        if !object.shape.is_sphere() {
            return refuse("shape", "a spherical vessel holds only spheres");
        } else if object.stands != Stands::Anywhere {
            return refuse(
                "stands",
                "must be \"anywhere\" in a spherical vessel; --method poured lets spheres settle",
            );
        }
    }
    Ok(())
}
