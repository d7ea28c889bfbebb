//! Instances that are extreme in one way.

use crate::support::Sandbox;
use crate::{in_rectangle, number, with};
use serde_json::{Value, json};

fn solved(instance: Value, evaluations: u32) -> (Sandbox, Value) {
    let sandbox = Sandbox::new();
    sandbox.write("case.json", with(instance, "stands", json!("stacked")).to_string());
    let arguments =
        format!("solve case.json --json --threads 1 --evaluations {evaluations} --out run");
    let run = sandbox.run(&arguments).exits(0);
    assert!(!run.stderr.contains("set aside"), "{}", run.stderr);
    sandbox.placement("run");
    (sandbox, run.json())
}

fn drums(id: &str, radius: f64, count: u32) -> Value {
    json!({"id": id, "shape": "cylinder", "radius": radius, "length": 3.0 * radius, "count": count})
}

#[test]
fn a_tower_is_loaded_from_the_bottom() {
    let discs = json!([{"shape": "cylinder", "radius": 0.3, "length": 0.01, "count": 20_000}]);
    let (sandbox, summary) = solved(in_rectangle(0.7, 0.7, discs), 1);
    assert!((number(&summary["height"]) - 200.0).abs() < 1e-6, "{summary}");
    let table = std::fs::read_to_string(sandbox.path("run/placements.csv")).unwrap();
    for row in table.lines().skip(1) {
        let mut cells = row.rsplit(',');
        assert_eq!(cells.next(), cells.next(), "the tier is the place in the order: {row}");
    }
}

#[test]
fn groups_that_stay_far_apart_all_go_in() {
    let objects =
        json!([drums("acid", 0.2, 3000), drums("base", 0.225, 3000), drums("oil", 0.25, 3000)]);
    let mut yard = in_rectangle(80.0, 80.0, objects);
    yard["container"]["height"] = json!(2.4);
    yard["pair_distances"] = json!([{"a": "acid", "b": "base", "distance": 30}]);
    assert_eq!(solved(yard, 1).1["placed"], 9000);
}

#[test]
fn many_kinds_on_a_floor_with_many_corners_all_go_in() {
    let corner = |k: u32| {
        let (sin, cos) = f64::from(k).to_radians().sin_cos();
        [cos, sin].map(|part| part * if k.is_multiple_of(2) { 10.0 } else { 8.0 })
    };
    let base: Vec<[f64; 2]> = (0..360).map(corner).collect();
    let kind = |k: u32| drums(&format!("drum {k}"), 0.2 + f64::from(k) / 400.0, 1);
    let objects: Value = (0..40).map(kind).collect();
    let star = json!({"container": {"base": base, "height": 2.4}, "objects": objects});
    assert_eq!(solved(star, 1).1["placed"], 40);
}

#[test]
fn a_lone_drum_goes_on_a_fixed_one() {
    let drum = json!({"shape": "cylinder", "radius": 0.4, "length": 1});
    let objects = json!([with(drum.clone(), "at", json!([0.5, 0.5, 0.5])), drum]);
    assert_eq!(solved(in_rectangle(1.0, 1.0, objects), 300).1["height"], 2.0);
}

#[test]
fn stacks_that_are_worth_all_but_the_same_are_ranked() {
    let can = |k| json!({"shape": "cylinder", "radius": 1.0 + f64::from(k) / 1e4, "length": 4});
    let mut fill = in_rectangle(30.0, 30.0, (0..600).map(can).collect());
    fill["container"]["height"] = json!(9);
    assert!(solved(fill, 1).1["placed"].as_u64() >= Some(2 * 14 * 14));
}
