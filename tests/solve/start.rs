//! `--start`.

use crate::sandbox;
use serde_json::json;

#[test]
fn never_ends_above_a_feasible_start() {
    let sandbox = sandbox();
    sandbox.solve("mix.json --evaluations 30 --out good");
    let (good, _) = sandbox.placement("good");
    let flags = ["--evaluations 1", "--time 0", "--method paper --evaluations 4"];
    for (index, flags) in flags.iter().enumerate() {
        let command = format!("solve mix.json --start good/solution.json --out {index} {flags}");
        let finished = sandbox.run(&command).exits(0);
        assert!(!finished.stderr.contains("repaired"), "{finished:?}");
        assert!(sandbox.placement(&index.to_string()).0 <= good, "{flags}");
    }
}

#[test]
fn a_lower_start_is_kept_by_a_resumed_run() {
    let sandbox = sandbox();
    let coarse = "mix.json --method paper --grid-step 0.9 --evaluations 1 --out poor";
    sandbox.solve(coarse);
    sandbox.solve("mix.json --evaluations 12 --out good");
    assert!(sandbox.placement("good").0 < sandbox.placement("poor").0);
    sandbox.solve(&format!("{coarse} --start good/solution.json"));
    std::fs::remove_file(sandbox.path("poor/solution.json")).unwrap();
    sandbox.solve(coarse);
    assert_eq!(sandbox.placement("poor"), sandbox.placement("good"));
}

#[test]
fn repairs_an_infeasible_start_and_says_so() {
    let sandbox = sandbox();
    sandbox.solve("mix.json --evaluations 1 --out first");
    let mut piled = sandbox.json("first/solution.json");
    for body in piled["placements"].as_array_mut().unwrap() {
        (body["x"], body["y"], body["z"]) = (json!(-3), json!(2), json!(0));
    }
    sandbox.write("piled.json", piled.to_string());
    sandbox.run("check mix.json piled.json").exits(1);
    sandbox.run("solve mix.json --start piled.json --time 0 --out run").exits(0).says("repaired");
    assert!(sandbox.placement("run").0 > 0.0);
}

#[test]
fn refuses_a_start_that_lacks_a_body() {
    let sandbox = sandbox();
    sandbox.solve("mix.json --evaluations 1 --out first");
    let mut short = sandbox.json("first/solution.json");
    short["placements"].as_array_mut().unwrap().pop();
    sandbox.write("short.json", short.to_string());
    sandbox.run("solve mix.json --start short.json --out run").exits(2).says("flask#2");
    assert!(!sandbox.path("run").exists());
}
