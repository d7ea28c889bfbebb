//! The headline figures, each a median over seeds.

use crate::support::{Sandbox, repository};
use crate::{median, suite};
use serde_json::Value;
use std::path::PathBuf;
use std::time::Instant;

pub const SEEDS: u64 = 5;

/// The wall seconds of a whole `solve`, and its summary. `instance` is a file, with any flags for reading it.
pub fn solve(sandbox: &Sandbox, instance: &str, flags: &str, seed: u64) -> (f64, Value) {
    let began = Instant::now();
    std::fs::remove_dir_all(sandbox.path("run")).ok();
    let run =
        sandbox.run(&format!("solve {instance} --json --out run --seed {seed} {flags}")).exits(0);
    let seconds = began.elapsed().as_secs_f64();
    sandbox.run(&format!("check {instance} run/solution.json")).exits(0);
    (seconds, run.json())
}

/// The median, and the range in brackets.
pub fn spread(values: Vec<f64>, digits: usize) -> String {
    let [least, most] =
        [f64::min, f64::max].map(|pick| values.iter().copied().reduce(pick).unwrap());
    format!("{:.digits$} ({least:.digits$} to {most:.digits$})", median(values))
}

pub fn run() {
    println!("| instance | flags | figure | median (range) | runs that missed the target |");
    println!("|---|---|---|--:|--:|");
    let rows: [(PathBuf, &str, &str, Option<&str>); 5] = [
        (suite::path("stoyan-chugay-30"), "", "--target 32.937967", None),
        (suite::path("stoyan-chugay-30"), "", "--time 10s", Some("height")),
        (suite::path("slab-100"), "", "--target 8.504433", None),
        (repository("examples/drums.csv"), "--container 20ft", "", None),
        (repository("examples/plant-room.json"), "", "--time 30s", None),
    ];
    for (path, reading, flags, figure) in rows {
        let sandbox = Sandbox::new();
        let name = path.file_name().unwrap().display().to_string();
        std::fs::copy(&path, sandbox.path(&name)).unwrap();
        let instance = format!("{name} {reading}");
        let runs: Vec<_> = (1..=SEEDS)
            .map(|seed| solve(&sandbox, &instance, &format!("--threads 2 {flags}"), seed))
            .collect();
        let value = |(seconds, summary): &(f64, Value)| {
            figure.map_or(*seconds, |name| summary[name].as_f64().unwrap())
        };
        let missed =
            runs.iter().filter(|(_, summary)| figure.is_none() && summary["stop_reason"] == "time");
        println!(
            "| {} | `{reading}{flags}` | {} | {} | {} |",
            path.file_stem().unwrap().display(),
            figure.unwrap_or("seconds"),
            spread(runs.iter().map(value).collect(), if figure.is_some() { 3 } else { 2 }),
            missed.count()
        );
    }
}
