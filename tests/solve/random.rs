//! `--method random` and `--method dense-random`.

use crate::support::Sandbox;
use crate::{balls, in_rectangle, number, with};
use phipack_common::samples::{GOALS, Samples};
use serde_json::{Value, json};

fn heights(sandbox: &Sandbox, folder: &str) -> Vec<f64> {
    let (height, placements) = sandbox.placement(folder);
    placements.as_array().unwrap().iter().map(|at| number(&at["z"]) / height).collect()
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

fn cube(side: f64, objects: Value) -> Value {
    let mut instance = in_rectangle(side, side, objects);
    instance["container"]["height"] = json!(side);
    instance
}

#[test]
fn equal_spheres_jam_with_no_crystal_and_differ_with_the_seed() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "equal.json",
        with(cube(10.0, balls(0.5, 1000)), "minimise", json!("size")).to_string(),
    );
    let beds = [1, 2].map(|seed| {
        let flags =
            format!("--periodic xyz --method random --evaluations 2 --seed {seed} --out {seed}");
        let summary = sandbox.solve(&format!("equal.json {flags}"));
        assert!((0.637..0.652).contains(&number(&summary["density"])), "{summary}");
        assert!(number(&summary["texture"]["crystal"]) < 0.02, "{summary}");
        assert!((5.7..6.6).contains(&number(&summary["texture"]["coordination"])), "{summary}");
        heights(&sandbox, &seed.to_string())
    });
    let apart: Vec<f64> = beds[0].iter().zip(&beds[1]).map(|(a, b)| (a - b).abs()).collect();
    assert!(mean(&apart) > 0.3);
}

#[test]
fn large_bodies_do_not_settle_below_small_ones() {
    let sandbox = Sandbox::new();
    let objects = json!([
        {"shape": "sphere", "radius": 1, "count": 150},
        {"shape": "spherocylinder", "radius": 0.5, "length": 0.6, "count": 700},
    ]);
    sandbox.write("mix.json", in_rectangle(12.0, 12.0, objects).to_string());
    let summary = sandbox.solve("mix.json --method random --evaluations 2 --out run");
    assert!(number(&summary["density"]) > 0.6, "{summary}");
    assert!((mean(&heights(&sandbox, "run")[..150]) - 0.5).abs() < 0.07);
}

#[test]
fn a_loose_fill_stops_at_once_and_is_spread_through_its_container() {
    let sandbox = Sandbox::new();
    sandbox.write("loose.json", cube(12.0, balls(0.5, 1000)).to_string());
    let summary = sandbox.solve("loose.json --method random --evaluations 50 --out run");
    assert_eq!(
        (&summary["stop_reason"], &summary["evaluations"]),
        (&json!("all_placed"), &json!(1))
    );
    assert!((mean(&heights(&sandbox, "run")) - 0.5).abs() < 0.04);
}

#[test]
fn a_fill_that_is_too_full_keeps_the_mix_and_nearly_jams() {
    let sandbox = Sandbox::new();
    let objects = json!([
        {"id": "large", "shape": "sphere", "radius": 0.7, "count": 300},
        {"id": "small", "shape": "sphere", "radius": 0.5, "count": 300},
    ]);
    sandbox.write("full.json", cube(9.0, objects).to_string());
    for periodic in ["xy", "xyz"] {
        let flags =
            format!("--periodic {periodic} --method random --evaluations 12 --out {periodic}");
        let summary = sandbox.solve(&format!("full.json {flags}"));
        sandbox.placement(periodic);
        assert!(number(&summary["density"]) > 0.6, "{summary}");
        let left_out = summary["left_out"].as_array().unwrap();
        let large =
            left_out.iter().filter(|name| name.as_str().unwrap().starts_with("large")).count();
        assert!((0.4..0.6).contains(&(large as f64 / left_out.len() as f64)), "{summary}");
    }
}

#[test]
fn a_layer_that_is_too_full_has_a_placement_after_one_task() {
    let sandbox = Sandbox::new();
    let cans = json!([{"shape": "cylinder", "radius": 0.5, "length": 1, "count": 100}]);
    let tray = json!({"container": {"circle": {"radius": 5}, "height": 1.5}, "objects": cans});
    sandbox.write("tray.json", tray.to_string());
    let summary = sandbox.solve("tray.json --method random --evaluations 1 --out run");
    sandbox.placement("run");
    assert!(number(&summary["placed"]) > 55.0, "{summary}");
}

#[test]
fn every_goal_ends_feasible_among_obstacles() {
    for (goal, seed) in GOALS.into_iter().cycle().zip(1..=15) {
        let sandbox = Sandbox::new();
        sandbox
            .write("room.json", phipack_formats::instance_json(&Samples::new(seed).room(goal, 40)));
        let method = if seed > 10 { "dense-random" } else { "random" };
        let run = sandbox
            .run(&format!("solve room.json --method {method} --evaluations 3 --out run"))
            .exits(0);
        assert!(!run.stderr.contains("set aside"), "seed {seed}: {}", run.stderr);
        sandbox.placement("run");
    }
}

#[test]
fn a_descent_that_is_shared_in_tiles_is_the_same_on_any_threads_and_when_resumed() {
    let (sandbox, mut samples) = (Sandbox::new(), Samples::new(4));
    let rows = (0..620)
        .map(|_| json!({"shape": "sphere", "radius": samples.between(0.3, 0.8), "count": 10}));
    sandbox.write("bed.json", in_rectangle(20.0, 20.0, rows.collect()).to_string());
    let solve = |flags: &str| {
        let run = sandbox
            .run(&format!("solve bed.json --periodic xyz --method dense-random --json {flags}"))
            .exits(0);
        assert!(!run.stderr.contains("set aside"), "{}", run.stderr);
        number(&run.json()["density"])
    };
    let first = solve("--evaluations 1 --out parts --threads 1");
    solve("--evaluations 40 --out parts --threads 1");
    let (parts, whole) = (
        solve("--evaluations 450 --out parts"),
        solve("--evaluations 450 --out whole --threads 2"),
    );
    assert!(whole > first + 0.001, "{first} {whole}");
    assert_eq!((parts, sandbox.placement("parts")), (whole, sandbox.placement("whole")));
}

#[test]
fn bodies_that_stand_are_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("balls.json", cube(9.0, balls(1.0, 3)).to_string());
    sandbox.run("solve balls.json --stands floor --method random").exits(2).says("no gravity");
}

fn jammed(objects: Value, flags: &str) -> Value {
    let sandbox = Sandbox::new();
    sandbox.write("bed.json", with(cube(10.0, objects), "minimise", json!("size")).to_string());
    sandbox.solve(&format!("bed.json --periodic xyz --out run {flags}"))
}

#[test]
fn a_small_bed_is_made_to_its_end_and_has_no_crystal_whatever_the_seed() {
    for seed in 1..=24 {
        let summary =
            jammed(balls(0.5, 200), &format!("--method random --evaluations 50 --seed {seed}"));
        assert_eq!(summary["stop_reason"], "converged");
        assert!(number(&summary["texture"]["crystal"]) < 0.03, "{summary}");
        assert!((0.625..0.655).contains(&number(&summary["density"])), "{summary}");
    }
}

#[test]
fn only_the_dense_method_deals_the_sizes_out() {
    let mut samples = Samples::new(1);
    let sizes: Value =
        (0..600).map(|_| json!({"shape": "sphere", "radius": samples.between(0.3, 0.8)})).collect();
    let density = |method: &str| {
        number(&jammed(sizes.clone(), &format!("--method {method} --evaluations 2"))["density"])
    };
    let (ordinary, dealt) = (density("random"), density("dense-random"));
    assert!((0.65..0.675).contains(&ordinary) && dealt > ordinary + 0.015, "{ordinary} {dealt}");
}

#[test]
fn two_sizes_of_five_to_one_jam() {
    let sphere =
        |radius: f64, count: u32| json!({"shape": "sphere", "radius": radius, "count": count});
    let summary =
        jammed(json!([sphere(1.0, 48), sphere(0.2, 2000)]), "--method random --evaluations 4");
    assert!((0.765..0.80).contains(&number(&summary["density"])), "{summary}");
    assert!(number(&summary["texture"]["coordination"]) > 5.5, "{summary}");
}

/// Carnahan and Starling give g at contact, and so the number of pairs within a thin shell.
#[test]
fn a_bed_with_room_to_spare_is_a_hard_sphere_fluid() {
    let (sandbox, count, share) = (Sandbox::new(), 1500u32, 0.3);
    let side = (f64::from(count) * std::f64::consts::PI / 6.0 / share).cbrt();
    sandbox.write("fluid.json", cube(side, balls(0.5, count.into())).to_string());
    sandbox.solve("fluid.json --periodic xyz --method random --out run");
    let rows = sandbox.placement("run").1;
    let at: Vec<[f64; 3]> = rows
        .as_array()
        .unwrap()
        .iter()
        .map(|row| ["x", "y", "z"].map(|axis| number(&row[axis])))
        .collect();
    let square = |a: &[f64; 3], b: &[f64; 3]| {
        (0..3)
            .map(|k| (a[k] - b[k]).abs())
            .map(|it| it.min(side - it))
            .map(|it| it * it)
            .sum::<f64>()
    };
    let near = (0..at.len())
        .flat_map(|a| (0..a).map(move |b| (a, b)))
        .filter(|&(a, b)| square(&at[a], &at[b]) < 1.04 * 1.04);
    let ideal = f64::from(count) * 4.0 * share * (1.04 * 1.04 * 1.04 - 1.0);
    let contact = (1.0 - share / 2.0) / ((1.0 - share) * (1.0 - share) * (1.0 - share));
    let ratio = near.count() as f64 / ideal / contact;
    assert!((0.85..1.07).contains(&ratio), "{ratio}");
}

#[test]
fn a_run_of_the_former_random_method_goes_on_with_it() {
    let sandbox = Sandbox::new();
    for name in ["checkpoint", "instance.json", "solution.json"] {
        sandbox.copy(&format!("tests/solve/samples/v2-random/{name}"), &format!("run/{name}"));
    }
    let then = sandbox.placement("run").0;
    let summary = sandbox.solve("run/instance.json --method random --evaluations 24 --out run");
    assert_eq!((&summary["method"], &summary["evaluations"]), (&json!("dense-random"), &json!(24)));
    assert!(sandbox.placement("run").0 < then);
}
