//! Periodic boxes.

use crate::support::Sandbox;
use crate::{balls, in_rectangle, number, with};
use phipack_common::samples::Samples;
use phipack_common::{Goal, Instance, InstanceSpec, Periodic};
use serde_json::{Value, json};

const CLOSE_PACKED: f64 = 0.740_480_489;

fn cube(side: f64, periodic: &str, objects: Value) -> Value {
    let mut instance = in_rectangle(side, side, objects);
    (instance["container"]["height"], instance["container"]["periodic"]) =
        (json!(side), json!(periodic));
    instance
}

#[test]
fn few_spheres_find_their_crystals() {
    for (count, density) in
        [(1, std::f64::consts::FRAC_PI_6), (4, CLOSE_PACKED), (32, CLOSE_PACKED)]
    {
        let sandbox = Sandbox::new();
        sandbox.write(
            "cube.json",
            with(cube(3.0, "xyz", balls(0.5, count)), "minimise", json!("size")).to_string(),
        );
        let summary = sandbox.solve("cube.json --evaluations 30 --out run");
        sandbox.placement("run");
        assert!(
            (density - 2e-4..density + 1e-8).contains(&number(&summary["density"])),
            "{summary}"
        );
    }
}

#[test]
fn every_goal_ends_feasible_with_all_positions_in_the_box() {
    let goals = [Goal::Height, Goal::Fill, Goal::Length, Goal::Base, Goal::Size];
    for (seed, (goal, periodic)) in
        (1..).zip(goals.into_iter().flat_map(|goal| [(goal, Periodic::Xy), (goal, Periodic::Xyz)]))
    {
        let (sandbox, mut samples) = (Sandbox::new(), Samples::new(seed));
        let spec = InstanceSpec {
            base: vec![[-3.0, 2.0], [4.0, 2.0], [4.0, 8.0], [-3.0, 8.0]],
            height: (goal != Goal::Height).then_some(9.0),
            minimise: Some(goal).filter(|goal| ![Goal::Height, Goal::Fill].contains(goal)),
            periodic: Some(periodic),
            min_distance: 0.05,
            objects: (0..40).map(|k| samples.object(0.5 + 0.01 * f64::from(k))).collect(),
            ..InstanceSpec::default()
        };
        sandbox.write("box.json", phipack_formats::instance_json(&Instance::new(spec).unwrap()));
        let run = sandbox.run("solve box.json --evaluations 4 --json --out run").exits(0);
        assert!(!run.stderr.contains("set aside"), "{goal:?}, {periodic:?}: {}", run.stderr);
        let (height, placements) = sandbox.placement("run");
        assert!(goal == Goal::Fill || number(&run.json()["density"]) > 0.35, "{}", run.stdout);
        let scale = run.json()["scale"].as_f64().unwrap_or(1.0);
        for at in placements.as_array().unwrap() {
            assert!(
                (2.0 * scale..8.0 * scale).contains(&number(&at["y"]))
                    && (0.0..height).contains(&number(&at["z"]))
            );
        }
    }
}

/// Checks two unit spheres in a cube of side 10.
fn check(periodic: &str, second: [f64; 3]) -> crate::support::Finished {
    let sandbox = Sandbox::new();
    sandbox.write("cube.json", cube(10.0, periodic, balls(1.0, 2)).to_string());
    let [x, y, z] = second;
    sandbox.write("at.csv", format!("id,x,y,z\nball#1,0.25,0,1\nball#2,{x},{y},{z}\n"));
    sandbox.run("check cube.json at.csv")
}

#[test]
fn the_check_measures_across_the_faces_and_knows_no_walls_there() {
    check("xy", [8.25, 0.0, 1.0]).exits(0);
    check("xyz", [5.0, 5.0, 0.0]).exits(0);
    assert!(check("xy", [5.0, 5.0, 0.0]).exits(1).stdout.contains("floor"));
    for second in [[8.3, 0.0, 1.0], [9.5, 9.5, 9.9], [30.0, -20.0, 2.0]] {
        assert!(check("xyz", second).exits(1).stdout.contains("1 distance is short"));
    }
}

#[test]
fn a_period_is_never_guessed_from_positions() {
    let sandbox = Sandbox::new();
    sandbox.write("open.json", in_rectangle(9.0, 9.0, balls(1.0, 1)).to_string());
    sandbox.write("at.csv", "id,x,y,z\nball,0,0,0\n");
    sandbox.run("check open.json at.csv --periodic xyz").exits(2).says("height");
    let solution = json!({"height": 1.9, "placements": [{"id": "ball", "x": 0, "y": 0, "z": 0}]});
    sandbox.write("low.json", solution.to_string());
    sandbox.run("check open.json low.json --periodic xyz").exits(1);
}

#[test]
fn exports_say_which_axes_repeat() {
    let sandbox = Sandbox::new();
    sandbox.write("cube.json", cube(6.0, "xy", balls(1.0, 20)).to_string());
    sandbox.solve("cube.json --evaluations 2 --out run");
    for (file, words) in [
        ("bed.xyz", "pbc=\"T T F\""),
        ("bed.data", "boundary p p f"),
        ("bed.svg", "class=\"image\""),
    ] {
        sandbox.run(&format!("export run --to {file}")).exits(0);
        assert!(std::fs::read_to_string(sandbox.path(file)).unwrap().contains(words), "{file}");
    }
}

#[test]
fn a_start_that_lacks_bodies_is_completed() {
    let sandbox = Sandbox::new();
    for (name, count) in [("few", 150), ("more", 160)] {
        let instance = with(cube(6.0, "xyz", balls(0.5, count)), "minimise", json!("size"));
        sandbox.write(&format!("{name}.json"), instance.to_string());
    }
    sandbox.solve("few.json --evaluations 1 --out few");
    let summary = sandbox.solve("more.json --start few/solution.json --target 2 --out more");
    sandbox.placement("more");
    assert!(summary["evaluations"] == 0 && number(&summary["density"]) > 0.58, "{summary}");
}

#[test]
fn an_obstacle_may_stand_clear_of_the_sides() {
    let sandbox = Sandbox::new();
    let mut instance = in_rectangle(8.0, 8.0, balls(0.5, 300));
    instance["container"]["obstacles"] =
        json!([{"id": "pile", "circle": {"radius": 1, "centre": [4, 4]}}]);
    sandbox.write("pile.json", instance.to_string());
    assert!(
        number(&sandbox.solve("pile.json --periodic xy --evaluations 2 --out run")["density"])
            > 0.52
    );
    sandbox.placement("run");
    sandbox.run("solve pile.json --periodic xyz").exits(2).says("container.periodic");
    instance["container"]["obstacles"][0]["circle"]["centre"] = json!([1.2, 4]);
    sandbox.write("pile.json", instance.to_string());
    sandbox.run("solve pile.json --periodic xy").exits(2).says("\"pile\"").says("periodic sides");
}

#[test]
fn what_a_periodic_box_cannot_be_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("cube.json", cube(6.0, "xy", balls(1.0, 2)).to_string());
    for (flags, words) in [
        ("--base circle:5", "rectangle"),
        ("--base hexagon:5", "rectangle"),
        ("--stands floor", "periodic box"),
        ("--minimise height --method paper", "needs walls"),
    ] {
        sandbox.run(&format!("solve cube.json {flags}")).exits(2).says(words);
    }
    sandbox.write("odd.json", cube(6.0, "xz", balls(1.0, 2)).to_string());
    sandbox.run("solve odd.json").exits(2).says("periodic");
}

#[test]
fn flat_ends_do_not_wedge_around_a_short_period() {
    // Three layers all but fit. Two of nine places each need a scale of 0.88, and a single one more than 1.
    for height in [1.6, 1.75] {
        let discs = json!([{"shape": "cylinder", "radius": 0.55, "length": 0.37, "count": 16}]);
        let mut instance = with(cube(4.5, "xyz", discs), "minimise", json!("base"));
        (instance["container"]["height"], instance["min_distance"]) = (json!(height), json!(0.22));
        let sandbox = Sandbox::new();
        sandbox.write("thin.json", instance.to_string());
        let summary = sandbox.solve("thin.json --evaluations 12 --out run");
        sandbox.placement("run");
        assert!(number(&summary["scale"]) < 0.88, "{summary}");
    }
}

#[test]
fn the_report_of_a_loose_bed_lists_its_tightest_pairs() {
    let sandbox = Sandbox::new();
    sandbox.write("bed.json", cube(30.0, "xyz", balls(1.0, 1000)).to_string());
    let row = |k: u32| {
        let [x, y, z] = [k % 10, k / 10 % 10, k / 100].map(|cell| 3.0 * f64::from(cell));
        json!({"id": format!("ball#{}", k + 1), "x": if k == 0 { 29.75 } else { x }, "y": y, "z": z})
    };
    let rows: Value = (0..1000).map(row).collect();
    sandbox.write("at.json", json!({"height": 30, "placements": rows}).to_string());
    sandbox.solve("bed.json --start at.json --out run");
    let report = std::fs::read_to_string(sandbox.path("run/report.html")).unwrap();
    let (_, list) = report.split_once(r#""tightest":"#).unwrap();
    let list: Value = serde_json::Deserializer::from_str(list).into_iter().next().unwrap().unwrap();
    let distances: Vec<f64> =
        list.as_array().unwrap().iter().map(|gap| number(&gap["distance"])).collect();
    assert_eq!(distances, [[0.75].as_slice(), &[1.0; 19]].concat());
}
