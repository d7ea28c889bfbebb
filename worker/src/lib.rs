//! One task in, one outcome out: voxel starts, compaction, hops and feasible directions.
//!
//! This crate is internal to `phipack`, whose library front is the supported interface.

mod anneal;
pub mod client;
mod clusters;
mod compaction;
mod feasible_directions;
mod hops;
mod hull;
mod kernel;
mod lattice;
mod lbfgs;
mod linear_programme;
mod model;
mod neighbours;
mod patch;
mod real;
mod release;
mod rework;
mod solver;
#[cfg(test)]
mod tests;
mod voxel;

pub use kernel::Kernel;
pub use solver::{Attempt, Solver, UnfitTask};
