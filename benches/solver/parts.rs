//! What each part of the search is worth: the median height of short runs without it.

use crate::race::race;
use crate::{median, suite};
use phipack_coordinator::search::{Limits, Part, Settings};
use phipack_worker::Kernel;
use rayon::prelude::*;

const INSTANCES: [&str; 4] = ["stoyan-chugay-30", "cube-150", "graded-50", "mixed-100"];
const SECONDS: f64 = 3.0;
const SEEDS: u64 = 6;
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
    let medians = whole.clone().map(median);
    let range =
        |heights: &Vec<f64>| format!("{:.3} to {:.3}", heights[0], heights[heights.len() - 1]);
    println!("| nothing | {} |", medians.map(|height| format!("{height:.3}")).join(" | "));
    println!("| (range of seeds) | {} |", whole.each_ref().map(range).join(" | "));
    for part in PARTS {
        let cell = |(name, whole): (&str, f64)| match applies(part, name) {
            true => format!("{:+.2}%", 100.0 * (median(heights(name, Some(part))) / whole - 1.0)),
            false => String::new(),
        };
        let cells: Vec<String> = INSTANCES.into_iter().zip(medians).map(cell).collect();
        println!("| {part:?} | {} |", cells.join(" | "));
    }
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

/// The height of each seed, lowest first.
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
        .height
    };
    let mut heights: Vec<f64> = (1..=SEEDS).into_par_iter().map(height).collect();
    heights.sort_by(f64::total_cmp);
    heights
}
