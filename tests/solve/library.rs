//! The library runs the same search as the command.

use crate::support::repository;
use crate::{mixture, sandbox};
use phipack::{Error, Instance, Options, Solution, check, solve, solve_watching};
use std::ops::ControlFlow;

#[test]
fn gives_the_commands_placement() {
    let sandbox = sandbox();
    sandbox.solve("mix.json --evaluations 10 --seed 6 --out run");
    let instance = Instance::read(sandbox.path("mix.json")).unwrap();
    let theirs = Solution::read(sandbox.path("run/solution.json"), &instance).unwrap();
    let ours = solve(&instance, &Options::new().evaluations(10).seed(6).threads(2)).unwrap();
    assert_eq!(ours.height(), theirs.height());
    assert!(ours.positions().eq(theirs.positions()));
    let other_seed = Options::new().seed(7).out(sandbox.path("run"));
    assert!(matches!(solve(&instance, &other_seed), Err(Error::Input(_))));
}

#[test]
fn lists_violations_worst_first() {
    let instance = Instance::read(repository("tests/solve/data/stoyan-chugay-30-full-volume.json"));
    let printed = repository("examples/stoyan-chugay-30.published-solution.json");
    let violations = check(&Solution::read(printed, &instance.unwrap()).unwrap());
    let shortfalls: Vec<f64> = violations.iter().map(|it| it.required - it.distance).collect();
    assert!(shortfalls[0] > 0.01 && shortfalls.is_sorted_by(|a, b| a >= b), "{violations:?}");
}

#[test]
fn builds_in_code_is_cancelled_carries_on_and_exports() {
    let mut json = mixture(1.0, 0.0);
    let instance = Instance::from_json(&json.to_string()).unwrap();
    let mut seen = f64::INFINITY;
    let first = solve_watching(&instance, &Options::new().evaluations(u64::MAX), |progress| {
        seen = progress.best.unwrap_or(seen);
        if progress.evaluations < 12 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    let first = first.unwrap();
    assert!(first.height() <= seen && seen.is_finite() && first.radii()[3] == 0.625);
    let again = solve(&instance, &Options::new().start(&first).evaluations(1)).unwrap();
    assert!(again.height() <= first.height());

    json["objects"][0]["count"] = 4.into();
    let longer = Instance::from_json(&json.to_string()).unwrap();
    let carried = solve(&longer, &Options::new().start(&first).evaluations(1)).unwrap();
    assert!(carried.positions().len() == 11 && check(&carried).is_empty());

    let sandbox = sandbox();
    for name in ["own.json", "own.csv"] {
        first.export(sandbox.path(name)).unwrap();
        sandbox.run(&format!("check mix.json {name}")).exits(0);
    }
    assert!(matches!(first.export(sandbox.path("own.data")), Err(Error::Input(_))));
    json["objects"][1]["radius"] = (-1).into();
    let error = Instance::from_json(&json.to_string()).unwrap_err().to_string();
    assert!(error.contains("bead") && error.contains("radius"), "{error}");
}
