//! Orders that need several containers.

use crate::number;
use crate::support::Sandbox;
use serde_json::{Value, json};

/// A container takes one large disc, with a small one beside it.
fn discs(count: Value) -> Value {
    let disc = |id: &str, radius: f64, count: u32| json!({"id": id, "shape": "cylinder", "radius": radius, "length": 1, "count": count, "mass": radius});
    json!({
        "container": {"circle": {"radius": 5}, "height": 1, "count": count}, "stands": "floor",
        "objects": [disc("large", 3.0, 3), disc("small", 1.99, 3)],
    })
}

fn drums(sandbox: &Sandbox) {
    let rows = "drum,585,880,190,215,650\nkeg,408,532,60,62,250";
    sandbox.write(
        "order.csv",
        format!("name,diameter (mm),height (mm),qty,mass (kg),max load (kg)\n{rows}\n"),
    );
}

#[test]
fn an_order_goes_into_the_fewest_containers_and_every_file_knows_them() {
    let sandbox = Sandbox::new();
    drums(&sandbox);
    let summary = sandbox.solve("order.csv --container 20ft --containers any --out run");
    assert_eq!(
        [&summary["containers"], &summary["fits"], &summary["stop_reason"]],
        [&json!(3), &json!("yes"), &json!("lower_bound")]
    );
    assert_eq!(number(&summary["lower_bound"]), 3.0);
    let placements = sandbox.placement("run").1;
    assert!(
        placements
            .as_array()
            .unwrap()
            .iter()
            .all(|row| (1.0..=3.0).contains(&number(&row["container"])))
    );
    let checked = sandbox.run("check run/instance.json run/placements.csv --json").exits(0).json();
    assert_eq!((&checked["containers"], &checked["placed"]), (&json!(3), &json!(250)));
    for (format, words) in [
        ("html", "Container 3 <small>of 3"),
        ("svg", "Container 3: Plan"),
        ("dxf", "container 3"),
        ("glb", "\"container\":3"),
        ("vtk", "\ncontainer 1 "),
        ("xyz", ":container:I:1"),
    ] {
        sandbox.run(&format!("export run --to plan.{format}")).exits(0);
        let file = std::fs::read(sandbox.path(&format!("plan.{format}"))).unwrap();
        assert!(String::from_utf8_lossy(&file).contains(words), "{format}");
    }
    let text =
        sandbox.run("check run/instance.json run/solution.json --containers 2").exits(1).stdout;
    assert!(text.contains("3 containers are used, and the count is 2"), "{text}");
}

#[test]
fn too_few_containers_get_a_proof_and_the_most_value() {
    let sandbox = Sandbox::new();
    sandbox.write("order.json", discs(json!(2)).to_string());
    let summary = sandbox.solve("order.json --evaluations 200");
    assert_eq!(
        [&summary["containers"], &summary["placed"], &summary["fits"]],
        [&json!(2), &json!(4), &json!("no")]
    );
    assert_eq!(summary["left_out"], json!(["large#3", "small#3"]));
}

#[test]
fn a_poor_start_is_emptied_into_fewer_containers() {
    let sandbox = Sandbox::new();
    sandbox.write("order.json", discs(json!("any")).to_string());
    let names = ["large", "small"]
        .into_iter()
        .flat_map(|id| (1..4).map(move |copy| format!("{id}#{copy}")));
    let alone = names
        .zip(1..)
        .map(|(id, home)| json!({"id": id, "x": 0, "y": 0, "z": 0.5, "container": home}));
    sandbox.write(
        "start.json",
        json!({"height": 1, "placements": alone.collect::<Vec<_>>()}).to_string(),
    );
    assert_eq!(sandbox.run("check order.json start.json --json").exits(0).json()["containers"], 6);
    assert_eq!(sandbox.solve("order.json --start start.json --evaluations 400")["containers"], 3);
}

#[test]
fn a_start_keeps_its_containers() {
    let sandbox = Sandbox::new();
    drums(&sandbox);
    let command = "order.csv --container 20ft --containers any";
    sandbox.solve(&format!("{command} --out first"));
    for (start, out) in [("solution.json", "second"), ("placements.csv", "third")] {
        let run = sandbox
            .run(&format!("solve {command} --start first/{start} --evaluations 1 --out {out}"))
            .exits(0);
        assert!(!run.stderr.contains("repaired"), "{}", run.stderr);
        assert_eq!(sandbox.placement(out), sandbox.placement("first"));
    }
    assert!(sandbox.run("status first").exits(0).stdout.contains("containers   3, of at least 3"));
    sandbox
        .run("check order.csv first/placements.csv --container 20ft")
        .exits(2)
        .says("--containers");
    sandbox.run("check first/placements.csv first/placements.csv --container 20ft --containers 3 --balance none").exits(0);
}

#[test]
fn bodies_that_cannot_be_stacked_are_bounded_by_their_floor() {
    let sandbox = Sandbox::new();
    sandbox
        .write("order.csv", "name,diameter (mm),height (mm),qty,max tiers\ndrum,585,880,150,1\n");
    let summary = sandbox.solve("order.csv --container 20ft --containers any --evaluations 9");
    assert_eq!(
        (&summary["containers"], &summary["stop_reason"]),
        (&json!(4), &json!("lower_bound"))
    );
}

#[test]
fn containers_that_are_full_by_mass_are_not_stacked_for_nothing() {
    let sandbox = Sandbox::new();
    sandbox
        .write("order.csv", "name,diameter (mm),height (mm),qty,mass (kg)\ndrum,585,880,70,900\n");
    assert_eq!(
        sandbox.solve("order.csv --container 20ft --containers any --out run")["containers"],
        3
    );
    assert!(
        sandbox.placement("run").1.as_array().unwrap().iter().all(|row| number(&row["z"]) == 440.0)
    );
}

#[test]
fn an_order_resumes_to_the_same_plan_on_any_threads() {
    let sandbox = Sandbox::new();
    drums(&sandbox);
    let command = "order.csv --container 20ft --containers 2";
    sandbox.solve(&format!("{command} --evaluations 40 --threads 1 --out whole"));
    sandbox.solve(&format!("{command} --evaluations 17 --threads 3 --out parts"));
    sandbox.solve(&format!("{command} --evaluations 40 --threads 2 --out parts"));
    assert_eq!(sandbox.placement("parts"), sandbox.placement("whole"));
}

#[test]
fn groups_that_must_be_far_apart_get_containers_of_their_own() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "order.csv",
        "name,diameter (mm),height (mm),qty,mass (kg)\nacid,585,880,5,215\nbleach,496,800,5,128\n",
    );
    let flags =
        "--container 20ft --containers any --group-distance acid,bleach=20m --evaluations 30";
    assert_eq!(sandbox.solve(&format!("order.csv {flags} --out run"))["containers"], 2);
    sandbox.placement("run");
}

#[test]
fn bodies_that_need_not_stand_fill_several_containers_too() {
    let sandbox = Sandbox::new();
    sandbox.write("balls.csv", "shape,diameter,qty\nsphere,2,40\n");
    let summary = sandbox
        .solve("balls.csv --base 4x4x4 --containers any --target 5 --evaluations 600 --out run");
    assert_eq!((&summary["containers"], &summary["target_reached"]), (&json!(5), &json!(true)));
    sandbox.placement("run");
}

#[test]
fn the_stored_order_opens_whole() {
    let sandbox = Sandbox::new();
    for name in ["checkpoint", "instance.json"] {
        sandbox.copy(&format!("tests/solve/samples/v2-order/{name}"), &format!("run/{name}"));
    }
    sandbox.copy("tests/solve/samples/v2-order/solution.json", "then.json");
    sandbox.solve("run/instance.json --out run");
    assert_eq!(sandbox.placement("run").1, sandbox.json("then.json")["placements"]);
}
