//! The library runs the same search as the command.

use crate::sandbox;
use crate::support::repository;
use phipack::{Error, Instance, Options, Solution, check, solve};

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
