//! Reads the size and the share in each row.

use super::column::Column;
use super::columns::{Shares, Sizes};
use super::notation::{End, ends, is_signed};
use super::rows::is_pan;
use crate::escape::excerpt;
use crate::length::Unit;
use crate::number::tidy;
use crate::numeral::Numeral;
use crate::powder::Class;
use crate::table::decimals::{Decimals, Marks, Role, Sample};
use crate::table::grid::{Cell, Grid, Row};
use crate::table::{CellFault, TableProblem};
use crate::words::Word;
use crate::{DecimalMark, Length};
use std::ops::RangeInclusive;

/// The numbers whose cubes and ratios can be computed with.
pub(super) const USUAL: RangeInclusive<f64> = 1e-15..=1e15;
/// What stands in a column of edges where a class has no such edge.
const OPEN: [&str; 6] = ["<", ">", "∞", "inf", "infinity", "pan"];

/// A cell may repeat the unit of its heading.
fn digits_of_share<'a>(cell: &'a Cell, column: &Column) -> &'a str {
    let bare = column.mass_unit().and_then(|unit| cell.words().strip_suffix(unit));
    bare.unwrap_or(cell.words()).trim_end_matches(['%', ' '])
}

pub(super) struct Reader<'a> {
    grid: &'a Grid<'a>,
    sizes: &'a Sizes,
    decimals: Decimals,
    /// The unit of all that it reads.
    pub unit: Option<&'static Unit>,
    /// Whether a size that names no unit is surely in that unit.
    has_one_unit: bool,
    /// Whether the sizes are like `-75+45`.
    pub is_signed: bool,
}

impl<'a> Reader<'a> {
    pub fn new(
        grid: &'a Grid<'a>,
        sizes: &'a Sizes,
        shares: Option<&Shares>,
        decimal_mark: Option<DecimalMark>,
        notes: &mut Vec<String>,
    ) -> Self {
        let cells = |column: &Column| {
            let index = column.index;
            grid.rows.iter().filter_map(move |row| row.get(index))
        };
        let written = sizes.columns().flat_map(cells).flat_map(ends);
        let amounts = shares.into_iter().flat_map(|it| [&it.column].into_iter().chain(&it.tare));
        let of_shares =
            amounts.flat_map(|column| cells(column).map(move |cell| digits_of_share(cell, column)));
        let numbers = (written.clone().map(|(digits, _)| digits).chain(of_shares))
            .filter_map(|digits| Some((digits, Numeral::parse(digits)?)));
        let sample = Sample { role: Role::Free, numbers: numbers.collect() };
        let decimals =
            Decimals::new(&[sample], Marks::default(), grid.separator, decimal_mark, notes);
        let (named, mut shown) = (sizes.units(), written.filter_map(|(_, unit)| unit));
        let unit = named.first().copied().or_else(|| shown.next());
        let has_one_unit = named.len() == 1 || unit.is_none();
        let is_signed = cells(&sizes.column).any(is_signed);
        Self { grid, sizes, decimals, unit, has_one_unit, is_signed }
    }

    /// The ends of a row's diameters. An open end is 0 or infinite.
    pub fn ends(&self, row: &Row) -> Result<[f64; 2], TableProblem> {
        self.grid.check_shape(row)?;
        let Sizes { column, upper } = self.sizes;
        let edge = |column: &Column| {
            let is_open =
                |cell: &Cell| cell.is_dash() || OPEN.contains(&&*cell.words().to_lowercase());
            let is_given = !column.cell(row).is_none_or(is_open);
            is_given.then(|| self.cell(row, column, |cell| self.size(cell))).transpose()
        };
        let ends = match upper {
            _ if is_pan(row, self.sizes) => [0.0; 2],
            None => self.cell(row, column, |cell| self.size(cell))?,
            Some(upper) => match (edge(column)?, edge(upper)?) {
                (None, None) => return Err(self.grid.fault(row, column.index, CellFault::Empty)),
                (low, high) => {
                    let given = |ends: [f64; 2]| if ends[0] > 0.0 { ends[0] } else { ends[1] };
                    [low.map_or(0.0, |ends| ends[0]), high.map_or(f64::INFINITY, given)]
                }
            },
        };
        let is_radius = self.sizes.columns().any(|column| column.has(&[Word::Radius]));
        let factor = if is_radius { 2.0 } else { 1.0 };
        Ok([ends[0].min(ends[1]), ends[0].max(ends[1])].map(|end| factor * end))
    }

    /// A row's class. Without shares, each has 1.
    pub fn class(&self, row: &Row, shares: Option<&Shares>) -> Result<Class, TableProblem> {
        let ends = self.ends(row)?;
        let Some(Shares { column, tare }) = shares else { return Ok(Class { ends, share: 1.0 }) };
        let amount = |column: &Column| {
            self.cell(row, column, |cell| self.number(cell, digits_of_share(cell, column)))
        };
        let (gross, tare) = (amount(column)?, tare.as_ref().map_or(Ok(0.0), amount)?);
        if gross < tare {
            return Err(self.grid.fault(row, column.index, CellFault::BelowTare { gross, tare }));
        }
        Ok(Class { ends, share: if tare > 0.0 { tidy(gross - tare, gross) } else { gross } })
    }

    fn number(&self, cell: &Cell, digits: &str) -> Result<f64, CellFault> {
        match (cell, Numeral::parse(digits)) {
            (Cell::Number(number), _) => usual(number.value),
            (_, Some(numeral)) => usual(self.decimals.read(digits, numeral)?),
            (_, None) => Err(CellFault::NotANumber(excerpt(&cell.text()?))),
        }
    }

    fn size(&self, cell: &Cell) -> Result<[f64; 2], CellFault> {
        let [low, high] = ends(cell);
        let converted = |value, unit| {
            let size = Length { value, unit };
            let is_sure = size.has_unit() || self.has_one_unit || size.value == 0.0;
            size.converted(self.unit).filter(|_| is_sure).ok_or(CellFault::NoUnit)
        };
        // A spreadsheet takes -45 for a number.
        if let Cell::Number(number) = cell
            && self.is_signed
            && number.value < 0.0
            && !number.is_formula
        {
            return Ok([0.0, converted(usual(-number.value)?, high.1)?]);
        }
        let has_digits = !(low.0.is_empty() && high.0.is_empty());
        let end = |(digits, unit): End, open: f64| match digits.is_empty() && has_digits {
            true => Ok(open),
            false => converted(self.number(cell, digits)?, unit),
        };
        let ends = [end(low, 0.0)?, end(high, f64::INFINITY)?];
        if ends[0] > ends[1] && is_signed(cell) {
            let expected =
                "a range of openings, as its minus size is the less; are they mesh numbers?";
            return Err(CellFault::NotOneOf { text: excerpt(cell.words()), expected });
        }
        Ok(ends)
    }

    fn cell<T>(
        &self,
        row: &Row,
        column: &Column,
        read: impl Fn(&Cell) -> Result<T, CellFault>,
    ) -> Result<T, TableProblem> {
        let cell = match row.shared.contains(&column.index) {
            true => Err(CellFault::Unusable("a cell that is merged with another row's")),
            false => column.cell(row).ok_or(CellFault::Empty),
        };
        cell.and_then(read).map_err(|fault| self.grid.fault(row, column.index, fault))
    }
}

fn usual(value: f64) -> Result<f64, CellFault> {
    if value == 0.0 || USUAL.contains(&value) {
        return Ok(value);
    }
    let text = excerpt(&value.to_string());
    Err(CellFault::NotOneOf { text, expected: "0 or a usual positive number" })
}
