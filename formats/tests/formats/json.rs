//! What is said of bad JSON.

use crate::{assert_refused, assert_says, load, objects};
use phipack_formats::parse_placement;
use std::path::Path;

fn with_object(fields: &str) -> String {
    format!(
        r#"{{"container": {{"base": [[0, 0], [9, 0], [0, 9]]}}, "objects": [
        {{"shape": "sphere", "radius": 1}}, {{"id": "pea", "shape": "sphere", {fields}}}]}}"#
    )
}

#[test]
fn a_fault_names_the_object_and_the_field() {
    for (fields, words) in [
        (r#""radius": -1"#, r#"object 2 ("pea"), radius: -1.0 is negative"#),
        (r#""radius": "1""#, r#"object 2 ("pea"), radius: invalid type"#),
        (r#""radius": 1e999"#, "radius: number out of range"),
        (r#""count": 1"#, r#"object 2 ("pea"), radius: is missing"#),
        (r#""radius": 1, "radius": 2"#, "duplicate field `radius`"),
        (r#""radius": 1, "count": 1.5"#, r#"object 2 ("pea"), count: invalid value"#),
        (r#""radius": 1, "clearance": null"#, r#"object 2 ("pea"), clearance: invalid type"#),
        (r#""radius": 1, "clearence": 1"#, r#"object 2 ("pea"), clearence: unknown field"#),
    ] {
        assert_refused(with_object(fields), words);
    }
}

#[test]
fn a_slip_of_syntax_gets_its_likely_cause() {
    for (fields, words) in [
        (r#""radius": 1,5"#, "needs a decimal point"),
        (r#""radius": .5"#, "a digit before the decimal point"),
        (r#""radius": NaN"#, "has no NaN"),
        (r#""radius": 1 // metres"#, "has no comments"),
        (r#""radius": 1,"#, "trailing comma"),
        ("“radius”: 1", "straight double quotes"),
        ("\"radius\":\u{a0}1", "no-break space"),
    ] {
        assert_refused(with_object(fields), words);
        assert_refused(with_object(fields), "(line 2, column ");
    }
    assert_refused(&with_object(r#""radius": 1"#)[..70], "the file ends before");
}

#[test]
fn a_count_may_have_a_fraction_of_zero() {
    assert_eq!(objects(with_object(r#""radius": 1, "count": 12.0"#))[1].count, 12);
}

#[test]
fn a_solution_must_place_each_body_once() {
    let instance = load("id,radius,count\na,1,2").instance;
    for (ids, words) in [
        (&["a#1"][..], "1 of the instance's 2 bodies have no placement, the first being \"a#2\""),
        (&["a#1", "a#1"], "placement 2, id: \"a#1\" is placed twice"),
        (&["a#1", "a#3"], "placement 2, id: the instance has no body named \"a#3\""),
    ] {
        let place = |id| serde_json::json!({"id": id, "x": 1, "y": 1, "z": 1});
        let places: Vec<_> = ids.iter().map(place).collect();
        let file = serde_json::json!({"height": 9, "placements": places}).to_string();
        assert_says(
            parse_placement(file.as_bytes(), Path::new("s"), &instance).unwrap_err(),
            words,
        );
    }
}
