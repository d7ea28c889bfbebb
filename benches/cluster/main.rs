//! The benchmarks of the cluster: `cargo bench --bench cluster -- NAME`. They need Linux.

#[allow(dead_code, reason = "shared with the tests")]
#[path = "../../tests/cluster/link.rs"]
mod link;
#[path = "../solver/plot.rs"]
mod plot;
#[allow(dead_code, reason = "shared with the tests")]
#[path = "../../tests/cluster/rig.rs"]
mod rig;
#[path = "../../tests/support/mod.rs"]
mod support;

mod endurance;
mod fleet;
mod overhead;
mod scaling;
mod usage;

use clap::Parser;
use phipack_common::Instance;
use std::path::PathBuf;
use std::sync::Arc;
use support::Sandbox;

#[derive(Parser)]
struct Cli {
    #[command(subcommand)]
    benchmark: Option<Benchmark>,
    /// The instance to pack [default: the paper's example]
    #[arg(long, global = true)]
    instance: Option<PathBuf>,
    /// Passed by cargo
    #[arg(long, global = true, hide = true)]
    bench: bool,
}

#[derive(clap::Subcommand)]
enum Benchmark {
    /// Two one-thread workers against `solve --threads 2`
    Overhead(overhead::Flags),
    /// A real coordinator with a large fleet of sleeping workers
    Fleet(fleet::Flags),
    /// How much sooner 8 and 64 workers reach one thread's height, on a simulated clock
    Scaling(scaling::Flags),
    /// A long run in which a random process is killed every few seconds
    Endurance(endurance::Flags),
}

fn main() {
    let cli = Cli::parse();
    let filter = tracing_subscriber::EnvFilter::from_env("PHIPACK_LOG");
    tracing_subscriber::fmt().with_env_filter(filter).with_writer(std::io::stderr).init();
    let path = cli.instance.unwrap_or(support::repository("examples/stoyan-chugay-30.json"));
    let loaded = phipack_formats::read_instance(&path, &Default::default());
    let instance: Arc<Instance> = Arc::new(loaded.unwrap().instance);
    let sandbox = || {
        let sandbox = Sandbox::new();
        sandbox.write("instance.json", phipack_formats::instance_json(&instance));
        sandbox
    };
    match cli.benchmark {
        Some(Benchmark::Overhead(flags)) => overhead::run(&flags, sandbox),
        Some(Benchmark::Fleet(flags)) => fleet::run(&flags, sandbox),
        Some(Benchmark::Scaling(flags)) => scaling::run(&flags, &instance),
        Some(Benchmark::Endurance(flags)) => endurance::run(&flags, &sandbox()),
        None => println!("name a benchmark: overhead, fleet, scaling or endurance"),
    }
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    (values[(values.len() - 1) / 2] + values[values.len() / 2]) / 2.0
}
