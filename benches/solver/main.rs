//! The benchmarks of docs/benchmarks.md: `cargo bench --bench solver` runs them all, and
//! `cargo bench --bench solver -- NAME` runs one. They need Linux.

#[path = "../../tests/support/mod.rs"]
mod support;
#[allow(dead_code, reason = "shared with the cluster's benchmarks")]
#[path = "../cluster/usage.rs"]
mod usage;

mod containers;
mod heights;
mod medians;
mod orderings;
mod parts;
mod plot;
mod powders;
mod race;
mod sizes;
mod speed;
mod suite;
mod watch;

use clap::Parser;

#[derive(Parser)]
struct Cli {
    #[command(subcommand)]
    benchmark: Option<Benchmark>,
    /// Passed by cargo
    #[arg(long, global = true, hide = true)]
    bench: bool,
}

#[derive(clap::Subcommand)]
enum Benchmark {
    /// The headline figures, as medians over seeds
    Medians,
    /// Jammed, fluid and poured beds of spheres
    Powders,
    /// Heights beside the published ones. It redraws the plot, and keeps new records
    Heights {
        /// Only the instances whose names start with one of these, and no plot
        names: Vec<String>,
    },
    /// The smallest circles, squares and cubes beside the published ones. It keeps new records
    Containers {
        /// Only the instances whose names start with one of these
        names: Vec<String>,
        /// Go on past the aim, for the whole time
        #[arg(long)]
        records: bool,
        #[arg(long, default_value_t = 1)]
        seed: u64,
    },
    /// Heights with each part of the search switched off
    Parts,
    /// The length of stacked loads, with narrowing neighbourhoods and with random orderings
    Orderings {
        #[arg(long, default_value_t = 20)]
        seeds: u64,
        #[arg(long, default_value_t = 3.0)]
        seconds: f64,
    },
    /// Threads, the vector kernel, and the rates of hops, starts and linear programmes
    Speed,
    /// Time to a first placement, memory and time to stop, from 1,000 bodies to 100,000
    Sizes,
}

fn main() {
    match Cli::parse().benchmark {
        Some(Benchmark::Heights { names }) => heights::run(&names),
        Some(Benchmark::Containers { names, records, seed }) => {
            containers::run(&names, records, seed)
        }
        Some(Benchmark::Medians) => medians::run(),
        Some(Benchmark::Powders) => powders::run(),
        Some(Benchmark::Parts) => parts::run(),
        Some(Benchmark::Orderings { seeds, seconds }) => orderings::run(seeds, seconds),
        Some(Benchmark::Speed) => speed::run(),
        Some(Benchmark::Sizes) => sizes::run(),
        None => {
            medians::run();
            powders::run();
            heights::run(&[]);
            containers::run(&[], false, 1);
            parts::run();
            orderings::run(20, 3.0);
            speed::run();
            sizes::run();
        }
    }
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    (values[(values.len() - 1) / 2] + values[values.len() / 2]) / 2.0
}
