//! Checks the sizes of a row, and whether it lies or has legs.

use super::fields::{FieldFault, length, non_negative};
use crate::geometry::Shape;
use crate::problem::limits::{MAX_RADIUS, MAX_RATIO, MIN_RADIUS};
use crate::problem::{Fault, Form, ObjectSpec, ShapeName};

/// The radius, or half of a box's lesser side in the plan.
pub(super) fn radius(row: &ObjectSpec) -> Result<f64, FieldFault> {
    let contradiction = |field, reason| Err((field, Fault::Contradicts(reason)));
    let checked = |field, value: f64, times: f64| {
        let (least, most) = (times * MIN_RADIUS, times * MAX_RADIUS);
        match non_negative(value).map_err(|fault| (field, fault))? {
            0.0 => Err((field, Fault::Zero)),
            _ if !(least..=most).contains(&value) => {
                Err((field, Fault::OutOfRange { value, least, most }))
            }
            _ => Ok(value / times),
        }
    };
    match (row.shape, row.size) {
        (ShapeName::Box, None) => {
            contradiction("size", "is missing; a box has its sides [x, y, z]")
        }
        (ShapeName::Box, Some([x, y, z])) => {
            checked("size", z, 2.0)?;
            Ok(checked("size", x, 2.0)?.min(checked("size", y, 2.0)?))
        }
        (_, Some(_)) => contradiction("size", "is for the shape \"box\"; any other has a radius"),
        _ if row.radius == 0.0 => {
            contradiction("radius", "is missing; it must be greater than zero")
        }
        _ => checked("radius", row.radius, 1.0),
    }
}

pub(super) fn form(row: &ObjectSpec, largest: f64) -> Result<Form, FieldFault> {
    let shape = row.size.map_or_else(|| round(row, largest), |size| cuboid(row, size, largest))?;
    let legs = row.legs.map(|legs| length("legs", legs, largest)).transpose()?;
    Ok(Form { shape, lies_along: row.lying.then_some(0), legs })
}

fn cuboid(row: &ObjectSpec, size: [f64; 3], largest: f64) -> Result<Shape, FieldFault> {
    let given = [
        ("radius", row.radius != 0.0),
        ("length", row.length != 0.0),
        ("cap_top", row.cap_top.is_some()),
        ("cap_bottom", row.cap_bottom.is_some()),
        ("lying", row.lying),
    ];
    if let Some((field, _)) = given.into_iter().find(|&(_, is_given)| is_given) {
        return Err((
            field,
            Fault::Contradicts("is not for a box, which has only its size [x, y, z]"),
        ));
    }
    for value in size {
        if length("size", value, largest)? * MAX_RATIO < largest {
            return Err(("size", Fault::OutOfScale { value, largest }));
        }
    }
    Ok(Shape::cuboid(size.map(|side| side / 2.0)))
}

fn round(row: &ObjectSpec, largest: f64) -> Result<Shape, FieldFault> {
    let radius = row.radius;
    if radius * MAX_RATIO < largest {
        return Err(("radius", Fault::OutOfScale { value: radius, largest }));
    }
    let straight = length("length", row.length, largest)?;
    let (name, expected) = match row.shape {
        ShapeName::Sphere => (Some("sphere"), radius),
        ShapeName::Cylinder => (Some("cylinder"), 0.0),
        ShapeName::Spherocylinder | ShapeName::Box => (None, radius),
    };
    let cap = |field, given: Option<f64>| match (
        length(field, given.unwrap_or(expected), largest)?,
        name,
    ) {
        (cap, _) if cap > radius => Err((field, Fault::CapAboveRadius { cap, radius })),
        (cap, Some(shape)) if cap != expected => {
            Err((field, Fault::NotOfShape { shape, expected }))
        }
        (cap, _) => Ok(cap),
    };
    let (top, bottom) = (cap("cap_top", row.cap_top)?, cap("cap_bottom", row.cap_bottom)?);
    if row.shape == ShapeName::Sphere && straight > 0.0 {
        return Err(("length", Fault::NotOfShape { shape: "sphere", expected: 0.0 }));
    }
    match straight + top + bottom {
        0.0 => Err(("length", Fault::NoHeight)),
        value if value * MAX_RATIO < largest => {
            Err(("length", Fault::OutOfScale { value, largest }))
        }
        _ => Ok(Shape::new(radius, straight / 2.0, top, bottom)),
    }
}
