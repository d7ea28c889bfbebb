//! Opens users' files and hands each to the reader of its format.

use crate::limits::MAX_FILE_BYTES;
use crate::{Problem, ReadError, json};
use phipack_common::{Instance, Placement};
use std::fs::File;
use std::io::Read;
use std::path::Path;

/// What the command line adds to an instance's file, or replaces in it.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    /// The least distance between any two bodies.
    pub min_distance: Option<f64>,
    /// The least distance between a body and a face.
    pub wall_distance: Option<f64>,
}

/// An instance, and what its author should know of how the file was understood.
#[derive(Clone, Debug)]
pub struct Loaded {
    /// The instance.
    pub instance: Instance,
    /// Lines for the terminal, such as the columns that were ignored.
    pub notes: Vec<String>,
}

/// Reads an instance.
pub fn read_instance(path: &Path, overrides: &Overrides) -> Result<Loaded, ReadError> {
    with_bytes(path, |bytes| {
        let mut spec = json::parse_instance(&String::from_utf8_lossy(bytes))?;
        spec.min_distance = overrides.min_distance.unwrap_or(spec.min_distance);
        spec.wall_distance = overrides.wall_distance.unwrap_or(spec.wall_distance);
        Ok(Loaded { instance: Instance::new(spec)?, notes: Vec::new() })
    })
}

/// Reads a placement that has a finite position for each body. It need not be feasible.
pub fn read_placement(path: &Path, instance: &Instance) -> Result<Placement, ReadError> {
    with_bytes(path, |bytes| json::parse_solution(&String::from_utf8_lossy(bytes), instance))
}

fn with_bytes<T>(
    path: &Path,
    parse: impl FnOnce(&[u8]) -> Result<T, Problem>,
) -> Result<T, ReadError> {
    let parsed = bytes_of(path).and_then(|bytes| parse(&bytes));
    parsed.map_err(|problem| ReadError { path: path.to_owned(), problem: Box::new(problem) })
}

fn bytes_of(path: &Path) -> Result<Vec<u8>, Problem> {
    let file = File::open(path)?;
    if file.metadata()?.len() > MAX_FILE_BYTES {
        return Err(Problem::TooLarge);
    }
    // A pipe or a device has no length to ask for.
    let mut bytes = Vec::new();
    file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_FILE_BYTES { Err(Problem::TooLarge) } else { Ok(bytes) }
}
