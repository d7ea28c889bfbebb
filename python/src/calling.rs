//! Calls the library, and brings its errors and warnings back to Python.

use pyo3::prelude::*;
use std::io::{self, Write};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

pyo3::import_exception!(phipack._errors, InputError);
pyo3::import_exception!(phipack._errors, RunError);

/// The warnings that Python has not been told of. The solver's threads must never wait for the GIL.
static WARNINGS: Mutex<Vec<String>> = Mutex::new(Vec::new());

/// Does the work while other Python threads run.
pub fn call<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T, phipack::Error> + Send,
) -> PyResult<T> {
    collect_warnings();
    let result = py.detach(work);
    log_warnings(py)?;
    result.map_err(exception)
}

pub fn exception(error: phipack::Error) -> PyErr {
    let message = phipack_formats::printable(&error.to_string());
    match error {
        phipack::Error::Input(_) => InputError::new_err(message),
        _ => RunError::new_err(message),
    }
}

/// This is not done on import, since the command sets up a log of its own.
pub fn collect_warnings() {
    static BEGUN: Once = Once::new();
    BEGUN.call_once(|| {
        let log = tracing_subscriber::fmt().with_max_level(tracing::Level::WARN);
        let log = log.without_time().with_level(false).with_target(false).with_ansi(false);
        log.with_writer(|| Collector).try_init().ok();
    });
}

pub fn log_warnings(py: Python<'_>) -> PyResult<()> {
    let lines = std::mem::take(&mut *warnings());
    for line in lines {
        py.import("phipack._errors")?.call_method1("warn", (line,))?;
    }
    Ok(())
}

fn warnings() -> MutexGuard<'static, Vec<String>> {
    WARNINGS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The log writes each event with one call.
struct Collector;

impl Write for Collector {
    fn write(&mut self, line: &[u8]) -> io::Result<usize> {
        warnings().push(String::from_utf8_lossy(line).trim().to_owned());
        Ok(line.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
