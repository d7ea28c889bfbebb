//! Checks the fields of shipping, and that the fixed bodies leave their rules a chance.

use super::fields::{FieldFault, at_top, in_row, length, non_negative};
use super::fit::sizing_field;
use crate::geometry::Point;
use crate::problem::limits::{MAX_BODIES, MAX_STOP};
use crate::problem::{
    Breach, Containers, Fault, Goal, Instance, InstanceError, InstanceSpec, Object, ObjectSpec,
    Supports, breaches,
};
use std::ops::ControlFlow;

fn from_one_to(field: &'static str, value: Option<u64>, most: u64) -> Result<(), FieldFault> {
    match value {
        Some(value) if value == 0 || value > most => Err((field, Fault::NotFromOneTo(most))),
        _ => Ok(()),
    }
}

pub(super) fn check_row(row: &ObjectSpec) -> Result<(), FieldFault> {
    from_one_to("max_tiers", row.max_tiers, MAX_BODIES as u64)?;
    from_one_to("stop", row.stop, MAX_STOP)
}

pub(super) fn check(instance: &Instance) -> Result<(), InstanceError> {
    let spec = &instance.spec;
    check_container(spec, instance.goal(), instance.largest_radius).map_err(at_top)?;
    for (row, (object, given)) in instance.objects.iter().zip(&spec.objects).enumerate() {
        let contradiction =
            |field, reason| Err(in_row(spec, row, (field, Fault::Contradicts(reason))));
        if object.at.is_some() && instance.is_order() {
            return contradiction(
                "at",
                "cannot be used with the container's count; an obstacle is in every container",
            );
        }
        if object.is_filler && spec.containers == Some(Containers::Any) {
            return contradiction("count", "\"max\" has no end in \"any\" number of containers");
        }
        if given.stop.is_some() && spec.periodic.is_some() {
            return contradiction("stop", "has no meaning in a periodic box");
        }
        let must_go_in = instance.goal() != Goal::Fill || object.at.is_some();
        let refusal = spec.door.and_then(|door| door.refuses(object, instance.tolerance()));
        if let Some((way, needed, door)) = refusal.filter(|_| must_go_in) {
            let field = sizing_field(object, way == "high");
            return Err(in_row(spec, row, (field, Fault::Door { way, needed, door })));
        }
    }
    check_fixed(instance)
}

fn check_container(spec: &InstanceSpec, goal: Goal, largest: f64) -> Result<(), FieldFault> {
    if let Some(share) = spec.balance {
        let share = non_negative(share).map_err(|fault| ("container.balance", fault))?;
        if share == 0.0 || share > 0.5 {
            let reason = "must be a share above 0 and at most 0.5, such as 0.05 for 5%";
            return Err(("container.balance", Fault::Contradicts(reason)));
        }
    }
    if let Some(door) = spec.door {
        for (field, size) in
            [("container.door.width", door.width), ("container.door.height", door.height)]
        {
            if length(field, size, largest)? == 0.0 {
                return Err((field, Fault::Zero));
            }
        }
    }
    if let Some(Containers::Most(count)) = spec.containers {
        from_one_to("container.count", Some(count), MAX_BODIES as u64)?;
    }
    if spec.containers.is_some() && goal != Goal::Fill {
        let reason = "needs containers of given size: give a height, and nothing to minimise";
        return Err(("container.count", Fault::Contradicts(reason)));
    }
    let given = [
        ("container.balance", spec.balance.is_some()),
        ("container.door", spec.door.is_some()),
        ("container.count", spec.containers.is_some()),
    ];
    match given.into_iter().find(|&(_, is_given)| is_given && spec.periodic.is_some()) {
        Some((field, _)) => Err((field, Fault::Contradicts("has no meaning in a periodic box"))),
        None => Ok(()),
    }
}

fn check_fixed(instance: &Instance) -> Result<(), InstanceError> {
    let rows = instance.objects.iter().enumerate();
    let (rows, fixed): (Vec<usize>, Vec<(&Object, Point)>) =
        rows.filter_map(|(row, object)| Some((row, (object, object.at?)))).unzip();
    let (tolerance, mut error) = (instance.tolerance(), None);
    let _ = breaches(&fixed, &Supports::new(&fixed, tolerance), tolerance, |body, breach| {
        let id = |other: usize| fixed[other].0.id.clone();
        let fault = match breach {
            Breach::OnLighter(lower) => ("mass", Fault::OnLighter(id(lower))),
            Breach::Tiers(tiers) => ("max_tiers", Fault::Tiers(tiers)),
            Breach::OnSooner(other) | Breach::InTheWay(other) => {
                ("stop", Fault::InTheWay(id(other)))
            }
        };
        error = Some(in_row(&instance.spec, rows[body], fault));
        ControlFlow::Break(())
    });
    error.map_or_else(|| check_counterweight(instance, &fixed), Err)
}

/// The other bodies must at least balance the fixed ones from the opposite wall.
fn check_counterweight(
    instance: &Instance,
    fixed: &[(&Object, Point)],
) -> Result<(), InstanceError> {
    let container = &instance.container;
    let Some(share) = instance.spec.balance.filter(|_| !container.grows_in_plan()) else {
        return Ok(());
    };
    let weigh = |object: &Object| match object.is_filler && object.mass > 0.0 {
        true => f64::INFINITY,
        false => object.mass * object.bodies.len() as f64,
    };
    let fixed_mass: f64 = fixed.iter().map(|(object, _)| object.mass).sum();
    let others: f64 = instance.objects.iter().filter(|it| it.at.is_none()).map(weigh).sum();
    let others = others.min(instance.max_mass() - fixed_mass);
    let ([low, high], middle) = (container.given_base().bounds(), container.given_base().middle());
    for axis in 0..2 {
        let (extent, moment) = (high[axis] - low[axis], |(it, at): &(&Object, Point)| {
            it.mass * (at[axis] - middle[axis])
        });
        let sum: f64 = fixed.iter().map(moment).sum();
        let worst = fixed.iter().max_by(|a, b| (sum * moment(a)).total_cmp(&(sum * moment(b))));
        let allowed = (share * extent + instance.tolerance()) * (fixed_mass + others);
        if let Some((object, _)) = worst.filter(|_| sum.abs() - others * extent / 2.0 > allowed) {
            let fault = Fault::Lopsided { axis: ['x', 'y'][axis], body: object.id.clone() };
            return Err(at_top(("container.balance", fault)));
        }
    }
    Ok(())
}
