//! Every version of the stored formats stays readable. The samples are never edited.

use crate::{assert_refused, assert_says, parse};
use phipack_common::samples::{GOALS, Samples};
use phipack_common::{Draft, Instance, ShapeName, is_feasible};
use phipack_formats::{
    Overrides, instance_json, parse_placement, placements_csv, read_summary, solution_json,
};
use std::path::Path;

const INSTANCE: &str = include_str!("../samples/version-1/instance.json");
const SOLUTION: &str = include_str!("../samples/version-1/solution.json");
const PLACEMENTS: &str = include_str!("../samples/version-1/placements.csv");

fn instance() -> Instance {
    parse(INSTANCE, &Overrides::default()).unwrap().instance
}

fn placement(file: &str) -> Draft {
    parse_placement(file.as_bytes(), Path::new("solution"), &instance()).unwrap()
}

#[test]
fn version_1_is_read() {
    let (instance, placement) = (instance(), placement(SOLUTION));
    let (spec, tank) = (instance.spec(), &instance.spec().objects[0]);
    assert_eq!((spec.min_distance, spec.wall_distance, spec.base[2]), (0.1, 0.05, [6.0, 4.0]));
    assert_eq!((tank.shape, tank.radius, tank.length), (ShapeName::Spherocylinder, 1.0, 2.5));
    assert_eq!((tank.cap_top, tank.cap_bottom, tank.clearance), (Some(0.4), Some(0.25), 0.3));
    assert_eq!((instance.distance(0, 1), instance.body(3).side_distance(2)), (0.6, 0.8));
    assert_eq!((placement.size, placement.positions[2]), (3.75, [4.5, 1.0000000000000002, 0.5]));
    assert!(is_feasible(&instance, &placement));
    assert_eq!(self::placement(PLACEMENTS), placement);
}

#[test]
fn version_1_is_written() {
    let (instance, placement) = (instance(), placement(SOLUTION));
    let placement = phipack_common::Placement::checked(&instance, placement).unwrap();
    let summary = read_summary(Path::new("tests/samples/version-1/solution.json")).unwrap();
    assert_eq!(instance_json(&instance), INSTANCE);
    assert_eq!(solution_json(&instance, &placement, &summary), SOLUTION);
    assert_eq!(placements_csv(&instance, &placement), PLACEMENTS);
}

#[test]
fn a_newer_version_is_refused_whatever_its_fields() {
    let newer = |file: &str| file.replace("version\": 1,", "version\": 2, \"tilt\": 5,");
    assert_refused(newer(INSTANCE), "has format_version 2");
    let read = parse_placement(newer(SOLUTION).as_bytes(), Path::new("solution"), &instance());
    assert_says(read.unwrap_err(), "use a newer phipack");
}

/// Fields that later releases have added to version 1.
#[test]
fn a_room_and_its_fill_are_read_and_written() {
    let [room, fill] = [
        include_str!("../samples/version-1/room.json"),
        include_str!("../samples/version-1/fill.json"),
    ];
    let instance = parse(room, &Overrides::default()).unwrap().instance;
    let draft = parse_placement(fill.as_bytes(), Path::new("fill"), &instance).unwrap();
    let placement = phipack_common::Placement::checked(&instance, draft).unwrap();
    assert_eq!((placement.placed_count(), instance.distance(1, 3)), (5, 3.0));
    let summary = read_summary(Path::new("tests/samples/version-1/fill.json")).unwrap();
    assert_eq!(instance_json(&instance), room);
    assert_eq!(solution_json(&instance, &placement, &summary), fill);
    let table = placements_csv(&instance, &placement);
    assert_eq!(
        parse_placement(table.as_bytes(), Path::new("table"), &instance).unwrap(),
        *placement
    );
}

#[test]
fn every_container_and_goal_reads_back_as_it_was_written() {
    for (goal, seed) in GOALS.into_iter().cycle().zip(0..30) {
        let instance = Samples::new(seed).room(goal, 8);
        let read = parse(instance_json(&instance), &Overrides::default()).unwrap().instance;
        assert_eq!(read.spec(), instance.spec());
    }
}
