//! Reads one row of a parts list as an object.

use super::column::Column;
use super::values::{Values, agree};
use super::{extents, shapes, stance};
use crate::error::{CellFault, TableProblem};
use crate::escape::{as_in_a_table, excerpt, without_apostrophe};
use crate::field::Field;
use crate::number::tidy;
use crate::table::grid::Cell;
use phipack_common::{ObjectSpec, ShapeName};

pub(super) fn read(values: &Values) -> Result<ObjectSpec, TableProblem> {
    let id =
        values.one(Field::Id, |cell, _| Ok(as_in_a_table(without_apostrophe(&cell.text()?))))?;
    let sides = extents::sides(values)?;
    let mut object = match sides {
        None => round(values, radius(values)?)?,
        Some(sides @ [x, y, z]) => match extents::diameter_within(values, sides)? {
            Some(diameter) => round(values, diameter / 2.0)?,
            None => ObjectSpec::cuboid([x, y, stance::without_legs(values, z)?]),
        },
    };
    object.id = id;
    object.legs = stance::legs(values)?;
    if object.lying || object.shape == ShapeName::Box {
        object.turns = stance::turns(values)?;
    }
    object.is_filler = values.is_filler();
    object.count = if object.is_filler { 1 } else { values.count()?.unwrap_or(1) };
    object.clearance = values.length(Field::Clearance)?.unwrap_or(0.0);
    object.face_distances = values.lengths(Field::FaceDistances)?;
    Ok(object)
}

fn round(values: &Values, radius: f64) -> Result<ObjectSpec, TableProblem> {
    let mut is_blank = true;
    for field in [Field::Length, Field::Width, Field::Height] {
        is_blank &= extents::given(values, field)?.is_none();
    }
    let named = values.columns.shape_in(Field::Shape, values.row);
    let is_ball = named.map_or(is_blank, |shape| shape == ShapeName::Sphere);
    let lying = if is_ball { None } else { stance::lying(values)? };
    let (length, height) = extents::along_axis(values, 2.0 * radius, lying.is_some())?;
    let is_tall = height.or(length).is_some_and(|size| size != 0.0);
    if radius == 0.0 {
        refuse_zero_formula(values, &[Field::Radius, Field::Diameter])?;
    }
    let Values { columns, row, .. } = values;
    let may_be_flat = || {
        columns.shape_in(Field::Shape, row) == Some(ShapeName::Spherocylinder)
            || columns.says_sphere(row)
    };
    if !is_tall && columns.has_any(&[Field::Height, Field::Length]) && !may_be_flat() {
        refuse_zero_formula(values, &[Field::Height, Field::Length])?;
    }
    let mut object = ObjectSpec::new(shape(values, is_tall)?, radius, 0.0);
    let caps = values.length(Field::Caps)?;
    object.cap_top = values.length(Field::CapTop)?.or(caps);
    object.cap_bottom = values.length(Field::CapBottom)?.or(caps);
    if object.shape == ShapeName::Sphere {
        object.cap_top.take_if(|cap| *cap == 0.0);
        object.cap_bottom.take_if(|cap| *cap == 0.0);
    }
    object.length = straight_length(values, &object, length, height)?;
    object.lying = lying.is_some();
    if let Some(column) = lying
        && object.shape == ShapeName::Cylinder
        && object.length < 2.0 * radius
    {
        stance::check_disc(values, column)?;
    }
    Ok(object)
}

/// Where a size cannot be 0, a formula that gives 0 is the likely cause.
fn refuse_zero_formula(values: &Values, fields: &[Field]) -> Result<(), TableProblem> {
    let check = |cell: &Cell, _: &Column| match cell.is_zero_formula() {
        true => Err(CellFault::Uncalculated),
        false => Ok(()),
    };
    fields.iter().try_for_each(|&field| values.each(field, check).map(drop))
}

fn radius(values: &Values) -> Result<f64, TableProblem> {
    match (values.size(Field::Radius)?, values.size(Field::Diameter)?) {
        (Some(radius), Some(diameter)) => match radius.doubled().with(diameter) {
            Ok(diameter) => Ok(diameter.value / 2.0),
            Err(fault) => Err(values.fault(&[Field::Diameter], fault)),
        },
        (Some(radius), None) => Ok(radius.value),
        (None, Some(diameter)) => Ok(diameter.value / 2.0),
        (None, None) => Err(values.fault(&[Field::Radius, Field::Diameter], CellFault::Empty)),
    }
}

/// The shape that the row names, or else the one that its sizes leave no doubt of.
fn shape(values: &Values, is_tall: bool) -> Result<ShapeName, TableProblem> {
    let Values { columns, row, .. } = values;
    let named = values.one(Field::Shape, |cell, column| match shapes::named(cell.words())? {
        None if column.rank == 0 => Err(CellFault::UnknownShape(excerpt(&cell.text()?))),
        named => Ok(named),
    })?;
    let has_heights = columns.has_any(&[Field::Height, Field::Length]);
    let shape = match (named, columns.get(Field::Shape)) {
        (Some(Some(shape)), _) => shape,
        // A blank may mean "as above", and a length does not say whether there are caps.
        (None, Some(column)) if column.rank == 0 || columns.cell(Field::Height, row).is_none() => {
            return Err(values.fault(&[Field::Shape], CellFault::Empty));
        }
        _ if is_tall => ShapeName::Cylinder,
        _ if columns.says_sphere(row) => ShapeName::Sphere,
        _ if has_heights => {
            return Err(values.fault(&[Field::Height, Field::Length], CellFault::NoHeight));
        }
        (None, _) => ShapeName::Sphere,
        (Some(None), _) => {
            let text = columns.cell(Field::Shape, row).and_then(|cell| cell.text().ok());
            let fault = CellFault::UnknownShape(excerpt(&text.unwrap_or_default()));
            return Err(values.fault(&[Field::Shape], fault));
        }
    };
    Ok(shape)
}

/// A height is that of the whole body, so the caps come off it.
fn straight_length(
    values: &Values,
    object: &ObjectSpec,
    length: Option<f64>,
    height: Option<f64>,
) -> Result<f64, TableProblem> {
    let Some(height) = height else {
        // A blank would turn a capsule into a sphere, which is shorter than was meant.
        let is_lens = object.cap_top.or(object.cap_bottom).is_some();
        if length.is_none() && object.shape == ShapeName::Spherocylinder && !is_lens {
            let fields = [Field::Length, Field::Height, Field::Shape];
            return Err(values.fault(&fields, CellFault::NoLength));
        }
        return Ok(length.unwrap_or(0.0));
    };
    let usual = if object.shape == ShapeName::Cylinder { 0.0 } else { object.radius };
    let caps = object.cap_top.unwrap_or(usual) + object.cap_bottom.unwrap_or(usual);
    let straight = match length.or((object.shape == ShapeName::Sphere).then_some(0.0)) {
        Some(length) => agree(height, length + caps).map(|()| length),
        None if caps == 0.0 => Ok(height),
        None => match tidy(height - caps, height) {
            ..0.0 => Err(CellFault::BelowCaps { height, caps }),
            length => Ok(length),
        },
    };
    straight.map_err(|fault| values.fault(&[Field::Height], fault))
}
