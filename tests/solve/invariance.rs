//! What a result must not depend on.

use crate::{mixture, number, sandbox};

#[test]
fn threads_change_nothing() {
    for flags in
        ["--evaluations 24", "--evaluations 24 --searches 3", "--method paper --evaluations 40"]
    {
        let sandbox = sandbox();
        for (threads, folder) in [(1, "one"), (2, "two"), (9, "nine")] {
            sandbox.solve(&format!("mix.json --seed 5 {flags} --threads {threads} --out {folder}"));
        }
        assert_eq!(sandbox.placement("one"), sandbox.placement("two"), "{flags}");
        assert_eq!(sandbox.placement("one"), sandbox.placement("nine"), "{flags}");
    }
}

#[test]
fn the_seed_changes_the_placement() {
    let sandbox = sandbox();
    sandbox.solve("mix.json --evaluations 16 --seed 1 --out first");
    sandbox.solve("mix.json --evaluations 16 --seed 2 --out second");
    assert_ne!(sandbox.placement("first"), sandbox.placement("second"));
}

/// The height after a short search, in the instance's unit.
fn height(unit: f64, shift: f64) -> f64 {
    let sandbox = sandbox();
    sandbox.write("moved.json", mixture(unit, shift).to_string());
    let summary = sandbox.solve("moved.json --evaluations 32 --out run");
    assert_eq!(number(&summary["height"]), sandbox.placement("run").0);
    number(&summary["height"]) / unit
}

#[test]
fn scaling_and_shifting_change_nothing_that_matters() {
    let plain = height(1.0, 0.0);
    // A power of two scales without rounding, so the search takes the very same path.
    for unit in [1.0 / f64::from(1 << 20), f64::from(1 << 12)] {
        assert!((height(unit, 0.0) / plain - 1.0).abs() < 1e-9, "unit {unit}");
    }
    // Rounding may send it down another path, which is as another seed.
    for (unit, shift) in [(1e-6, 0.0), (1.0, 3e5), (1e3, -7e6)] {
        let moved = height(unit, shift);
        assert!((moved / plain - 1.0).abs() < 0.1, "unit {unit}, shift {shift}: {moved}, {plain}");
    }
}
