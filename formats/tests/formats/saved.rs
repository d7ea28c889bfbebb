//! Text files as editors and spreadsheets save them.

use crate::{PARTS, assert_notes, assert_refused, load, objects, over, parse, radii};
use phipack_formats::{Overrides, parse_placement};
use std::path::Path;

/// The same text with each byte-order mark, Unicode encoding and line end.
fn resaved(text: &str) -> Vec<Vec<u8>> {
    let mut files = Vec::new();
    for end in ["\n", "\r\n", "\r", "\r\r\n"] {
        for mark in ["", "\u{feff}"] {
            let text = format!("{mark}{}", text.replace('\n', end));
            files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
            files.push(text.into_bytes());
        }
    }
    let marked = || ['\u{feff}'].into_iter().chain(text.chars()).map(u32::from);
    files.push(marked().flat_map(u32::to_le_bytes).collect());
    files.push(marked().flat_map(u32::to_be_bytes).collect());
    files
}

#[test]
fn encodings_and_line_ends_change_no_instance() {
    for text in [PARTS, include_str!("../samples/parts.json")] {
        let text = text.replace("drum", "бочка");
        for file in resaved(&text) {
            assert_eq!(objects(file), objects(&text));
        }
    }
}

#[test]
fn encodings_and_line_ends_change_no_placement() {
    let instance = load("id,radius\nбочка,1").instance;
    let json =
        "{\"height\": 4,\n\"placements\": [{\"id\": \"бочка\", \"x\": 1, \"y\": 2, \"z\": 3}]}";
    for file in [json, "id,x,y,z\nбочка,1,2,3\n"].into_iter().flat_map(resaved) {
        let placement = parse_placement(&file, Path::new("solution"), &instance).unwrap();
        assert_eq!((placement.size, placement.positions), (4.0, vec![[1.0, 2.0, 3.0]]));
    }
}

#[test]
fn layouts_change_no_table() {
    let each_line = |change: fn(&str) -> String| PARTS.lines().map(change).collect::<String>();
    for table in [
        PARTS.replace(',', "\t"),
        PARTS.replace(',', ";").replace('.', ","),
        PARTS.replace(',', " ,\u{a0}"),
        PARTS.replace('\n', "\n\n,,,\n"),
        PARTS.replace("sphero", "SPHERO").replace("diameter", "Diameter"),
        format!("sep=;\n{}", PARTS.replace(',', ";")),
        format!("Parts list, rev. B; draft\nName:,pump room\n\n{PARTS}\u{1a}"),
        each_line(|line| format!(",{line},,\n")),
        each_line(|line| format!("{}\n", line.trim_end_matches(','))),
        each_line(|line| format!("\"{}\"\n", line.replace(',', "\",\""))),
    ] {
        assert_eq!(objects(&table), objects(PARTS), "{table}");
    }
}

#[test]
fn a_code_page_is_guessed_aloud() {
    for (name, encoding) in [
        ("Druckbehälter groß", encoding_rs::WINDOWS_1252),
        ("бочка стальная", encoding_rs::WINDOWS_1251),
        ("圧力タンクとドラム缶", encoding_rs::SHIFT_JIS),
    ] {
        let loaded = load(encoding.encode(&format!("id;radius\n{name};1")).0);
        assert_eq!(loaded.instance.body_name(0), name);
        assert_notes(&loaded, &format!("was read as {}", encoding.name()));
    }
}

#[test]
fn a_code_page_can_be_named() {
    let overrides = Overrides { encoding: "macintosh".parse().ok(), ..over("9x9") };
    let loaded = parse(b"id,radius\nBeh\x8alter,1", &overrides).unwrap();
    assert_eq!(loaded.instance.body_name(0), "Behälter");
    assert!(loaded.notes.iter().all(|note| !note.contains("--encoding")));
}

#[test]
fn damage_is_named() {
    let mixed = ["id,radius\nбочка,1\n".as_bytes(), b"Beh\xe4lter,1"].concat();
    assert_refused(mixed, "line 3 has bytes that are not UTF-8");
    assert_refused("id,radius\na,1\nb\0,2", "line 3 has a NUL byte");
    assert_refused(b"\xff\xfer\0a\0d", "not UTF-16LE");
    assert_refused(b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "cannot be read as a workbook");
}

#[test]
fn a_few_western_signs_are_not_taken_for_another_code_page() {
    for table in ["Name;Ø (mm)\na;5", "Nom;Diamètre\na;5", "id;diameter\na;Ø5", "id;Ø (µm)\na;5"]
    {
        let loaded = load(encoding_rs::WINDOWS_1252.encode(table).0);
        assert_eq!(radii(&loaded), [2.5], "{table}");
        assert_notes(&loaded, "was read as windows-1252");
    }
}
