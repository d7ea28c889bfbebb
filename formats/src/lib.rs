//! The files of phipack: instances, solutions, tables, exports and the report.
//!
//! This crate is internal to `phipack`, whose library front is the supported interface.

mod error;
mod escape;
mod export;
mod json;
pub mod limits;
mod number;
mod read;
mod report;
mod roster;
mod summary;

pub use error::{Problem, ReadError};
pub use escape::printable;
pub use export::placements_csv;
pub use json::{instance_json, solution_json};
pub use read::{Loaded, Overrides, read_instance, read_placement};
pub use report::{Fleet, live_page, live_scene_json, live_status_json, report_html};
pub use summary::Summary;
