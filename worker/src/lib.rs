//! One task in, one outcome out. The work is done in three layers, each of which needs only those
//! before it: soft bodies and their energy, starts, and the ways to improve a start.
//!
//! This crate is internal to `phipack`, whose library front is the supported interface.

mod adoption;
pub mod client;
mod improve;
mod soft;
mod solver;
mod start;
mod stopgap;
#[cfg(test)]
mod tests;

pub use adoption::adopt;
pub use soft::kernel::Kernel;
pub use solver::{Attempt, Solver, UnfitTask};
pub use stopgap::stopgap;
