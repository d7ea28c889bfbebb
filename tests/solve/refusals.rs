//! Bad input exits 2, names what is wrong, and leaves nothing behind.

use crate::{balls, in_rectangle, sandbox, with};
use serde_json::json;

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
        (over(json!([[0, 0], [8, 0], [8, 8], [4, 2], [0, 8]])), "convex"),
        (over(json!([[0, 0], [8, 8], [8, 0], [0, 8]])), "base"),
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
        ("--start missing.json", "missing.json"),
    ];
    let sandbox = sandbox();
    for (flags, words) in cases {
        sandbox.run(&format!("solve mix.json --out run {flags}")).exits(2).says(words);
        assert!(!sandbox.path("run").exists(), "{flags}");
    }
}
