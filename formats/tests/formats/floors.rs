//! Floors from DXF. The drawings here have a space in place of each line end.

use super::{assert_says, parse};
use phipack_common::limits::{MAX_CORNERS, MAX_OBSTACLE_CORNERS};
use phipack_common::{Circle, InstanceSpec, Polygon};
use phipack_formats::{FloorChoices, Overrides, ReadError, parse_floor};
use proptest::prelude::*;
use std::f64::consts::PI;
use std::path::Path;

const TANK: &str = "Name,Diameter (m),Height (m)\ntank,0.5,1";
const ROOM: &str = "0 LWPOLYLINE 5 A1 8 Floor 70 1 10 0 20 0 10 12 20 0 10 12 20 8 10 0 20 8";

fn with_sections(sections: &str, entities: &str) -> Vec<u8> {
    let text = format!("{sections} 0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF");
    text.split_whitespace().collect::<Vec<_>>().join("\r\n").into_bytes()
}

fn in_unit(code: u8, entities: &str) -> Vec<u8> {
    with_sections(&format!("0 SECTION 2 HEADER 9 $INSUNITS 70 {code} 0 ENDSEC"), entities)
}

fn read(drawing: &[u8], choices: &FloorChoices, list: &str) -> Result<InstanceSpec, ReadError> {
    let floor = Some(parse_floor(drawing, Path::new("room.dxf"), choices)?);
    Ok(parse(list, &Overrides { floor, ..Overrides::default() })?.instance.spec().clone())
}

fn in_metres(entities: &str) -> Result<InstanceSpec, ReadError> {
    read(&in_unit(6, entities), &FloorChoices::default(), TANK)
}

fn json(unit: &str) -> String {
    let rest = r#""container": {"base": [[0, 0], [1, 0], [0, 1]]}"#;
    format!(r#"{{{unit} {rest}, "objects": [{{"shape": "sphere", "radius": 0.1}}]}}"#)
}

fn layers(flags: &[&str]) -> FloorChoices {
    let layers = flags.iter().map(|flag| flag.parse().unwrap()).collect();
    FloorChoices { layers, ..FloorChoices::default() }
}

#[test]
fn heights_count_from_the_floor() {
    let spec = in_metres(&format!(
        "{ROOM} 38 3.3 39 4 0 CIRCLE 5 B 8 OBSTACLES 10 2 20 3 30 3.3 39 4 40 0.2 \
         0 CIRCLE 8 OBSTACLES 10 4 20 3 30 5.9 39 0.4 40 0.2 \
         0 CIRCLE 8 PLINTHS 10 6 20 3 30 3.6 39 -0.3 40 1 \
         0 TEXT 8 NOTES 1 hello 0 LINE 67 1 8 FLOOR"
    ))
    .unwrap();
    assert_eq!(spec.base, [[0.0, 0.0], [12.0, 0.0], [12.0, 8.0], [0.0, 8.0]]);
    assert_eq!((spec.height, spec.obstacles[0].id.as_deref()), (Some(4.0), Some("OBSTACLES B")));
    let spans: Vec<_> = spec.obstacles.iter().map(|it| (it.bottom, it.top, it.is_plinth)).collect();
    assert_eq!(
        spans,
        [(None, None, false), (Some(2.6), Some(3.0), false), (None, Some(0.3), true)]
    );
}

#[test]
fn a_mirrored_entity_is_where_it_is_seen() {
    let circle = "0 CIRCLE 8 OBSTACLES 10 -2 20 3 30 -1 39 -0.5 40 0.2 230 -1";
    let half = "0 LWPOLYLINE 8 FLOOR 70 1 10 0 20 0 10 -8 20 0 42 -1 230 -1";
    let spec = in_metres(&format!("{half} {circle}")).unwrap();
    let [low, high] = Polygon::new(&spec.base).unwrap().bounds();
    assert!(low == [0.0, 0.0] && high[0] == 8.0 && (high[1] - 4.0).abs() < 1e-12, "{high:?}");
    let obstacle = &spec.obstacles[0];
    assert_eq!(obstacle.circle, Some(Circle { centre: [2.0, 3.0], radius: 0.2 }));
    assert_eq!((obstacle.bottom, obstacle.top), (Some(1.0), Some(1.5)));
}

#[test]
fn a_unit_is_never_guessed() {
    let (round, plain) = ("0 CIRCLE 8 WALLS 10 500 20 700 40 4000", FloorChoices::default());
    let in_mm = FloorChoices { unit: "mm".parse().ok(), ..FloorChoices::default() };
    let (bare, metres) = (with_sections("", round), json(r#""unit": "m","#));
    let wanted = Some(Circle { centre: [0.5, 0.7], radius: 4.0 });
    assert_eq!(read(&in_unit(4, round), &plain, &metres).unwrap().circle, wanted);
    assert_eq!(read(&bare, &in_mm, &metres).unwrap().circle, wanted);
    assert_eq!(read(&in_unit(1, round), &in_mm, &metres).unwrap().circle, wanted);
    assert_eq!(read(&bare, &plain, &json("")).unwrap().circle.unwrap().radius, 4000.0);
    for drawing in [&bare, &in_unit(0, round)] {
        assert_says(read(drawing, &plain, TANK).unwrap_err(), "room.dxf names none");
    }
    assert_says(read(&bare, &in_mm, &json("")).unwrap_err(), "room.dxf has one");
    assert_says(read(&in_unit(3, round), &plain, TANK).unwrap_err(), "$INSUNITS \"3\"");
}

#[test]
fn other_layers_can_be_named() {
    let parts = r"0 CIRCLE 8 S\U+00E4ule 10 2 20 2 40 1 0 CIRCLE 8 Pad 10 6 20 2 40 1";
    let drawing = in_unit(6, &format!("{} {parts}", ROOM.replace("Floor", "Raum")));
    let mut choices = layers(&["floor=raum", "obstacles=SÄULE", "plinths=pad"]);
    assert_says(read(&drawing, &choices, TANK).unwrap_err(), "a plinth needs a top");
    choices.plinth_height = "150mm".parse().ok();
    let obstacles = read(&drawing, &choices, TANK).unwrap().obstacles;
    assert_eq!(obstacles.iter().map(|it| it.top).collect::<Vec<_>>(), [None, Some(0.15)]);
    for (flags, words) in [
        (&[][..], r#"--layer floor=NAME; the layers in use are: "PAD", "RAUM", "SÄULE""#),
        (&["floor=Raum", "obstacles=Pads"], r#"has nothing on layer "Pads""#),
        (&["floor=Raum", "obstacles=raum"], "for two purposes"),
    ] {
        assert_says(read(&drawing, &layers(flags), TANK).unwrap_err(), words);
    }
}

#[test]
fn a_refusal_names_the_layer_and_the_entity() {
    let corners = "10 1 20 1 10 2 20 1 10 2 20 2";
    for (kind, layer, tags, words) in [
        ("LINE", "Obstacles", String::new(), "only closed polylines and circles"),
        ("INSERT", "PLINTHS", "2 pad".into(), "only closed polylines and circles"),
        ("LWPOLYLINE", "OBSTACLES", corners.into(), "the outline is not closed"),
        ("LWPOLYLINE", "OBSTACLES", format!("70 1 43 0.2 {corners}"), "the line has a width"),
        ("LWPOLYLINE", "OBSTACLES", format!("70 1 90 4 {corners}"), "some of its points"),
        ("LWPOLYLINE", "OBSTACLES", format!("70 1 {corners} 10 3"), "some of its points"),
        ("LWPOLYLINE", "OBSTACLES", format!("70 1 {corners} 10 3 20 1.5"), "the outline crosses"),
        ("LWPOLYLINE", "FLOOR", format!("70 1 {corners}"), "a floor has one outline"),
        ("POLYLINE", "OBSTACLES", "70 9".into(), "it is a spline, a mesh or a 3D"),
        ("CIRCLE", "OBSTACLES", "10 nan".into(), "line 46 is not a finite number"),
        ("CIRCLE", "OBSTACLES", "10 1 20 1 40 0".into(), "its radius"),
        ("CIRCLE", "OBSTACLES", "210 1".into(), "it is not level"),
        ("CIRCLE", "OBSTACLES", "10 1 20 1 40 1 39 -1".into(), "it is wholly below"),
        ("CIRCLE", "PLINTHS", "10 1 20 1 30 1 40 1 39 1".into(), "a plinth stands on the floor"),
    ] {
        let error = in_metres(&format!("{ROOM} 0 {kind} 5 2F 8 {layer} {tags}")).unwrap_err();
        assert_says(
            error,
            &format!("room.dxf: layer {layer:?}, {kind} (handle 2F, line 40): {words}"),
        );
    }
}

#[test]
fn an_obstacle_in_a_block_is_not_passed_over() {
    let blocks = "0 SECTION 2 BLOCKS 0 BLOCK 2 bay 0 INSERT 2 bay 0 INSERT 2 POST 0 ENDBLK \
                  0 BLOCK 2 post 0 CIRCLE 8 OBSTACLES 0 ENDBLK 0 BLOCK 2 door 0 ARC 0 ENDBLK 0 ENDSEC";
    let with = |block: &str| {
        let drawing = with_sections(blocks, &format!("{ROOM} 0 INSERT 8 OTHER 2 {block}"));
        read(&drawing, &FloorChoices::default(), &json(""))
    };
    assert_says(with("bay").unwrap_err(), r#"its block draws on layer "OBSTACLES""#);
    assert_eq!(with("door").unwrap().obstacles, []);
}

#[test]
fn other_files_are_told_apart() {
    let whole = in_unit(6, ROOM);
    for (bytes, words) in [
        (&b"AutoCAD Binary DXF\r\n\x1a\0"[..], "is binary DXF"),
        (b"AC1032\0\0", "is DWG"),
        (TANK.as_bytes(), "line 1 is not a group code"),
        (&whole[..whole.len() - 6], "ends at line 40 without EOF"),
    ] {
        assert_says(read(bytes, &FloorChoices::default(), TANK).unwrap_err(), words);
    }
}

#[test]
fn arcs_get_coarser_to_keep_to_the_limits() {
    let scallops: String = (0..12).map(|x| format!("10 {x} 20 0 42 0.9 ")).collect();
    let floor = format!("0 LWPOLYLINE 8 FLOOR 70 1 {scallops} 10 12 20 0 10 6 20 9");
    let post = "0 LWPOLYLINE 8 OBSTACLES 70 1 10 5 20 1 42 1 10 6 20 1 42 1 ".repeat(300);
    let spec = in_metres(&format!("{floor} {post}")).unwrap();
    assert!((MAX_CORNERS / 2..=MAX_CORNERS).contains(&spec.base.len()));
    let corners: usize = spec.obstacles.iter().map(|it| it.base.len()).sum();
    assert!((MAX_OBSTACLE_CORNERS / 2..=MAX_OBSTACLE_CORNERS).contains(&corners));
}

proptest! {
    /// The top of a square is an arc, which bulges out or in.
    #[test]
    fn arcs_err_on_the_safe_side(rise in 0.01..0.9f64, is_out: bool, is_clockwise: bool) {
        let bulge = if is_out { 2.0 * rise } else { -rise };
        let tags = match is_clockwise {
            true => format!("10 0 20 0 10 0 20 8 42 {} 10 8 20 8 10 8 20 0 10 0 20 0", -bulge),
            false => format!("70 1 10 0 20 0 10 8 20 0 10 8 20 8 42 {bulge} 10 0 20 8"),
        };
        let parts = ["FLOOR", "OBSTACLES 39 1", "PLINTHS 39 1"];
        let spec = in_metres(&parts.map(|it| format!("0 LWPOLYLINE 8 {it} {tags} ")).concat()).unwrap();
        prop_assert_eq!(&spec.base, &spec.obstacles[1].base);
        let radius = 2.0 * (1.0 + bulge * bulge) / bulge;
        let reach = |[x, y]: [f64; 2]| (x - 4.0).hypot(y - 8.0 - 4.0 * bulge + radius) / radius.abs();
        for (corners, is_around) in [(&spec.base, !is_out), (&spec.obstacles[0].base, is_out)] {
            let most = 1.0 / (PI / 72.0).cos();
            let allowed = if is_around { 1.0 - 1e-9..most + 1e-9 } else { 1.0 / most - 1e-9..1.0 + 1e-9 };
            for pair in corners.windows(2).filter(|pair| pair[0][1] > 0.0 && pair[1][1] > 0.0) {
                for share in [0.0, 0.25, 0.5, 1.0] {
                    let at = [0, 1].map(|k| pair[0][k] + share * (pair[1][k] - pair[0][k]));
                    prop_assert!(allowed.contains(&reach(at)), "{at:?}");
                }
            }
        }
    }

    #[test]
    fn no_damage_panics(changes in prop::collection::vec((any::<prop::sample::Index>(), 0..16usize), 1..5)) {
        let words = [
            "0", "10", "20", "42", "1e308", "-1e308", "1e-320", "", "VERTEX", "POLYLINE", "SECTION",
            "EOF", "\\U+00é", "39", "230", "1\n2",
        ];
        let old = "0 POLYLINE 8 PLINTHS 70 1 39 1 0 VERTEX 10 1 20 1 42 1 0 VERTEX 10 2 20 1 42 1 0 SEQEND";
        let text = String::from_utf8(in_unit(6, &format!("{ROOM} 42 0.2 {old}"))).unwrap();
        let mut lines: Vec<&str> = text.lines().collect();
        for (place, word) in changes {
            *place.get_mut(&mut lines) = words[word];
        }
        let _ = read(lines.join("\n").as_bytes(), &FloorChoices::default(), TANK);
    }
}
