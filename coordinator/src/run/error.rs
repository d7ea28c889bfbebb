//! Why a run could not be opened or saved.

use crate::search::SettingsError;
use std::io;
use std::path::PathBuf;
use thiserror::Error;

/// Why a run could not be opened or saved.
#[allow(missing_docs, reason = "each message says it")]
#[derive(Debug, Error)]
pub enum RunError {
    #[error("--{0}")]
    Settings(#[from] SettingsError),
    #[error("--{setting} belongs to --method paper")]
    PaperOnly { setting: &'static str },
    #[error("--seeds makes several beds, so it needs --method random or poured")]
    SeedsWithoutBeds,
    #[error("--seeds gives each bed a search of its own, so leave out --searches")]
    SeedsWithSearches,
    #[error("the start is not a feasible placement of this instance")]
    InfeasibleStart,
    #[error("{folder} holds the run of another instance; choose another --out")]
    OtherInstance { folder: PathBuf },
    #[error(
        "{folder} holds a run with --{setting} {stored}, not {asked}; \
         leave the flag out to resume it, or choose another --out"
    )]
    OtherSettings { folder: PathBuf, setting: &'static str, stored: String, asked: String },
    #[error(
        "{path} is not part of a run that can be resumed, and would be overwritten; \
         move it away or choose another --out"
    )]
    ForeignFile { path: PathBuf },
    #[error("{path} is not a folder")]
    NotAFolder { path: PathBuf },
    #[error("{folder} holds no run")]
    NoRun { folder: PathBuf },
    #[error("{folder} is in use by another phipack process")]
    InUse { folder: PathBuf },
    #[error("{path} has format version {version}, which needs a newer phipack")]
    Newer { path: PathBuf, version: u32 },
    #[error(
        "{path} cannot be used ({reason}), and there is no sound checkpoint before it; to carry \
         on from the best placement, give its solution.json as --start, with another --out"
    )]
    Damaged { path: PathBuf, reason: String },
    #[error("cannot read {path}: {source}")]
    Read { path: PathBuf, source: io::Error },
    #[error("cannot write {path}: {source}")]
    Write { path: PathBuf, source: io::Error },
    #[error("{cause}; the best placement was saved to {path} instead")]
    Rescued { cause: Box<RunError>, path: PathBuf },
    #[error("cannot start a thread: {0}")]
    Thread(io::Error),
    #[error(
        "{tasks} tasks in a row have failed, which is a fault in phipack; the last: {reason:?}"
    )]
    Failing { tasks: u32, reason: String },
    #[error("the run ended before any placement was found")]
    NoPlacement,
    #[error(
        "no placement was found in which all bodies stand; give it more time, or give the \
         container a --height without --minimise, and it is filled with as many as fit"
    )]
    NoneStands,
    #[error(
        "the run ended before any placement was found, with no worker for the last {seconds:.1} s"
    )]
    NoWorkers { seconds: f64 },
}

impl RunError {
    /// Whether the user asked for something wrong, so that trying again cannot help.
    pub fn is_bad_input(&self) -> bool {
        matches!(
            self,
            Self::Settings(_)
                | Self::PaperOnly { .. }
                | Self::SeedsWithoutBeds
                | Self::SeedsWithSearches
                | Self::InfeasibleStart
                | Self::OtherInstance { .. }
                | Self::OtherSettings { .. }
                | Self::ForeignFile { .. }
                | Self::NotAFolder { .. }
                | Self::NoRun { .. }
                | Self::Newer { .. }
        )
    }
}
