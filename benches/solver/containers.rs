//! The smallest circle, square and cube that the real binary reaches, beside the published ones.

use crate::support::{Sandbox, repository};
use serde_json::{Value, json};
use std::fmt::Write;

const SECONDS: u32 = 60;
/// A record is spread by this share, which covers the tolerance and the rounding to 12 decimals.
const SPREAD: f64 = 3e-9;
/// Published sizes are given to about this share, so a smaller gain is no record.
const ROUNDING: f64 = 1e-7;

/// A run stops at its aim, unless it is to look for a record.
pub fn run(names: &[String], for_records: bool, seed: u64) {
    println!("| instance | published | aim | phipack | difference | found after |");
    println!("|---|--:|--:|--:|--:|--:|");
    let table = std::fs::read_to_string(repository("benchmarks/containers.tsv")).unwrap();
    for row in table.lines().skip(1) {
        let [name, published, aim] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        if !names.is_empty() && !names.iter().any(|wanted| name.starts_with(wanted)) {
            continue;
        }
        let sandbox = Sandbox::new();
        sandbox.write("instance.json", instance(name).to_string());
        let target = if for_records { String::new() } else { format!("--target {aim}") };
        sandbox
            .run(&format!(
                "solve instance.json --out run --threads 2 --seed {seed} --time {SECONDS}s {target}"
            ))
            .exits(0);
        sandbox.run("check instance.json run/solution.json").exits(0);
        let (solution, known) =
            (sandbox.json("run/solution.json"), published.parse::<f64>().unwrap());
        let (scale, found) = (
            number(&solution["scale"]),
            number(&solution["history"].as_array().unwrap().last().unwrap()[0]),
        );
        println!(
            "| {name} | {known:.6} | {aim} | {scale:.6} | {:+.4}% | {found:.1} s |",
            100.0 * (scale / known - 1.0)
        );
        if name.starts_with("balls-in-cube") {
            keep_record(name, &solution, known);
        }
    }
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

/// The instance of a name such as `discs-in-circle-50`.
fn instance(name: &str) -> Value {
    let (family, count) = name.rsplit_once('-').unwrap();
    let count: u32 = count.parse().unwrap();
    let disc = |radius: u32, count: u32| json!({"shape": "cylinder", "radius": radius, "length": 1, "count": count});
    let (circle, square) = (
        json!({"circle": {"radius": 1}, "height": 1}),
        json!({"base": [[0, 0], [1, 0], [1, 1], [0, 1]], "height": 1}),
    );
    let (container, size, objects) = match family {
        "discs-in-circle" => (circle, "base", vec![disc(1, count)]),
        "discs-in-square" => (square, "base", vec![disc(1, count)]),
        "graded-discs" => (circle, "base", (1..=count).map(|radius| disc(radius, 1)).collect()),
        _ => (
            square,
            "size",
            vec![json!({"id": "ball", "shape": "sphere", "radius": 1, "count": count})],
        ),
    };
    json!({"container": container, "minimise": size, "objects": objects})
}

/// Keeps a cube that is below the published one and our own, with no overlap at all.
fn keep_record(name: &str, solution: &Value, published: f64) {
    let path = repository(&format!("benchmarks/records/{name}.json"));
    let kept = std::fs::read(&path)
        .map(|bytes| number(&serde_json::from_slice::<Value>(&bytes).unwrap()["scale"]));
    let spread = |value: &Value| number(value) * (1.0 + SPREAD);
    let side = spread(&solution["scale"]);
    if side >= kept.unwrap_or(published) * (1.0 - ROUNDING) {
        return;
    }
    let mut text = format!("{{\"height\": {side:.12}, \"scale\": {side:.12}, \"placements\": [");
    for (placed, index) in solution["placements"].as_array().unwrap().iter().zip(0..) {
        let ([x, y, z], comma) =
            (["x", "y", "z"].map(|axis| spread(&placed[axis])), if index > 0 { "," } else { "" });
        write!(
            text,
            "{comma}\n  {{\"id\": {}, \"x\": {x:.12}, \"y\": {y:.12}, \"z\": {z:.12}}}",
            placed["id"]
        )
        .unwrap();
    }
    std::fs::write(path, text + "\n]}\n").unwrap();
    std::fs::write(
        repository(&format!("benchmarks/instances/{name}.json")),
        format!("{}\n", instance(name)),
    )
    .unwrap();
}
