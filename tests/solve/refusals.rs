//! Bad input exits 2, names what is wrong, and leaves nothing behind.

use crate::{balls, in_rectangle, sandbox, with};
use serde_json::{Value, json};

#[test]
fn bad_instances() {
    let room = |object| in_rectangle(6.0, 6.0, json!([object]));
    let over = |base| json!({"container": {"base": base}, "objects": balls(1.0, 1)});
    let twin = json!({"id": "twin", "shape": "sphere", "radius": 1});
    let pairs = json!([{"a": "ball", "b": "ghost", "distance": 1}]);
    let cases = [
        (room(json!({"id": "silo", "shape": "sphere", "radius": 2.9, "clearance": 0.2})), "silo"),
        (room(json!({"id": "pea", "shape": "sphere", "radius": -1})), "radius"),
        (room(json!({"shape": "sphere", "radius": 1, "clerance": 1})), "clerance"),
        (room(json!({"shape": "spherocylinder", "radius": 1, "cap_top": 1.2})), "cap_top"),
        (
            over(json!([[0, 0], [8, 8], [8, 0], [0, 8]])),
            "container.base: the outline crosses itself",
        ),
        (in_rectangle(6.0, 6.0, json!([twin, twin])), "twin"),
        (in_rectangle(6.0, 6.0, balls(1.0, 1 << 50)), "limit"),
        (with(in_rectangle(6.0, 6.0, balls(1.0, 2)), "pair_distances", pairs), "ghost"),
    ];
    for (instance, word) in cases {
        let sandbox = sandbox();
        sandbox.write("bad.json", instance.to_string());
        sandbox.run("solve bad.json --out run").exits(2).says("bad.json").says(word);
        assert!(!sandbox.path("run").exists());
    }
}

#[test]
fn bad_containers_and_goals() {
    let base = json!([[0, 0], [9, 0], [9, 9], [0, 9]]);
    let room = |fields: Value, objects: Value| {
        let mut container = fields;
        container["base"] = base.clone();
        json!({"container": container, "objects": objects})
    };
    let can = |id: &str, field: &str, value: Value| {
        with(json!({"id": id, "shape": "cylinder", "radius": 1, "length": 2}), field, value)
    };
    let one = |field: &str, value: Value| json!([can("vat", field, value)]);
    let blocked =
        |obstacle: Value| room(json!({"obstacles": [obstacle]}), one("at", json!([4, 4, 1])));
    let goal = |size: &str, instance: Value| with(instance, "minimise", json!(size));
    let (ball, column) = (|| balls(1.0, 1), json!({"centre": [4, 5], "radius": 0.5}));
    let acids = json!([{"a": "acids", "b": "vat", "distance": 1}]);
    let cases = [
        (room(json!({"circle": {"radius": 4}}), ball()), "container.circle: stands in place of"),
        (json!({"container": {"height": 3}, "objects": ball()}), "container.base: is missing"),
        (json!({"container": {"circle": {"radius": 0.9}}, "objects": ball()}), "too wide"),
        (room(json!({"height": 0}), ball()), "container.height"),
        (goal("length", room(json!({}), ball())), "minimise: needs the container's height"),
        (
            goal(
                "length",
                json!({"container": {"circle": {"radius": 4}, "height": 3}, "objects": ball()}),
            ),
            "a circle has no length",
        ),
        (
            goal("base", room(json!({"height": 1.5}), one("count", json!(2)))),
            "(\"vat\"), length: the object needs a height of 2.0",
        ),
        (
            goal("size", room(json!({"height": 3}), one("count", json!("max")))),
            "(\"vat\"), count: \"max\" needs a container to fill",
        ),
        (room(json!({"height": 3}), one("count", json!("many"))), "or \"max\""),
        (
            room(
                json!({"height": 3}),
                json!([{"shape": "sphere", "radius": 0.01, "count": "max"}]),
            ),
            "limit",
        ),
        (room(json!({"height": 3}), one("value", json!(-1))), "value"),
        (
            room(json!({}), json!([with(can("vat", "at", json!([4, 4, 1])), "count", json!(2))])),
            "count: must be 1",
        ),
        (
            room(json!({}), one("at", json!([0.5, 4, 1]))),
            "(\"vat\"), at: the fixed body is too near side 4, by 0.5",
        ),
        (room(json!({"height": 3}), one("at", json!([4, 4, 2.5]))), "too near the ceiling"),
        (
            room(
                json!({}),
                json!([can("old", "at", json!([4, 4, 1])), can("new", "at", json!([5, 4, 1]))]),
            ),
            "(\"new\"), at: the fixed body is too near the fixed body \"old\", by 1",
        ),
        (
            goal("base", room(json!({"height": 3}), one("at", json!([-4, 4, 1])))),
            "scaled about the origin",
        ),
        (blocked(json!({"id": "pillar", "circle": column})), "too near the obstacle \"pillar\""),
        (
            blocked(json!({"id": "duct", "circle": column, "bottom": 3, "top": 2})),
            "obstacle 1 (\"duct\"), top",
        ),
        (
            blocked(json!({"base": [[0, 0], [2, 2], [2, 0], [0, 2]]})),
            "obstacle 1 (\"1\"), base: the outline crosses itself",
        ),
        (
            room(json!({"obstacles": vec![json!({"circle": column}); 1001]}), ball()),
            "limit of 1000",
        ),
        (
            room(json!({"obstacles": [{"circle": {"centre": [4.5, 4.5], "radius": 4.4}}]}), ball()),
            "too wide",
        ),
        (
            with(room(json!({}), one("group", json!("acid"))), "pair_distances", acids),
            "\"acids\", and none is in a group",
        ),
    ];
    for (instance, words) in cases {
        let sandbox = sandbox();
        sandbox.write("bad.json", instance.to_string());
        sandbox.run("solve bad.json --out run").exits(2).says("bad.json").says(words);
        assert!(!sandbox.path("run").exists());
    }
}

#[test]
fn bad_flags() {
    let cases = [
        ("--time soon", "--time"),
        ("--time -5", "--time"),
        ("--evaluations 0", "--evaluations"),
        ("--target nan", "--target"),
        ("--threads 0", "--threads"),
        ("--threads 1000000", "--threads"),
        ("--searches 0", "--searches"),
        ("--method best", "--method"),
        ("--lambda 20", "--lambda belongs to --method paper"),
        ("--method paper --mu 1", "--mu"),
        ("--method paper --eta -1", "--eta"),
        ("--method paper --grid-step 1e-9", "--grid-step"),
        ("--height 9 --method paper", "--method must be hybrid or random to fill a container"),
        ("--height 9 --minimise length --method paper", "to minimise the length"),
        ("--height 9 --target 5", "--target has no meaning"),
        ("--target 5m", "--target has a unit, but the instance names none"),
        ("--height 9 --minimise base --target 5m", "is a scale"),
        ("--minimise base", "--minimise needs the container's height"),
        ("--start missing.json", "missing.json"),
    ];
    let sandbox = sandbox();
    for (flags, words) in cases {
        sandbox.run(&format!("solve mix.json --out run {flags}")).exits(2).says(words);
        assert!(!sandbox.path("run").exists(), "{flags}");
    }
}
