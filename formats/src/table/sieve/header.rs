//! Knows the header of a table of sizes, and joins one that takes several rows.

use super::across;
use super::column::Column;
use super::notation::{is_pan, rough_size};
use crate::powder::Basis;
use crate::table::grid::{Cell, Grid, HeaderRule, Row, Score};
use crate::words::Word;
use std::collections::BTreeMap;

pub(super) const HEADER: HeaderRule = HeaderRule { wanted: "size of the grains", score: &score };
/// Rows below the main one that may still belong to the header.
const MOST_BELOW: usize = 3;

/// Sizes that run across yield only to a header that names both sizes and shares.
fn score(row: &Row) -> Option<Score> {
    if !is_text(row) {
        return across::has_sizes(row).then_some(Score { is_complete: false, fields: usize::MAX });
    }
    let columns = Column::all(row);
    let is_form = row.cells.len() > 1 && row.cells[0].1.words().ends_with(':');
    let is_complete = columns.iter().any(Column::is_share) && !is_form;
    columns.iter().any(Column::is_size).then_some(Score { is_complete, fields: row.cells.len() })
}

fn is_text(row: &Row) -> bool {
    row.cells.iter().all(|(index, cell)| {
        let text = cell.words();
        let is_heading = !text.starts_with(|c: char| c.is_ascii_digit())
            || text.contains(['Q', 'q']) && Column::new(*index, text).is_complement();
        !text.is_empty() && is_heading && rough_size(cell).is_none()
    })
}

/// Whether a header has a column of shares of a whole.
pub(super) fn names_fractions(header: &Row) -> bool {
    let columns = Column::all(header);
    columns.iter().any(|column| column.is_share() && column.has(&[Word::Share, Word::Percent]))
}

/// Joins the header with the names above its units, and with the units and details below its names.
pub(super) fn join(grid: &mut Grid) {
    let adds = |column: &Column| {
        column.is_only_units() || column.is_share() || column.is_size() || column.edge().is_some()
    };
    let continues = |row: &&Row| {
        is_text(row)
            && !row.cells.iter().any(|(_, cell)| is_pan(cell))
            && Column::all(row).iter().any(adds)
    };
    let below = grid.rows.iter().take(MOST_BELOW).take_while(continues).count();
    let is_unnamed = |column: &Column| {
        column.is_only_units() || column.bound().is_some() && column.units.is_empty()
    };
    let lacks_names = Column::all(&grid.header).iter().filter(|it| it.is_size()).all(is_unnamed);
    let above = grid.titles.last().filter(|row| {
        lacks_names
            && row.number + 1 == grid.header.number
            && is_text(row)
            && Column::all(row).iter().any(Column::is_size)
    });
    let (mut titles, mut width) = (BTreeMap::<usize, Vec<&str>>::new(), 0);
    for row in above.into_iter().chain([&grid.header]).chain(&grid.rows[..below]) {
        width = row.width.max(width);
        for (index, cell) in row.cells.iter().filter(|(index, _)| !row.shared.contains(index)) {
            titles.entry(*index).or_default().push(cell.words());
        }
    }
    let cells =
        titles.into_iter().map(|(index, parts)| (index, Cell::Text(parts.join(" ").into())));
    (grid.header.cells, grid.header.width) = (cells.collect(), width);
    grid.rows.drain(..below);
}

/// What a line above the table, such as `Distribution base: Number`, says that the shares measure.
pub(super) fn basis_above(grid: &Grid, notes: &mut Vec<String>) -> Option<Basis> {
    let basis = |row: &Row| {
        let line = Column::new(0, &row.excerpt());
        let is_meant = line.says("base basis distribution") && !line.has(&[Word::Digits]);
        Some((row.number, line.basis().filter(|_| is_meant && !line.has(&[Word::Tally]))?))
    };
    let (row, basis) = grid.titles.iter().find_map(basis)?;
    let name = if basis == Basis::Mass { "mass" } else { "number" };
    notes.push(format!("the shares were taken to be by {name}, as row {row} says"));
    Some(basis)
}
