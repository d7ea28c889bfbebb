//! The library runs the same search as the command.

use crate::support::repository;
use crate::{mixture, sandbox};
use phipack::{Error, Instance, Options, Solution, check, solve, solve_following, solve_watching};
use serde_json::{Value, json};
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

#[test]
fn a_start_is_taken_as_the_command_takes_it() {
    for goal in [json!({}), json!({"minimise": "length"}), json!({"minimise": "size"})] {
        let sandbox = sandbox();
        sandbox.solve("mix.json --evaluations 4 --out first");
        let instance = Instance::read(sandbox.path("mix.json")).unwrap();
        let first = Solution::read(sandbox.path("first/solution.json"), &instance).unwrap();
        // A count of 1 renames the first copy, and another goal has another kind of size.
        let mut changed = mixture(1.0, 0.0);
        changed["objects"][1]["count"] = 1.into();
        if let Some(size) = goal.get("minimise") {
            changed["minimise"] = size.clone();
            changed["container"]["height"] = 6.into();
        }
        sandbox.write("changed.json", changed.to_string());
        sandbox.solve("changed.json --start first/solution.json --evaluations 1 --out run");
        let changed = Instance::from_json(&changed.to_string()).unwrap();
        let theirs = Solution::read(sandbox.path("run/solution.json"), &changed).unwrap();
        let once = Options::new().evaluations(1);
        for options in
            [once.clone().start(&first), once.start_file(sandbox.path("first/solution.json"))]
        {
            let ours = solve(&changed, &options).unwrap();
            assert!(ours.positions().eq(theirs.positions()), "{goal}");
            assert_eq!(ours.bounds(), theirs.bounds(), "{goal}");
        }
    }
}

#[test]
fn a_method_is_chosen_by_the_commands_name_for_it() {
    let sandbox = sandbox();
    sandbox.solve("mix.json --method paper --evaluations 3 --out run");
    let instance = Instance::read(sandbox.path("mix.json")).unwrap();
    let ours = solve(&instance, &Options::new().evaluations(3).method("paper").unwrap()).unwrap();
    let ours: Value = serde_json::from_str(&ours.to_json().unwrap()).unwrap();
    let theirs = sandbox.json("run/solution.json");
    for field in ["method", "seed", "evaluations", "stopped", "lower_bound", "placements"] {
        assert_eq!(ours[field], theirs[field], "{field}");
    }
    let error = Options::new().method("best").unwrap_err().to_string();
    assert!(error.contains("\"best\" is not one of hybrid, "), "{error}");
}

#[test]
fn each_solution_that_is_followed_is_better_and_the_last_is_returned() {
    let instance = Instance::from_json(&mixture(1.0, 0.0).to_string()).unwrap();
    let mut seen: Vec<Solution> = Vec::new();
    let last = solve_following(&instance, &Options::new().evaluations(30), |_, best| {
        seen.extend(best.cloned());
        ControlFlow::Continue(())
    });
    assert!(last.unwrap().positions().eq(seen.last().unwrap().positions()));
    assert!(seen.is_sorted_by(|a, b| a.height() > b.height()));
    assert!(seen.iter().all(|solution| check(solution).is_empty()));
}

#[test]
fn an_export_has_the_commands_bytes_and_remarks() {
    let sandbox = sandbox();
    sandbox.solve("mix.json --evaluations 1 --out run");
    let instance = Instance::read(sandbox.path("mix.json")).unwrap();
    let solution = Solution::read(sandbox.path("run/solution.json"), &instance).unwrap();
    for (format, count) in [("xyz", 1), ("html", 0)] {
        let said = sandbox.run(&format!("export run --to theirs.{format}")).exits(0).stderr;
        let [ours, theirs] =
            ["ours", "theirs"].map(|stem| sandbox.path(&format!("{stem}.{format}")));
        let remarks = solution.export_with_remarks(&ours).unwrap();
        assert_eq!(remarks.len(), count, "{format}");
        assert_eq!(
            remarks.iter().map(|remark| format!("note: {remark}\n")).collect::<String>(),
            said
        );
        assert!(std::fs::read(ours).unwrap() == std::fs::read(theirs).unwrap(), "{format}");
    }
}
