//! The ways to turn positions into better ones.

pub(crate) mod anneal;
pub(crate) mod compaction;
mod configuration;
mod dynamics;
pub(crate) mod feasible_directions;
pub(crate) mod grading;
mod hops;
mod likeness;
mod linear_programme;
pub(crate) mod release;
pub(crate) mod rework;
