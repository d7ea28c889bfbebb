//! `--base`, `--min-distance` and `--wall-distance`.

use crate::{assert_says, over, parse};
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
    for (text, sides) in
        [("triangle:5", 3), ("Hexagon: 5", 6), ("polygon:7:5", 7), ("circle:5", 64)]
    {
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
        ("12x8x3", "two sides"),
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
        ("0,0 8,0 8,8 4,2 0,8", "not convex"),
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
