//! Soft bodies, their energy and its minima. This layer knows no task and no hop.
//!
//! From here up, the *size* is the one that is being minimised, whichever walls that moves.

pub(crate) mod bodies;
pub(crate) mod compactor;
mod curved;
mod followers;
pub(crate) mod groups;
pub(crate) mod hull;
pub(crate) mod kernel;
pub(crate) mod lbfgs;
pub(crate) mod model;
mod neighbours;
pub(crate) mod real;
mod tethers;
