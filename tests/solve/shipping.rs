//! The rules of shipping in one container: the balance, the door, heavy bodies below, tiers and stops.

use crate::support::Sandbox;
use crate::{number, with};
use serde_json::{Value, json};

const HEADINGS: &str = "name,diameter (mm),height (mm),qty,mass (kg)";

fn drum(id: &str, mass: f64) -> Value {
    json!({"id": id, "shape": "cylinder", "radius": 1, "length": 2, "mass": mass})
}

fn hold(objects: Value) -> Value {
    let container = json!({"base": [[0, 0], [10, 0], [10, 2], [0, 2]], "height": 6});
    json!({"container": container, "stands": "stacked", "objects": objects})
}

fn in_container(mut instance: Value, field: &str, value: Value) -> Value {
    instance["container"][field] = value;
    instance
}

/// The position of each body of a run whose name begins with a text.
fn positions(sandbox: &Sandbox, name: &str) -> Vec<[f64; 3]> {
    let placements = sandbox.placement("run").1;
    let named = placements
        .as_array()
        .unwrap()
        .iter()
        .filter(|row| row["id"].as_str().unwrap().starts_with(name));
    named.map(|row| ["x", "y", "z"].map(|axis| number(&row[axis]))).collect()
}

fn distinct(positions: &[[f64; 3]], axis: usize) -> usize {
    positions
        .iter()
        .map(|at| at[axis].round() as i64)
        .collect::<std::collections::BTreeSet<_>>()
        .len()
}

#[test]
fn check_names_each_rule_and_its_bodies() {
    let sandbox = Sandbox::new();
    let check = |instance: &Value, [x, z]: [f64; 2], flags: &str| {
        let placements =
            json!([{"id": "a", "x": 1, "y": 1, "z": 1}, {"id": "b", "x": x, "y": 1, "z": z}]);
        sandbox.write("load.json", instance.to_string());
        sandbox.write("at.json", json!({"height": 6, "placements": placements}).to_string());
        sandbox.run(&format!("check load.json at.json {flags}"))
    };
    let pair = |field: &str, values: [Value; 2]| {
        let [a, b] = values;
        hold(json!([with(drum("a", 1.0), field, a), with(drum("b", 2.0), field, b)]))
    };
    let plain = hold(json!([drum("a", 1.0), drum("b", 2.0)]));
    let (heavy, route) =
        (with(plain.clone(), "heavy_below", json!(true)), pair("stop", [json!(1), json!(2)]));
    let (beside, on_top) = ([3.0, 1.0], [1.0, 3.0]);
    for (instance, at, rule, words) in [
        (&heavy, on_top, "heavy_below", "\"b\" rests on the lighter \"a\""),
        (
            &pair("max_tiers", [json!(1), json!(1)]),
            on_top,
            "max_tiers",
            "\"a\" is the lowest of 2 tiers",
        ),
        (&route, on_top, "stop", "\"b\" for stop 2 rests on \"a\" for stop 1"),
        (&route, beside, "stop", "\"b\" for stop 2 is in the way of \"a\""),
        (
            &in_container(plain.clone(), "balance", json!(0.2)),
            beside,
            "balance",
            "is 2.6666667 off the middle in x",
        ),
        (
            &in_container(plain.clone(), "door", json!({"width": 2, "height": 1.9})),
            beside,
            "door",
            "\"a\" does not pass the door",
        ),
    ] {
        check(&plain, at, "").exits(0);
        let text = check(instance, at, "").exits(1).stdout;
        assert!(text.contains(words), "{text}");
        assert_eq!(check(instance, at, "--json").exits(1).json()["worst"][0]["rule"], rule);
    }
    check(&pair("stop", [json!(2), json!(1)]), beside, "").exits(0);
    check(&with(pair("max_load", [json!(2), json!(2)]), "heavy_below", json!(true)), on_top, "")
        .exits(0);
    check(&in_container(plain, "balance", json!(0.01)), [7.0, 1.0], "").exits(0);
}

#[test]
fn absurd_and_contradictory_fields_are_named() {
    let sandbox = Sandbox::new();
    let plain = hold(json!([drum("a", 1.0)]));
    let one = |field, value| hold(json!([with(drum("a", 1.0), field, value)]));
    let fixed = |id, mass, z| with(drum(id, mass), "at", json!([1, 1, z]));
    let length = with(plain.clone(), "minimise", json!("length"));
    for (instance, words) in [
        (in_container(plain.clone(), "balance", json!(5)), "container.balance: must be a share"),
        (
            in_container(plain.clone(), "door", json!({"width": 0, "height": 1})),
            "container.door.width",
        ),
        (in_container(plain.clone(), "count", json!(0)), "container.count: must be a whole number"),
        (in_container(plain.clone(), "count", json!("many")), "or \"any\""),
        (
            in_container(length.clone(), "count", json!(2)),
            "container.count: needs containers of given size",
        ),
        (
            in_container(length, "door", json!({"width": 1, "height": 9})),
            "(\"a\"), radius: the object needs a door",
        ),
        (in_container(one("count", json!("max")), "count", json!("any")), "(\"a\"), count"),
        (in_container(one("at", json!([1, 1, 1])), "count", json!(2)), "(\"a\"), at"),
        (one("stop", json!(0)), "(\"a\"), stop"),
        (one("max_tiers", json!(0)), "(\"a\"), max_tiers"),
        (
            with(hold(json!([fixed("a", 1.0, 1), fixed("b", 2.0, 3)])), "heavy_below", json!(true)),
            "(\"b\"), mass: the fixed body rests on the fixed body \"a\"",
        ),
        (
            in_container(hold(json!([fixed("a", 9.0, 1), drum("b", 1.0)])), "balance", json!(0.05)),
            "container.balance: cannot be kept along x",
        ),
    ] {
        sandbox.write("load.json", instance.to_string());
        sandbox.run("solve load.json").exits(2).says(words);
    }
    sandbox.write("load.json", plain.to_string());
    for flag in
        ["--balance 5", "--door 2340", "--door circle:2", "--containers 0", "--heavy-below perhaps"]
    {
        sandbox
            .run(&format!("solve load.json {flag}"))
            .exits(2)
            .says(flag.split(' ').next().unwrap());
    }
}

#[test]
fn a_container_turns_the_rules_on_and_a_flag_turns_each_off() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "reels.csv",
        format!("{HEADINGS}\nreel,1150,2200,2,1800\ntall reel,1150,2350,1,1900\n"),
    );
    let summary = sandbox.solve("reels.csv --container 20ft --out on");
    assert_eq!(summary["left_out"], json!(["tall reel"]));
    let reason = "\"tall reel\" does not pass the door: it is 2350 mm high, and the door 2280 mm";
    assert_eq!(summary["reason"], reason);
    let instance = sandbox.json("on/instance.json");
    assert_eq!(instance["heavy_below"], true);
    assert_eq!(
        [&instance["container"]["balance"], &instance["container"]["max_mass"]].map(number),
        [0.05, 28200.0]
    );
    let flags = "--door none --balance none --heavy-below no";
    assert_eq!(
        sandbox.solve(&format!("reels.csv --container 20ft {flags} --out off"))["fits"],
        "yes"
    );
    let instance = sandbox.json("off/instance.json").to_string();
    assert!(
        !["door", "balance", "heavy_below"].iter().any(|rule| instance.contains(rule)),
        "{instance}"
    );
    assert_eq!(sandbox.solve("reels.csv --container 20ft --door 2.3x2.36m")["fits"], "yes");
}

#[test]
fn a_plan_that_is_off_balance_says_so() {
    let sandbox = Sandbox::new();
    let anchor = with(drum("anchor", 9.0), "at", json!([1, 1, 1]));
    sandbox.write("load.json", hold(json!([anchor, drum("b", 1.0)])).to_string());
    let text = sandbox.run("solve load.json").exits(0).stdout;
    assert!(text.contains("OFF BALANCE") && text.contains("--balance 5%"), "{text}");
    assert_eq!(sandbox.solve("load.json")["off_balance"], true);
}

#[test]
fn a_load_with_room_to_spare_stands_in_rows_and_in_few_tiers() {
    for (count, tiers, rows, is_at_the_wall) in
        [(36, 1, 9, true), (16, 1, 4, false), (64, 2, 8, false)]
    {
        let sandbox = Sandbox::new();
        sandbox.write("drums.csv", format!("{HEADINGS}\ndrum,560,700,{count},200\n"));
        sandbox.solve("drums.csv --container 20ft --balance 8% --out run");
        let drums = positions(&sandbox, "drum");
        assert_eq!([0, 1, 2].map(|axis| distinct(&drums, axis)), [rows, 4, tiers], "{count}");
        let first = drums.iter().map(|at| at[0]).fold(f64::MAX, f64::min);
        let blocked = (5898.0 - 560.0 * (rows - 1) as f64) / 2.0;
        assert!(
            (first - if is_at_the_wall { 280.0 } else { blocked }).abs() < 1e-3,
            "{count}: {first}"
        );
    }
}

#[test]
fn heavy_drums_stand_below_and_the_load_is_balanced_under_each_goal() {
    for flags in ["", "--minimise length"] {
        let sandbox = Sandbox::new();
        sandbox
            .write("drums.csv", format!("{HEADINGS}\nempty,585,880,40,18\nfull,560,900,40,230\n"));
        let summary = sandbox
            .solve(&format!("drums.csv --container 20ft {flags} --evaluations 30 --out run"));
        assert_eq!((&summary["placed"], &summary["off_balance"]), (&json!(80), &json!(false)));
        let is_on_empty = |at: &[f64; 3]| (at[2] - 880.0 - 450.0).abs() < 1.0;
        assert!(!positions(&sandbox, "full").iter().any(is_on_empty));
    }
}

#[test]
fn a_table_gives_stops_and_tiers() {
    let sandbox = Sandbox::new();
    let rows = "soon,500,400,16,50,1,\nlate,500,400,60,50,2,2";
    sandbox.write(
        "route.csv",
        format!(",Size,,Load,,Route,\n{HEADINGS},Delivery stop,Max tiers\n{rows}\n"),
    );
    assert_eq!(sandbox.solve("route.csv --container 20ft --out run")["fits"], "yes");
    let [soon, late] = ["soon", "late"].map(|name| positions(&sandbox, name));
    assert!(soon.iter().all(|at| late.iter().all(|there| there[0] < at[0])));
    assert_eq!(distinct(&late, 2), 2);
    sandbox.write(
        "route.csv",
        "name,diameter (mm),height (mm),stop\na,500,400,2\nb,500,400,1\nc,500,400,2\n",
    );
    assert_eq!(sandbox.solve("route.csv --container 20ft")["placed"], 3);
    sandbox.write("route.csv", format!("{HEADINGS},Stop\nsoon,500,400,16,50,1.5\n"));
    sandbox.run("solve route.csv --container 20ft").exits(2).says("row 2").says("Stop");
}

#[test]
fn the_rule_that_keeps_a_body_out_is_named() {
    let sandbox = Sandbox::new();
    let post = json!([{"circle": {"centre": [5, 1], "radius": 0.5}}]);
    let balanced = in_container(hold(json!([drum("tank", 9.0)])), "balance", json!(0.05));
    let blocked = in_container(balanced, "obstacles", post);
    for instance in [in_container(blocked.clone(), "count", json!("any")), blocked] {
        sandbox.write("load.json", instance.to_string());
        let text = sandbox.run("solve load.json --evaluations 30").exits(0).stdout;
        assert!(
            text.contains(
                "kept out by  the rule balance; without it, there is room for 1 more of \"tank\""
            ),
            "{text}"
        );
        assert!(text.contains("30 evaluations"), "{text}");
    }
}

#[test]
fn a_load_with_stops_is_brought_down_too() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "route.csv",
        format!("{HEADINGS},stop\ndrum,585,880,12,215,2\nkeg,408,532,20,62,1\n"),
    );
    let summary = sandbox.solve("route.csv --base 5898x2352mm --stands stacked --evaluations 200");
    assert_eq!(number(&summary["height"]), 880.0);
}

#[test]
fn what_stays_behind_for_its_mass_is_chosen_exactly() {
    let sandbox = Sandbox::new();
    let rows = [("a", 600.0, 700), ("b", 500.0, 550), ("c", 490.0, 530)];
    let objects = rows.map(|(id, mass, value)| with(drum(id, mass), "value", json!(value)));
    sandbox.write(
        "load.json",
        in_container(hold(json!(objects)), "max_mass", json!(1000)).to_string(),
    );
    assert_eq!(sandbox.solve("load.json")["left_out"], json!(["a"]));
}

#[test]
fn max_finds_as_many_as_asking_for_them_does() {
    let sandbox = Sandbox::new();
    for count in ["972", "max"] {
        sandbox.write("pails.csv", format!("{HEADINGS}\npail,300,370,{count},22\n"));
        assert_eq!(sandbox.solve("pails.csv --container 20ft --evaluations 2")["placed"], 972);
    }
}

#[test]
fn a_run_that_began_under_the_former_presets_resumes_with_its_command() {
    let sandbox = Sandbox::new();
    for name in ["checkpoint", "instance.json"] {
        sandbox.copy(&format!("tests/solve/samples/v2-preset/{name}"), &format!("run/{name}"));
    }
    sandbox.copy("tests/solve/samples/v2-preset/drums.csv", "drums.csv");
    let command = "solve drums.csv --container 20ft --evaluations 12 --out run --json";
    let summary = sandbox.run(command).exits(0).says("keeps its own payload").json();
    assert_eq!((&summary["evaluations"], &summary["seed"]), (&json!(12), &json!(5)));
    assert_eq!(number(&sandbox.json("run/instance.json")["container"]["max_mass"]), 21700.0);
    sandbox.run(&format!("{command} --balance 5%")).exits(2);
}
