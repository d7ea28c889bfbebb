//! Rooms: walled cells, groups that are far apart, plinths, shares of diameters, and links.

use crate::support::Sandbox;
use crate::{number, with};
use serde_json::{Value, json};

fn room([length, width]: [f64; 2], obstacles: Value, objects: Value) -> Value {
    let base = json!([[0, 0], [length, 0], [length, width], [0, width]]);
    json!({"container": {"base": base, "height": 4, "obstacles": obstacles}, "stands": "floor", "objects": objects})
}

fn slab([left, right]: [f64; 2], [front, back]: [f64; 2], top: f64) -> Value {
    json!({"base": [[left, front], [right, front], [right, back], [left, back]], "top": top})
}

fn tanks(id: &str, diameter: f64, count: u32) -> Value {
    json!({"id": id, "shape": "cylinder", "radius": diameter / 2.0, "length": 3, "count": count})
}

fn solved(instance: &Value, flags: &str) -> Value {
    let sandbox = Sandbox::new();
    sandbox.write("in.json", instance.to_string());
    sandbox.solve(&format!("in.json --out run {flags}"));
    sandbox.run("check in.json run/solution.json").exits(0);
    sandbox.json("run/solution.json")
}

/// Each cell is made for the rows of one kind, and the widest kind would rather take the first.
#[test]
fn each_walled_cell_gets_the_tanks_that_fill_it() {
    let walls = [4.55, 6.8, 10.05].map(|x| slab([x, x + 0.2], [0.0, 6.05], 1.0));
    let objects =
        json!([tanks("a", 1.5, 12), tanks("b", 2.0, 3), tanks("c", 3.0, 2), tanks("d", 1.2, 10)]);
    assert_eq!(
        solved(&room([12.7, 6.05], json!(walls), objects), "--evaluations 200")["fits"],
        "yes"
    );
}

#[test]
fn groups_that_must_be_far_apart_take_the_two_ends() {
    let aisle = slab([0.0, 16.0], [2.0, 3.0], 2.0);
    let objects = json!([tanks("water", 2.0, 12), tanks("acid", 2.0, 6), tanks("bleach", 2.0, 6)]);
    let apart = json!([{"a": "acid", "b": "bleach", "distance": 8}]);
    let hall = with(room([16.0, 7.0], json!([aisle]), objects), "pair_distances", apart);
    assert_eq!(solved(&hall, "--evaluations 1")["fits"], "yes");
}

#[test]
fn thousands_of_bodies_keep_a_far_distance_in_rows() {
    let objects = json!([tanks("acid", 0.5, 600), tanks("bleach", 0.6, 600)]);
    let apart = json!([{"a": "acid", "b": "bleach", "distance": 30}]);
    let yard = with(room([52.0, 18.0], json!([]), objects), "pair_distances", apart);
    assert_eq!(solved(&yard, "--evaluations 1")["fits"], "yes");
}

#[test]
fn a_body_stands_on_a_plinth_and_on_no_other_obstacle() {
    let plinth = slab([0.0, 2.2], [0.0, 2.2], 0.5);
    let store = |plinth: Value| room([2.2, 2.2], json!([plinth]), json!([tanks("tank", 2.0, 1)]));
    let solution = solved(&store(with(plinth.clone(), "plinth", json!(true))), "--evaluations 4");
    assert_eq!(number(&solution["placements"][0]["z"]), 2.0);
    let sandbox = Sandbox::new();
    sandbox.write("in.json", store(plinth).to_string());
    sandbox.write("out.json", solution.to_string());
    sandbox.run("check in.json out.json").exits(1);
}

#[test]
fn a_distance_is_a_share_of_the_two_diameters_and_never_less_than_the_minimum() {
    for (diameter, length) in [(3.0, 7.0), (1.2, 3.0)] {
        let row = room([20.0, diameter], json!([]), json!([tanks("tank", diameter, 2)]));
        let row = with(with(row, "distance_share", json!(1.0 / 6.0)), "min_distance", json!(0.6));
        let found = number(&solved(&row, "--minimise length --evaluations 12")["length"]);
        assert!((found - length).abs() < 1e-5, "{found}");
    }
}

#[test]
fn links_are_shortened_until_their_bodies_stand_side_by_side() {
    let ids = ["d", "a", "f", "c", "e", "b"];
    let links: Vec<Value> = ["ab", "bc", "cd", "de", "ef"]
        .map(|ends| json!({"a": ends[..1], "b": ends[1..], "weight": 2}))
        .into();
    let plant = room([9.0, 9.0], json!([]), json!(ids.map(|id| tanks(id, 2.0, 1))));
    let solution =
        solved(&with(plant.clone(), "links", json!(links)), "--min-distance 0.5 --evaluations 40");
    assert!((number(&solution["link_length"]) - 25.0).abs() < 1e-3, "{solution}");
    assert_eq!(solution["stopped"], "lower_bound");
    let sandbox = Sandbox::new();
    sandbox.write("in.json", with(plant, "links", json!([{"a": "a", "b": "z"}])).to_string());
    sandbox
        .run("solve in.json --out run")
        .exits(2)
        .says("links, entry 1, b: no object has the id \"z\"");
}
