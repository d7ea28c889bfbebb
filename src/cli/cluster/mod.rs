//! The commands that run and watch a cluster.

use super::Failure;
use std::process::ExitCode;

#[derive(clap::Subcommand)]
pub enum Command {}

impl Command {
    pub fn run(self) -> Result<ExitCode, Failure> {
        match self {}
    }
}
