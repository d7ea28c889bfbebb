//! The packing problem: bodies, the prism, distances, Φ-functions, placements and their
//! feasibility, and the tasks that a search hands to workers. Nothing here does I/O.
//!
//! This crate is internal to `phipack`, whose library front is the supported interface.

mod base;
mod bound;
mod cell_grid;
mod draft;
mod error;
mod feasibility;
mod frame;
mod instance;
pub mod limits;
mod outcome;
mod phi;
mod placement;
mod recipe;
mod repair;
pub mod samples;
mod shape;
mod spec;
mod task;
mod validation;

pub use base::{Base, Side};
pub use bound::lower_bound;
pub use cell_grid::{CellGrid, Extent};
pub use error::{BaseFault, Fault, InstanceError};
pub use feasibility::{Face, Gap, Other, gaps_below, is_feasible, violations};
pub use frame::Frame;
pub use instance::{Instance, Object};
pub use outcome::{Found, Outcome, Rejection, Verified};
pub use phi::{Profile, Separation, phi};
pub use placement::{Placement, Point};
pub use recipe::{Conditions, Recipe};
pub use repair::repair;
pub use shape::{Cap, Shape};
pub use spec::{InstanceSpec, ObjectSpec, PairSpec, ShapeName};
pub use task::{Directions, Job, Origin, Region, Task};
