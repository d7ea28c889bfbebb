//! Boxes, bodies that lie, and legs.

use crate::support::Sandbox;
use crate::{in_rectangle, number, with};
use serde_json::{Value, json};

fn solved(instance: &Value, flags: &str) -> (Value, Vec<Value>) {
    let sandbox = Sandbox::new();
    sandbox.write("in.json", instance.to_string());
    sandbox.solve(&format!("in.json --out run {flags}"));
    sandbox.run("check run/instance.json run/solution.json").exits(0);
    let solution = sandbox.json("run/solution.json");
    let placements = solution["placements"].as_array().unwrap().clone();
    (solution, placements)
}

fn pallets(size: [u32; 3]) -> Value {
    let pallet = json!({"shape": "box", "size": size, "mass": 600, "max_load": 0, "count": "max"});
    with(in_rectangle(1.0, 1.0, json!([pallet])), "unit", json!("mm"))
}

#[test]
fn the_known_counts_of_pallets_are_found_and_proven() {
    for (size, container, count) in [
        ([1200, 800, 1400], "20ft", 11),
        ([1200, 800, 1400], "40ft", 25),
        ([1200, 1000, 1400], "20ft", 10),
        ([1200, 800, 1400], "trailer", 34),
    ] {
        let flags = format!("--container {container} --balance 10% --evaluations 4");
        let (solution, placements) = solved(&pallets(size), &flags);
        assert_eq!(
            (placements.len(), &solution["stopped"]),
            (count, &json!("full")),
            "{container}"
        );
    }
}

#[test]
fn a_box_that_may_not_turn_does_not() {
    let mut instance = pallets([1200, 800, 1400]);
    instance["objects"][0]["turns"] = json!(false);
    let (_, placements) = solved(&instance, "--container 20ft --evaluations 12");
    assert_eq!(placements.len(), 8);
    assert!(placements.iter().all(|row| row.get("turned").is_none()));
}

#[test]
fn a_vessel_that_fits_only_across_is_turned_and_has_its_true_volume() {
    let vessel =
        json!({"shape": "spherocylinder", "radius": 0.5, "length": 3, "lying": true, "legs": 0.25});
    let (solution, placements) =
        solved(&in_rectangle(1.0, 4.0, json!([vessel])), "--evaluations 4");
    assert_eq!((number(&solution["height"]), &placements[0]["turned"]), (1.25, &json!(true)));
    assert_eq!(number(&placements[0]["z"]), 0.75);
    let volume = std::f64::consts::PI * (0.75 + 1.0 / 6.0);
    assert!((number(&solution["density"]) - volume / 5.0).abs() < 1e-9);
}

#[test]
fn nothing_goes_between_the_legs_of_a_vessel() {
    let silo = json!({"shape": "spherocylinder", "radius": 1, "length": 1, "cap_top": 0, "legs": 2, "value": 9});
    let pump = json!({"shape": "box", "size": [0.5, 0.5, 0.5], "value": 1});
    let room = json!({"container": {"circle": {"radius": 1}, "height": 4}, "stands": "floor", "objects": [silo, pump]});
    let (solution, placements) = solved(&room, "--evaluations 12");
    assert_eq!((&solution["left_out"], number(&placements[0]["z"])), (&json!(["2"]), 3.5));
}

#[test]
fn drums_stand_on_a_box_and_free_boxes_close_up() {
    let base = json!({"shape": "box", "size": [1.2, 1.2, 0.5]});
    let drums = json!({"shape": "cylinder", "radius": 0.3, "length": 0.9, "count": 4});
    let stacked = with(in_rectangle(1.2, 1.2, json!([base, drums])), "stands", json!("stacked"));
    assert!((number(&solved(&stacked, "--evaluations 12").0["height"]) - 1.4).abs() < 1e-9);
    let bricks = json!([{"shape": "box", "size": [3, 2, 1], "count": 4}]);
    let wheel = with(in_rectangle(1.0, 1.0, bricks), "minimise", json!("base"));
    let scale = number(&solved(&wheel, "--height 1 --evaluations 60").0["scale"]);
    assert!((scale - 5.0).abs() < 1e-3, "{scale}");
}

#[test]
fn contradictory_fields_are_named() {
    for (row, words) in [
        (json!({"shape": "box"}), "size: is missing"),
        (json!({"shape": "box", "size": [1, 0, 1]}), "size: must be greater than zero"),
        (json!({"shape": "box", "size": [1, 1, 1], "radius": 1}), "radius: is not for a box"),
        (json!({"shape": "box", "size": [1, 1, 1], "lying": true}), "lying: is not for a box"),
        (json!({"shape": "box", "size": [9, 9, 1]}), "size: the object is too wide"),
        (json!({"shape": "cylinder", "size": [1, 1, 1]}), "size: is for the shape"),
        (json!({"shape": "sphere"}), "radius: is missing"),
        (json!({"shape": "sphere", "radius": 1, "legs": -1}), "legs: -1.0 is negative"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("in.json", in_rectangle(5.0, 5.0, json!([row])).to_string());
        sandbox.run("solve in.json --out run").exits(2).says(words);
    }
}
