//! The command line: its commands, and how their failures become exit codes.

mod cluster;
mod failure;
mod files;

use clap::{Parser, Subcommand};
use failure::Failure;
use std::process::ExitCode;

/// Packs upright spheres, cylinders and spherocylinders into the lowest prism over a convex base.
#[derive(Parser)]
#[command(name = "phipack", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    #[command(flatten)]
    Files(files::Command),
    #[command(flatten)]
    Cluster(cluster::Command),
}

pub fn run() -> ExitCode {
    let result = match Cli::parse().command {
        Command::Files(command) => command.run(),
        Command::Cluster(command) => command.run(),
    };
    result.unwrap_or_else(Failure::report)
}
