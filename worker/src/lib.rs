//! One task in, one placement out: voxel starts, compaction, hops and feasible directions.
//!
//! This crate is internal to `phipack`, whose library front is the supported interface.

pub mod client;
mod feasible_directions;
mod linear_programme;
mod solver;
mod voxel;

pub use solver::{Attempt, Solver, UnfitTask};
