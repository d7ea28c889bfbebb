//! `--method poured`.

use crate::support::Sandbox;
use crate::{balls, in_rectangle, number, with};
use serde_json::{Value, json};

type Point = [f64; 3];

fn poured(instance: &Value) -> (Value, Vec<Point>) {
    let sandbox = Sandbox::new();
    sandbox.write("bed.json", instance.to_string());
    let summary = sandbox.solve("bed.json --method poured --out run");
    let rows = sandbox.placement("run").1;
    (
        summary,
        rows.as_array()
            .unwrap()
            .iter()
            .map(|row| ["x", "y", "z"].map(|k| number(&row[k])))
            .collect(),
    )
}

/// Whether some three of these forces, none of them pulling, add up to the weight.
fn bear(forces: &[Point]) -> bool {
    let across = |a: &Point, b: &Point| a[0] * b[1] - a[1] * b[0];
    let count = forces.len();
    (0..count * count * count)
        .map(|k| [k % count, k / count % count, k / count / count].map(|k| &forces[k]))
        .any(|[a, b, c]| {
            let shares = [across(b, c), across(c, a), across(a, b)];
            shares.iter().all(|&share| share > -1e-4)
                && shares[0] * a[2] + shares[1] * b[2] + shares[2] * c[2] > 1e-9
        })
}

#[test]
fn equal_spheres_lie_loosely_and_each_is_stable_on_its_supports() {
    let mut slab = in_rectangle(24.0, 24.0, balls(1.0, 3000));
    slab["container"]["periodic"] = json!("xy");
    let (summary, at) = poured(&slab);
    assert_eq!(
        (&summary["stop_reason"], &summary["evaluations"]),
        (&json!("converged"), &json!(1))
    );
    let inner = at.iter().filter(|at| (8.0..30.0).contains(&at[2])).count() as f64;
    let density = inner * 4.0 / 3.0 * std::f64::consts::PI / (24.0 * 24.0 * 22.0);
    assert!((0.57..0.60).contains(&density), "{density}");
    for here in at.iter().filter(|at| at[2] > 1.0 + 1e-8) {
        let way = |there: &Point| {
            let by = [0, 1, 2].map(|k| here[k] - there[k]);
            [by[0] - 24.0 * (by[0] / 24.0).round(), by[1] - 24.0 * (by[1] / 24.0).round(), by[2]]
        };
        let touches = |by: &Point| (by.iter().map(|it| it * it).sum::<f64>() - 4.0).abs() < 1e-7;
        assert!(bear(&at.iter().map(way).filter(touches).collect::<Vec<_>>()), "{here:?}");
    }
}

#[test]
fn grains_of_two_sizes_fill_a_tube_around_an_obstacle_up_to_its_lid() {
    let grains = json!([{"shape": "sphere", "radius": 1, "count": 60}, {"shape": "sphere", "radius": 0.6, "count": "max"}]);
    let shelf = json!({"base": [[-9, -1], [9, -1], [9, 1], [-9, 1]], "bottom": 4, "top": 5});
    let tube = json!({"container": {"circle": {"radius": 6}, "height": 14, "obstacles": [shelf]}, "objects": grains});
    let (summary, _) = poured(&tube);
    assert_eq!(summary["fits"], "yes");
    assert!((0.42..0.6).contains(&number(&summary["density"])), "{summary}");
}

#[test]
fn what_cannot_be_poured_is_refused() {
    let (sandbox, rods) =
        (Sandbox::new(), json!([{"shape": "cylinder", "radius": 1, "length": 3}]));
    sandbox.write("rods.json", in_rectangle(9.0, 9.0, rods).to_string());
    sandbox.run("solve rods.json --method poured").exits(2).says("not spheres");
    sandbox.write(
        "cube.json",
        with(in_rectangle(9.0, 9.0, balls(1.0, 9)), "minimise", json!("size")).to_string(),
    );
    sandbox.run("solve cube.json --height 9 --method poured").exits(2).says("floor of given size");
}
