//! Round and angled containers, obstacles and fixed bodies, and the sizes that can be minimised.

use crate::support::Sandbox;
use crate::{balls, number, with};
use phipack_common::samples::{GOALS, Samples};
use serde_json::{Value, json};

fn cans(radius: f64, count: u64) -> Value {
    json!([{"id": "can", "shape": "cylinder", "radius": radius, "length": 1, "count": count}])
}

fn minimising(size: &str, container: Value, objects: Value) -> Value {
    json!({"container": container, "minimise": size, "objects": objects})
}

#[track_caller]
fn reaches(instance: Value, measure: &str, optimum: f64) {
    let sandbox = Sandbox::new();
    sandbox.write("case.json", instance.to_string());
    let summary = sandbox.solve(&format!(
        "case.json --out run --evaluations 300 --target {}",
        optimum * (1.0 + 1e-6)
    ));
    sandbox.placement("run");
    assert!(
        (number(&summary[measure]) / optimum - 1.0).abs() <= 1e-6,
        "{summary}, optimum {optimum}"
    );
    assert_eq!(number(&sandbox.json("run/solution.json")[measure]), number(&summary[measure]));
}

#[test]
fn discs_in_the_smallest_circle() {
    let circle = || json!({"circle": {"radius": 0.5}, "height": 1});
    reaches(minimising("base", circle(), cans(1.0, 7)), "scale", 6.0);
    reaches(
        minimising("base", circle(), cans(1.0, 19)),
        "scale",
        2.0 * (1.0 + 2f64.sqrt() + 6f64.sqrt()),
    );
}

#[test]
fn balls_in_the_smallest_cube() {
    let cube = json!({"base": [[0, 0], [1, 0], [1, 1], [0, 1]], "height": 1});
    reaches(minimising("size", cube, balls(1.0, 14)), "scale", 2.0 + 2.0 * 2f64.sqrt());
}

#[test]
fn a_zigzag_in_the_shortest_slot_even_in_map_coordinates() {
    for [x, y] in [[0.0, 0.0], [430_000.0, 5_880_000.0]] {
        let slot =
            json!({"base": [[x, y], [x + 1.0, y], [x + 1.0, y + 3.0], [x, y + 3.0]], "height": 2});
        reaches(
            minimising("length", slot.clone(), balls(1.0, 6)),
            "length",
            2.0 + 5.0 * 3f64.sqrt(),
        );
        reaches(
            minimising("length", with(slot, "height", json!(2.5)), cans(1.0, 8)),
            "length",
            2.0 + 3.0 * 3f64.sqrt(),
        );
    }
}

#[test]
fn balls_in_a_round_tube() {
    reaches(
        json!({"container": {"circle": {"radius": 1, "centre": [5, -3]}}, "objects": balls(1.0, 4)}),
        "height",
        8.0,
    );
    reaches(
        json!({"container": {"circle": {"radius": 1.6}}, "objects": balls(1.0, 5)}),
        "height",
        2.0 + 4.0 * 1.6,
    );
}

#[test]
fn three_columns_of_cans_in_an_ell() {
    let base = json!([[0, 0], [4, 0], [4, 2], [2, 2], [2, 4], [0, 4]]);
    reaches(json!({"container": {"base": base}, "objects": cans(1.0, 9)}), "height", 3.0);
}

#[test]
fn a_ball_rests_on_the_edge_of_a_plinth() {
    let plinth = json!({"base": [[1.6, -1], [9, -1], [9, 9], [1.6, 9]], "top": 3});
    let container = json!({"base": [[0, 0], [2.5, 0], [2.5, 2], [0, 2]], "obstacles": [plinth]});
    // Against the wall its centre is 0.6 short of the edge, and so 0.8 above it.
    reaches(json!({"container": container, "objects": balls(1.0, 1)}), "height", 3.0 + 0.8 + 1.0);
}

#[test]
fn a_fixed_body_stays_and_the_others_keep_their_group_from_it() {
    let objects = json!([
        {"id": "old", "shape": "cylinder", "radius": 1, "length": 1, "at": [2, 1, 0.5], "group": "acid"},
        {"id": "new", "shape": "cylinder", "radius": 1, "length": 1, "count": 2, "group": "base"},
    ]);
    let slot = minimising(
        "length",
        json!({"base": [[0, 0], [1, 0], [1, 2], [0, 2]], "height": 1}),
        objects,
    );
    reaches(
        with(slot, "pair_distances", json!([{"a": "acid", "b": "base", "distance": 1.5}])),
        "length",
        8.5,
    );
}

#[test]
fn an_instance_of_fixed_bodies_alone_needs_no_search() {
    let objects = json!([{"shape": "sphere", "radius": 1, "at": [3, 4, 2]}]);
    reaches(json!({"container": {"circle": {"radius": 9}}, "objects": objects}), "height", 3.0);
    reaches(
        minimising("base", json!({"circle": {"radius": 2}, "height": 3}), objects),
        "scale",
        3.0,
    );
}

#[test]
fn any_room_gives_a_feasible_placement_that_resumes_and_does_not_depend_on_the_threads() {
    for (goal, seed) in GOALS.into_iter().cycle().zip(0..10) {
        let sandbox = Sandbox::new();
        sandbox
            .write("room.json", phipack_formats::instance_json(&Samples::new(seed).room(goal, 30)));
        sandbox.solve("room.json --evaluations 12 --threads 2 --out whole");
        sandbox.solve("room.json --evaluations 5 --threads 1 --out parts");
        let finished =
            sandbox.run("solve room.json --evaluations 12 --threads 1 --out parts").exits(0);
        assert!(!finished.stderr.contains("set aside"), "{goal:?}: {finished:?}");
        assert_eq!(sandbox.placement("parts"), sandbox.placement("whole"), "{goal:?}");
        sandbox.run("check room.json whole/placements.csv").exits(0);
    }
}

#[test]
fn a_missed_target_is_said_in_words_and_may_have_a_unit() {
    let sandbox = Sandbox::new();
    sandbox.write("drums.csv", "name,diameter (mm),height (mm),qty\ndrum,585,880,3\n");
    let solve = |flags: &str| {
        sandbox.run(&format!("solve drums.csv --base 600x600mm --evaluations 4 {flags}")).exits(0)
    };
    let text = solve("--target 2.4m").stdout;
    assert!(
        text.contains("2400.0000 mm was not reached: the height is 240.00000 mm more"),
        "{text}"
    );
    assert!(
        text.contains("height       2640.0000 mm") && text.contains("bodies       3"),
        "{text}"
    );
    assert_eq!(solve("--target 2.4m --json").json()["target_reached"], false);
    assert_eq!(solve("--target 270cm --json").json()["target_reached"], true);
}

#[test]
fn a_run_that_began_with_a_polygon_for_its_circle_resumes_under_its_old_command() {
    let sandbox = Sandbox::new();
    sandbox.write("balls.csv", "radius,count\n1,9\n");
    sandbox.solve("balls.csv --base polygon:64:3 --evaluations 2 --out old");
    sandbox
        .run("solve balls.csv --base circle:3 --evaluations 4 --out old")
        .exits(0)
        .says("resuming")
        .says("began with a polygon");
    assert_eq!(
        sandbox.json("old/instance.json")["container"]["base"].as_array().unwrap().len(),
        64
    );
    sandbox.solve("balls.csv --base circle:3 --evaluations 2 --out new");
    assert_eq!(sandbox.json("new/instance.json")["container"]["circle"]["radius"], 3);
}
