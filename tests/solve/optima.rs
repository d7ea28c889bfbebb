//! Small instances whose optimum follows from geometry.

use crate::support::Sandbox;
use crate::{balls, in_rectangle, with};
use serde_json::{Value, json};

#[track_caller]
fn reaches(instance: Value, optimum: f64) {
    let sandbox = Sandbox::new();
    sandbox.write("case.json", instance.to_string());
    let target = optimum * (1.0 + 1e-6);
    sandbox.solve(&format!("case.json --out run --evaluations 400 --target {target}"));
    let (height, _) = sandbox.placement("run");
    assert!((height / optimum - 1.0).abs() <= 1e-6, "height {height}, optimum {optimum}");
}

/// The height of balls that each touch only the one below, with their centres `apart`, and
/// `across` from each other in the plan.
fn zigzag(radius: f64, count: u32, apart: f64, across: f64) -> f64 {
    2.0 * radius + f64::from(count - 1) * (apart * apart - across * across).sqrt()
}

#[test]
fn balls_in_a_tube_of_their_own_width() {
    reaches(in_rectangle(3.0, 3.0, balls(1.5, 4)), 12.0);
}

#[test]
fn balls_that_touch_all_sides_of_a_triangle() {
    let base = json!({"base": [[0, 0], [12, 0], [0, 5]]});
    reaches(json!({"container": base, "objects": balls(2.0, 3)}), 12.0);
}

#[test]
fn cylinders_whose_sizes_are_not_binary_fractions() {
    let cans = json!([{"shape": "cylinder", "radius": 0.15, "length": 0.1, "count": 9}]);
    reaches(in_rectangle(0.3, 0.3, cans), 0.9);
}

#[test]
fn a_zigzag_in_a_slot() {
    reaches(in_rectangle(3.2, 2.0, balls(1.0, 6)), zigzag(1.0, 6, 2.0, 1.2));
}

#[test]
fn a_zigzag_in_nanometres() {
    reaches(in_rectangle(3.2e-9, 2e-9, balls(1e-9, 4)), zigzag(1e-9, 4, 2e-9, 1.2e-9));
}

#[test]
fn a_zigzag_in_map_coordinates_on_a_closed_clockwise_ring() {
    let ring = [[0.0, 0.0], [0.0, 2.0], [1.0, 2.0], [3.25, 2.0], [3.25, 0.0], [0.0, 0.0]];
    let base = json!({"base": ring.map(|[x, y]| [x + 430_000.0, y + 880_000.0])});
    reaches(json!({"container": base, "objects": balls(1.0, 4)}), zigzag(1.0, 4, 2.0, 1.25));
}

#[test]
fn a_distance_wider_than_the_base() {
    let instance = with(in_rectangle(5.0, 6.0, balls(1.0, 3)), "min_distance", json!(11));
    reaches(instance, zigzag(1.0, 3, 13.0, 5.0));
}

#[test]
fn one_vessel_between_floor_and_ceiling() {
    let vessel = json!([{"shape": "spherocylinder", "radius": 2, "length": 5, "cap_top": 0.75,
                         "cap_bottom": 0.5, "face_distances": [0, 1, 0, 1, 0.25, 1.5]}]);
    reaches(in_rectangle(8.0, 8.0, vessel), 8.0);
}

#[test]
fn a_spacer_goes_between_two_that_must_stay_apart() {
    let can = |id| json!({"id": id, "shape": "cylinder", "radius": 1, "length": 2});
    let instance = in_rectangle(2.0, 2.0, json!([can("acid"), can("bleach"), can("water")]));
    let pairs = json!([{"a": "acid", "b": "bleach", "distance": 2.5}]);
    reaches(with(instance, "pair_distances", pairs), 6.5);
}

#[test]
fn a_ball_rests_on_the_rim_of_a_can() {
    let objects = json!([{"shape": "sphere", "radius": 1},
                         {"shape": "cylinder", "radius": 1, "length": 3}]);
    // Their axes are 1.6 apart, so the ball's centre is 0.6 beyond the rim and 0.8 above it.
    reaches(in_rectangle(3.6, 2.0, objects), 3.0 + 0.8 + 1.0);
}

#[test]
fn stops_by_itself_on_meeting_the_lower_bound() {
    let sandbox = Sandbox::new();
    sandbox.write("case.json", in_rectangle(20.0, 20.0, balls(1.0, 5)).to_string());
    let summary = sandbox.solve("case.json --time unlimited");
    assert_eq!(summary["stop_reason"], "lower_bound");
    assert!((crate::number(&summary["height"]) - 2.0).abs() < 1e-7, "{summary}");
}
