//! Reads the sizes of one row as those of a box, or as those across and along a round body's axis.

use super::heading::Heading;
use super::values::Values;
use super::{reels, shapes, stance};
use crate::error::{CellFault, TableProblem};
use crate::field::Field::{self, Depth, Diameter, Height, Length, Radius, Width};
use crate::words::{Word, says};

/// A side that is within this share of the diameter only repeats it.
const ROUNDING: f64 = 0.01;
const PLAN: [Field; 3] = [Length, Width, Depth];

fn is_same(side: f64, other: f64) -> bool {
    (side - other).abs() <= ROUNDING * other
}

/// Spreadsheets are often filled with zeros where a column does not apply.
pub(super) fn given(values: &Values, field: Field) -> Result<Option<f64>, TableProblem> {
    Ok(values.length(field)?.filter(|&size| size != 0.0))
}

/// The sides along x, y and z, if the row has those in place of a diameter.
pub(super) fn sides(values: &Values) -> Result<Option<[f64; 3]>, TableProblem> {
    let Values { columns, row, .. } = values;
    if !columns.has_boxes() || given(values, Diameter)?.or(given(values, Radius)?).is_some() {
        return Ok(None);
    }
    let (mut plan, mut blank) = (Vec::new(), None);
    for field in PLAN.into_iter().filter(|&field| columns.get(field).is_some()) {
        match given(values, field)? {
            Some(side) => plan.push(side),
            None => blank = blank.or(Some(field)),
        }
    }
    if plan.is_empty()
        && columns.has_any(&[Diameter, Radius])
        && !columns.is_described(row, shapes::names_box)
    {
        return Ok(None);
    }
    let lacking = |field: Field| match columns.get(field) {
        Some(_) => values.fault(&[field], CellFault::NoSide),
        None => TableProblem::MissingColumn(field.name()),
    };
    match (&plan[..], given(values, Height)?) {
        (&[x, y], Some(z)) => Ok(Some([x, y, z])),
        ([_, _], None) => Err(lacking(Height)),
        ([_, _, _], _) => Err(values.fault(&[Depth], CellFault::FourthSide)),
        _ => Err(lacking(blank.unwrap_or(Length))),
    }
}

/// Freight lists give a drum the sides of the box around it. This is the diameter of such a body.
pub(super) fn diameter_within(
    values: &Values,
    [x, y, z]: [f64; 3],
) -> Result<Option<f64>, TableProblem> {
    let Values { columns, row, .. } = values;
    let is_stated =
        columns.cell(Field::Shape, row).is_some_and(|it| shapes::is_surely_round(it.words()));
    let is_named = columns.is_described(row, shapes::is_surely_round)
        && !columns.is_described(row, shapes::names_box);
    if !is_stated && !is_named {
        return Ok(None);
    }
    let is_lying = stance::lying(values)?.is_some();
    match [x, y].into_iter().find(|&side| is_lying && side == z).or((x == y).then_some(x)) {
        None if is_stated => Err(values.fault(&[Field::Shape], CellFault::NotRound([x, y, z]))),
        diameter => Ok(diameter),
    }
}

/// The length of a round body's straight part and its whole length along the axis, as far as the
/// row gives them.
pub(super) fn along_axis(
    values: &Values,
    diameter: f64,
    is_lying: bool,
) -> Result<(Option<f64>, Option<f64>), TableProblem> {
    let (mut length, mut height) = (values.length(Length)?, given(values, Height)?);
    let has_plan = values.columns.has_boxes() || is_lying;
    let is_across = |size: &f64| is_same(*size, diameter);
    if has_plan && height.is_some() {
        length.take_if(|length| *length == 0.0 || is_across(length));
    }
    let mut is_whole = says(&values.title(Length), &[Word::Outer, Word::Total]) && has_plan;
    for field in [Width, Depth] {
        let Some(side) = given(values, field)? else { continue };
        is_whole = true;
        if is_across(&side) || height.is_some_and(|height| is_same(side, height)) {
            continue;
        }
        if length.is_none() && is_lying && height.is_none_or(|height| is_across(&height)) {
            length = Some(side);
        } else if length.or(height).is_none() && reels::names_wound_goods(values.row) {
            height = Some(side);
        } else {
            return Err(values.fault(&[field], CellFault::NotAcross(diameter)));
        }
    }
    let height = match height {
        Some(height) if is_lying => height_of_lying(values, diameter, length, height)?,
        Some(height) => Some(stance::without_legs(values, height)?),
        None => None,
    };
    Ok(if is_whole && height.is_none() { (None, length) } else { (length, height) })
}

/// The height of a body that lies is measured either from the floor or along its axis. Only the
/// second is kept.
fn height_of_lying(
    values: &Values,
    diameter: f64,
    length: Option<f64>,
    height: f64,
) -> Result<Option<f64>, TableProblem> {
    let raised = diameter + stance::legs(values)?.unwrap_or(0.0);
    let is_from_floor = is_same(height, diameter) || is_same(height, raised);
    let is_length = |heading: &Heading| heading.sizes().contains(&Length);
    let mut unread = values.columns.unread.iter().filter(|column| is_length(&column.heading));
    let has_other_length = unread.any(|column| values.row.get(column.index).is_some());
    match length {
        Some(_) if is_from_floor => Ok(None),
        Some(length) if height < length => {
            Err(values.fault(&[Height], CellFault::Raised(diameter)))
        }
        None if (is_from_floor || has_other_length)
            && !is_length(&Heading::new(&values.title(Height))) =>
        {
            Err(values.fault(&[Height], CellFault::NoAxis))
        }
        _ => Ok(Some(height)),
    }
}
