//! Bodies that stand: on the floor, on each other, and within what they and the container may carry.

use crate::support::Sandbox;
use crate::{number, with};
use phipack_common::samples::Samples;
use phipack_common::{Goal, Instance, InstanceSpec};
use serde_json::{Value, json};

fn drum(id: &str, count: u32) -> Value {
    json!({"id": id, "shape": "cylinder", "radius": 1, "length": 2, "count": count, "mass": 10})
}

fn shaft(height: f64, objects: Value) -> Value {
    let container = json!({"base": [[0, 0], [4, 0], [4, 2], [0, 2]], "height": height});
    json!({"container": container, "stands": "stacked", "objects": objects})
}

/// A row of placements.csv.
struct Row {
    at: [f64; 3],
    radius: f64,
    length: f64,
    order: usize,
}

impl Row {
    fn apart(&self, x: f64, y: f64) -> f64 {
        (self.at[0] - x).hypot(self.at[1] - y)
    }

    /// The share of points of its bottom that lie on the tops of these.
    fn resting_on(&self, others: &[Row]) -> f64 {
        let is_level = |row: &&Row| {
            (row.at[2] + row.length / 2.0 - self.at[2] + self.length / 2.0).abs() < 1e-6
        };
        let tops: Vec<&Row> = others.iter().filter(is_level).collect();
        let steps = || (0..100).map(|k| self.radius * (f64::from(k) / 50.0 - 0.99));
        let points = steps().flat_map(|x| steps().map(move |y| (self.at[0] + x, self.at[1] + y)));
        let points: Vec<(f64, f64)> =
            points.filter(|&(x, y)| self.apart(x, y) < self.radius).collect();
        let held =
            points.iter().filter(|&&(x, y)| tops.iter().any(|top| top.apart(x, y) < top.radius));
        held.count() as f64 / points.len() as f64
    }
}

fn in_loading_order(sandbox: &Sandbox) -> Vec<Row> {
    let table = std::fs::read_to_string(sandbox.path("run/placements.csv")).unwrap();
    let headings: Vec<&str> = table.lines().next().unwrap().split(',').collect();
    let row = |line: &str| {
        let cell = |name| {
            line.split(',')
                .nth(headings.iter().position(|heading| *heading == name).unwrap())
                .unwrap()
                .parse::<f64>()
                .unwrap()
        };
        Row {
            at: ["x", "y", "z"].map(cell),
            radius: cell("radius"),
            length: cell("length"),
            order: cell("load_order") as usize,
        }
    };
    let mut rows: Vec<Row> = table.lines().skip(1).map(row).collect();
    rows.sort_by_key(|row| row.order);
    rows
}

#[test]
fn each_body_is_supported_when_it_goes_in_for_every_goal() {
    for (goal, seed) in phipack_common::samples::GOALS.into_iter().zip(1..) {
        let given = Samples::new(seed).load(12, 5).spec().clone();
        let spec = InstanceSpec {
            base: vec![[0.0, 0.0], [2600.0, 0.0], [2600.0, 2352.0], [0.0, 2352.0]],
            height: given.height.filter(|_| goal != Goal::Height),
            minimise: Some(goal).filter(|goal| !matches!(goal, Goal::Height | Goal::Fill)),
            ..given
        };
        let sandbox = Sandbox::new();
        sandbox.write("load.json", phipack_formats::instance_json(&Instance::new(spec).unwrap()));
        assert_eq!(sandbox.solve("load.json --evaluations 24 --out run")["hanging"], 0);
        sandbox.placement("run");
        let rows = in_loading_order(&sandbox);
        assert!(rows.iter().zip(1..).all(|(row, order)| row.order == order));
        let is_raised = |row: &Row| row.at[2] - row.length / 2.0 > 1e-6;
        assert!(rows.iter().filter(|row| is_raised(row)).count() > 10, "{goal:?}");
        for (index, row) in rows.iter().enumerate() {
            assert!(
                !is_raised(row) || row.resting_on(&rows[..index]) > 0.74,
                "{goal:?}, body {index}"
            );
            let is_over = |upper: &Row| {
                upper.at[2] > row.at[2]
                    && upper.apart(row.at[0], row.at[1]) < upper.radius + row.radius - 1e-3
            };
            assert!(
                !rows[..index].iter().any(is_over),
                "{goal:?}: body {index} goes in under another"
            );
        }
        let mean_x =
            |rows: &[Row]| rows.iter().map(|row| row.at[0]).sum::<f64>() / rows.len() as f64;
        assert!(mean_x(&rows[..10]) + 800.0 < mean_x(&rows[rows.len() - 10..]), "{goal:?}");
    }
}

#[test]
fn a_stack_ends_where_its_lowest_body_can_carry_no_more() {
    let sandbox = Sandbox::new();
    for (max_load, placed) in [(0.0, 1), (19.0, 2), (20.0, 3), (1e3, 4)] {
        let mut column = shaft(9.0, json!([with(drum("drum", 9), "max_load", json!(max_load))]));
        column["container"]["base"] = json!([[0, 0], [2, 0], [2, 2], [0, 2]]);
        sandbox.write("load.json", column.to_string());
        let summary = sandbox.solve("load.json --evaluations 12");
        assert_eq!(
            (&summary["placed"], number(&summary["mass"])),
            (&json!(placed), 10.0 * f64::from(placed))
        );
    }
}

#[test]
fn the_payload_is_proof_that_not_all_fit() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "drums.csv",
        "name,diameter (mm),height (mm),qty,weight each (lb)\ndrum,585,880,80,900\n",
    );
    let text = sandbox.run("solve drums.csv --container 20ft --evaluations 40").exits(0).stdout;
    assert!(
        text.contains(
            "no: the bodies weigh 72000 lb, and the container may hold 62170.4 lb; 69 of 80"
        ),
        "{text}"
    );
    assert_eq!(
        sandbox.solve("drums.csv --container 20ft --max-mass 9000 --evaluations 40")["placed"],
        10
    );
    sandbox.run("solve drums.csv --container 20ft --minimise length").exits(2).says("weigh 72000");
    sandbox.run("solve drums.csv --container 53ft").exits(2).says("20ft, 40ft, 40ft-hc");
}

#[test]
fn a_part_load_is_moved_to_the_middle() {
    let sandbox = Sandbox::new();
    sandbox
        .write("drums.csv", "name,diameter (mm),height (mm),qty,mass (kg)\ndrum,585,880,12,200\n");
    let summary = sandbox.solve("drums.csv --container 40ft --evaluations 10");
    assert!((number(&summary["centre_of_mass"][0]) - 6016.0).abs() < 1.0, "{summary}");
}

#[test]
fn check_names_the_body_that_hangs_and_the_one_that_is_crushed() {
    let sandbox = Sandbox::new();
    let objects = json!([with(drum("weak", 1), "max_load", json!(5)), drum("top", 1)]);
    let check = |instance: Value, [x, z]: [f64; 2]| {
        let placements =
            json!([{"id": "weak", "x": 1, "y": 1, "z": 1}, {"id": "top", "x": x, "y": 1, "z": z}]);
        sandbox.write("load.json", instance.to_string());
        sandbox.write("at.json", json!({"height": 9, "placements": placements}).to_string());
        sandbox.run("check load.json at.json")
    };
    let stacked = shaft(9.0, objects);
    check(stacked.clone(), [3.0, 1.0]).exits(0);
    let says = |instance: &Value, at, words: &str| {
        let text = check(instance.clone(), at).exits(1).stdout;
        assert!(text.contains(words), "{text}");
    };
    says(&stacked, [1.0, 3.0], "\"weak\" is crushed: it carries 10, and its max_load is 5");
    says(&stacked, [1.0, 3.5], "\"top\" hangs 2.5");
    says(&stacked, [1.5, 3.0], "less than 0.75 of its bottom");
    says(
        &with(stacked.clone(), "stands", json!("floor")),
        [1.0, 3.0],
        "it must stand on the floor",
    );
    let mut light = stacked;
    light["container"]["max_mass"] = json!(15);
    says(&light, [3.0, 1.0], "the bodies weigh 20, and the container's max_mass is 15");
}

#[test]
fn the_summary_counts_the_bodies_that_hang_and_names_the_flag() {
    let sandbox = Sandbox::new();
    sandbox.write("tanks.csv", "name,diameter,height,qty\ntank,2,3,4\n");
    let command = "solve tanks.csv --base 9x9 --wall-distance 0.5 --evaluations 10";
    let text = sandbox.run(command).exits(0).stdout;
    assert!(text.contains("hanging      4 bodies") && text.contains("--stands"), "{text}");
    let text = sandbox.run(&format!("{command} --stands floor")).exits(0).stdout;
    assert!(text.contains("height       3.5") && !text.contains("hanging"), "{text}");
}

#[test]
fn a_floor_that_is_too_small_ends_the_run_with_advice() {
    let sandbox = Sandbox::new();
    sandbox.write("tanks.csv", "name,diameter,height,qty\ntank,2,3,5\n");
    sandbox.run("solve tanks.csv --base 3x3 --stands floor").exits(2).says("--height");
    sandbox
        .run("solve tanks.csv --base 4.2x4.2 --stands floor --evaluations 12")
        .exits(1)
        .says("--height");
    sandbox
        .run("solve tanks.csv --base 4.2x4.2 --stands floor --time 0.1s")
        .exits(1)
        .says("--height");
}

#[test]
fn tiers_serve_bodies_that_need_not_stand() {
    let sandbox = Sandbox::new();
    sandbox.write("load.csv", "name,diameter,height,qty\ndrum,585,880,80\npail,290,380,10\n");
    assert!(
        number(&sandbox.solve("load.csv --base 5898x2352 --evaluations 10")["height"]) < 2140.001
    );
}

#[test]
fn a_load_resumes_to_the_same_placement_and_carries_on_from_a_start() {
    let sandbox = Sandbox::new();
    sandbox.write("load.json", phipack_formats::instance_json(&Samples::new(9).load(6, 8)));
    sandbox.solve("load.json --evaluations 40 --out whole");
    sandbox.solve("load.json --evaluations 22 --out parts");
    let length = number(&sandbox.solve("load.json --evaluations 40 --out parts")["length"]);
    assert_eq!(sandbox.placement("parts"), sandbox.placement("whole"));
    let carried = sandbox.solve("load.json --start whole/solution.json --evaluations 1 --seed 4");
    assert!(number(&carried["length"]) <= length);
}

#[test]
fn the_examples_are_jobs_that_fit() {
    let sandbox = Sandbox::new();
    for (example, flags) in [("drums.csv", "--container 20ft"), ("plant-room.json", "")] {
        sandbox.copy(&format!("examples/{example}"), example);
        let summary = sandbox.solve(&format!("{example} {flags} --evaluations 400"));
        assert_eq!(
            (&summary["fits"], &summary["hanging"]),
            (&json!("yes"), &json!(0)),
            "{example}"
        );
    }
}

#[test]
fn nothing_touches_the_rim_of_a_top_that_may_carry_nothing() {
    let sandbox = Sandbox::new();
    let mut load =
        shaft(4.5, json!([drum("drum", 20), with(drum("weak", 7), "max_load", json!(0))]));
    load["container"]["base"] = json!([[0, 0], [10.5, 0], [10.5, 6.2], [0, 6.2]]);
    sandbox.write("load.json", load.to_string());
    sandbox.solve("load.json --evaluations 40 --out run");
    let placements = sandbox.placement("run").1;
    let (weak, drums): (Vec<&Value>, Vec<&Value>) = placements
        .as_array()
        .unwrap()
        .iter()
        .partition(|row| row["id"].as_str().unwrap().starts_with("weak"));
    assert!(drums.len() == 20 && weak.len() >= 5, "{placements}");
    for (upper, weak) in drums
        .iter()
        .filter(|row| number(&row["z"]) > 2.0)
        .flat_map(|upper| weak.iter().map(move |weak| (upper, weak)))
    {
        let [x, y, z] = ["x", "y", "z"].map(|axis| number(&upper[axis]) - number(&weak[axis]));
        assert!(z < 1.0 || x.hypot(y) > 2.0 + 1e-10, "{upper} and {weak}");
    }
}
