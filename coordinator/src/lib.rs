//! Which tasks to run: the global search, its checkpoints, and the servers that share it out.
//!
//! This crate is internal to `phipack`, whose library front is the supported interface.

pub mod cluster;
pub mod run;
pub mod search;
