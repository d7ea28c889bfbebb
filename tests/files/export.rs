//! `phipack export`.

use crate::support::Sandbox;
use crate::with_run;
use serde_json::json;

#[test]
fn the_extension_picks_the_format() {
    let sandbox = with_run();
    for (name, start) in [
        ("a.csv", "body,id,x,y,z"),
        ("a.SVG", "<?xml"),
        ("a.glb", "glTF"),
        ("a.stl", "phipack"),
        ("a.vtk", "# vtk DataFile"),
        ("a.xyz", "4\nLattice="),
        ("a.html", "<!doctype html>"),
    ] {
        assert_eq!(sandbox.run(&format!("export run --to {name}")).exits(0).stdout.trim(), name);
        assert!(sandbox.text(name).starts_with(start), "{name}");
    }
}

#[test]
fn positions_keep_every_digit() {
    let sandbox = with_run();
    for name in ["a.csv", "a.svg", "a.glb", "a.xyz"] {
        sandbox.run(&format!("export run --to {name}")).exits(0);
        assert!(sandbox.text(name).contains("1.0000000000000002"), "{name}");
    }
}

#[test]
fn a_shape_that_is_approximated_is_named() {
    with_run().run("export run --to a.xyz").exits(0).says("approximated").says("\"tank\"");
}

#[test]
fn a_refusal_leaves_an_earlier_export_alone() {
    let sandbox = with_run();
    sandbox.write("out/a.data", "earlier");
    sandbox.write("out/a.csv", "earlier");
    let before = sandbox.files("out");
    sandbox.run("export run --to out/a.data").exits(2).says("\"tank\" is not one");
    sandbox.run("export run --to out/a.step").exits(2).says(".csv, .svg");
    sandbox.run("export absent --to out/a.csv").exits(2).says("not a folder");
    sandbox.run("export run --to out/absent/a.csv").exits(1).says("cannot write");
    sandbox.edit("run/solution.json", |solution| solution["height"] = json!(3));
    sandbox.run("export run --to out/a.csv").exits(1).says("not feasible");
    assert_eq!(sandbox.files("out"), before);
}

#[test]
fn a_packing_rebuilt_from_the_csv_alone_passes_check() {
    let sandbox = Sandbox::new();
    sandbox.copy("formats/tests/samples/parts.csv", "parts.csv");
    sandbox.run("solve parts.csv --base 6x4 --evaluations 2 --out run").exits(0);
    sandbox.run("export run --to a.csv").exits(0);
    let against = |instance| sandbox.run(&format!("check {instance} a.csv --json")).exits(0).json();
    let rebuilt = against("--base 6x4 a.csv");
    assert_eq!(rebuilt["height"], sandbox.json("run/solution.json")["height"]);
    let density = |result: &serde_json::Value| result["density"].as_f64().unwrap();
    assert!((density(&rebuilt) - density(&against("run/instance.json"))).abs() < 1e-14);
    sandbox.run("check --base 6x4 --min-distance 1 a.csv a.csv").exits(1);
}
