//! The ways to turn positions into better ones.

pub(crate) mod anneal;
pub(crate) mod block;
mod chains;
pub(crate) mod clearing;
pub(crate) mod compaction;
mod configuration;
pub(crate) mod descent;
mod dynamics;
pub(crate) mod feasible_directions;
mod grading;
mod heat;
mod hops;
mod jamming;
mod likeness;
mod linear_programme;
pub(crate) mod piping;
mod places;
mod rattling;
pub(crate) mod release;
pub(crate) mod rework;
