//! Random packings: how soon they reach a density, and what they are like.

use crate::medians::{SEEDS, solve, spread};
use crate::support::Sandbox;
use crate::watch::Watch;
use serde_json::Value;

const EQUAL: &str = "--d50 1 --sigma 0 --by number";
const LOG_NORMAL: &str = "--d50 1 --sigma 0.3 --by number";

pub fn run() {
    println!(
        "| spheres | box | threads | aim | seconds | density | crystal, % | height of the largest tenth, % |"
    );
    println!("|---|---|--:|--:|--:|--:|--:|--:|");
    for (name, sizes, periodic, threads, aim) in [
        ("equal", EQUAL, true, 1, 0.6416),
        ("log-normal", LOG_NORMAL, true, 1, 0.6684),
        ("log-normal", LOG_NORMAL, false, 2, 0.63),
    ] {
        let (sandbox, target) = powder(sizes, 10_000, periodic, aim);
        let flags = format!("--method random --threads {threads} --target {target} --time 60s");
        let measure = |seed| {
            let (seconds, summary) = solve(&sandbox, &flags, seed);
            let figure = |value: &Value| value.as_f64().unwrap();
            [
                seconds,
                figure(&summary["density"]),
                100.0 * figure(&summary["texture"]["crystal"]),
                largest_tenth(&sandbox),
            ]
        };
        let runs: Vec<[f64; 4]> = (1..=SEEDS).map(measure).collect();
        let columns = [(0, 1), (1, 4), (2, 1), (3, 1)]
            .map(|(k, digits)| spread(runs.iter().map(|run| run[k]).collect(), digits));
        let kind = if periodic { "periodic" } else { "walls" };
        println!("| 10,000 {name} | {kind} | {threads} | {aim} | {} |", columns.join(" | "));
    }
    let (sandbox, target) = powder(LOG_NORMAL, 100_000, false, 0.65);
    let mut watch = Watch::start(&sandbox, "--method random --time 120s");
    watch.until(&sandbox, |_| false);
    let (ended, memory) = (watch.seconds(), watch.peak_mebibytes);
    println!("\n| 100,000 log-normal, seconds | density |\n|--:|--:|");
    for [seconds, height] in &watch.heights {
        println!("| {seconds:.1} | {:.4} |", 0.65 * target / height);
    }
    watch.process.finish().exits(0);
    sandbox.run("check instance.json run/solution.json").exits(0);
    println!("\nIt ended after {ended:.1} s, and took {memory:.0} MiB.");
}

/// A sandbox with a powder, and the height or the scale at which that has a density.
fn powder(sizes: &str, count: u32, periodic: bool, density: f64) -> (Sandbox, f64) {
    let (sandbox, flag) = (Sandbox::new(), if periodic { "--periodic xyz" } else { "" });
    sandbox.run(&format!("powder {sizes} --count {count} {flag} --to instance.json")).exits(0);
    let read = phipack_formats::read_instance(&sandbox.path("instance.json"), &Default::default());
    let instance = read.unwrap().instance;
    (sandbox, instance.size_at_density(density) / instance.container().gauge())
}

/// The mean height of the largest tenth, in per cent of the container's. A powder lists those last.
fn largest_tenth(sandbox: &Sandbox) -> f64 {
    let solution = sandbox.json("run/solution.json");
    let all = solution["placements"].as_array().unwrap();
    let largest = &all[all.len() - all.len() / 10..];
    let sum: f64 = largest.iter().map(|at| at["z"].as_f64().unwrap()).sum();
    100.0 * sum / largest.len() as f64 / solution["height"].as_f64().unwrap()
}
