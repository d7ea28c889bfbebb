//! Why a table is refused. Rows are numbered as a spreadsheet shows them.

use crate::limits::{HEADER_ROWS, MAX_STYLE_BYTES, MAX_UNPACKED_BYTES};
use phipack_common::Fault;
use thiserror::Error;

/// What is wrong with a table.
#[allow(missing_docs, reason = "each message says it")]
#[derive(Debug, Error)]
#[non_exhaustive]
pub enum TableProblem {
    #[error(
        "a table needs the container's base, as in --base 12x8, --container 20ft or --floor room.dxf"
    )]
    NoBase,
    #[error(
        "found no header in the first {HEADER_ROWS} rows: one row must name the {wanted}, \
         in columns parted by commas, semicolons or tabs; the first row is {first:?}"
    )]
    NoHeader { wanted: &'static str, first: String },
    #[error("has no rows below its header")]
    NoRows,
    #[error("has a count of 0 in every row; a formula that was never worked out also gives 0")]
    NoCopies,
    #[error("has more than the limit of {0} {1}")]
    TooMany(usize, &'static str),
    #[error("unpacks to more than the limit of {} MiB", MAX_UNPACKED_BYTES >> 20)]
    UnpacksTooLarge,
    #[error("has styles that unpack to more than the limit of {} MiB", MAX_STYLE_BYTES >> 20)]
    TooManyStyles,
    #[error("cannot be read as a workbook ({0}); save it again as .xlsx or as CSV")]
    Workbook(String),
    #[error("has a password; save it without one")]
    Password,
    #[error(
        "is encrypted, for a password or for a protection against changes; save it with neither"
    )]
    Encrypted,
    #[error("has no sheet named {name:?}; its sheets are {sheets}")]
    NoSuchSheet { name: String, sheets: String },
    #[error("has a table on each of the sheets {0}; choose one with --sheet")]
    SeveralSheets(String),
    #[error("row {0}: a cell opens a quote that is not closed at the cell's end")]
    OpenQuote(usize),
    #[error(
        "row {0} begins a second table with other columns; keep each table in a file of its own"
    )]
    SecondHeader(usize),
    #[error("row {0}: a quoted cell holds what looks like a whole further row; check its quotes")]
    SwallowedRow(usize),
    #[error(
        "row {row} has {found} cells, but the header has {expected}; \
         a decimal comma, or a name that holds {separator:?}, needs quotes around it"
    )]
    TooManyCells { row: usize, found: usize, expected: usize, separator: char },
    #[error(
        "column {column:?} is not known, but looks like {known:?}; \
         correct its name, or leave it out with {ignored}"
    )]
    Misspelt { column: String, known: &'static str, ignored: String },
    #[error("{clauses}; say what a column holds, as in {taken}, or leave it out, as in {ignored}")]
    Doubt { clauses: String, taken: String, ignored: String },
    #[error(
        "column {column:?} gives a gap, but not what it is kept from; for free room around each \
         body use {taken}, and for one gap that holds for all use {instead} with {ignored}"
    )]
    Gap { column: String, instead: &'static str, taken: String, ignored: String },
    #[error(
        "column {column:?} gives shares, and no column gives a count; `phipack powder` makes an \
         instance from such a table, and {ignored} gives one body for each row"
    )]
    Shares { column: String, ignored: String },
    #[error(
        "column {column:?} could add to the height, and no column gives the whole of it; say that \
         it does with {taken}, or leave the legs out with {ignored}"
    )]
    Legs { column: String, taken: String, ignored: String },
    #[error("gives sizes with their shares; `phipack powder` makes an instance from such a table")]
    Fractions,
    #[error("column {column:?} {reason}")]
    Sieve { column: String, reason: String },
    #[error(
        "the columns {0:?} and {1:?} both give sizes; keep one, and write a range as in 10 - 30"
    )]
    SeveralSizes(String, String),
    #[error("has several samples, in rows {0} to {1}; keep the row of one, or of their average")]
    SeveralSamples(usize, usize),
    #[error("row {row}: the counts in {:?} and {:?} differ; choose one, as with {taken}", columns[0], columns[1])]
    RivalCounts { row: usize, columns: [String; 2], taken: String },
    #[error("has no column {name:?}, which --column names; its columns are {columns}")]
    NoSuchColumn { name: String, columns: String },
    #[error("--column gives two meanings to column {0:?}")]
    ChosenTwice(String),
    #[error("{0}; put the unit of each column of lengths in its heading")]
    UnitsInTitles(String),
    #[error("the columns {0:?} and {1:?} mean the same; remove one, or choose with --column")]
    RepeatedColumn(String, String),
    #[error(
        "has no column named radius or diameter, and no row with a length, a width and a height; \
         if a column has another name, say so as in --column diameter=HEADING"
    )]
    NoDiameter,
    #[error("has no column named {0}")]
    MissingColumn(&'static str),
    #[error("column {0:?} needs a column named shape, to say which rows have caps")]
    NeedsShape(String),
    #[error("column {column:?}: {unit:?} is not a known unit of length, such as mm, m or in")]
    UnknownUnit { column: String, unit: String },
    #[error("column {column:?}: {unit:?} is not a known unit of mass, such as kg, t or lb")]
    UnknownMassUnit { column: String, unit: String },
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
    #[error("{text:?} is not {expected}")]
    NotOneOf { text: String, expected: &'static str },
    #[error("makes the body denser than any metal; check the units of its mass and its sizes")]
    TooDense,
    #[error(
        "is the height of the body's middle, so it is at least {0}; leave it empty for a body on \
         the floor, or name the column \"elevation\" if it gives the bottom"
    )]
    Sunken(f64),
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
    #[error(
        "{0:?} is not sphere, cylinder or spherocylinder; a box has three sides and no diameter"
    )]
    UnknownShape(String),
    #[error("is empty or 0; a body without a diameter needs a length, a width and a height")]
    NoSide,
    #[error("is a fourth side, and a box has three")]
    FourthSide,
    #[error("names a round body, but its sides are {} x {} x {}; give its diameter, or call it a box", .0[0], .0[1], .0[2])]
    NotRound([f64; 3]),
    #[error(
        "differs from the diameter, {0}; leave it empty for a round body, or the diameter for a box"
    )]
    NotAcross(f64),
    #[error("disagrees with column {0:?} on whether the body lies")]
    Pose(String),
    #[error(
        "{0:?} may mean on its face or on its rim, as the body is shorter than it is wide; \
         write \"axis vertical\" or \"axis horizontal\""
    )]
    LyingDisc(String),
    #[error(
        "is neither the diameter, {0}, nor the length of this lying body; leave it empty, \
         and give what raises the body in a column named \"leg height\""
    )]
    Raised(f64),
    #[error("{0:?} may hold for the rows below; say which lie in a column named orientation")]
    LyingTitle(String),
    #[error("may be measured from the floor; a lying body needs a length, along its axis")]
    NoAxis,
    #[error("leaves nothing of the overall height, {0}")]
    LongLegs(f64),
    #[error("{0:?} is marked as a diameter")]
    Diameter(String),
    #[error("is shown in {shown} by its number format, but its heading says {named}")]
    FormatUnit { shown: &'static str, named: &'static str },
    #[error("is in {0:?}, which is not a known unit of length")]
    UnknownUnit(String),
    #[error("is in {0:?}, so it is no count of bodies")]
    NotPieces(String),
    #[error("is empty; give it a height, or add a column named shape to say that it is a sphere")]
    NoHeight,
    #[error("a spherocylinder needs a length or a height; write 0 if it has no straight part")]
    NoLength,
    #[error("is {found}, but the other cells of the row make it {expected}")]
    Contradicts { found: f64, expected: f64 },
    #[error("{height} is less than the two caps, which are {caps} high together")]
    BelowCaps { height: f64, caps: f64 },
    #[error("{gross} is less than the {tare} of the empty sieve; if it is net, name it Retained")]
    BelowTare { gross: f64, tare: f64 },
    #[error("row {0} or one of its copies has the same name")]
    RepeatedId(usize),
    #[error("{0} differs from the rows above, which have {1}")]
    Varies(f64, f64),
}
