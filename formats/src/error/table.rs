//! Why a table is refused. Rows are numbered as a spreadsheet shows them.

use crate::limits::{HEADER_ROWS, MAX_FILE_BYTES, MAX_STYLE_BYTES};
use phipack_common::Fault;
use thiserror::Error;

/// What is wrong with a table.
#[allow(missing_docs, reason = "each message says it")]
#[derive(Debug, Error)]
#[non_exhaustive]
pub enum TableProblem {
    #[error("a table needs the container's base, as in --base 12x8")]
    NoBase,
    #[error(
        "found no header in the first {HEADER_ROWS} rows: one row must name the columns {wanted}, \
         parted by commas, semicolons or tabs; the first row is {first:?}"
    )]
    NoHeader { wanted: &'static str, first: String },
    #[error("has no rows below its header")]
    NoRows,
    #[error("has more than the limit of {0} {1}")]
    TooMany(usize, &'static str),
    #[error("unpacks to more than the limit of {} MiB", MAX_FILE_BYTES >> 20)]
    UnpacksTooLarge,
    #[error("has styles that unpack to more than the limit of {} MiB", MAX_STYLE_BYTES >> 20)]
    TooManyStyles,
    #[error("cannot be read as a workbook ({0}); save it again as .xlsx or as CSV")]
    Workbook(String),
    #[error("has a password; save it without one")]
    Password,
    #[error("has no sheet named {name:?}; its sheets are {sheets}")]
    NoSuchSheet { name: String, sheets: String },
    #[error("has a table on each of the sheets {0}; choose one with --sheet")]
    SeveralSheets(String),
    #[error("row {0}: a cell opens a quote that is not closed at the cell's end")]
    OpenQuote(usize),
    #[error(
        "row {0} has only {1:?}; give it a shape and a size, or start it with # if it is a remark"
    )]
    LoneCell(usize, String),
    #[error("row {0}: a quoted cell holds what looks like a whole further row; check its quotes")]
    SwallowedRow(usize),
    #[error(
        "row {row} has {found} cells, but the header has {expected}; \
         a decimal comma, or a name that holds {separator:?}, needs quotes around it"
    )]
    TooManyCells { row: usize, found: usize, expected: usize, separator: char },
    #[error(
        "column {column:?} is not known, but looks like {known:?}; \
         correct its name, or start it with _ to have it ignored"
    )]
    Misspelt { column: String, known: &'static str },
    #[error("column {column:?} cannot be given for each row; use {instead}")]
    NotAColumn { column: String, instead: &'static str },
    #[error("the columns {0:?} and {1:?} mean the same; remove one")]
    RepeatedColumn(String, String),
    #[error("has no column named {0}")]
    MissingColumn(&'static str),
    #[error("column {0:?} needs a column named shape, to say which rows are cylinders")]
    NeedsShape(String),
    #[error("column {column:?}: {unit:?} is not a known unit of length, such as mm, m or in")]
    UnknownUnit { column: String, unit: String },
    #[error(
        "has lengths in {0} and in {1}; give --base a unit, as in 12x8m, \
         and all are converted to it"
    )]
    MixedUnits(String, String),
    #[error("has positions in {0} and in {1}; all must be in the instance's own unit")]
    MixedPositions(String, String),
    #[error("row {row}, column {column:?}: {fault}")]
    Cell { row: usize, column: String, fault: CellFault },
    #[error("row {row} ({id:?}), {column}: {fault}")]
    Object { row: usize, id: String, column: String, fault: Fault },
}

/// What is wrong with one cell.
#[allow(missing_docs, reason = "each message says it")]
#[derive(Debug, Error, PartialEq)]
#[non_exhaustive]
pub enum CellFault {
    #[error("is empty")]
    Empty,
    #[error("holds {0}")]
    Unusable(&'static str),
    #[error(
        "holds a formula that has not been worked out; open the workbook in a spreadsheet, \
         recalculate it (Ctrl+Shift+F9 in LibreOffice) and save it"
    )]
    Uncalculated,
    #[error("{0:?} is not a number")]
    NotANumber(String),
    #[error("{0} is not a whole number of copies")]
    NotWhole(f64),
    #[error(
        "{text:?} may mean {fraction} or {whole}; \
         write one of those, or choose with --decimal-mark point or comma"
    )]
    Twofold { text: String, fraction: f64, whole: f64 },
    #[error("{0:?} does not have the decimal mark that --decimal-mark names")]
    OtherMark(String),
    #[error("has no unit, and the other lengths have several; name one in the header")]
    NoUnit,
    #[error("{0:?} is not sphere, cylinder or spherocylinder")]
    UnknownShape(String),
    #[error("a spherocylinder needs a length or a height; write 0 if it has no straight part")]
    NoLength,
    #[error("is {found}, but the other cells of the row make it {expected}")]
    Contradicts { found: f64, expected: f64 },
    #[error("{height} is less than the two caps, which are {caps} high together")]
    BelowCaps { height: f64, caps: f64 },
    #[error("row {0} or one of its copies has the same name")]
    RepeatedId(usize),
    #[error("{0} differs from the rows above, which have {1}")]
    Varies(f64, f64),
}
