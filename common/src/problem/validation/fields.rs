//! The checks that all fields share, and the way from a field's fault to an instance's error.

use crate::problem::limits::{MAX_DISTANCE_SHARE, MAX_ID_BYTES, MAX_RATIO};
use crate::problem::{Fault, InstanceError, InstanceSpec};

/// A field's name and what is wrong with it.
pub(super) type FieldFault = (&'static str, Fault);

pub(super) fn at_top((field, fault): FieldFault) -> InstanceError {
    InstanceError::Field { field, fault }
}

pub(super) fn in_row(
    spec: &InstanceSpec,
    index: usize,
    (field, fault): FieldFault,
) -> InstanceError {
    let id = id_of(spec, index).chars().take(MAX_ID_BYTES).collect();
    InstanceError::Object { row: index + 1, id, field, fault }
}

pub(super) fn id_of(spec: &InstanceSpec, index: usize) -> String {
    spec.objects[index].id.clone().unwrap_or_else(|| (index + 1).to_string())
}

pub(super) fn non_negative(value: f64) -> Result<f64, Fault> {
    if !value.is_finite() {
        Err(Fault::NotFinite(value))
    } else if value < 0.0 {
        Err(Fault::Negative(value))
    } else {
        Ok(value)
    }
}

/// A length that is not negative, and is in scale with the largest radius.
pub(super) fn length(field: &'static str, value: f64, largest: f64) -> Result<f64, FieldFault> {
    non_negative(value).map_err(|fault| (field, fault))?;
    if value > MAX_RATIO * largest {
        return Err((field, Fault::OutOfScale { value, largest }));
    }
    Ok(value)
}

/// A share of two diameters.
pub(super) fn share(field: &'static str, value: f64) -> Result<f64, FieldFault> {
    match non_negative(value).map_err(|fault| (field, fault))? {
        ..=MAX_DISTANCE_SHARE => Ok(value),
        _ => Err((field, Fault::OutOfRange { value, least: 0.0, most: MAX_DISTANCE_SHARE })),
    }
}

pub(super) fn name(field: &'static str, text: &str) -> Result<(), FieldFault> {
    match text.len() {
        0 => Err((field, Fault::Empty)),
        1..=MAX_ID_BYTES => Ok(()),
        _ => Err((field, Fault::TextTooLong)),
    }
}
