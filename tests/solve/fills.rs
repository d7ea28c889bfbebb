//! Containers of a given size: whether all fits, and what is left out.

use crate::support::Sandbox;
use crate::with;
use serde_json::{Value, json};

fn can(id: &str, radius: f64, count: impl Into<Value>) -> Value {
    json!({"id": id, "shape": "cylinder", "radius": radius, "length": 1, "count": count.into()})
}

fn tray(width: f64, depth: f64) -> Value {
    json!({"base": [[0, 0], [width, 0], [width, depth], [0, depth]], "height": 1.5})
}

/// The summary as JSON, and the first line of the summary in words.
#[track_caller]
fn fill(container: Value, objects: &[Value], evaluations: u32) -> (Value, String) {
    let sandbox = Sandbox::new();
    sandbox.write("fill.json", json!({"container": container, "objects": objects}).to_string());
    let summary = sandbox.solve(&format!("fill.json --evaluations {evaluations} --out run"));
    assert_eq!(sandbox.placement("run").1.as_array().unwrap().len(), summary["placed"]);
    assert_eq!(sandbox.json("run/solution.json")["left_out"], summary["left_out"]);
    let text = sandbox.run("solve fill.json --out run").exits(0).stdout;
    (summary, text.lines().next().unwrap().to_owned())
}

#[test]
fn it_says_yes_and_stops_as_soon_as_all_is_in_even_if_the_fit_is_exact() {
    let (summary, line) =
        fill(json!({"circle": {"radius": 3}, "height": 1}), &[can("can", 1.0, 7)], 5000);
    assert_eq!((&summary["fits"], &summary["stop_reason"]), (&json!("yes"), &json!("all_placed")));
    assert!(summary["evaluations"].as_u64() < Some(100), "{summary}");
    assert_eq!(line, "fits         yes: all 7 bodies are in");
}

#[test]
fn it_says_no_with_the_proof_and_places_the_rest() {
    let mast = with(can("mast", 0.1, 1), "length", json!(2));
    let (summary, line) = fill(tray(6.0, 6.0), &[can("can", 1.0, 4), mast], 5000);
    assert_eq!(
        (&summary["fits"], &summary["left_out"], &summary["stop_reason"]),
        (&json!("no"), &json!(["mast"]), &json!("full"))
    );
    assert!(
        line.contains("no: \"mast\" needs a height of 2, and the container has 1.5; 4 of 5"),
        "{line}"
    );
    let (summary, _) = fill(tray(1.0, 1.0), &[can("vat", 1.0, 2)], 5000);
    assert_eq!((&summary["placed"], &summary["left_out"]), (&json!(0), &json!(["vat#1", "vat#2"])));
}

#[test]
fn it_says_not_found_with_what_is_left_out() {
    let sandbox = Sandbox::new();
    sandbox.write("drums.csv", "name,diameter (mm),height (mm),qty\ndrum,585,880,81\n");
    let command = "solve drums.csv --base 5898x2352x2393mm --evaluations 24 --out run";
    let text = sandbox.run(command).exits(0).stdout;
    assert!(
        text.starts_with("fits         not found in this time: 80 of 81 bodies are in"),
        "{text}"
    );
    assert!(
        text.contains("left out     1 × \"drum\"") && text.contains("5898 × 2352 × 2393 mm"),
        "{text}"
    );
    let summary = sandbox.run(&format!("{command} --json")).exits(0).json();
    assert_eq!(
        (&summary["fits"], &summary["left_out"]),
        (&json!("not_found"), &json!(["drum#81"]))
    );
    sandbox.placement("run");
}

#[test]
fn max_takes_as_many_as_fit_once_the_counted_bodies_are_in() {
    let (summary, _) =
        fill(json!({"circle": {"radius": 3}, "height": 1}), &[can("can", 1.0, "max")], 5000);
    assert_eq!((&summary["placed"], &summary["stop_reason"]), (&json!(7), &json!("full")));
    let gold = with(can("gold", 1.0, "max"), "value", json!(100));
    let (summary, line) =
        fill(tray(8.0, 2.0), &[gold, with(can("sand", 1.0, 3), "value", json!(1))], 20);
    assert_eq!((&summary["fits"], &summary["value"]), (&json!("yes"), &json!(103.0)));
    assert!(line.ends_with("all 3 bodies are in, with 1 × \"gold\" besides"), "{line}");
}

#[test]
fn it_gives_up_a_body_for_one_that_is_worth_more() {
    // The small can is the better for its size and goes in first, but it keeps the large one out.
    let objects = [
        with(can("small", 0.5, 1), "value", json!(4)),
        with(can("large", 1.0, 1), "value", json!(10)),
    ];
    let (summary, _) = fill(tray(2.0, 2.0), &objects, 200);
    assert_eq!((&summary["value"], &summary["left_out"]), (&json!(10.0), &json!(["small"])));
}

#[test]
fn it_finds_more_than_the_voxel_grid_does() {
    // Fourteen balls fit this cube only as a face-centred crystal.
    let side = 2.0 + 2.0 * 2f64.sqrt() + 1e-3;
    let cube = with(tray(side, side), "height", json!(side));
    let (summary, _) = fill(cube, &[json!({"shape": "sphere", "radius": 1, "count": 14})], 400);
    assert_eq!(summary["fits"], "yes");
}

#[test]
fn check_holds_a_fill_to_its_list_its_ceiling_and_its_fixed_places() {
    let sandbox = Sandbox::new();
    let objects = [can("can", 1.0, 2), with(can("old", 1.0, 1), "at", json!([5, 5, 0.5]))];
    sandbox
        .write("fill.json", json!({"container": tray(9.0, 9.0), "objects": objects}).to_string());
    let check = |height: f64, x: f64, left_out: Value| {
        let placements = json!([{"id": "can#2", "x": 1, "y": 1, "z": 0.5}, {"id": "old", "x": x, "y": 5, "z": 0.5}]);
        sandbox.write(
            "own.json",
            json!({"height": height, "placements": placements, "left_out": left_out}).to_string(),
        );
        sandbox.run("check fill.json own.json")
    };
    assert!(check(1.0, 5.0, json!(["can#1"])).exits(0).stdout.contains("2 in and 1 left out"));
    assert!(
        check(1.0, 5.5, json!(["can#1"]))
            .exits(1)
            .stdout
            .contains("\"old\" is 5.000e-1 away from its fixed place")
    );
    check(1.0, 5.0, json!([])).exits(2).says("can#1");
    check(1.0, 5.0, json!(["can#1", "can#2"])).exits(2).says("twice");
    check(1.6, 5.0, json!(["can#1"])).exits(2).says("above the container's ceiling");
}
