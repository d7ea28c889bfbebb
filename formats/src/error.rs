//! Why a file is refused. Users' text is printed quoted and escaped.

use crate::limits::{MAX_FILE_BYTES, MAX_NESTING};
use crate::printable;
use phipack_common::InstanceError;
use std::path::PathBuf;
use thiserror::Error;

/// A file that cannot be used, and why.
#[derive(Debug, Error)]
#[error("{}: {problem}", printable(&path.to_string_lossy()))]
pub struct ReadError {
    /// The file.
    pub path: PathBuf,
    /// What is wrong with it.
    pub problem: Box<Problem>,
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
    #[error("{count} of the instance's {total} bodies have no placement, the first being {id:?}")]
    MissingBodies { count: usize, total: usize, id: String },
}
