//! Packs upright spheres, cylinders and spherocylinders into a container that is as small or as
//! full as it can be, keeping given distances between the bodies and from the faces.
//!
//! This is the library behind the `phipack` command: read an [`Instance`], [`solve`] it, and
//! [`check`] a [`Solution`].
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
mod library;
mod replacing;

#[doc(hidden)]
pub use cli::run as run_command_line;
pub use library::{
    Error, Instance, Options, Progress, Solution, Violation, check, solve, solve_watching,
};
