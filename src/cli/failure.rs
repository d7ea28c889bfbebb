//! Why a command failed, which decides its exit code.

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
    pub fn report(self) -> ExitCode {
        let (error, code) = match self {
            Self::Input(error) => (error, 2),
            Self::Run(error) => (error, 1),
        };
        // With standard error closed there is nobody to tell, and the exit code still says it.
        let _ = writeln!(std::io::stderr(), "error: {error}");
        ExitCode::from(code)
    }
}
