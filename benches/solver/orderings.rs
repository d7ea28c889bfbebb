//! Narrowing neighbourhoods against random orderings, where the ordering decides what stands on what.

use crate::parts::mean_and_error;
use crate::race::race;
use phipack_common::samples::Samples;
use phipack_coordinator::search::{Limits, Part, Settings};
use phipack_worker::Kernel;
use rayon::prelude::*;
use std::sync::Arc;

/// The number of kinds, and the copies of each.
const LOADS: [(usize, u64); 3] = [(8, 25), (40, 5), (150, 1)];

/// Each seed draws a load of its own, which both ways then get for the same time.
pub fn run(seeds: u64, seconds: f64) {
    println!(
        "| kinds | bodies | random orderings are longer by | narrowing wins |\n|--:|--:|--:|--:|"
    );
    for (kinds, copies) in LOADS {
        let excess = |seed| {
            let instance = Arc::new(Samples::new(seed).load(kinds, copies));
            let [narrowing, random] = [None, Some(Part::Narrowing)].map(|without| {
                let settings = Settings { seed, without, ..Settings::default() };
                race(&instance, settings, Kernel::Vector, Limits::default(), seconds).size
            });
            100.0 * (random / narrowing - 1.0)
        };
        let excesses: Vec<f64> = (1..=seeds).into_par_iter().map(excess).collect();
        let ([mean, error], wins) =
            (mean_and_error(&excesses), excesses.iter().filter(|&&excess| excess > 0.0).count());
        println!(
            "| {kinds} | {} | {mean:+.2} ± {error:.2}% | {wins} of {seeds} |",
            kinds as u64 * copies
        );
    }
}
