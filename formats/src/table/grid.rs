//! The cells of a table, whatever file they came from. Empty cells and rows are not stored.

use super::{CellFault, TableProblem};
use crate::escape::{excerpt, trimmed};
use crate::limits::{HEADER_ROWS, MAX_CELLS, MAX_COLUMNS, MAX_ROWS};
use crate::number::Exact;
use std::borrow::Cow;
use std::ops::Range;
use std::rc::Rc;

/// A number of a workbook.
#[derive(Clone, Debug)]
pub(super) struct Number {
    pub value: f64,
    /// What its format shows beside the digits, such as a unit.
    pub label: Option<Rc<str>>,
    pub is_formula: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Cell<'a> {
    Text(Cow<'a, str>),
    Number(Number),
    /// A formula for which the workbook holds no result.
    Uncalculated,
    /// A date, an error or the like, in words. It does no harm in a column that is ignored.
    Unusable(&'static str),
}

impl Cell<'_> {
    /// The cell as it reads, spaces included.
    pub fn text(&self) -> Result<Cow<'_, str>, CellFault> {
        match self {
            Self::Text(text) => Ok(Cow::Borrowed(text)),
            Self::Number(number) => Ok(Exact(number.value).to_string().into()),
            Self::Uncalculated => Err(CellFault::Uncalculated),
            Self::Unusable(what) => Err(CellFault::Unusable(what)),
        }
    }

    /// The cell's text without outer spaces, or nothing if it is not text.
    pub fn words(&self) -> &str {
        if let Self::Text(text) = self { trimmed(text) } else { "" }
    }

    /// Whether it is a mark for "does not apply".
    pub fn is_dash(&self) -> bool {
        let text = self.words();
        (!text.is_empty() && text.chars().all(|c| "-–—".contains(c)))
            || text.eq_ignore_ascii_case("n/a")
    }

    /// Whether it is a formula that gives 0, which is also what some programs store for any formula.
    pub fn is_zero_formula(&self) -> bool {
        matches!(self, Self::Number(number) if number.is_formula && number.value == 0.0)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Row<'a> {
    /// From 1, as a spreadsheet shows it.
    pub number: usize,
    /// The cells that a line of text has, empty ones included.
    pub width: usize,
    /// Each cell after the number of its column, in rising order.
    pub cells: Vec<(usize, Cell<'a>)>,
    pub is_hidden: bool,
    /// The columns in which it shares a merged cell with another row.
    pub shared: Vec<usize>,
}

impl<'a> Row<'a> {
    pub fn get(&self, column: usize) -> Option<&Cell<'a>> {
        let found = self.cells.binary_search_by_key(&column, |(column, _)| *column);
        found.ok().map(|index| &self.cells[index].1)
    }

    pub fn get_mut(&mut self, column: usize) -> Option<&mut Cell<'a>> {
        let found = self.cells.binary_search_by_key(&column, |(column, _)| *column);
        found.ok().map(|index| &mut self.cells[index].1)
    }

    pub fn put(&mut self, column: usize, cell: Cell<'a>) -> Result<(), TableProblem> {
        if column >= MAX_COLUMNS {
            return Err(TableProblem::TooMany(MAX_COLUMNS, "columns"));
        }
        match self.cells.binary_search_by_key(&column, |(column, _)| *column) {
            Ok(index) => self.cells[index].1 = cell,
            Err(index) => self.cells.insert(index, (column, cell)),
        }
        Ok(())
    }

    /// Whether two neighbouring cells could be the halves of a number with a decimal comma.
    fn has_halves(&self) -> bool {
        let is_digit = |c: char| c.is_ascii_digit();
        self.cells.windows(2).any(|pair| {
            let (left, right) = (pair[0].1.words(), pair[1].1.words());
            pair[1].0 == pair[0].0 + 1
                && left.trim_start_matches('-').chars().all(is_digit)
                && right.starts_with(is_digit)
                && !right.contains('.')
        })
    }

    /// The start of the row, for a message.
    pub fn excerpt(&self) -> String {
        let cells = self.cells.iter().take(12).filter_map(|(_, cell)| cell.text().ok());
        excerpt(&cells.map(|text| excerpt(&text)).collect::<Vec<_>>().join(" | "))
    }
}

/// Cells that are merged into one, by the numbers of their rows and columns.
pub(super) struct Region {
    pub rows: Range<usize>,
    pub columns: Range<usize>,
}

/// How much a row looks like the header.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Score {
    /// Whether it has the columns without which no table can be read.
    pub is_complete: bool,
    /// How many different fields it names.
    pub fields: usize,
}

/// How to know the header of one kind of table.
pub(super) struct HeaderRule<'a> {
    /// The columns that it must have, in words.
    pub wanted: &'static str,
    /// The score of a row that could be the header.
    pub score: &'a dyn Fn(&Row) -> Option<Score>,
}

impl HeaderRule<'_> {
    /// The first of the rows that look most like the header, and its score.
    pub fn find(&self, rows: &[Row]) -> Option<(usize, Score)> {
        let rows = rows.iter().take(HEADER_ROWS).enumerate().rev();
        rows.filter_map(|(index, row)| Some((index, (self.score)(row)?)))
            .max_by_key(|found| found.1)
    }

    pub fn not_found(&self, rows: &[Row]) -> TableProblem {
        let first = rows.first().map(Row::excerpt).unwrap_or_default();
        TableProblem::NoHeader { wanted: self.wanted, first }
    }
}

/// Counts what has been read, to stop at the limits.
#[derive(Default)]
pub(super) struct Tally {
    rows: usize,
    cells: usize,
}

impl Tally {
    pub fn add(&mut self, rows: usize, cells: usize) -> Result<(), TableProblem> {
        (self.rows, self.cells) = (self.rows + rows, self.cells + cells);
        if self.rows > MAX_ROWS {
            Err(TableProblem::TooMany(MAX_ROWS, "rows"))
        } else if self.cells > MAX_CELLS {
            Err(TableProblem::TooMany(MAX_CELLS, "cells"))
        } else {
            Ok(())
        }
    }
}

/// A header and the rows below it.
pub(super) struct Grid<'a> {
    pub header: Row<'a>,
    pub rows: Vec<Row<'a>>,
    /// The rows above the header.
    pub titles: Vec<Row<'a>>,
    pub merged: Vec<Region>,
    /// What parts the cells of a text file.
    pub separator: Option<char>,
    /// Where rows were turned into columns, the number of the row that each column was.
    pub turned_from: Vec<usize>,
    /// Whether several rows all have one width, as when a program ends each with a separator.
    is_even: bool,
}

impl<'a> Grid<'a> {
    pub fn new(
        mut rows: Vec<Row<'a>>,
        rule: &HeaderRule,
        separator: Option<char>,
    ) -> Result<Self, TableProblem> {
        let (index, _) = rule.find(&rows).ok_or_else(|| rule.not_found(&rows))?;
        let mut titles: Vec<Row> = rows.drain(..=index).collect();
        let header = titles.pop().unwrap_or_default();
        let is_even = rows.len() > 1 && rows.iter().all(|row| row.width == rows[0].width);
        Ok(Self {
            header,
            rows,
            titles,
            merged: Vec::new(),
            separator,
            turned_from: Vec::new(),
            is_even,
        })
    }

    /// The column's name as its author wrote it.
    pub fn title(&self, column: usize) -> String {
        match self.header.get(column).and_then(|cell| cell.text().ok()) {
            Some(text) => excerpt(trimmed(&text)),
            None => format!("(column {}, unnamed)", column + 1),
        }
    }

    pub fn fault(&self, row: &Row, column: usize, fault: CellFault) -> TableProblem {
        match (self.turned_from.get(column), row.get(0).and_then(|cell| cell.text().ok())) {
            (Some(&row), Some(title)) => TableProblem::Cell { row, column: excerpt(&title), fault },
            _ => TableProblem::Cell { row: row.number, column: self.title(column), fault },
        }
    }

    /// Refuses the marks of a stray separator or quote, which shift cells or hide rows.
    pub fn check_shape(&self, row: &Row) -> Result<(), TableProblem> {
        let (Some(separator), expected) = (self.separator, self.header.width) else {
            return Ok(());
        };
        let overflows = row.cells.last().is_some_and(|(last, _)| *last >= expected);
        // Where the last cell was empty, the shift pushes only that one out.
        let is_shifted =
            separator == ',' && row.width > expected && !self.is_even && row.has_halves();
        if overflows || is_shifted {
            return Err(TableProblem::TooManyCells {
                row: row.number,
                found: row.width,
                expected,
                separator,
            });
        }
        let holds_a_row = |text: &str| {
            let is_row = |line: &str| line.matches(separator).count() + 1 >= expected.max(3);
            text.split(['\r', '\n']).skip(1).any(is_row)
        };
        let swallows =
            |(_, cell): &(usize, Cell)| matches!(cell, Cell::Text(text) if holds_a_row(text));
        if row.cells.iter().any(swallows) {
            return Err(TableProblem::SwallowedRow(row.number));
        }
        Ok(())
    }
}
