//! How the first placement, the memory and a stop grow with the number of bodies.

use crate::support::Sandbox;
use crate::watch::Watch;
use phipack_common::samples::{Samples, over_rectangle, spheres};
use phipack_common::{Instance, ObjectSpec};

/// How long a run goes on after its first placement, so that its memory is that of the search.
const SEARCHING: f64 = 4.0;

type Family = fn(u64) -> Vec<ObjectSpec>;

pub fn run() {
    println!("| bodies | of | first placement | memory | after Ctrl-C | after `--time` |");
    println!("|--:|---|--:|--:|--:|--:|");
    let families: [(&str, Family); 3] = [
        ("100 kinds", |bodies| shapes(100, bodies / 100)),
        ("all different", |bodies| shapes(bodies, 1)),
        ("radii 100 to 1", graded),
    ];
    for (family, objects) in families {
        for bodies in [1_000, 10_000, 100_000] {
            let instance = in_a_cube(objects(bodies));
            let ([first, memory, interrupted], late) = (interrupt(&instance), overrun(&instance));
            println!(
                "| {bodies} | {family} | {first:.2} s | {memory:.0} MiB | {interrupted:.2} s | {late:.2} s |"
            );
        }
    }
}

fn shapes(kinds: u64, count: u64) -> Vec<ObjectSpec> {
    let mut samples = Samples::new(1);
    let object = |_| {
        let radius = samples.between(1.0, 3.0);
        ObjectSpec { count, clearance: samples.between(0.0, 0.3), ..samples.object(radius) }
    };
    (0..kinds).map(object).collect()
}

/// Spheres, all different, with as many in each octave of radius.
fn graded(bodies: u64) -> Vec<ObjectSpec> {
    (0..bodies).map(|k| spheres(1, 100f64.powf(k as f64 / (bodies - 1) as f64))).collect()
}

/// A base over which the bodies fill about a cube.
fn in_a_cube(objects: Vec<ObjectSpec>) -> Instance {
    let volume = over_rectangle([1000.0; 2], objects.clone())
        .bodies()
        .map(|object| object.shape.volume())
        .sum::<f64>();
    over_rectangle([(volume / 0.55).cbrt(); 2], objects)
}

fn sandbox(instance: &Instance) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("instance.json", phipack_formats::instance_json(instance));
    sandbox
}

/// The seconds to a first placement on disk, the peak memory, and the seconds from Ctrl-C to exit.
fn interrupt(instance: &Instance) -> [f64; 3] {
    let sandbox = sandbox(instance);
    let mut watch = Watch::start(&sandbox, "--time 10m");
    watch.until(&sandbox, |watch| {
        watch.heights.first().is_some_and(|[first, _]| watch.seconds() > first + SEARCHING)
    });
    let signalled = watch.seconds();
    watch.process.signal("INT");
    watch.until(&sandbox, |_| false);
    let figures = [watch.heights[0][0], watch.peak_mebibytes, watch.seconds() - signalled];
    watch.process.finish().exits(0);
    figures
}

/// By how many seconds a short run outlasts its limit.
fn overrun(instance: &Instance) -> f64 {
    let sandbox = sandbox(instance);
    let mut watch = Watch::start(&sandbox, "--time 2s");
    watch.until(&sandbox, |_| false);
    let late = watch.seconds() - 2.0;
    watch.process.finish().exits(0);
    late
}
