//! The command line: its commands, and how their failures become exit codes.

mod cluster;
mod failure;
mod files;
mod logging;
mod progress;
mod run_flags;
mod signals;
mod solve;
mod summary;
mod values;

use clap::{Parser, Subcommand};
use failure::Failure;
pub use files::make_powder;
use logging::LogFormat;
use std::ffi::OsString;
use std::process::ExitCode;

/// Packs upright spheres, cylinders and spherocylinders into a container that is as small or as full as it can be.
#[derive(Parser)]
#[command(name = "phipack", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// The form of the log on standard error
    #[arg(long, global = true, value_name = "FORMAT", default_value = "text")]
    #[arg(env = "PHIPACK_LOG_FORMAT", help_heading = "Logging", display_order = 900)]
    log_format: LogFormat,
}

#[derive(Subcommand)]
enum Command {
    /// Pack an instance on this machine
    Solve(Box<solve::Solve>),
    #[command(flatten)]
    Files(files::Command),
    #[command(flatten)]
    Cluster(cluster::Command),
}

/// Runs the command that this process's arguments name.
pub fn run() -> ExitCode {
    run_with(std::env::args_os().collect())
}

/// Runs the command that these arguments name, of which the first is the program.
pub fn run_with(arguments: Vec<OsString>) -> ExitCode {
    let cli = Cli::parse_from(arguments);
    logging::start(cli.log_format);
    let result = signals::stay_stoppable().and_then(|()| match cli.command {
        Command::Solve(command) => command.run(),
        Command::Files(command) => command.run(),
        Command::Cluster(command) => command.run(),
    });
    result.unwrap_or_else(|failure| failure.report(cli.log_format))
}
