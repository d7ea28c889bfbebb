//! Why a file is refused. Users' text is printed quoted and escaped.

mod floor;
mod table;

pub use floor::{EntityFault, FloorProblem};
pub use table::{CellFault, TableProblem};

use crate::length::Unit;
use crate::limits::{MAX_FILE_BYTES, MAX_NESTING};
use crate::mass::MassUnit;
use crate::printable;
use phipack_common::InstanceError;
use phipack_common::limits::MAX_BODIES;
use std::fmt;
use std::path::{Path, PathBuf};
use thiserror::Error;

/// A file that cannot be used, and why.
#[derive(Debug, Error)]
pub struct ReadError {
    /// The file.
    pub path: PathBuf,
    /// What is wrong with it.
    pub problem: Box<Problem>,
    /// A wrong guess garbles names, so it may be the real cause.
    pub(crate) guessed_encoding: Option<&'static str>,
}

impl ReadError {
    pub(crate) fn new(path: &Path, problem: Problem) -> Self {
        Self { path: path.to_owned(), problem: Box::new(problem), guessed_encoding: None }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&printable(&format!("{}: {}", self.path.display(), self.problem)))?;
        self.guessed_encoding.map_or(Ok(()), |name| {
            write!(
                f,
                " (the file is not UTF-8, and was read as {name}; saving it as UTF-8 may help)"
            )
        })
    }
}

/// What is wrong with a file.
#[allow(missing_docs, reason = "each message says it")]
#[derive(Debug, Error)]
#[non_exhaustive]
pub enum Problem {
    #[error("cannot be read: {0}")]
    Io(#[from] std::io::Error),
    #[error("is larger than the limit of {} MiB", MAX_FILE_BYTES >> 20)]
    TooLarge,
    #[error("is empty")]
    Empty,
    #[error("line {0} has a NUL byte, so the file is damaged, or is not JSON, CSV or a workbook")]
    NotText(usize),
    #[error(
        "line {line} has bytes that are not {encoding}; it mixes encodings, or needs --encoding"
    )]
    BadBytes { line: usize, encoding: &'static str },
    #[error(
        "{0} has a unit, but the file names none; give a bare number, in the file's own unit, or give the file a unit"
    )]
    NoUnit(&'static str),
    #[error("unit: {0:?} is no known unit of length; the units are {names}", names = Unit::symbols())]
    UnknownUnit(String),
    #[error("mass_unit: {0:?} is no known unit of mass; the units are {names}", names = MassUnit::symbols())]
    UnknownMassUnit(String),
    #[error(
        "--group-distance names {0:?}, but no object has that name or group; \
         in a table, --column group=HEADING says which column holds the groups"
    )]
    UnknownGroup(String),
    #[error("{0}")]
    Flags(&'static str),
    #[error("{field}: {reason}")]
    Size { field: &'static str, reason: String },
    #[error(transparent)]
    Table(#[from] TableProblem),
    #[error(transparent)]
    Floor(#[from] FloorProblem),
    #[error("has a unit, but the drawing {} names none; name it, as in --floor-unit mm", .0.display())]
    FloorWithoutUnit(PathBuf),
    #[error("names no unit, but the drawing {} has one; give the instance a \"unit\"", .0.display())]
    OnlyFloorHasUnit(PathBuf),
    #[error("line {0}: brackets are nested deeper than the limit of {MAX_NESTING}")]
    TooDeep(usize),
    #[error("{place}{message} (line {line}, column {column})")]
    Json { place: String, message: String, line: usize, column: usize },
    #[error(
        "has format_version {found}, but this phipack reads up to {known}; use a newer phipack"
    )]
    NewerVersion { found: u64, known: u64 },
    #[error(transparent)]
    Instance(#[from] InstanceError),
    #[error("{place}, id: the instance has no body named {id:?}")]
    UnknownBody { place: String, id: String },
    #[error("{place}, id: {id:?} is placed twice")]
    RepeatedBody { place: String, id: String },
    #[error("{0}, container: must be a whole number from 1 to {MAX_BODIES}")]
    BadContainer(String),
    #[error("{0}, container: the instance has only one; give it a count, or use --containers")]
    OnlyOneContainer(String),
    #[error("{place}, turned: {id:?} is fixed or has \"turns\": false, so it cannot be turned")]
    NeverTurns { place: String, id: String },
    #[error("left_out: {0:?} has a fixed place, so it cannot be left out")]
    FixedLeftOut(String),
    #[error("{count} of the instance's {total} bodies have no placement, the first being {id:?}")]
    MissingBodies { count: usize, total: usize, id: String },
}
