//! Packs upright spheres, cylinders and spherocylinders into a container that is as small or as
//! full as it can be, keeping given distances between the bodies and from the faces.
//!
//! This is the library behind the `phipack` command: read an [`Instance`], [`solve`] it, and
//! [`check`] a [`Solution`]. What the command warns of, such as a start that had to be repaired, is
//! logged with the `tracing` crate.
//!
//! ```
//! use phipack::{Instance, Options, check, solve};
//!
//! let instance = Instance::read("examples/stoyan-chugay-30.json")?;
//! let solution = solve(&instance, &Options::new().evaluations(4).seed(7))?;
//!
//! assert!(check(&solution).is_empty());
//! assert_eq!(solution.positions().len(), instance.body_count());
//! for (name, [x, y, z]) in solution.positions() {
//!     assert!(z < solution.height());
//!     println!("{name} is at {x:.3}, {y:.3}, {z:.3}");
//! }
//! # Ok::<(), phipack::Error>(())
//! ```

mod cli;
mod driver;
mod ending;
mod hindrance;
mod library;
mod method;
mod replacing;
mod start;

// These serve the binary and the Python module, and are no part of the supported interface.
#[doc(hidden)]
pub use cli::{make_powder, run as run_command_line, run_with as run_command_line_with};
pub use library::{
    Error, Estimate, Instance, Options, Progress, Solution, Texture, Violation, check, solve,
    solve_following, solve_watching,
};
