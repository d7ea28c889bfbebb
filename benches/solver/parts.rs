//! What each part of the search is worth: the mean height of short runs without it.

use crate::race::race;
use crate::suite;
use phipack_coordinator::search::{Limits, Part, Settings};
use phipack_worker::Kernel;
use rayon::prelude::*;

const INSTANCES: [&str; 4] = ["stoyan-chugay-30", "cube-150", "graded-50", "mixed-100"];
const SECONDS: f64 = 2.0;
const SEEDS: u64 = 16;
const PARTS: [Part; 9] = [
    Part::Dynamics,
    Part::Hops,
    Part::Reheats,
    Part::Sparing,
    Part::LocalHops,
    Part::Lattices,
    Part::Learning,
    Part::Narrowing,
    Part::Finishing,
];

pub fn run() {
    println!("| without | {} |", INSTANCES.join(" | "));
    println!("|---|{}", "--:|".repeat(INSTANCES.len()));
    let whole = INSTANCES.map(|name| heights(name, None));
    let means = whole.each_ref().map(|heights| format!("{:.3}", mean_and_error(heights)[0]));
    println!("| nothing | {} |", means.join(" | "));
    for part in PARTS {
        let cell = |(name, whole): (&str, &Vec<f64>)| match applies(part, name) {
            true => change(whole, &heights(name, Some(part))),
            false => String::new(),
        };
        let cells: Vec<String> = INSTANCES.into_iter().zip(&whole).map(cell).collect();
        println!("| {part:?} | {} |", cells.join(" | "));
    }
}

/// The change in the mean with its standard error, in per cent.
fn change(before: &[f64], after: &[f64]) -> String {
    let ([from, own_error], [to, error]) = (mean_and_error(before), mean_and_error(after));
    let error = (own_error * own_error + error * error).sqrt();
    format!("{:+.2} ± {:.2}%", 100.0 * (to / from - 1.0), 100.0 * error / from)
}

pub fn mean_and_error(values: &[f64]) -> [f64; 2] {
    let count = values.len() as f64;
    let mean = values.iter().sum::<f64>() / count;
    let squares: f64 = values.iter().map(|value| (value - mean) * (value - mean)).sum();
    [mean, (squares / (count - 1.0) / count).sqrt()]
}

/// Equal bodies have one ordering and no small ones, and only they get lattices.
fn applies(part: Part, name: &str) -> bool {
    let are_equal = suite::instance(name).objects().len() == 1;
    match part {
        Part::Lattices => are_equal,
        Part::Narrowing | Part::Sparing => !are_equal,
        _ => true,
    }
}

/// The height of each seed.
fn heights(name: &str, without: Option<Part>) -> Vec<f64> {
    let instance = suite::instance(name);
    let height = |seed| {
        race(
            &instance,
            Settings { seed, without, ..Settings::default() },
            Kernel::Vector,
            Limits::default(),
            SECONDS,
        )
        .size
    };
    (1..=SEEDS).into_par_iter().map(height).collect()
}
