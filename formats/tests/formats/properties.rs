//! Seeded property tests of the parsers.

use crate::xlsx::{sheet, workbook};
use crate::{PARTS, objects, over, parse};
use phipack_common::{Instance, InstanceSpec, ObjectSpec, Polygon, ShapeName};
use phipack_formats::{
    Outline, Overrides, Summary, instance_json, parse_placement, placements_csv, printable,
    solution_json,
};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use std::path::Path;

#[rustfmt::skip]
const SCRAPS: [&str; 28] = [
    ",", ";", "\t", "\n", "\r", "\"", "'", " ", ".", "-", "0", "9", "e9", "x", ":", "(", "[mm]", "m",
    "#", "radius", "height", "total", "é", "\u{feff}", "\u{1b}", "<", "</row>", "<c r=\"B9\"/>",
];

/// A few scraps, each with where it goes and how many characters it replaces.
type Edits = Vec<(Index, usize, &'static str)>;

fn edits() -> impl Strategy<Value = Edits> {
    vec((any::<Index>(), 0..4usize, select(&SCRAPS[..])), 1..5)
}

fn edited(text: &str, edits: Edits) -> String {
    let mut text: Vec<char> = text.chars().collect();
    for (at, replaced, scrap) in edits {
        let at = at.index(text.len() + 1);
        text.splice(at..text.len().min(at + replaced), scrap.chars());
    }
    text.into_iter().collect()
}

/// A file is refused in words that are safe to print, or its instance survives being stored.
fn assert_sound(file: impl AsRef<[u8]>) {
    match parse(file, &over("1200x800m")) {
        Ok(loaded) => {
            let again = parse(instance_json(&loaded.instance), &Overrides::default()).unwrap();
            assert_eq!(again.instance.spec(), loaded.instance.spec());
        }
        Err(error) => assert_eq!(printable(&error.to_string()), error.to_string()),
    }
}

fn rows() -> impl Strategy<Value = Vec<ObjectSpec>> {
    let name = "[a-zя=<,;\"\n ]{0,3}";
    let row = (name, 0..3usize, 0.1..50.0, 0.1..50.0, 1..4u64, 0..99u8);
    vec(row, 1..6).prop_map(|rows| {
        let shapes = [ShapeName::Sphere, ShapeName::Cylinder, ShapeName::Spherocylinder];
        let object = |(k, (name, shape, radius, length, count, clearance))| ObjectSpec {
            id: Some(format!("p{name}{k}")),
            count,
            clearance: f64::from(clearance) / 10.0,
            ..ObjectSpec::new(shapes[shape], radius, if shape == 0 { 0.0 } else { length })
        };
        rows.into_iter().enumerate().map(object).collect()
    })
}

fn table(rows: &[ObjectSpec], order: &[usize], separator: &str, mark: &str) -> String {
    let header = ["Name", "shape", "DIAMETER", "length", "qty", "clearance"].map(String::from);
    let cells = rows.iter().map(|row| {
        let number = |value: f64| value.to_string().replace('.', mark);
        let (id, shape) = (row.id.clone().unwrap(), format!("{:?}", row.shape));
        let count = row.count.to_string();
        [id, shape, number(2.0 * row.radius), number(row.length), count, number(row.clearance)]
    });
    let quoted = |cell: &String| match cell.contains([',', ';', '"', '\n']) {
        true => format!("\"{}\"", cell.replace('"', "\"\"")),
        false => cell.clone(),
    };
    let line = |cells: [String; 6]| {
        order.iter().map(|&k| quoted(&cells[k])).collect::<Vec<_>>().join(separator) + "\r\n"
    };
    [header].into_iter().chain(cells).map(line).collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_table_in_any_dialect_gives_its_rows(
        rows in rows(),
        order in Just(vec![0, 1, 2, 3, 4, 5]).prop_shuffle(),
        separator in select(&[",", ";", "\t"][..]),
        mark in select(&[".", ","][..]),
    ) {
        prop_assert_eq!(objects(table(&rows, &order, separator, mark)), rows);
    }

    #[test]
    fn an_edited_table_is_read_or_refused(edits in edits()) {
        assert_sound(edited(PARTS, edits));
    }

    #[test]
    fn an_edited_workbook_is_read_or_refused(edits in edits()) {
        assert_sound(workbook(&edited(&sheet("id,radius\na,1\nb,2"), edits)));
    }

    #[test]
    fn edited_json_is_read_or_refused(edits in edits()) {
        assert_sound(edited(include_str!("../samples/parts.json"), edits));
    }

    #[test]
    fn any_bytes_are_read_or_refused(bytes in vec(any::<u8>(), 0..40)) {
        assert_sound([&b"id,radius\n"[..], &bytes].concat());
        assert_sound(bytes);
    }

    #[test]
    fn a_rectangle_keeps_every_digit(x in 1e-3..1e3f64, y in 1e-3..1e3f64) {
        let outline: Outline = format!("{x}x{y:e}").parse().unwrap();
        prop_assert_eq!(outline.corners(), [[0.0, 0.0], [x, 0.0], [x, y], [0.0, y]]);
    }

    #[test]
    fn a_regular_polygon_has_its_area(sides in 3..=360u32, radius in 1e-6..1e6f64) {
        let outline: Outline = format!("polygon:{sides}:{radius}").parse().unwrap();
        let sides = f64::from(sides);
        let area = sides / 2.0 * radius * radius * (std::f64::consts::TAU / sides).sin();
        prop_assert!((Polygon::new(outline.corners()).unwrap().area() / area - 1.0).abs() < 1e-12);
    }

    #[test]
    fn an_edited_base_is_refused_or_reads_back_as_a_list(
        text in select(&["12x8", "1.5m x 80cm", "0,0 12,0 9,8", "hexagon:5", "polygon:7:2"][..]),
        edits in edits(),
    ) {
        if let Ok(outline) = edited(text, edits).parse::<Outline>() {
            let list: Vec<_> = outline.corners().iter().map(|[x, y]| format!("{x},{y}")).collect();
            let listed: Outline = list.join(" ").parse().unwrap();
            prop_assert_eq!(listed.corners(), outline.corners());
        }
    }

    #[test]
    fn a_placement_keeps_every_digit_and_name(
        objects in rows(),
        start in "[-+=@' \t\n]{0,2}",
        numbers in vec(prop_oneof![prop::num::f64::NORMAL, 0.0..400.0], 45),
    ) {
        let base = vec![[0.0, 0.0], [900.0, 0.0], [0.0, 900.0]];
        let mut spec = InstanceSpec { base, objects, ..InstanceSpec::default() };
        spec.objects[0].id.as_mut().unwrap().insert_str(0, &start);
        let instance = Instance::new(spec).unwrap();
        let positions = numbers.as_chunks().0[..instance.body_count()].to_vec();
        let placement = phipack_common::repair(&instance, phipack_common::Draft::whole(0.0, positions));
        let json = solution_json(&instance, &placement, &Summary::default());
        for file in [json, placements_csv(&instance, &placement)] {
            let read = parse_placement(file.as_bytes(), Path::new("solution"), &instance);
            prop_assert_eq!(&read.unwrap(), &*placement);
        }
    }
}
