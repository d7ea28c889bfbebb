//! Ensembles, the spherical vessel, and what a bed's exports refuse.

use crate::support::Sandbox;
use serde_json::{Value, json};

const POUR: &str = "solve grains.json --method poured --threads 2";

fn with_grains() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.run("powder --d50 1mm --sigma 0.1 --count 300 --base 6x6mm --to grains.json").exits(0);
    sandbox
}

fn summary(sandbox: &Sandbox, command: &str) -> Value {
    serde_json::from_str(&sandbox.run(&format!("{command} --json")).exits(0).stdout).unwrap()
}

fn assert_refused(sandbox: &Sandbox, command: &str, words: &str) {
    let said = sandbox.run(command).exits(2).stderr;
    assert!(said.contains(words), "{command}: {said}");
}

#[test]
fn an_ensemble_gives_the_mean_and_the_standard_error_of_its_beds() {
    let sandbox = with_grains();
    let said = summary(&sandbox, &format!("{POUR} --seeds 4 --out run"));
    let density = |bed| sandbox.json(&format!("run/beds/{bed}.json"))["density"].as_f64().unwrap();
    let densities = [1, 2, 3, 4].map(density);
    let mean = densities.iter().sum::<f64>() / 4.0;
    let error = (densities.iter().map(|it| (it - mean) * (it - mean)).sum::<f64>() / 12.0).sqrt();
    let figure = |name: &str| said["ensemble"]["density"][name].as_f64().unwrap();
    assert!(error > 0.0 && (figure("standard_error") - error).abs() < 1e-12, "{said}");
    assert!((figure("mean") - mean).abs() < 1e-12, "{said}");
    assert_eq!(
        (&said["density"], &said["texture"]["hold"]),
        (&json!(density(1)), &json!("resting"))
    );
    let table = sandbox.text("run/beds/figures.csv");
    assert!(table.lines().nth(3).unwrap().starts_with(&format!("3,{},", density(3))), "{table}");

    sandbox.run("check run/instance.json run/beds/3.json").exits(0);
    sandbox.run("export run/beds/3.json --to bed.xyzr").exits(0);
    let x = &sandbox.json("run/beds/3.json")["placements"][0]["x"];
    let first = sandbox.text("bed.xyzr").split(' ').next().unwrap().parse().ok();
    assert_eq!(first, x.as_f64());
}

#[test]
fn an_ensemble_that_is_cut_short_says_so_and_resumes_to_the_same_beds() {
    let sandbox = with_grains();
    let said = sandbox.run(&format!("{POUR} --seeds 4 --evaluations 2 --out run")).exits(0).stdout;
    assert!(said.contains("only 2 of 4 made") && !said.contains("rattle"), "{said}");
    assert_refused(&sandbox, &format!("{POUR} --seeds 5 --out run"), "--seeds 4, not 5");
    let resumed = summary(&sandbox, "solve grains.json --evaluations 9 --out run");
    let whole = summary(&sandbox, &format!("{POUR} --seeds 4 --out whole"));
    assert_eq!((&resumed["ensemble"], &whole["ensemble"]["made"]), (&whole["ensemble"], &json!(4)));
}

#[test]
fn seeds_that_cannot_be_made_are_refused() {
    let sandbox = with_grains();
    assert_refused(&sandbox, "solve grains.json --seeds 3", "needs --method random or poured");
    assert_refused(&sandbox, &format!("{POUR} --seeds 3 --searches 3"), "leave out --searches");
    assert_refused(&sandbox, &format!("{POUR} --seeds 0"), "--seeds must be from 1 to 4096");
    assert_refused(&sandbox, &format!("{POUR} --seeds 4097"), "--seeds must be from 1 to 4096");
    sandbox.write("mine/beds/1.json", "{}");
    assert_refused(&sandbox, &format!("{POUR} --seeds 3 --out mine"), "would be overwritten");
}

#[test]
fn the_size_curve_is_kept_and_checked_but_is_no_part_of_the_run() {
    let sandbox = with_grains();
    sandbox.run(&format!("{POUR} --out run")).exits(0);
    assert_eq!(sandbox.json("run/instance.json"), sandbox.json("grains.json"));
    sandbox.edit("grains.json", |it| it["size_curve"]["passing"] = json!([[1, 0], [2, 1]]));
    sandbox.run(&format!("{POUR} --out run")).exits(0);
    sandbox.edit("grains.json", |it| it["size_curve"]["passing"] = json!([[2, 0], [1, 1]]));
    assert_refused(&sandbox, POUR, "size_curve.passing: neither");
}

#[test]
fn a_base_makes_a_sphere_and_another_takes_its_place() {
    let sandbox = Sandbox::new();
    sandbox
        .run("powder --d50 1mm --sigma 0 --base sphere:0.5cm --density 0.2 --to a.json")
        .exits(0);
    let instance = sandbox.json("a.json");
    assert_eq!(instance["container"], json!({"sphere": {"radius": 5}}));
    assert_eq!(instance["objects"][0]["count"], 200);
    let solve = "solve a.json --method random --evaluations 1";
    let said = sandbox.run(solve).exits(0).stdout;
    assert!(said.contains("a sphere, 10 mm across") && said.contains("NOT jammed"), "{said}");
    sandbox.run(&format!("{solve} --base circle:5 --out tube")).exits(0);
    let container = json!({"circle": {"radius": 5, "centre": [0, 0]}});
    assert_eq!(sandbox.json("tube/instance.json")["container"], container);
}

#[test]
fn voxels_and_curves_that_cannot_be_made_are_refused() {
    let sandbox = with_grains();
    sandbox.run(&format!("{POUR} --out run")).exits(0);
    for (flags, words) in [
        ("--to a.npy --resolution 1000", "the limit is 2000000000 in all"),
        ("--to a.tif --voxel-size 1e-12", "is too large"),
        ("--to a.npy --resolution -1", "above zero"),
        ("--to a.npy --resolution 0", "above zero"),
        ("--to a.stl --resolution 5", "takes no resolution"),
        ("--to a.npy --curves", "must end in .csv"),
    ] {
        assert_refused(&sandbox, &format!("export run {flags}"), words);
    }
    let parts = crate::with_run();
    assert_refused(&parts, "export run --to a.npy", "holds only spheres");
    assert_refused(&parts, "export run --to a.xyzr", "holds only spheres");
    assert_refused(&parts, "export run --to a.csv --curves", "only a bed has curves");
}
