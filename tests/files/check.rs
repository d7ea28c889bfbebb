//! `phipack check`.

use crate::support::Sandbox;
use crate::with_run;
use serde_json::json;

const CHECK: &str = "check run/instance.json run/solution.json";

/// The drums are 0.05 too near each other, and the tank is 0.25 too near the ceiling.
fn with_violations() -> Sandbox {
    let sandbox = with_run();
    sandbox.edit("run/solution.json", |solution| {
        solution["height"] = json!(3.5);
        solution["placements"][2]["x"] = json!(4.15);
    });
    sandbox
}

#[test]
fn a_feasible_placement() {
    let sandbox = with_run();
    assert!(sandbox.run(CHECK).exits(0).stdout.starts_with("feasible: height 3.75"));
    let result = sandbox.run(&format!("{CHECK} --json")).exits(0).json();
    assert_eq!((&result["feasible"], &result["worst"]), (&json!(true), &json!([])));
}

#[test]
fn violations_are_listed_by_name_worst_first() {
    assert_eq!(
        with_violations().run(CHECK).exits(1).stdout,
        "\"tank\" and ceiling: short by 2.500e-1 (distance 0.050000000, required 0.30000000)\n\
         \"drum#1\" and \"drum#2\": short by 5.000e-2 (distance 0.050000000, required 0.10000000)\n\
         infeasible: 2 distances are short by more than 1.0e-9, at height 3.5000000\n"
    );
}

#[test]
fn the_tolerance_decides_what_counts() {
    let sandbox = with_violations();
    let result = sandbox.run(&format!("{CHECK} --tolerance 0.1 --json")).exits(1).json();
    assert_eq!(result["violations"], 1);
    assert_eq!([&result["worst"][0]["body"], &result["worst"][0]["face"]], ["tank", "ceiling"]);
    sandbox.run(&format!("{CHECK} --tolerance 0.26")).exits(0);
    for bad in ["-1", "nan", "inf"] {
        sandbox.run(&format!("{CHECK} --tolerance {bad}")).exits(2).says("--tolerance");
    }
}

#[test]
fn a_long_list_is_cut_short_unless_all_is_asked_for() {
    let sandbox = Sandbox::new();
    sandbox.write("balls.csv", "id,radius,count\nb,1,20");
    let rows: String = (1..=20).map(|copy| format!("b#{copy},2,2,1\n")).collect();
    sandbox.write("pile.csv", format!("id,x,y,z\n{rows}"));
    let listed = |flags| sandbox.run(&format!("check balls.csv pile.csv --base 4x4 {flags}"));
    assert!(listed("").exits(1).stdout.contains("and 140 more, which --all lists"));
    assert_eq!(listed("--all").exits(1).stdout.lines().count(), 190 + 1);
}

#[test]
fn positions_at_the_end_of_the_number_range_are_infeasible() {
    let sandbox = with_run();
    sandbox.edit("run/solution.json", |solution| {
        solution["placements"][0]["x"] = json!(f64::MAX);
        solution["placements"][1]["x"] = json!(f64::MIN);
    });
    assert!(sandbox.run(CHECK).exits(1).stdout.contains("\"tank\" and side 2"));
}

#[test]
fn a_solution_of_another_instance_is_bad_input() {
    let sandbox = with_run();
    sandbox.run("check run/instance.json absent.json").exits(2).says("absent.json: cannot be read");
    sandbox.run("check run/solution.json run/instance.json").exits(2).says("solution.json");
    sandbox.edit("run/solution.json", |solution| solution["placements"][1]["id"] = json!("keg"));
    sandbox.run(CHECK).exits(2).says("solution.json: placement 2, id").says("\"keg\"");
}
