//! Starts: first positions for all bodies, made from nothing.

pub(crate) mod lattice;
pub(crate) mod voxel;
