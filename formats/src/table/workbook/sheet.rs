//! Gathers what the reader of a format finds on a sheet, within the limits.

use crate::error::TableProblem;
use crate::escape::{excerpt, trimmed};
use crate::limits::MAX_UNPACKED_BYTES;
use crate::table::grid::{Cell, Grid, HeaderRule, Number, Region, Row, Tally};
use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

pub(super) const DATE: Cell =
    Cell::Unusable("a date; the spreadsheet may have taken what was typed for one");
pub(super) const ERROR: Cell = Cell::Unusable("an error, such as #DIV/0!");
pub(super) const TRUTH: Cell = Cell::Unusable("TRUE or FALSE");

pub(super) fn damaged(error: impl std::fmt::Display) -> TableProblem {
    TableProblem::Workbook(excerpt(&error.to_string()))
}

/// A cell of text, unless that is blank.
pub(super) fn text(text: &str) -> Option<Cell<'static>> {
    let text = trimmed(text);
    (!text.is_empty()).then(|| Cell::Text(text.to_owned().into()))
}

pub(super) fn number(value: f64, label: Option<Rc<str>>, is_formula: bool) -> Cell<'static> {
    if value.is_finite() { Cell::Number(Number { value, label, is_formula }) } else { ERROR }
}

/// A sheet as the workbook lists it.
#[derive(Clone)]
pub(super) struct Tab {
    pub name: String,
    /// Whether it is a visible sheet of cells.
    pub is_shown: bool,
}

/// The reader of one format.
pub(super) trait Book {
    fn tabs(&self) -> Vec<Tab>;

    /// Reads cells until the sheet ends or is full.
    fn read(&mut self, index: usize, sheet: &mut Sheet) -> Result<(), TableProblem>;

    /// Adds what takes a further pass, and so is done only for the sheet that is chosen.
    fn annotate(&mut self, _index: usize, _sheet: &mut Sheet) -> Result<(), TableProblem> {
        Ok(())
    }
}

/// Bytes of cells so far, over all sheets. Many cells can share one text, which the file holds once.
#[derive(Default)]
pub(super) struct Budget(u64);

/// Rows and columns are counted from 0 here, as the files count them.
pub(super) struct Sheet<'a> {
    rows: BTreeMap<usize, Row<'static>>,
    most_rows: usize,
    is_full: bool,
    tally: Tally,
    budget: &'a mut Budget,
    merged: Vec<Region>,
}

impl<'a> Sheet<'a> {
    pub fn new(most_rows: usize, budget: &'a mut Budget) -> Self {
        let (rows, tally, merged) = Default::default();
        Self { rows, most_rows, is_full: false, tally, budget, merged }
    }

    /// Whether a row was turned away, so that reading can stop.
    pub fn is_full(&self) -> bool {
        self.is_full
    }

    pub fn put(
        &mut self,
        row: usize,
        column: usize,
        cell: Cell<'static>,
    ) -> Result<(), TableProblem> {
        let is_new = !self.rows.contains_key(&row);
        self.is_full |= is_new && self.rows.len() == self.most_rows;
        if self.is_full {
            return Ok(());
        }
        self.tally.add(usize::from(is_new), 1)?;
        self.budget.0 += cell.words().len().max(size_of::<f64>()) as u64;
        if self.budget.0 > MAX_UNPACKED_BYTES {
            return Err(TableProblem::UnpacksTooLarge);
        }
        self.rows.entry(row).or_insert(Row { number: row + 1, ..Row::default() }).put(column, cell)
    }

    /// Gives a number that was put the text that its format shows beside it.
    pub fn label(&mut self, row: usize, column: usize, label: &Rc<str>) {
        let cell = self.rows.get_mut(&row).and_then(|row| row.get_mut(column));
        if let Some(Cell::Number(number)) = cell {
            number.label = Some(label.clone());
        }
    }

    /// Marks a row that was put as hidden.
    pub fn hide(&mut self, row: usize) {
        self.rows.entry(row).and_modify(|row| row.is_hidden = true);
    }

    pub fn merge(&mut self, rows: Range<usize>, columns: Range<usize>) {
        self.merged.push(Region { rows: rows.start + 1..rows.end + 1, columns });
    }

    pub fn into_rows(self) -> Vec<Row<'static>> {
        self.rows.into_values().collect()
    }

    pub fn into_grid(mut self, rule: &HeaderRule) -> Result<Grid<'static>, TableProblem> {
        let merged = std::mem::take(&mut self.merged);
        let mut grid = Grid::new(self.into_rows(), rule, None)?;
        grid.merged = merged;
        Ok(grid)
    }
}
