//! Reads a placement from a table such as `placements.csv`.

use super::decimals::{Decimals, Marks, Role, Sample};
use super::grid::{Cell, Grid, HeaderRule, Row, Score};
use super::parts::Heading;
use super::{CellFault, Source, TableProblem};
use crate::Problem;
use crate::escape::{excerpt, without_apostrophe};
use crate::numeral::Numeral;
use crate::roster::{Reading, Roster, Sizes};

const HEADER: HeaderRule = HeaderRule { wanted: "id, x, y and z", score: &score };

fn score(row: &Row) -> Option<Score> {
    let keys: Vec<String> =
        row.cells.iter().map(|(_, cell)| Heading::new(cell.words()).key()).collect();
    let found =
        ["id", "x", "y", "z"].iter().filter(|name| keys.iter().any(|key| key == *name)).count();
    (found >= 2).then_some(Score { is_complete: found == 4, fields: found })
}

/// Without a column for its size, the container is as small as the positions allow. A body of a
/// fill that has no row is left out.
pub(crate) fn read_positions(source: Source, mut roster: Roster) -> Result<Reading, Problem> {
    let grid = source.grid(&HEADER, None, &mut Vec::new())?;
    let required = |name| find(&grid, name)?.ok_or(TableProblem::MissingColumn(name));
    let id =
        find(&grid, "id")?.or(find(&grid, "name")?).ok_or(TableProblem::MissingColumn("id"))?;
    let axes = [required("x")?, required("y")?, required("z")?];
    let stated = [
        find(&grid, "containerheight")?,
        find(&grid, "containerlength")?,
        find(&grid, "containerscale")?,
    ];
    let numeric: Vec<usize> = axes.into_iter().chain(stated.into_iter().flatten()).collect();
    check_one_unit(&grid, &numeric)?;
    let cells =
        grid.rows.iter().flat_map(|row| numeric.iter().filter_map(|&column| row.get(column)));
    let numbers = cells.filter_map(|cell| Some((cell.words(), Numeral::parse(cell.words())?)));
    let sample = Sample { role: Role::Free, numbers: numbers.collect() };
    let decimals =
        Decimals::new(&[sample], Marks::default(), grid.separator, None, &mut Vec::new());
    let number = |row: &Row, column: usize| {
        let value = row.get(column).ok_or(CellFault::Empty).and_then(|cell| match cell {
            Cell::Number(number) => Ok(number.value),
            _ => match Numeral::parse(cell.text()?.trim()) {
                Some(numeral) => decimals.read(cell.words(), numeral),
                None => Err(CellFault::NotANumber(excerpt(cell.words()))),
            },
        });
        value.map_err(|fault| grid.fault(row, column, fault))
    };

    let mut sizes = [None; 3];
    let homes =
        if roster.has_homes() || stated[0].is_some() { find(&grid, "container")? } else { None };
    let turns = if roster.has_turns() { find(&grid, "turned")? } else { None };
    for row in &grid.rows {
        let cell = row
            .get(id)
            .map_or(Ok("".into()), Cell::text)
            .map_err(|fault| grid.fault(row, id, fault))?;
        let name = without_apostrophe(&cell);

        if roster.find(name).is_none() || row.width > grid.header.width {
            grid.check_shape(row)?;
        }
        let at = [number(row, axes[0])?, number(row, axes[1])?, number(row, axes[2])?];
        let place = || format!("row {}", row.number);
        roster.put(name, Some(at), place)?;
        if let Some(column) = turns {
            let turned = row.get(column).map_or(Ok(false), is_yes);
            roster.turn(name, turned.map_err(|fault| grid.fault(row, column, fault))?, place)?;
        }
        roster.house(name, homes.map(|column| number(row, column)).transpose()?, place)?;
        for (column, size) in stated.into_iter().zip(&mut sizes) {
            let Some(column) = column.filter(|&column| row.get(column).is_some()) else { continue };
            let value = number(row, column)?;
            if let Some(earlier) = size.replace(value).filter(|&earlier| earlier != value) {
                return Err(grid.fault(row, column, CellFault::Varies(value, earlier)).into());
            }
        }
    }
    let [height, length, scale] = sizes;
    roster.finish(Sizes { height, length, scale }, false)
}

/// A spreadsheet saves `true` and `false` in its own language.
fn is_yes(cell: &Cell) -> Result<bool, CellFault> {
    let text = cell.text()?;
    match &*text.trim().to_lowercase() {
        "true" | "yes" | "1" | "wahr" | "vrai" | "verdadero" | "vero" | "waar" => Ok(true),
        "false" | "no" | "0" | "falsch" | "faux" | "falso" | "onwaar" | "" => Ok(false),
        _ if cell.is_dash() => Ok(false),
        _ => Err(CellFault::NotOneOf { text: excerpt(&text), expected: "true or false" }),
    }
}

fn find(grid: &Grid, key: &str) -> Result<Option<usize>, TableProblem> {
    let mut found =
        grid.header.cells.iter().filter(|(_, cell)| Heading::new(cell.words()).key() == key);
    match (found.next(), found.next()) {
        (Some(a), Some(b)) => Err(TableProblem::RepeatedColumn(grid.title(a.0), grid.title(b.0))),
        (first, _) => Ok(first.map(|(column, _)| *column)),
    }
}

/// Positions are in the instance's own unit, so there is nothing to convert several units to.
fn check_one_unit(grid: &Grid, columns: &[usize]) -> Result<(), TableProblem> {
    let unit = |&column: &usize| Heading::new(&grid.title(column)).units.first().copied();
    let mut units = columns.iter().filter_map(unit);
    let first = units.next();
    match (first, units.find(|&unit| Some(unit) != first)) {
        (Some(a), Some(b)) => Err(TableProblem::MixedPositions(a.to_string(), b.to_string())),
        _ => Ok(()),
    }
}
