//! Reads the size and the share in each row.

use super::columns::Column;
use crate::escape::excerpt;
use crate::length::Unit;
use crate::numeral::Numeral;
use crate::powder::Class;
use crate::table::decimals::{Decimals, Marks, Role, Sample};
use crate::table::grid::{Cell, Grid, Row};
use crate::table::{CellFault, TableProblem};
use crate::words::{Word, says};
use crate::{DecimalMark, Length};
use std::ops::RangeInclusive;

/// The numbers whose cubes and ratios can be computed with.
pub(super) const USUAL: RangeInclusive<f64> = 1e-15..=1e15;
const PAN: [&str; 5] = ["pan", "boden", "schale", "fond", "fondo"];

/// The digits of one end of a size, and its unit. An open end has no digits.
type End<'a> = (&'a str, Option<&'static Unit>);

fn has_size(row: &Row, sizes: &Column) -> bool {
    let text = row.get(sizes.index).and_then(|cell| cell.text().ok());
    text.is_some_and(|text| text.contains(|c: char| c.is_ascii_digit()))
}

/// A row that has a size is no total, whatever a remark in it says.
pub(super) fn is_total(row: &Row, sizes: &Column) -> bool {
    let says_total = |cell: &Cell| says(cell.words(), &[Word::Total]);
    row.get(sizes.index).is_some_and(says_total)
        || !has_size(row, sizes) && row.cells.iter().any(|(_, cell)| says_total(cell))
}

/// The pan may be named in another column, as that of the sieves' numbers.
pub(super) fn is_pan(row: &Row, sizes: &Column) -> bool {
    !has_size(row, sizes)
        && row.cells.iter().any(|(_, cell)| PAN.contains(&&*cell.words().to_lowercase()))
}

/// The two ends of a size as they were written.
fn ends<'a>(cell: &'a Cell) -> [End<'a>; 2] {
    if let Cell::Number(number) = cell {
        return [("", number.label.as_deref().and_then(Unit::named)); 2];
    }
    let text = cell.words();
    let range = || {
        ["–", "—", " to ", " bis ", "…", "..", "-"]
            .iter()
            .find_map(|mark| text.split_once(mark))
            .filter(|(low, _)| !low.ends_with(['e', 'E']))
    };
    let ends = match (text.strip_prefix(['<', '≤']), text.strip_prefix(['>', '≥', '+'])) {
        (Some(high), _) => ("", high),
        (_, Some(low)) => (low, ""),
        _ => range().unwrap_or((text, text)),
    };
    [ends.0.trim(), ends.1.trim()].map(Unit::split_off)
}

fn digits_of_share<'a>(cell: &'a Cell) -> &'a str {
    cell.words().trim_end_matches(['%', ' '])
}

/// The ends and the share that each row has, and the unit of the ends. Without shares, each has 1.
pub(super) fn read(
    grid: &Grid,
    sizes: &Column,
    shares: Option<&Column>,
    decimal_mark: Option<DecimalMark>,
    notes: &mut Vec<String>,
) -> Result<(Vec<Class>, Option<&'static Unit>), TableProblem> {
    let written = grid.rows.iter().filter_map(|row| row.get(sizes.index)).flat_map(ends);
    let of_shares = grid.rows.iter().filter_map(|row| row.get(shares?.index)).map(digits_of_share);
    let numbers = (written.clone().map(|(digits, _)| digits).chain(of_shares))
        .filter_map(|digits| Some((digits, Numeral::parse(digits)?)));
    let sample = Sample { role: Role::Free, numbers: numbers.collect() };
    let decimals = Decimals::new(&[sample], Marks::default(), grid.separator, decimal_mark, notes);
    let (named, mut shown) = (&sizes.heading.units, written.filter_map(|(_, unit)| unit));
    let unit = named.first().copied().or(shown.next());
    let reader = Reader { grid, decimals, unit, has_one_unit: named.len() == 1 || unit.is_none() };
    let factor = if sizes.heading.has(Word::Radius) { 2.0 } else { 1.0 };
    let class = |row: &Row| {
        grid.check_shape(row)?;
        let ends = match is_pan(row, sizes) {
            true => [0.0; 2],
            false => reader.cell(row, sizes, |cell| reader.sizes(cell))?.map(|end| factor * end),
        };
        let share = shares.map_or(Ok(1.0), |column| {
            reader.cell(row, column, |cell| reader.number(cell, digits_of_share(cell)))
        })?;
        Ok(Class { ends, share })
    };
    Ok((grid.rows.iter().map(class).collect::<Result<_, TableProblem>>()?, unit))
}

struct Reader<'a> {
    grid: &'a Grid<'a>,
    decimals: Decimals,
    unit: Option<&'static Unit>,
    /// Whether a size that names no unit is surely in that unit.
    has_one_unit: bool,
}

impl Reader<'_> {
    fn number(&self, cell: &Cell, digits: &str) -> Result<f64, CellFault> {
        let value = match (cell, Numeral::parse(digits)) {
            (Cell::Number(number), _) => number.value,
            (_, Some(numeral)) => self.decimals.read(digits, numeral)?,
            (_, None) => return Err(CellFault::NotANumber(excerpt(&cell.text()?))),
        };
        let is_sane = value == 0.0 || USUAL.contains(&value);
        is_sane.then_some(value).ok_or_else(|| CellFault::NotOneOf {
            text: value.to_string(),
            expected: "0 or a usual positive number",
        })
    }

    /// An open end is 0 or infinite.
    fn sizes(&self, cell: &Cell) -> Result<[f64; 2], CellFault> {
        let [low, high] = ends(cell);
        let has_digits = !(low.0.is_empty() && high.0.is_empty());
        let end = |(digits, unit): End, open: f64| {
            if digits.is_empty() && has_digits {
                return Ok(open);
            }
            let size = Length { value: self.number(cell, digits)?, unit: unit.or(high.1) };
            let is_sure = size.has_unit() || self.has_one_unit || size.value == 0.0;
            size.converted(self.unit).filter(|_| is_sure).ok_or(CellFault::NoUnit)
        };
        let ends = [end(low, 0.0)?, end(high, f64::INFINITY)?];
        Ok([ends[0].min(ends[1]), ends[0].max(ends[1])])
    }

    fn cell<T>(
        &self,
        row: &Row,
        column: &Column,
        read: impl Fn(&Cell) -> Result<T, CellFault>,
    ) -> Result<T, TableProblem> {
        let cell = match row.shared.contains(&column.index) {
            true => Err(CellFault::Unusable("a cell that is merged with another row's")),
            false => row.get(column.index).ok_or(CellFault::Empty),
        };
        cell.and_then(read).map_err(|fault| self.grid.fault(row, column.index, fault))
    }
}
