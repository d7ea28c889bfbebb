//! Packs upright spheres, cylinders and spherocylinders into the lowest prism over a convex base.

mod cli;
mod driver;

#[doc(hidden)]
pub use cli::run as run_command_line;
