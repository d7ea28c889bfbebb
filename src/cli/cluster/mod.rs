//! The commands that run and watch a cluster.

mod access;
mod coordinator;
mod fetch;
mod status;
mod worker;

use super::Failure;
use std::process::ExitCode;

#[derive(clap::Subcommand)]
pub enum Command {
    /// Share one search out among workers on any number of machines
    Coordinator(Box<coordinator::Coordinator>),
    /// Compute tasks for a coordinator
    Worker(worker::Worker),
    /// Show where a run stands, from its coordinator or its folder
    Status(status::Status),
}

impl Command {
    pub fn run(self) -> Result<ExitCode, Failure> {
        match self {
            Self::Coordinator(command) => command.run(),
            Self::Worker(command) => command.run(),
            Self::Status(command) => command.run(),
        }
    }
}

/// Runs a client's network on this thread.
fn block_on<T>(client: impl Future<Output = Result<T, Failure>>) -> Result<T, Failure> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build();
    let runtime = runtime.map_err(|error| Failure::Run(error.into()))?;
    let result = runtime.block_on(client);
    // Dropping the runtime would wait for a name that is slow to resolve.
    runtime.shutdown_background();
    result
}
