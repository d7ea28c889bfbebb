//! Starts: first positions for all bodies, made from nothing or around those that have one.

pub(crate) mod fluid;
pub(crate) mod lattice;
pub(crate) mod mend;
pub(crate) mod pouring;
pub(crate) mod rows;
pub(crate) mod scatter;
pub(crate) mod tiers;
pub(crate) mod voxel;
