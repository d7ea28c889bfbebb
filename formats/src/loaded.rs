//! What reading an instance gives.

use phipack_common::Instance;

/// An instance, and what its author should know of how the file was understood.
#[derive(Clone, Debug)]
pub struct Loaded {
    /// The instance.
    pub instance: Instance,
    /// Lines for the terminal, such as the columns that were ignored.
    pub notes: Vec<String>,
    /// The lines of a short table of the objects, if they came from a table.
    pub overview: Vec<String>,
}
