//! `phipack check`: measures a placement against its instance.

use super::{InstanceArgs, print};
use crate::cli::Failure;
use phipack_common::{Face, Gap, Instance, Other, violations};
use phipack_formats::read_placement;
use std::path::PathBuf;
use std::process::ExitCode;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    instance: InstanceArgs,
    /// The placement: a solution.json
    solution: PathBuf,
}

pub fn run(args: Args) -> Result<ExitCode, Failure> {
    let instance = args.instance.load()?;
    let placement =
        read_placement(&args.solution, &instance).map_err(|error| Failure::Input(error.into()))?;
    let found = violations(&instance, &placement, instance.tolerance(), 1000);
    let mut text: String = found.iter().map(|gap| line(&instance, gap)).collect();
    text += if found.is_empty() { "feasible\n" } else { "infeasible\n" };
    print(&text)?;
    Ok(if found.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn line(instance: &Instance, gap: &Gap) -> String {
    let other = match gap.other {
        Other::Body(body) => format!("{:?}", instance.body_name(body)),
        Other::Face(Face::Side(side)) => format!("side {}", side + 1),
        Other::Face(Face::Floor) => "the floor".to_owned(),
        Other::Face(Face::Ceiling) => "the ceiling".to_owned(),
    };
    format!("{:?} and {other}: {:e} too close\n", instance.body_name(gap.body), -gap.slack())
}
