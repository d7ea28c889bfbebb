//! What the network costs: the very same tasks, by `solve` and by a coordinator with two workers.

use crate::rig::{Coordinator, Trace, worker};
use crate::support::Sandbox;

#[derive(clap::Args)]
pub struct Flags {
    /// How many pairs of runs to take, each with its own seed
    #[arg(long, default_value_t = 5)]
    pairs: u64,
    /// How many tasks each run does
    #[arg(long, default_value_t = 120)]
    evaluations: u64,
}

pub fn run(flags: &Flags, sandbox: impl Fn() -> Sandbox) {
    println!("seed  solve (s)  cluster (s)  share of solve's rate");
    let mut totals = (0.0, 0.0);
    for seed in 1..=flags.pairs {
        let sandbox = sandbox();
        let run = format!("instance.json --seed {seed} --evaluations {}", flags.evaluations);
        let solved = sandbox.run(&format!("solve {run} --threads 2 --json --out solved")).exits(0);
        let coordinator = Coordinator::start(&sandbox, &run);
        let _workers = [(); 2].map(|()| worker(&sandbox, coordinator.grpc));
        let [alone, shared] =
            [solved, coordinator.finish()].map(|end| end.json()["seconds"].as_f64().unwrap());
        Trace::of(&sandbox, "solved").is_matched(&sandbox);
        println!("{seed:>4}  {alone:>9.2}  {shared:>11.2}  {:.1}%", 100.0 * alone / shared);
        totals = (totals.0 + alone, totals.1 + shared);
    }
    let (alone, shared) = totals;
    println!(" all  {alone:>9.2}  {shared:>11.2}  {:.1}%", 100.0 * alone / shared);
}
