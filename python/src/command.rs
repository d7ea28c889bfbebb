//! The `phipack` command of the wheel.

use pyo3::prelude::*;
use std::ffi::OsString;
use std::process::ExitCode;

/// The exit code of any Rust program that panics.
const PANICKED: u8 = 101;

/// Runs the command, and ends the process as the binary would, without a return to Python.
#[pyfunction]
pub fn run_command(arguments: Vec<OsString>) {
    let ended = std::panic::catch_unwind(|| phipack::run_command_line_with(arguments));
    let number = |code| (0..=u8::MAX).find(|&byte| ExitCode::from(byte) == code);
    std::process::exit(ended.ok().and_then(number).unwrap_or(PANICKED).into())
}
