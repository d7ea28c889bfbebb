//! Finds the unit of each length, wherever the table names it, and brings it to that of the base.

use super::column::Column;
use super::columns::Columns;
use super::measure::Measure;
use super::title_units;
use crate::error::{CellFault, TableProblem};
use crate::escape::quoted_list;
use crate::field::Field;
use crate::length::Unit;
use crate::table::grid::{Grid, Row};

pub(super) struct Units {
    /// The unit of the instance, if anything names one.
    pub target: Option<&'static Unit>,
    /// The unit of a bare number under a bare heading.
    assumed: Option<&'static Unit>,
    is_any_named: bool,
    /// Whether a column of units gives that of some length.
    pub by_row: bool,
}

/// The unit that the cell, its heading or a column of units gives to a number.
pub(super) fn stated(
    columns: &Columns,
    column: &Column,
    row: &Row,
    measure: &Measure,
) -> Option<&'static Unit> {
    measure.unit.or(column.unit).or_else(|| {
        // A column of units follows the sizes that it is for, or else there is one for all.
        let named = columns
            .all(Field::Unit)
            .filter_map(|of| Some((of.index, Unit::named(of.cell(row)?.words())?)));
        let nearest =
            named.min_by_key(|(index, _)| (*index < column.index, index.abs_diff(column.index)));
        nearest.map(|(_, unit)| unit)
    })
}

impl Units {
    pub fn new(
        grid: &Grid,
        columns: &Columns,
        remarks: &[Row],
        of_base: Option<&'static Unit>,
        notes: &mut Vec<String>,
    ) -> Result<Self, TableProblem> {
        let (mut named, mut bare, mut by_row) = (Vec::new(), Vec::new(), false);
        let mut name = |unit| named.extend(Some(unit).filter(|unit| !named.contains(unit)));
        for column in columns.read.iter().filter(|column| column.field.is_length()) {
            column.unit.into_iter().for_each(&mut name);
            let mut is_bare = false;
            for (row, cell) in grid.rows.iter().filter_map(|row| Some((row, column.cell(row)?))) {
                for measure in column.measures(cell).iter().flatten() {
                    let unit = stated(columns, column, row, measure);
                    unit.into_iter().for_each(&mut name);
                    is_bare |= unit.is_none();
                    by_row |= unit != measure.unit.or(column.unit);
                }
            }
            bare.extend(is_bare.then(|| grid.title(column.index)));
        }
        let titled = if bare.is_empty() { None } else { title_units::find(grid, remarks)? };
        titled.into_iter().for_each(|(unit, _)| name(unit));
        let assumed =
            titled.map(|(unit, _)| unit).or(named.first().copied().filter(|_| named.len() == 1));
        notes.extend(conversion_note(&named, of_base)?);
        if let Some(unit) = assumed.filter(|_| !bare.is_empty()) {
            let reason = titled.map_or("like the other lengths".to_owned(), |(_, row)| {
                format!("as row {row} says")
            });
            notes.push(format!("taken to be in {unit}, {reason}: {}", quoted_list(&bare)));
        }
        Ok(Self {
            target: of_base.or(named.first().copied()),
            assumed,
            by_row,
            is_any_named: !named.is_empty(),
        })
    }

    /// The unit that a number is taken to be in, if there is any.
    pub fn source(&self, stated: Option<&'static Unit>) -> Option<&'static Unit> {
        stated.or(self.assumed).or(self.target.filter(|_| !self.is_any_named))
    }

    pub fn convert(&self, value: f64, stated: Option<&'static Unit>) -> Result<f64, CellFault> {
        match (self.source(stated), self.target) {
            (Some(from), Some(to)) => Ok(from.convert(value, to)),
            _ if !self.is_any_named || value == 0.0 => Ok(value),
            _ => Err(CellFault::NoUnit),
        }
    }
}

fn conversion_note(
    named: &[&Unit],
    of_base: Option<&Unit>,
) -> Result<Option<String>, TableProblem> {
    Ok(match (named, of_base) {
        ([], None) => None,
        ([], Some(base)) => {
            Some(format!("the table names no unit, so it was taken to be in {base}"))
        }
        ([unit], None) => Some(format!("lengths are in {unit}, and so are --base and the results")),
        ([unit], Some(base)) if *unit == base => None,
        ([first, second, ..], None) => {
            return Err(TableProblem::MixedUnits(first.to_string(), second.to_string()));
        }
        (_, Some(base)) => {
            Some(format!("lengths were converted to {base}, the unit of the container"))
        }
    })
}
