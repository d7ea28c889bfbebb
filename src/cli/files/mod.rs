//! The commands that read and write users' files.

mod check;
mod export;
mod instance_args;
mod powder;

use super::summary::print;
use super::{Cli, Failure};
use clap::CommandFactory;
pub use instance_args::InstanceArgs;
use phipack_formats::{ReadError, instance_schema, printable};
pub use powder::make as make_powder;
use std::io::Write;
use std::process::ExitCode;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Check a placement, and list the rules that it breaks
    Check(Box<check::Check>),
    /// Write a run's placement for other tools: CSV, SVG, DXF, GLB, STL, VTK, XYZ, LAMMPS or voxels
    Export(export::Export),
    /// Make an instance of spheres from a sieve table or another distribution of sizes
    Powder(Box<powder::Powder>),
    /// Print the JSON Schema of an instance, for editors
    Schema,
    /// Print a script that completes commands and flags in a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

impl Command {
    pub fn run(self) -> Result<ExitCode, Failure> {
        match self {
            Self::Check(command) => return command.run(),
            Self::Export(command) => command.run()?,
            Self::Powder(command) => command.run()?,
            Self::Schema => print(&instance_schema())?,
            Self::Completions { shell } => {
                // The generator panics on a closed pipe, so it writes to memory.
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Cli::command(), "phipack", &mut script);
                print(&String::from_utf8_lossy(&script))?;
            }
        }
        Ok(ExitCode::SUCCESS)
    }
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Self {
        Self::Input(error.into())
    }
}

/// Tells the user of something that was assumed or approximated.
fn note(text: &str) {
    let _ = writeln!(std::io::stderr(), "note: {}", printable(text));
}
