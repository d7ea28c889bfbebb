//! `phipack solve`, end to end.

#[cfg(unix)]
mod boxes;
mod crashes;
mod extremes;
mod fills;
mod folders;
mod goals;
mod invariance;
mod library;
mod loads;
mod optima;
mod orders;
mod output;
mod periodic;
mod poured;
mod powders;
mod published;
mod random;
mod records;
mod refusals;
mod resuming;
mod rooms;
mod saving;
mod shelving;
mod shipping;
mod start;
mod stopping;
#[path = "../support/mod.rs"]
mod support;
mod versions;
mod vessels;

use serde_json::{Value, json};
use support::Sandbox;

/// Ten bodies of every shape, which no search packs down to their lower bound. All lengths are
/// multiples of `unit`, and the base is moved by `shift`.
fn mixture(unit: f64, shift: f64) -> Value {
    let base = [[0.0, 0.0], [5.0, 0.0], [5.5, 3.0], [2.5, 4.5], [0.0, 3.5]];
    json!({
        "container": {"base": base.map(|corner| corner.map(|at| at * unit + shift))},
        "min_distance": 0.125 * unit,
        "objects": [
            {"id": "ball", "shape": "sphere", "radius": unit, "count": 3},
            {"id": "bead", "shape": "sphere", "radius": 0.625 * unit, "count": 2},
            {"id": "can", "shape": "cylinder", "radius": 0.75 * unit, "length": 1.5 * unit,
             "count": 3, "clearance": 0.125 * unit},
            {"id": "flask", "shape": "spherocylinder", "radius": 0.875 * unit, "length": unit,
             "cap_top": 0.75 * unit, "cap_bottom": 0.25 * unit, "count": 2},
        ],
    })
}

/// A sandbox with the mixture in `mix.json`.
fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("mix.json", mixture(1.0, 0.0).to_string());
    sandbox
}

impl Sandbox {
    /// Runs `solve` with these arguments, and gives its summary.
    #[track_caller]
    fn solve(&self, arguments: &str) -> Value {
        self.run(&format!("solve --json {arguments}")).exits(0).json()
    }

    /// The height and the positions in a run's folder, which must be feasible.
    #[track_caller]
    fn placement(&self, folder: &str) -> (f64, Value) {
        self.run(&format!("check {folder}/instance.json {folder}/solution.json")).exits(0);
        let solution = self.json(&format!("{folder}/solution.json"));
        (number(&solution["height"]), solution["placements"].clone())
    }
}

#[track_caller]
fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is not a number"))
}

/// An instance over a rectangle.
fn in_rectangle(width: f64, depth: f64, objects: Value) -> Value {
    let base = [[0.0, 0.0], [width, 0.0], [width, depth], [0.0, depth]];
    json!({"container": {"base": base}, "objects": objects})
}

fn balls(radius: f64, count: u64) -> Value {
    json!([{"id": "ball", "shape": "sphere", "radius": radius, "count": count}])
}

/// The instance with one more field.
fn with(mut instance: Value, field: &str, value: Value) -> Value {
    instance[field] = value;
    instance
}
