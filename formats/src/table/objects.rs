//! Turns a parts list into an instance.

use super::columns::{self, Column, Columns};
use super::decimals::Decimals;
use super::grid::{Cell, Grid, Row};
use super::heading::Field;
use super::rows::{RowReader, filled, is_dash, pieces};
use super::units::Units;
use super::{CellFault, Source, TableProblem};
use crate::escape::{excerpt, quoted_list};
use crate::length::Unit;
use crate::{Loaded, Overrides, Problem};
use phipack_common::{Fault, Instance, InstanceError, InstanceSpec, ShapeName};
use std::path::Path;

const TOTALS: [&str; 6] = ["total", "totals", "subtotal", "grand total", "sum", "summe"];

pub(crate) fn read_objects(
    source: Source,
    path: &Path,
    overrides: &Overrides,
) -> Result<Loaded, Problem> {
    let mut notes = Vec::new();
    let mut grid = source.grid(&columns::HEADER, overrides.sheet.as_deref(), &mut notes)?;
    let mut columns = Columns::new(&grid, &mut notes)?;
    take_row_of_units(&mut grid, &mut columns);
    skip_remarks(&mut grid, &columns, &mut notes);
    super::merged::fill_across(&mut grid)?;
    grid.rows.iter().try_for_each(|row| grid.check_shape(row))?;
    let base = overrides.base.as_ref().ok_or(TableProblem::NoBase)?;

    let numeric = || columns.0.iter().filter(|c| c.field.is_length() || c.field == Field::Count);
    let measures = || numeric().flat_map(|column| measures(&grid, column));
    let texts = measures().map(|(text, _)| text);
    let decimals = Decimals::new(texts, grid.separator, overrides.decimal_mark, &mut notes);
    let named =
        numeric().filter_map(|column| column.unit).chain(measures().filter_map(|(_, unit)| unit));
    let units = Units::new(named, base.unit, &mut notes)?;
    notes.extend(note_assumed_unit(&grid, &columns, &units));

    let name = path.file_stem().map(|stem| stem.to_string_lossy().chars().take(60).collect());
    let mut spec = InstanceSpec { name, ..InstanceSpec::default() };
    let (mut kept, mut none, mut capped) = (Vec::new(), Vec::new(), Vec::new());
    for (index, row) in grid.rows.iter().enumerate() {
        let reader =
            RowReader { grid: &grid, columns: &columns, decimals: &decimals, units: &units, row };
        let mut object = reader.object()?;
        if !none.is_empty() {
            // A row that is left out must not renumber the unnamed rows below it.
            object.id.get_or_insert_with(|| (index + 1).to_string());
        }
        if object.shape == ShapeName::Spherocylinder {
            capped.push(row);
        }
        if object.count == 0 {
            none.push(row.number.to_string());
        } else {
            kept.push(row);
            spec.objects.push(object);
        }
    }
    notes.extend(note_caps(&grid, &columns, &capped));
    if !none.is_empty() {
        notes.push(format!(
            "left out, as their count is 0: rows {}",
            quoted_list(&none).replace('"', "")
        ));
    }
    if kept.is_empty() {
        return Err(TableProblem::NoRows.into());
    }
    overrides.apply(&mut spec, units.target, &mut notes)?;
    let instance = Instance::new(spec).map_err(|error| in_table(error, &grid, &columns, &kept))?;
    Ok(Loaded { instance, notes })
}

/// Each number in a column's text cells, and the unit after it.
fn measures<'a>(
    grid: &'a Grid,
    column: &'a Column,
) -> impl Iterator<Item = (&'a str, Option<&'static Unit>)> {
    let cells = grid.rows.iter().filter_map(|row| filled(row, column));
    cells.flat_map(|cell| pieces(cell, column)).map(Unit::split_off)
}

/// Engineers often put the units in a row of their own, below the names.
fn take_row_of_units(grid: &mut Grid, columns: &mut Columns) {
    let Some(row) = grid.rows.first() else { return };
    let unit = |cell: &Cell| Unit::named(cell.words().trim_matches(['(', ')', '[', ']']));
    let lengths = columns.0.iter_mut().filter(|column| column.field.is_length());
    let found: Vec<_> =
        lengths.filter_map(|column| Some((unit(filled(row, column)?), column))).collect();
    let fits = |(unit, column): &(Option<&Unit>, &mut Column)| {
        unit.is_some() && (column.unit.is_none() || column.unit == *unit)
    };
    if !found.is_empty() && found.iter().all(fits) {
        found.into_iter().for_each(|(unit, column)| column.unit = unit);
        grid.rows.remove(0);
    }
}

/// Drops comments, totals and repeats of the header. Any other row must be an object.
fn skip_remarks(grid: &mut Grid, columns: &Columns, notes: &mut Vec<String>) {
    let words = |row: &Row, column: usize| row.get(column).map(|cell| cell.words().to_lowercase());
    let header = &grid.header;
    let is_remark = |row: &Row| {
        let first = row.cells.first().map_or("", |(_, cell)| cell.words());
        let is_number = |cell: &Cell| {
            !matches!(cell, Cell::Text(_)) || cell.words().contains(|c: char| c.is_ascii_digit())
        };
        let sizes = [Field::Radius, Field::Diameter].map(|field| columns.get(field));
        let has_size =
            sizes.iter().flatten().filter_map(|column| row.get(column.index)).any(is_number);
        let lacks_shape =
            columns.get(Field::Shape).is_some_and(|column| row.get(column.index).is_none());
        let is_total =
            TOTALS.iter().any(|word| word.eq_ignore_ascii_case(first.trim_end_matches(':')));
        let is_comment =
            first.starts_with("# ") || (first.starts_with('#') && row.cells.len() == 1);
        (is_total && (lacks_shape || !has_size))
            || (is_comment && !has_size)
            || row.cells.iter().all(|(_, cell)| is_dash(cell))
            || (!has_size
                && columns
                    .0
                    .iter()
                    .all(|column| words(row, column.index) == words(header, column.index)))
    };
    let skipped: Vec<Row> = grid.rows.extract_if(.., |row| is_remark(row)).collect();
    if !skipped.is_empty() {
        let rows: Vec<String> =
            skipped.iter().map(|row| format!("{}: {}", row.number, row.excerpt())).collect();
        notes.push(format!("skipped rows that are no objects: {}", quoted_list(&rows)));
    }
}

/// The height or the length of a capped body may be meant with its caps or without.
fn note_caps(grid: &Grid, columns: &Columns, capped: &[&Row]) -> Option<String> {
    let title = |field| {
        let is_used = |column: &&Column| capped.iter().any(|row| filled(row, column).is_some());
        columns.get(field).filter(is_used).map(|column| grid.title(column.index))
    };
    if let Some(title) = title(Field::Height) {
        return Some(format!(
            "column {title:?} was taken as the whole height, caps included; \
             name it \"length\" if it is the straight part alone"
        ));
    }
    // Whoever gives the caps' heights has counted them apart.
    let gives_caps =
        [Field::CapTop, Field::CapBottom, Field::Caps].into_iter().any(|cap| title(cap).is_some());
    let title = title(Field::Length).filter(|_| !gives_caps)?;
    Some(format!(
        "column {title:?} was taken as the straight part alone; \
         name it \"height\" if it includes the caps"
    ))
}

fn note_assumed_unit(grid: &Grid, columns: &Columns, units: &Units) -> Option<String> {
    let unit = units.assumed()?;
    let is_bare = |column: &&Column| {
        column.field.is_length()
            && column.unit.is_none()
            && measures(grid, column).any(|(_, unit)| unit.is_none())
    };
    let bare: Vec<String> =
        columns.0.iter().filter(is_bare).map(|column| grid.title(column.index)).collect();
    (!bare.is_empty())
        .then(|| format!("taken to be in {unit}, like the other lengths: {}", quoted_list(&bare)))
}

/// Restates a fault of an object with the table's own row and column.
fn in_table(error: InstanceError, grid: &Grid, columns: &Columns, rows: &[&Row]) -> Problem {
    let InstanceError::Object { row, id, field, fault } = error else { return error.into() };
    let row = rows[row - 1];
    let fields: &[Field] = match field {
        "id" => &[Field::Id],
        "radius" => &[Field::Radius, Field::Diameter],
        "length" => &[Field::Length, Field::Height],
        "cap_top" => &[Field::CapTop, Field::Caps],
        "cap_bottom" => &[Field::CapBottom, Field::Caps],
        "count" => &[Field::Count],
        _ => &[],
    };
    let given = fields.iter().filter_map(|&field| columns.get(field));
    let column =
        given.min_by_key(|column| row.get(column.index).is_none()).map(|column| column.index);
    Problem::Table(match (fault, column) {
        (Fault::RepeatedId(other), Some(column)) => {
            grid.fault(row, column, CellFault::RepeatedId(rows[other - 1].number))
        }
        (fault, _) => {
            let column = column.map_or(field.to_owned(), |column| grid.title(column));
            TableProblem::Object { row: row.number, id: excerpt(&id), column, fault }
        }
    })
}
