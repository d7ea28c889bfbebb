//! The packing problem, in four layers, each of which needs only those before it: geometry, the
//! problem, its placements, and the work that a search hands out. Nothing here does I/O.
//!
//! This crate is internal to `phipack`, whose library front is the supported interface.

mod geometry;
mod placement;
mod problem;
pub mod samples;
mod work;

pub use geometry::*;
pub use placement::*;
pub use problem::*;
pub use work::*;
