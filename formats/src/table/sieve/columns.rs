//! Chooses the columns that give the sizes and the shares.

use super::column::{Column, Edge};
use super::notation::rough_size;
use crate::length::Unit;
use crate::powder::Basis;
use crate::table::TableProblem;
use crate::table::grid::{Grid, Row};
use crate::words::Word;

/// A table of so many rows is an instrument's, whose sizes stand for the classes of a smooth curve.
pub(super) const MANY_ROWS: usize = 8;
/// Columns of sizes that are tested for being the two edges, since each test walks the rows.
const MOST_TESTED: usize = 8;

pub(super) struct Sizes {
    pub column: Column,
    /// The upper edges, where the other column has the lower.
    pub upper: Option<Column>,
}

impl Sizes {
    pub fn columns(&self) -> impl Iterator<Item = &Column> + Clone {
        [&self.column].into_iter().chain(&self.upper)
    }

    pub fn units(&self) -> &[&'static Unit] {
        self.columns().map(|column| &column.units[..]).find(|it| !it.is_empty()).unwrap_or_default()
    }
}

pub(super) struct Shares {
    pub column: Column,
    /// The masses of the empty sieves, where the other column includes them.
    pub tare: Option<Column>,
}

pub(super) fn of_sizes(grid: &Grid) -> Result<Sizes, TableProblem> {
    let all = Column::all(&grid.header).into_iter().filter(Column::is_size);
    let (scales, mut lengths): (Vec<_>, Vec<_>) = all.partition(Column::is_on_a_scale);
    if let Some([lower, upper]) = named_edges(&lengths).or_else(|| chained_edges(grid, &lengths))
        && (lower.units == upper.units || lower.units.is_empty() || upper.units.is_empty())
    {
        return Ok(Sizes { column: lower, upper: Some(upper) });
    }
    // An opening says more than a sieve's name, and an edge more than the middle of its class.
    let has_unit = |column: &Column| !column.units.is_empty();
    if lengths.iter().any(has_unit) {
        lengths.retain(|column| has_unit(column) || !column.names_sieves());
    }
    if lengths.iter().any(|column| column.edge().is_some_and(|edge| edge != Edge::Middle)) {
        lengths.retain(|column| column.edge() != Some(Edge::Middle));
    }
    match (&lengths[..], scales.first()) {
        ([only], _) => Ok(Sizes { column: only.clone(), upper: None }),
        ([one, other, ..], _) => {
            Err(TableProblem::SeveralSizes(grid.title(one.index), grid.title(other.index)))
        }
        ([], Some(scale)) => Err(refusal(
            grid,
            scale,
            "seems to give mesh numbers or phi, which are no lengths; give the openings, \
             under a heading that names their unit",
        )),
        ([], None) => Err(TableProblem::MissingColumn("size")),
    }
}

fn named_edges(lengths: &[Column]) -> Option<[Column; 2]> {
    let only = |edge| {
        let mut found = lengths.iter().filter(|column| column.bound() == Some(edge));
        found.next().filter(|_| found.next().is_none()).cloned()
    };
    Some([only(Edge::Lower)?, only(Edge::Upper)?])
}

/// Two neighbouring columns in which each class begins where the last one ended.
fn chained_edges(grid: &Grid, lengths: &[Column]) -> Option<[Column; 2]> {
    let chained = |left: &Column| {
        let index = left.index + 1;
        let right = match grid.header.get(index) {
            Some(_) => lengths.iter().find(|column| column.index == index)?.clone(),
            None => Column::new(index, ""),
        };
        let both = |row| Some([rough_size(left.cell(row)?)?, rough_size(right.cell(row)?)?]);
        let pairs: Vec<_> = grid.rows.iter().filter_map(both).collect();
        let is_chain = |end: usize| pairs.is_sorted_by(|a, b| a[end] == b[1 - end]);
        let rising = pairs.iter().filter(|[left, right]| left < right).count();
        let edges = if 2 * rising > pairs.len() { [left, &right] } else { [&right, left] };
        (pairs.len() > 1 && (is_chain(0) || is_chain(1))).then(|| edges.map(Column::clone))
    };
    let mut found = lengths.iter().take(MOST_TESTED).filter_map(chained);
    found.next().filter(|_| found.next().is_none())
}

/// The column that says most plainly that it has the shares, by the basis that was asked for.
pub(super) fn of_shares(
    grid: &Grid,
    sizes: &Sizes,
    basis: Option<Basis>,
    notes: &mut Vec<String>,
) -> Result<Option<Shares>, TableProblem> {
    let all = Column::all(&grid.header).into_iter().filter(Column::is_share);
    let (fit, unfit): (Vec<_>, Vec<_>) = all.partition(|column| column.unfitness().is_none());
    let Some(column) = fit.into_iter().min_by_key(|column| demerits(column, grid, sizes, basis))
    else {
        let reason = unfit.iter().find_map(|column| Some((column, column.unfitness()?)));
        return reason.map_or(Ok(None), |(column, reason)| Err(refusal(grid, column, reason)));
    };
    if is_serial(&column, &grid.rows) {
        let reason =
            "seems only to number the rows; remove it, or name it Count if it counts grains";
        return Err(refusal(grid, &column, reason));
    }
    let tare = unfit.into_iter().find(Column::is_tare).filter(|_| !column.is_net());
    let title = grid.title(column.index);
    match &tare {
        Some(tare) if tare.mass_unit().zip(column.mass_unit()).is_some_and(|(a, b)| a != b) => {
            return Err(refusal(grid, &column, "is in another unit than the empty sieves"));
        }
        Some(tare) => notes.push(format!(
            "the shares were taken from column {title:?}, less column {:?}",
            grid.title(tare.index)
        )),
        None if column.is_gross() => {
            let reason = "includes the sieves, and no column gives them empty; add one named Tare";
            return Err(refusal(grid, &column, reason));
        }
        None if grid.header.cells.len() > 1 + sizes.columns().count() => {
            notes.push(format!("the shares were taken from column {title:?}"));
        }
        None => {}
    }
    Ok(Some(Shares { column, tare }))
}

/// What speaks against a column of shares, with the gravest first.
fn demerits(column: &Column, grid: &Grid, sizes: &Sizes, basis: Option<Basis>) -> [bool; 9] {
    // A running sum needs no edges. Where they are known, it may stand at either of them.
    let is_unsure = if sizes.upper.is_some() || sizes.column.edge().is_some() {
        column.is_cumulative()
    } else {
        let is_of_a_curve = column.basis().is_some() && grid.rows.len() >= MANY_ROWS;
        let is_passing = column.direction().is_some() && !column.is_retained();
        !(column.is_cumulative() && (is_passing || is_of_a_curve))
    };
    [
        grid.rows.iter().take(MANY_ROWS).all(|row| column.cell(row).is_none()),
        column.has(&[Word::Tolerance, Word::Property]) || column.says("std sd dev deviation"),
        basis.zip(column.basis()).is_some_and(|(asked, given)| asked != given),
        !column.is_net(),
        !column.is_net() && !column.is_gross(),
        is_unsure,
        !column.has(&[Word::Percent]),
        !column.is_retained(),
        // Rounded shares of the number lose the coarse grains, which have most of the mass.
        column.is_relative() && column.basis() == Some(Basis::Number),
    ]
}

/// Whether it only numbers the rows, as `Particle number` does.
fn is_serial(column: &Column, rows: &[Row]) -> bool {
    let number = |row: &Row| column.cell(row)?.text().ok()?.trim().parse::<usize>().ok();
    let counts_from =
        |first| rows.iter().zip(first..).all(|(row, serial)| number(row) == Some(serial));
    column.has(&[Word::Number]) && rows.len() > 2 && (counts_from(0) || counts_from(1))
}

pub(super) fn refusal(grid: &Grid, column: &Column, reason: impl Into<String>) -> TableProblem {
    TableProblem::Sieve { column: grid.title(column.index), reason: reason.into() }
}
