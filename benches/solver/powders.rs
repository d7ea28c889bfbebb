//! Beds of spheres: what they are like, and how soon they are made.

use crate::medians::{SEEDS, solve, spread};
use crate::support::Sandbox;
use crate::watch::Watch;
use serde_json::Value;

const EQUAL: &str = "--d50 1 --sigma 0 --by number";
const LOG_NORMAL: &str = "--d50 1 --sigma 0.3 --by number";

pub fn run() {
    jammed();
    fluids();
    poured();
}

fn jammed() {
    println!("| spheres | seconds | density | contacts | crystal, % | jammed |");
    println!("|---|--:|--:|--:|--:|--:|");
    for (name, sizes, count) in [
        ("equal", EQUAL, 200),
        ("equal", EQUAL, 10_000),
        ("log-normal", LOG_NORMAL, 10_000),
        ("5 to 1", "5.csv", 10_000),
        ("10 to 1", "10.csv", 10_000),
    ] {
        let sandbox = powder(&format!("{sizes} --count {count} --periodic xyz"));
        let flags = "--method random --threads 1 --time 10s";
        let runs: Vec<_> =
            (1..=SEEDS).map(|seed| solve(&sandbox, "instance.json", flags, seed)).collect();
        let column = |pointer: &str, factor: f64, digits: usize| {
            let figure = |(_, summary): &(f64, Value)| summary.pointer(pointer)?.as_f64();
            spread(runs.iter().map(|run| factor * figure(run).unwrap()).collect(), digits)
        };
        println!(
            "| {count} {name} | {} | {} | {} | {} | {} of {SEEDS} |",
            spread(runs.iter().map(|run| run.0).collect(), 1),
            column("/density", 1.0, 4),
            column("/texture/coordination", 1.0, 2),
            column("/texture/crystal", 100.0, 1),
            runs.iter().filter(|run| run.1["texture"]["hold"] == "jammed").count()
        );
    }
}

fn fluids() {
    println!("\n| solids | g(r) at contact | Carnahan and Starling |\n|--:|--:|--:|");
    // Pairs near contact are rare in a thin fluid, so that needs a larger box.
    for (share, sides) in [(0.05, "120x120x120"), (0.3, "40x40x40")] {
        let sandbox = powder(&format!("{EQUAL} --base {sides} --periodic xyz --density {share}"));
        let instance = sandbox.path("instance.json");
        let instance = phipack_formats::read_instance(&instance, &Default::default());
        let instance = instance.unwrap().instance;
        let contact = |seed| {
            solve(&sandbox, "instance.json", "--method random", seed);
            let solution = sandbox.path("run/solution.json");
            let draft = phipack_formats::read_placement(&solution, &instance).unwrap();
            phipack_common::Curves::of(&instance, &draft).unwrap().contact_value().unwrap()
        };
        let theory = (1.0 - share / 2.0) / phipack_common::power(1.0 - share, 3);
        println!("| {share} | {} | {theory:.3} |", spread((1..=SEEDS).map(contact).collect(), 3));
    }
}

fn poured() {
    println!("\n| poured | seconds | memory | inner density |\n|--:|--:|--:|--:|");
    for count in [100_000, 1_000_000] {
        let sandbox = powder(&format!("{EQUAL} --count {count} --periodic xy"));
        let mut watch = Watch::start(&sandbox, "--method poured --time 5m --json");
        watch.until(&sandbox, |_| false);
        let (seconds, memory) = (watch.seconds(), watch.peak_mebibytes);
        let summary = watch.process.finish().exits(0).json();
        let density = 1.0 - summary["texture"]["inner_porosity"].as_f64().unwrap();
        println!("| {count} | {seconds:.1} | {memory:.0} MiB | {density:.4} |");
    }
}

/// A sandbox with a powder. Its tables are of two sizes, with a quarter of the mass in the fines.
fn powder(flags: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    for ratio in [5, 10] {
        let table = format!("Diameter,Mass fraction\n1,0.25\n{ratio},0.75\n");
        sandbox.write(&format!("{ratio}.csv"), table);
    }
    sandbox.run(&format!("powder {flags} --to instance.json")).exits(0);
    sandbox
}
