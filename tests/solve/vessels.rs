//! The spherical vessel.

use crate::support::Sandbox;
use crate::{balls, number, with};
use serde_json::{Value, json};

fn vessel(radius: f64, objects: Value) -> Value {
    json!({"container": {"sphere": {"radius": radius}}, "objects": objects})
}

#[test]
fn the_smallest_vessels_of_four_and_of_thirteen_spheres_are_found() {
    for (count, scale) in [(4, 1.0 + 1.5f64.sqrt()), (13, 3.0)] {
        let sandbox = Sandbox::new();
        sandbox.write(
            "in.json",
            with(vessel(1.0, balls(1.0, count)), "minimise", json!("size")).to_string(),
        );
        sandbox.solve("in.json --evaluations 30 --out run");
        assert!((sandbox.placement("run").0 / 2.0 - scale).abs() < 1e-6, "{count}");
    }
}

#[test]
fn every_method_fills_one() {
    for (method, least) in
        [("hybrid", 0.5), ("random", 0.48), ("dense-random", 0.48), ("poured", 0.4)]
    {
        let sandbox = Sandbox::new();
        sandbox.write(
            "in.json",
            vessel(6.0, json!([{"shape": "sphere", "radius": 1, "count": "max"}])).to_string(),
        );
        let summary =
            sandbox.solve(&format!("in.json --method {method} --evaluations 40 --out run"));
        assert!((least..0.6).contains(&number(&summary["density"])), "{method}: {summary}");
        for row in sandbox.placement("run").1.as_array().unwrap() {
            let [x, y, z] = ["x", "y", "z"].map(|axis| number(&row[axis]));
            assert!(x.hypot(y).hypot(z - 6.0) <= 5.0 + 1e-9);
        }
    }
}

#[test]
fn it_holds_only_spheres() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "in.json",
        vessel(6.0, json!([{"shape": "cylinder", "radius": 1, "length": 1}])).to_string(),
    );
    sandbox.run("solve in.json").exits(2).says("shape: a spherical vessel holds only spheres");
}
