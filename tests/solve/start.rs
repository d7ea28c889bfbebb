//! `--start`.

use crate::{mixture, number, sandbox};
use serde_json::{Value, json};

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
fn a_layout_is_carried_on_after_the_list_has_changed() {
    for goal in ["", "--height 40", "--height 6 --minimise length", "--height 6 --minimise size"] {
        let sandbox = sandbox();
        sandbox.solve(&format!("mix.json {goal} --evaluations 8 --out first"));
        let mut changed = mixture(1.0, 0.0);
        changed["objects"][0]["count"] = json!(2);
        changed["objects"][1]["count"] = json!(1);
        changed["objects"]
            .as_array_mut()
            .unwrap()
            .push(json!({"id": "pea", "shape": "sphere", "radius": 0.2}));
        sandbox.write("changed.json", changed.to_string());
        let command = format!(
            "solve changed.json {goal} --start first/solution.json --evaluations 1 --out run"
        );
        let finished = sandbox
            .run(&command)
            .exits(0)
            .says("has 2 bodies that the instance lacks")
            .says("ball#3");
        assert_eq!(
            finished.stderr.contains("lacks 1 × \"pea\""),
            goal != "--height 40",
            "{finished:?}"
        );
        let (before, after) = (sandbox.placement("first").1, sandbox.placement("run").1);
        let position = |all: &Value, id: &str| {
            all.as_array()
                .unwrap()
                .iter()
                .find(|placed| placed["id"] == id)
                .map(|placed| ["x", "y", "z"].map(|axis| number(&placed[axis])))
        };
        assert_eq!(after.as_array().unwrap().len(), 9, "{goal}");
        for (then, now) in [("ball#2", "ball#2"), ("bead#1", "bead"), ("flask#2", "flask#2")] {
            let (then, now) = (position(&before, then).unwrap(), position(&after, now).unwrap());
            assert!(
                (0..3).all(|axis| (then[axis] - now[axis]).abs() < 1e-9),
                "{goal}: {then:?} {now:?}"
            );
        }
    }
}

#[test]
fn refuses_a_start_that_has_no_body_of_the_instance() {
    let sandbox = sandbox();
    sandbox.write("other.csv", "id,x,y,z\nbarrel,1,1,1\n");
    sandbox.run("solve mix.json --start other.csv --out run").exits(2).says("barrel");
    assert!(!sandbox.path("run").exists());
}
