//! `--base`, `--height`, `--minimise`, `--min-distance` and `--wall-distance`.

use crate::{assert_says, over, parse};
use phipack_common::Goal;
use phipack_formats::{Length, Outline, Overrides};

fn corners(text: &str) -> Vec<[f64; 2]> {
    text.parse::<Outline>().unwrap_or_else(|error| panic!("{text}: {error}")).corners().to_vec()
}

#[test]
fn rectangles() {
    for text in ["12x8", " 12 X 8 ", "12×8", "12*8", "'12x8'", "12x8m", "12m x 800cm", "12,0x8"] {
        assert_eq!(corners(text), [[0.0, 0.0], [12.0, 0.0], [12.0, 8.0], [0.0, 8.0]], "{text}");
    }
}

#[test]
fn lists_of_corners() {
    for text in [
        "-1,0 12,0 9.5,8",
        "−1, 0; 12, 0; 9.5, 8",
        "(-1,0) (12,0) (9.5,8)",
        "[[-1, 0], [12, 0], [9.5, 8]]",
        "-1,0 12,0 9.5,8 mm",
    ] {
        assert_eq!(corners(text), [[-1.0, 0.0], [12.0, 0.0], [9.5, 8.0]], "{text}");
    }
}

#[test]
fn regular_polygons_have_their_corners_at_the_radius() {
    for (text, sides) in [("triangle:5", 3), ("Hexagon: 5", 6), ("polygon:7:5", 7)] {
        let corners = corners(text);
        assert_eq!(corners.len(), sides);
        assert!(corners.iter().all(|[x, y]| (x.hypot(*y) - 5.0).abs() < 1e-13), "{text}");
        assert_eq!(corners[0][1], corners[1][1], "the first side lies along x");
    }
    assert_eq!(corners("hexagon:5")[2], [5.0, 0.0]);
}

#[test]
fn bad_bases() {
    for (text, words) in [
        ("", "expected a rectangle"),
        ("hexagon", "expected a rectangle"),
        ("12", "expected a rectangle"),
        ("12x8x3x2", "a box three"),
        ("12x0", "greater than zero"),
        ("12x-8", "negative"),
        ("12xinf", "not a length"),
        ("1,200x800", "may mean 1.2 or 1200"),
        ("hexgon:5", "\"hexgon\" is no known polygon"),
        ("polygon:2:5", "from 3 to 360"),
        ("polygon:99999999999:5", "from 3 to 360"),
        ("0,0 12,0", "three different corners"),
        ("0,0 12,0 9,5,8", "corner 3"),
        ("0,0 12,0 nan,8", "corner 3"),
        ("0,0 8,8 8,0 0,8", "crosses itself where sides 1 and 3 meet"),
        ("0,0 1,1 2,2", "no area"),
    ] {
        assert_says(text.parse::<Outline>().expect_err(text), words);
    }
}

#[test]
fn distances_are_converted_to_the_unit_of_the_base() {
    let overrides = Overrides {
        min_distance: "50mm".parse().ok(),
        wall_distance: "0,2".parse().ok(),
        ..over("12x8m")
    };
    let loaded = parse("radius (cm)\n30", &overrides).unwrap();
    let spec = loaded.instance.spec();
    assert_eq!([spec.min_distance, spec.wall_distance, spec.objects[0].radius], [0.05, 0.2, 0.3]);
}

#[test]
fn a_distance_with_a_unit_needs_a_unit_to_convert_to() {
    let overrides = Overrides { min_distance: "50mm".parse().ok(), ..over("12x8") };
    assert_says(parse("radius\n1", &overrides).unwrap_err(), "--min-distance has a unit");
    assert_says("-1".parse::<Length>().unwrap_err(), "negative");
    assert_says("NaN".parse::<Length>().unwrap_err(), "not a length");
}

#[test]
fn a_table_needs_a_base() {
    assert_says(parse("radius\n1", &Overrides::default()).unwrap_err(), "--base 12x8");
}

#[test]
fn a_circle_is_true_and_knows_its_former_polygon() {
    let loaded = parse("radius (cm)\n30", &over("circle:2m")).unwrap();
    let spec = loaded.instance.spec();
    assert_eq!(
        (spec.circle.unwrap().radius, spec.base.len(), spec.unit.as_deref()),
        (2.0, 0, Some("m"))
    );
    let former = "circle:5".parse::<Outline>().unwrap().former_polygon().unwrap();
    assert_eq!(former.corners(), corners("polygon:64:5"));
}

#[test]
fn a_height_comes_from_a_box_or_its_own_flag_and_decides_the_goal() {
    let read = |base, height: &str, goal| {
        let overrides = Overrides { height: height.parse().ok(), goal, ..over(base) };
        let instance =
            parse("diameter (mm),height (mm)\n585,880", &overrides).map(|loaded| loaded.instance);
        instance
            .map(|instance| (instance.goal(), instance.spec().height))
            .map_err(|error| error.to_string())
    };
    assert_eq!(read("5898x2352x2393mm", "", None), Ok((Goal::Fill, Some(2393.0))));
    assert_eq!(read("6m x 2 x 240cm", "", None), Ok((Goal::Fill, Some(2.4))));
    assert_eq!(read("6x2m", "2400mm", Some(Goal::Length)), Ok((Goal::Length, Some(2.4))));
    assert_eq!(read("6x2x3m", "", Some(Goal::Height)), Ok((Goal::Height, None)));
    assert_says(read("6x2x3m", "3m", None).unwrap_err(), "leave out --height");
    assert_says(
        read("6x2m", "", Some(Goal::Base)).unwrap_err(),
        "--minimise needs the container's height",
    );
}

#[test]
fn flags_are_converted_to_the_unit_of_a_json_instance() {
    let file = r#"{"unit": "metres", "container": {"circle": {"radius": 3}}, "objects": [{"shape": "sphere", "radius": 1}]}"#;
    let loaded =
        parse(file, &Overrides { min_distance: "5cm".parse().ok(), ..over("4000x3000x2500mm") })
            .unwrap();
    let spec = loaded.instance.spec();
    assert_eq!((spec.base[2], spec.circle, spec.height), ([4.0, 3.0], None, Some(2.5)));
    assert_eq!((spec.min_distance, spec.unit.as_deref()), (0.05, Some("m")));
    assert_says(
        parse(file.replace("metres", "ells"), &Overrides::default()).unwrap_err(),
        "\"ells\" is no known unit",
    );
}
