//! The instance and the solution as JSON.

mod container;
mod instance;
mod layout;
mod parse;
mod scalar;
mod size_curve;
mod solution;
mod write_instance;

pub use instance::instance_schema;
pub(crate) use instance::parse_instance;
pub(crate) use solution::parse_solution;
pub use solution::solution_json;
pub use write_instance::instance_json;

/// The version of both formats that is written, and the newest that is read.
const FORMAT_VERSION: u64 = 1;
