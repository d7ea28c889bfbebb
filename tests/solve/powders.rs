//! Many spheres of many sizes.

use crate::support::Sandbox;
use crate::{in_rectangle, number};
use phipack_common::samples::Samples;
use serde_json::{Value, json};

fn spheres(rows: impl IntoIterator<Item = (f64, u32)>) -> Value {
    rows.into_iter()
        .map(|(radius, count)| json!({"shape": "sphere", "radius": radius, "count": count}))
        .collect()
}

#[test]
fn spread_out_sizes_are_graded_into_a_dense_and_well_mixed_packing() {
    let (sandbox, mut samples) = (Sandbox::new(), Samples::new(3));
    let radii: Vec<f64> = (0..800).map(|_| samples.between(0.6, 1.5)).collect();
    sandbox.write(
        "powder.json",
        in_rectangle(19.0, 19.0, spheres(radii.iter().map(|&radius| (radius, 1)))).to_string(),
    );
    let summary = sandbox.solve("powder.json --evaluations 4 --out run");
    assert!(number(&summary["density"]) > 0.64, "{summary}");
    let (height, placements) = sandbox.placement("run");
    let large =
        radii.iter().zip(placements.as_array().unwrap()).filter(|(radius, _)| **radius > 1.3);
    let heights: Vec<f64> = large.map(|(_, at)| number(&at["z"]) / height).collect();
    assert!((heights.iter().sum::<f64>() / heights.len() as f64 - 0.5).abs() < 0.08);
}

#[test]
fn fines_cost_no_height_while_the_voids_hold_them() {
    let sandbox = Sandbox::new();
    sandbox.write("coarse.json", in_rectangle(17.0, 17.0, spheres([(5.0, 6)])).to_string());
    sandbox
        .write("all.json", in_rectangle(17.0, 17.0, spheres([(5.0, 6), (0.5, 900)])).to_string());
    let alone = number(&sandbox.solve("coarse.json --evaluations 60")["height"]);
    sandbox.solve("all.json --evaluations 20 --out run");
    sandbox.solve("all.json --evaluations 200 --out run");
    assert!(sandbox.placement("run").0 < 1.01 * alone);
}

#[test]
fn fines_that_overflow_the_voids_are_packed_with_the_rest_and_no_honest_task_is_set_aside() {
    let sandbox = Sandbox::new();
    let objects = json!([
        {"shape": "cylinder", "radius": 5, "length": 10, "count": 2},
        {"shape": "sphere", "radius": 0.6, "count": 400},
    ]);
    sandbox.write(
        "tube.json",
        json!({"container": {"circle": {"radius": 5}}, "objects": objects}).to_string(),
    );
    let run = sandbox.run("solve tube.json --evaluations 300 --out run").exits(0);
    assert!(!run.stderr.contains("set aside"), "{}", run.stderr);
    assert!(sandbox.placement("run").0 < 30.0);
}
