//! Reads the value that one row gives for one field.

use super::column::{Column, Part};
use super::columns::Columns;
use super::measure::{Measure, is_bulk};
use super::units::{self, Units};
use crate::error::{CellFault, TableProblem};
use crate::escape::excerpt;
use crate::field::{ColumnChoice, Field};
use crate::length::Unit;
use crate::number::{Exact, tidy};
use crate::table::decimals::Decimals;
use crate::table::grid::{Cell, Grid, Row};
use crate::words::{Word, tokens};

/// Two cells that give one size in one unit may differ by this share of it.
const AGREEMENT: f64 = 1e-9;
/// In two units they may differ by their rounding, kept between these shares of the size.
const CONVERTED_AGREEMENT: [f64; 2] = [0.005, 0.05];

/// A length in the instance's unit.
#[derive(Clone, Copy)]
pub(super) struct Size {
    pub value: f64,
    /// The unit that it was written in.
    unit: Option<&'static Unit>,
    /// The number as it was written.
    written: f64,
}

impl Size {
    pub fn doubled(self) -> Self {
        Self { value: 2.0 * self.value, ..self }
    }

    /// The step of the last digit that it needs, in the instance's unit.
    fn step(self) -> f64 {
        let written = Exact(self.written).to_string();
        let digits = written.split_once('.').map_or(0, |(_, fraction)| fraction.len());
        phipack_common::power(0.1, digits as u32) * self.value / self.written
    }

    /// The more finely written of two that agree.
    pub fn with(self, other: Self) -> Result<Self, CellFault> {
        if self.unit == other.unit {
            return agree(other.value, self.value).map(|()| self);
        }
        let [least, most] = CONVERTED_AGREEMENT.map(|share| share * self.value.abs());
        if (self.value - other.value).abs()
            > ((self.step() + other.step()) / 2.0).max(least).min(most)
        {
            return Err(CellFault::Contradicts { found: other.value, expected: self.value });
        }
        Ok(if other.step() < self.step() { other } else { self })
    }
}

pub(super) fn agree(found: f64, expected: f64) -> Result<(), CellFault> {
    if (found - expected).abs() <= AGREEMENT * expected.abs() {
        return Ok(());
    }
    Err(CellFault::Contradicts { found, expected: tidy(expected, expected) })
}

pub(super) struct Values<'a> {
    pub grid: &'a Grid<'a>,
    pub columns: &'a Columns,
    pub decimals: &'a Decimals,
    pub units: &'a Units,
    pub row: &'a Row<'a>,
}

impl Values<'_> {
    /// What `parse` makes of each cell that the row has for a field.
    pub fn each<T>(
        &self,
        field: Field,
        parse: impl Fn(&Cell, &Column) -> Result<T, CellFault>,
    ) -> Result<Vec<(T, usize)>, TableProblem> {
        let cells =
            self.columns.all(field).filter_map(|column| Some((column.cell(self.row)?, column)));
        let read = cells.map(|(cell, column)| {
            let value = cell.text().and_then(|_| parse(cell, column));
            Ok((
                value.map_err(|fault| self.grid.fault(self.row, column.index, fault))?,
                column.index,
            ))
        });
        read.collect()
    }

    /// The same, for a field that has one column at most.
    pub fn one<T>(
        &self,
        field: Field,
        parse: impl Fn(&Cell, &Column) -> Result<T, CellFault>,
    ) -> Result<Option<T>, TableProblem> {
        Ok(self.each(field, parse)?.pop().map(|(value, _)| value))
    }

    /// Blames the first of these fields that has a column, in the cell that the row has for it.
    pub fn fault(&self, fields: &[Field], fault: CellFault) -> TableProblem {
        let column = fields.iter().find_map(|&field| self.column(field));
        self.grid.fault(self.row, column.map_or(0, |column| column.index), fault)
    }

    /// The heading of the column from which the row has a field.
    pub fn title(&self, field: Field) -> String {
        self.column(field).map(|column| self.grid.title(column.index)).unwrap_or_default()
    }

    fn column(&self, field: Field) -> Option<&Column> {
        self.columns.all(field).min_by_key(|column| column.cell(self.row).is_none())
    }

    pub fn size(&self, field: Field) -> Result<Option<Size>, TableProblem> {
        let sizes =
            self.each(field, |cell, column| self.size_in(cell, column, column.measure(cell)))?;
        let mut sizes = sizes.into_iter();
        let Some((first, _)) = sizes.next() else { return Ok(None) };
        let size = sizes.try_fold(first, |size, (other, column)| {
            size.with(other).map_err(|fault| self.grid.fault(self.row, column, fault))
        });
        size.map(Some)
    }

    pub fn length(&self, field: Field) -> Result<Option<f64>, TableProblem> {
        Ok(self.size(field)?.map(|size| size.value))
    }

    /// A list of lengths in one cell.
    pub fn lengths(&self, field: Field) -> Result<Option<Vec<f64>>, TableProblem> {
        self.one(field, |cell, column| {
            let each = column.measures(cell).into_iter();
            each.map(|measure| Ok(self.size_in(cell, column, measure)?.value)).collect()
        })
    }

    fn size_in(
        &self,
        cell: &Cell,
        column: &Column,
        measure: Option<Measure>,
    ) -> Result<Size, CellFault> {
        let measure = measure.ok_or_else(|| match column.part {
            Part::Joint(_) => CellFault::NotOneOf {
                text: excerpt(&cell.text().unwrap_or_default()),
                expected: "like 1200 x 800 x 950 or Ø585 x 880",
            },
            _ => not_a_number(cell),
        })?;
        let stated = units::stated(self.columns, column, self.row, &measure);
        let unit = self.units.source(stated);
        if measure.needs_inches && unit != Some(Unit::inch()) {
            return Err(not_a_number(cell));
        }
        if measure.is_diameter && column.field != Field::Diameter {
            return Err(CellFault::Diameter(excerpt(cell.words())));
        }
        // A format is easily copied from another column, so it does not overrule a heading.
        if let (Cell::Number(_), Some(shown), Some(named)) = (cell, measure.unit, column.unit)
            && shown != named
        {
            return Err(CellFault::FormatUnit { shown: shown.symbol(), named: named.symbol() });
        }
        if let Some(unit) = self.columns.cell(Field::Unit, self.row)
            && stated.is_none()
            && self.units.by_row
        {
            return Err(CellFault::UnknownUnit(excerpt(&unit.text()?)));
        }
        let value = self.decimals.read(measure.digits, measure.numeral)?;
        Ok(Size { value: self.units.convert(value, stated)?, unit, written: value })
    }

    /// Whether the count asks for as many as fit.
    pub fn is_filler(&self) -> bool {
        let is_max = |cell: &Cell| matches!(&tokens(cell.words())[..], [only] if only.word == Word::Greatest);
        self.columns.cell(Field::Count, self.row).is_some_and(is_max)
    }

    /// Several columns of counts, such as those ordered and those shipped, must agree.
    pub fn count(&self) -> Result<Option<u64>, TableProblem> {
        let counts = self.each(Field::Count, |cell, column| {
            self.check_counts_pieces(column)?;
            let measure = column.measure(cell).ok_or_else(|| not_a_number(cell))?;
            match self.decimals.read(measure.digits, measure.numeral)? {
                value if value >= 0.0 && value.fract() == 0.0 => Ok(value as u64),
                value => Err(CellFault::NotWhole(value)),
            }
        })?;
        let Some(&(count, first)) = counts.first() else { return Ok(None) };
        match counts.iter().find(|(other, _)| *other != count) {
            None => Ok(Some(count)),
            Some(&(_, second)) => Err(TableProblem::RivalCounts {
                row: self.row.number,
                columns: [first, second].map(|index| self.grid.title(index)),
                taken: ColumnChoice::flag(&self.grid.title(second), second, Some(Field::Count)),
            }),
        }
    }

    /// Refuses a quantity that the column of units beside it gives in kilograms, litres or metres.
    fn check_counts_pieces(&self, count: &Column) -> Result<(), CellFault> {
        let read = &self.columns.read;
        // Between a weight and a count, the units are those of the weight.
        let follows_read = |of: &Column| read.iter().any(|it| it.index + 1 == of.index);
        let is_beside = |of: &&Column| of.index.abs_diff(count.index) == 1 && follows_read(of);
        let is_run = |text: &str| {
            Unit::named(text).is_some_and(|unit| {
                let mut lengths = read.iter().filter(|it| it.field.is_length());
                lengths.all(|it| it.unit.is_some_and(|given| given != unit))
            })
        };
        let beside = self.columns.all(Field::Unit).filter(is_beside);
        let mut texts = beside.filter_map(|of| of.cell(self.row)).map(Cell::words);
        match texts.find(|text| is_bulk(text) || is_run(text)) {
            Some(text) => Err(CellFault::NotPieces(excerpt(text))),
            None => Ok(()),
        }
    }
}

pub(super) fn not_a_number(cell: &Cell) -> CellFault {
    let label = if let Cell::Number(number) = cell { number.label.as_deref() } else { None };
    let text = cell.text().unwrap_or_default();
    let shown = label.map_or(text.trim().to_owned(), |label| format!("{text} {label}"));
    CellFault::NotANumber(excerpt(&shown))
}
