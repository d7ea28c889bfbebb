//! The compiled part of the Python module. It hands the library's calls through, each without the
//! GIL. The package in `python/phipack/` is the supported interface, and checks the arguments.

mod calling;
mod command;
mod instance;
mod solution;
mod solving;

/// The compiled part of phipack.
#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{command::run_command, instance::Instance, solution::Solution, solving::solve};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
