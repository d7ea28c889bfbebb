//! Tables in CSV, TSV, xlsx, xls and ods: a parts list, the sizes of a powder, or the positions of a placement.

mod decimals;
mod delimited;
mod grid;
mod merged;
mod parts;
mod positions;
mod sieve;
mod workbook;

use crate::error::{CellFault, TableProblem};
use grid::{Grid, HeaderRule};
pub(crate) use parts::read_objects;
pub(crate) use positions::read_positions;
pub(crate) use sieve::{has_fractions, read_sizes};
pub(crate) use workbook::is_workbook;

/// The content of a table's file.
#[derive(Clone, Copy)]
pub(crate) enum Source<'a> {
    Text(&'a str),
    Workbook(&'a [u8]),
}

impl<'a> Source<'a> {
    /// Finds the header and reads the rows below it.
    fn grid(
        self,
        rule: &HeaderRule,
        sheet: Option<&str>,
        notes: &mut Vec<String>,
    ) -> Result<Grid<'a>, TableProblem> {
        let mut grid = match self {
            Self::Text(text) => delimited::read(text, rule)?,
            Self::Workbook(bytes) => workbook::read(bytes, rule, sheet, notes)?,
        };
        if !grid.titles.is_empty() {
            notes.push(format!(
                "the header is row {}; what is above it was skipped",
                grid.header.number
            ));
        }
        merged::fill_down(&mut grid)?;
        Ok(grid)
    }
}
