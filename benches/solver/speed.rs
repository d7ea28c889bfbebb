//! Ratios and rates of the fast path. Each ratio is the median of pairs that are taken in turn.

use crate::race::race;
use crate::support::Sandbox;
use crate::{median, suite};
use phipack_common::samples::Samples;
use phipack_common::{Directions, Job, Origin, Recipe, Task};
use phipack_coordinator::search::{Limits, Settings};
use phipack_worker::{Kernel, Solver};
use rand::seq::SliceRandom;
use std::hint::black_box;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

const EXAMPLE: &str = "stoyan-chugay-30";

pub fn run() {
    println!("| instance | kernel, scalar | kernel, vector | gain | gain of a whole run |");
    println!("|---|--:|--:|--:|--:|");
    [EXAMPLE, "cube-100", "mixed-100", "mixed-1000"].into_iter().for_each(kernels);
    println!("\n| a second, on one thread | {EXAMPLE} | mixed-100 | mixed-10000 |");
    println!("|---|--:|--:|--:|");
    let rates = [EXAMPLE, "mixed-100", "mixed-10000"].map(rates);
    for (row, what) in [
        "hops that relax all bodies",
        "hops that relax their neighbours",
        "voxel starts",
        "linear programmes",
    ]
    .into_iter()
    .enumerate()
    {
        let cells =
            rates.map(|rates| rates[row].map_or(String::new(), |rate| format!("{rate:.1}")));
        println!("| {what} | {} |", cells.join(" | "));
    }
    println!("\n| instance | two threads against one |\n|---|--:|");
    [(EXAMPLE, 70), ("mixed-1000", 200), ("mixed-10000", 300)].into_iter().for_each(threads);
}

fn seconds<T>(work: impl FnOnce() -> T) -> f64 {
    let began = Instant::now();
    black_box(work());
    began.elapsed().as_secs_f64()
}

fn kernels(name: &str) {
    let instance = suite::instance(name);
    let limits = Limits {
        evaluations: Some(if instance.body_count() > 200 { 8 } else { 20 }),
        target: None,
    };
    let search = |seed, kernel| {
        race(&instance, Settings { seed, ..Settings::default() }, kernel, limits, f64::INFINITY)
    };
    let placement = search(1, Kernel::Vector);
    let evaluations = 2_000_000 / instance.body_count() as u32;
    let each = |kernel| {
        let solver = Solver::with_kernel(instance.clone(), kernel);
        let [all, none] =
            [evaluations, 0].map(|count| seconds(|| solver.exercise_kernel(&placement, count)));
        1e6 * (all - none) / f64::from(evaluations)
    };
    let pairs = [(); 5].map(|()| [each(Kernel::Scalar), each(Kernel::Vector)]);
    let [scalar, vector] = [0, 1].map(|kernel| median(pairs.map(|pair| pair[kernel]).to_vec()));
    let gain = median(pairs.map(|[scalar, vector]| scalar / vector).to_vec());
    let whole = median(
        (1..=3)
            .map(|seed| {
                seconds(|| search(seed, Kernel::Scalar)) / seconds(|| search(seed, Kernel::Vector))
            })
            .collect(),
    );
    println!("| {name} | {scalar:.2} µs | {vector:.2} µs | {gain:.2}× | {whole:.2}× |");
}

fn rates(name: &str) -> [Option<f64>; 4] {
    let instance = suite::instance(name);
    let (solver, is_small) = (Solver::new(instance.clone()), instance.body_count() <= 200);
    let run = |seed, job| {
        solver
            .run(&Task { selection: Default::default(), id: 0, seed, job }, &AtomicBool::new(false))
            .unwrap()
    };
    let ordering = |seed| {
        let mut ordering: Vec<u32> = (0..instance.body_count() as u32).collect();
        ordering.shuffle(&mut Samples::new(seed).0);
        ordering
    };
    let start = |seed| run(seed, Job::Voxel { ordering: ordering(seed), grid_step: None });
    let hops = |freed| {
        let recipe = Recipe {
            jamming: None,
            dynamics: None,
            steps: 50_000_000,
            squeeze: [0.007, 0.0007],
            temperature: [0.2, 0.03],
            margin: 1.5,
            spared: 0.0,
            freed,
            learning: true,
        };
        per_second(|seed| {
            run(
                seed,
                Job::Anneal { origin: Origin::Ordering(ordering(seed)), recipe, bar: Some(0.0) },
            )
            .moves
        })
    };
    let descend = |seed| {
        let start = Arc::new(start(seed).outcome.draft);
        run(seed, Job::Lower { start, directions: Directions::Published, programmes: 30 }).moves
    };
    let starts = per_second(|seed| u64::from(start(seed).complete));
    [
        is_small.then(|| hops(u32::MAX)),
        is_small.then(|| hops(6)),
        Some(starts),
        is_small.then(|| per_second(descend)),
    ]
}

/// Repeats some work for two seconds. It returns how many it did.
fn per_second(work: impl Fn(u64) -> u64) -> f64 {
    let began = Instant::now();
    let count: u64 = (0..).take_while(|_| began.elapsed().as_secs() < 2).map(work).sum();
    count as f64 / began.elapsed().as_secs_f64()
}

fn threads((name, evaluations): (&str, u32)) {
    let time = |seed: u32, threads: u32| {
        let sandbox = Sandbox::new();
        std::fs::copy(suite::path(name), sandbox.path("instance.json")).unwrap();
        seconds(|| {
            sandbox.run(&format!("solve instance.json --seed {seed} --threads {threads} --evaluations {evaluations}")).exits(0)
        })
    };
    println!(
        "| {name} | {:.2}× |",
        median((1..=3).map(|seed| time(seed, 1) / time(seed, 2)).collect())
    );
}
