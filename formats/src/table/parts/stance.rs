//! Reads whether the body of a row lies, whether it may be turned, and what legs it has.

use super::answers::{is_yes, neither};
use super::columns::Columns;
use super::heading::Heading;
use super::values::Values;
use super::{poses, shapes};
use crate::error::{CellFault, TableProblem};
use crate::escape::excerpt;
use crate::field::{ColumnChoice, Field};
use crate::number::tidy;
use crate::table::grid::{Grid, Row};
use crate::words::{Word, says, tokens};
use phipack_common::{ObjectSpec, ShapeName};

/// The column that says that a round body lies, if one does. One that is there to say how it
/// stands overrules its name.
pub(super) fn lying(values: &Values) -> Result<Option<usize>, TableProblem> {
    let Values { grid, columns, row, .. } = values;
    let mut stated = values.each(Field::Lying, |cell, _| is_yes(cell).map(Some))?;
    for field in [Field::Orientation, Field::Shape] {
        stated.extend(values.each(field, |cell, _| Ok(shapes::lies(cell, field)))?);
    }
    stated.retain(|(lies, _)| lies.is_some());
    if let Some(&(lies, index)) = stated.first() {
        return match stated.iter().find(|other| other.0 != lies) {
            Some(&(_, other)) => Err(grid.fault(row, other, CellFault::Pose(grid.title(index)))),
            None => Ok((lies == Some(true)).then_some(index)),
        };
    }
    let mut saying = row.cells.iter().filter(|(index, cell)| {
        shapes::says_lying(cell, None) && columns.heeds(*index)
            || shapes::says_lying(cell, Some(Field::Id)) && columns.describes(*index)
    });
    match (saying.clone().find(|(index, _)| columns.describes(*index)), saying.next()) {
        (Some((index, _)), _) => Ok(Some(*index)),
        (None, Some((index, cell))) => {
            let clause = format!("{:?} could mean that the body lies", excerpt(cell.words()));
            Err(doubt(values, *index, &clause, Field::Orientation))
        }
        (None, None) => Ok(None),
    }
}

/// Refuses a title such as "Horizontal tanks" above a body that was read as upright by default.
pub(super) fn check_titles(
    grid: &Grid,
    columns: &Columns,
    remarks: &[Row],
    objects: &[ObjectSpec],
) -> Result<(), TableProblem> {
    if columns.has_any(&[Field::Orientation, Field::Lying]) {
        return Ok(());
    }
    for title in remarks {
        let [(index, cell)] = &title.cells[..] else { continue };
        let below = objects.get(grid.rows.partition_point(|row| row.number < title.number));
        let stands = |object: &ObjectSpec| {
            !object.lying && matches!(object.shape, ShapeName::Cylinder | ShapeName::Spherocylinder)
        };
        if below.is_some_and(stands) && shapes::says_lying(cell, None) {
            return Err(grid.fault(title, *index, CellFault::LyingTitle(excerpt(cell.words()))));
        }
    }
    Ok(())
}

/// A disc "lies" on its flat face, with its axis upright.
pub(super) fn check_disc(values: &Values, index: usize) -> Result<(), TableProblem> {
    let text = values.row.get(index).map_or("", |cell| cell.words());
    let is_clear = values.columns.all(Field::Lying).any(|column| column.index == index)
        || tokens(text).iter().any(|token| token.is_among("axis eye achse axe eje"));
    let fault = || values.grid.fault(values.row, index, CellFault::LyingDisc(excerpt(text)));
    if is_clear { Ok(()) } else { Err(fault()) }
}

/// Beside a column of crosses a blank means no, and beside one of noes it means yes.
pub(super) fn turns(values: &Values) -> Result<bool, TableProblem> {
    let Some(column) = values.columns.get(Field::Turns) else { return Ok(true) };
    let answer = values.one(Field::Turns, |cell, _| is_yes(cell))?;
    if poses::is_denial(&Heading::new(&values.grid.title(column.index))) {
        return Ok(answer != Some(true));
    }
    answer.ok_or_else(|| values.fault(&[Field::Turns], neither("")))
}

pub(super) fn legs(values: &Values) -> Result<Option<f64>, TableProblem> {
    Ok(values.length(Field::Legs)?.filter(|&legs| legs != 0.0))
}

/// The height of the body alone. Legs come off an overall height, and add to any other only if
/// `--column` names them.
pub(super) fn without_legs(values: &Values, height: f64) -> Result<f64, TableProblem> {
    let (Some(legs), Some(column)) = (legs(values)?, values.columns.get(Field::Legs)) else {
        return Ok(height);
    };
    let title = values.title(Field::Height);
    let is_leg = |word: &str| poses::names_legs(&Heading::new(word));
    let names_legs = says(&title, &[Word::Including]) && title.split(' ').any(is_leg);
    if names_legs || says(&title, &[Word::Outer, Word::Total]) {
        let rest = Some(tidy(height - legs, height)).filter(|&rest| rest > 0.0);
        return rest.ok_or_else(|| values.fault(&[Field::Legs], CellFault::LongLegs(height)));
    }
    if column.rank == 0 {
        return Ok(height);
    }
    let clause = format!("the legs could add to {title:?}, or be a part of it");
    Err(doubt(values, column.index, &clause, Field::Legs))
}

fn doubt(values: &Values, index: usize, clause: &str, field: Field) -> TableProblem {
    let title = values.grid.title(index);
    let flag = |field| ColumnChoice::flag(&title, index, field);
    TableProblem::Doubt {
        clauses: format!("row {}, column {title:?}: {clause}", values.row.number),
        taken: flag(Some(field)),
        ignored: flag(None),
    }
}
