//! Coordinators and workers as real processes on loopback.

#![cfg(unix)]

#[path = "../support/mod.rs"]
mod support;

mod changing;
mod faults;
mod goals;
mod impostor;
mod lifecycle;
mod link;
mod protocol;
mod refused;
mod rig;
mod security;
mod shuffled;
mod trust;
mod watching;
