//! Why a command failed, which decides its exit code.

use super::logging::LogFormat;
use crate::start::StartError;
use phipack_coordinator::run::RunError;
use phipack_formats::printable;
use std::error::Error;
use std::io::Write;
use std::process::ExitCode;

pub enum Failure {
    /// The user's input or flags are wrong: exit 2.
    Input(Box<dyn Error + Send + Sync>),
    /// The command could not be carried out: exit 1.
    Run(Box<dyn Error + Send + Sync>),
}

impl Failure {
    pub(super) fn report(self, format: LogFormat) -> ExitCode {
        let (error, code) = match self {
            Self::Input(error) => (error, 2),
            Self::Run(error) => (error, 1),
        };
        if format == LogFormat::Json && tracing::enabled!(tracing::Level::ERROR) {
            tracing::error!("{error}");
        } else {
            let lines: Vec<String> = error.to_string().lines().map(printable).collect();
            // With standard error closed there is nobody to tell, and the exit code still says it.
            let _ = writeln!(std::io::stderr(), "error: {}", lines.join("\n"));
        }
        ExitCode::from(code)
    }
}

impl From<StartError> for Failure {
    fn from(error: StartError) -> Self {
        Self::Input(error.into())
    }
}

impl From<RunError> for Failure {
    fn from(error: RunError) -> Self {
        if error.is_bad_input() { Self::Input(error.into()) } else { Self::Run(error.into()) }
    }
}
