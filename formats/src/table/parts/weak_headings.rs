//! Tests a weak or unknown heading, such as "L" or "Amount", against the cells of the table.

use super::column::Unread;
use super::meaning::{DESCRIPTION, Meaning, PACKAGING, QUALIFIED, WEAK};
use super::measure::Measure;
use super::shapes;
use crate::field::Field;
use crate::length::Unit;
use crate::table::grid::{Cell, Grid, Row};
use crate::words::{Word, says};
use phipack_common::limits::MAX_ID_BYTES;

/// Columns that are tested, since each test walks the rows. Any further one is taken as doubtful.
const MOST_TESTED: usize = 24;
/// Bytes that are kept free in a name, for the number that tells it from another.
const SUFFIX_BYTES: usize = 16;

/// Takes its field from a column whose cells belie it, and gives one where they leave no doubt.
pub(super) fn review(grid: &Grid, all: &mut [Unread]) {
    let find = |wanted: Field| {
        let is_sure =
            |it: &&Unread| matches!(it.meaning, Meaning::Sure(field, _) if field == wanted);
        all.iter().find(is_sure).map(|column| (column.index, !column.heading.units.is_empty()))
    };
    let (height, shape) = (find(Field::Height), find(Field::Shape));
    let width_has_unit = find(Field::Diameter).or(find(Field::Radius)).is_some_and(|it| it.1);
    let is_tall = height.or(find(Field::Length)).is_some();
    let price = all.iter().find(|column| column.meaning == Meaning::Price).map(|it| it.index);
    let filled = |row: &Row, index: usize| row.get(index).is_some_and(|cell| !cell.is_dash());
    let mut tests = 0..MOST_TESTED;
    for Unread { index, heading, meaning } in all {
        let cells = || grid.rows.iter().filter_map(|row| row.get(*index));
        let is_doubtful = match *meaning {
            Meaning::Sure(Field::Length, QUALIFIED..) => match height {
                Some((height, _)) if heading.spells_size() || heading.units.is_empty() => {
                    tests.next().is_none()
                        || grid.rows.iter().any(|row| filled(row, height) && filled(row, *index))
                }
                Some(_) => false,
                // L may be litres.
                None => {
                    !heading.spells_size()
                        && heading.units.is_empty()
                        && width_has_unit
                        && shape.is_none()
                }
            },
            Meaning::Sure(Field::Count, WEAK) => price
                .is_some_and(|price| tests.next().is_none() || is_multiple(grid, *index, price)),
            Meaning::Sure(Field::Id, DESCRIPTION..) => {
                let is_unfit = |cell: &Cell| {
                    !cell.text().is_ok_and(|it| it.len() + SUFFIX_BYTES <= MAX_ID_BYTES)
                };
                tests.next().is_none() || cells().next().is_none() || cells().any(is_unfit)
            }
            Meaning::Sure(Field::Shape, PACKAGING..) => {
                !is_tall && (tests.next().is_none() || !cells().any(is_shape))
            }
            Meaning::Unknown if tests.next().is_some() && cells().next().is_some() => {
                if cells().all(is_unit) {
                    *meaning = Meaning::Sure(Field::Unit, 0);
                } else if shape.is_none() && cells().all(is_shape) {
                    *meaning = Meaning::Sure(Field::Shape, PACKAGING + 2);
                }
                false
            }
            _ => false,
        };
        if let (true, Meaning::Sure(field, _)) = (is_doubtful, *meaning) {
            *meaning = if field.is_numeric() { Meaning::Maybe(field) } else { Meaning::Code };
        }
    }
}

/// In capitals, M and IN are more often codes.
fn is_unit(cell: &Cell) -> bool {
    Unit::named(cell.words()).is_some() && !cell.words().contains(char::is_uppercase)
}

/// "Horizontal" alone may be said of an agitator or a nozzle.
fn is_shape(cell: &Cell) -> bool {
    matches!(shapes::named(cell.words()), Ok(Some(_))) && !says(cell.words(), &[Word::Horizontal])
}

/// Whether the amount is a whole multiple of the price in every row, as a sum of money would be.
fn is_multiple(grid: &Grid, amount: usize, price: usize) -> bool {
    let value = |row: &Row, index| Some(Measure::length(row.get(index)?)?.readings()[1]);
    let mut ratios =
        grid.rows.iter().filter_map(|row| Some(value(row, amount)? / value(row, price)?));
    let is_whole = |ratio: f64| ratio >= 0.5 && (ratio - ratio.round()).abs() < 1e-6;
    ratios.next().is_some_and(is_whole) && ratios.all(is_whole)
}
