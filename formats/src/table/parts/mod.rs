//! Turns a parts list into an instance. No guess may change the answer: what is not sure is refused.

mod answers;
mod boxes;
mod column;
mod columns;
mod doubts;
mod extents;
mod extras;
mod header;
mod heading;
mod joint;
mod meaning;
mod measure;
mod names;
mod notes;
mod object;
mod overview;
mod poses;
mod profile;
mod reels;
mod remarks;
mod samples;
mod shapes;
mod sides;
mod slips;
mod stance;
mod title_units;
mod units;
mod values;
mod weak_headings;

use super::decimals::Decimals;
use super::grid::{Grid, HeaderRule, Row};
use super::{CellFault, Source, TableProblem, merged};
use crate::escape::excerpt;
use crate::field::Field;
use crate::{Loaded, Overrides, Problem};
use columns::Columns;
pub(super) use heading::Heading;
use phipack_common::{Fault, Instance, InstanceError, InstanceSpec, ObjectSpec};
use std::path::Path;
use units::Units;
use values::Values;

pub(crate) fn read_objects(
    source: Source,
    path: &Path,
    overrides: &Overrides,
) -> Result<Loaded, Problem> {
    let mut notes = Vec::new();
    let score = |row: &Row| header::score(row, &overrides.columns);
    let rule = HeaderRule { wanted: "radius or diameter, or the sides of a box", score: &score };
    let mut grid = source.grid(&rule, overrides.sheet.as_deref(), &mut notes)?;
    let header_rows = header::join(&mut grid);
    if grid.rows.is_empty() && header::heads_boxes(&grid.header) {
        return Err(TableProblem::NoRows.into());
    }
    let columns = Columns::new(&grid, &overrides.columns)?;
    let remarks = remarks::take(&mut grid, &columns, &header_rows)?;
    merged::fill_across(&mut grid)?;
    grid.rows.iter().try_for_each(|row| grid.check_shape(row))?;
    doubts::check(&grid, &columns)?;
    let place_of_note = notes.len();
    notes.extend(notes::of_remarks(&remarks));
    let base = overrides.outline().ok_or(TableProblem::NoBase)?;

    let decimals = Decimals::new(
        &samples::of_read_columns(&grid, &columns),
        samples::marks_elsewhere(&grid, &columns, &remarks),
        grid.separator,
        overrides.decimal_mark,
        &mut notes,
    );
    let units = Units::new(&grid, &columns, &remarks, base.unit, &mut notes)?;
    let values =
        |row| Values { grid: &grid, columns: &columns, decimals: &decimals, units: &units, row };
    let objects: Result<Vec<_>, _> =
        grid.rows.iter().map(|row| object::read(&values(row))).collect();
    let mut objects = objects?;
    stance::check_titles(&grid, &columns, &remarks, &objects)?;
    let table =
        extras::Table { grid: &grid, columns: &columns, decimals: &decimals, units: &units };
    let extras = table.read_extras(overrides, &mut objects, &mut notes)?;
    notes.splice(place_of_note..place_of_note, notes::of_columns(&grid, &columns, &extras.columns));
    notes.extend(notes::of_rows(&grid, &columns, &objects));
    let (rows, mut objects) = with_copies(&grid.rows, objects);
    if objects.is_empty() {
        let has_rows = !grid.rows.is_empty();
        return Err(if has_rows { TableProblem::NoCopies } else { TableProblem::NoRows }.into());
    }
    let renamed = names::tell_apart(&mut objects);
    notes.extend(notes::listed("rows with the name of an earlier one were named", &renamed));

    let name = path.file_stem().map(|stem| stem.to_string_lossy().chars().take(60).collect());
    let mass_unit = extras.mass_unit.map(|unit| unit.symbol().to_owned());
    let mut spec = InstanceSpec { name, objects, mass_unit, ..InstanceSpec::default() };
    overrides.apply(&mut spec, units.target, &mut notes)?;
    let instance = Instance::new(spec).map_err(|error| in_table(error, &grid, &columns, &rows))?;
    Ok(Loaded { overview: overview::lines(&instance, units.target), instance, notes })
}

/// The rows whose count is not 0, and their objects.
fn with_copies<'a>(
    rows: &'a [Row<'a>],
    objects: Vec<ObjectSpec>,
) -> (Vec<&'a Row<'a>>, Vec<ObjectSpec>) {
    let kept = rows.iter().zip(objects).enumerate().filter(|(_, (_, object))| object.count > 0);
    let numbered = kept.enumerate().map(|(place, (index, (row, mut object)))| {
        if place != index {
            // A row that is left out must not renumber the unnamed rows below it.
            object.id.get_or_insert_with(|| (index + 1).to_string());
        }
        (row, object)
    });
    numbered.unzip()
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
        "size" => &[Field::Length, Field::Width, Field::Depth, Field::Height],
        "legs" => &[Field::Legs],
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
