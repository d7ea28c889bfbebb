//! Runs that end before any task has.

use crate::support::Sandbox;
use crate::{balls, in_rectangle, with};
use serde_json::{Value, json};

/// How many bodies a run with no time places.
fn placed_at_once(instance: Value) -> u64 {
    let sandbox = Sandbox::new();
    sandbox.write("case.json", instance.to_string());
    let summary = sandbox.solve("case.json --time 0.001s --threads 1 --out run");
    sandbox.placement("run");
    summary["placed"].as_u64().unwrap()
}

fn cans(kinds: u32) -> Value {
    let can =
        |rank| json!({"shape": "cylinder", "radius": 1.0 + f64::from(rank) / 1e4, "length": 4});
    (0..kinds).map(can).collect()
}

#[test]
fn every_goal_has_all_its_bodies_in() {
    for stands in ["anywhere", "stacked"] {
        let open = with(in_rectangle(30.0, 30.0, cans(600)), "stands", json!(stands));
        assert_eq!(placed_at_once(open.clone()), 600);
        for size in ["length", "base", "size"] {
            let mut closed = with(open.clone(), "minimise", json!(size));
            closed["container"]["height"] = json!(9);
            assert_eq!(placed_at_once(closed), 600, "{stands}, {size}");
        }
    }
}

#[test]
fn a_fill_has_at_least_its_rows() {
    for (stands, layers) in [("anywhere", 2), ("stacked", 2), ("floor", 1)] {
        let mut fill = with(in_rectangle(30.0, 30.0, cans(600)), "stands", json!(stands));
        fill["container"]["height"] = json!(9);
        assert!(placed_at_once(fill) >= 14 * 14 * layers, "{stands}");
    }
    let mut periodic = in_rectangle(20.0, 20.0, balls(1.0, 1500));
    periodic["container"] = with(periodic["container"].take(), "height", json!(20));
    periodic["container"]["periodic"] = json!("xyz");
    assert_eq!(placed_at_once(periodic), 1000);
}
