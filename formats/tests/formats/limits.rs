//! Input past a stated limit is refused by that limit.

use crate::xlsx::{begin, finish, sheet, stored, workbook};
use crate::{assert_refused, load, radii};
use phipack_formats::limits::*;
use std::io::Write;
use zip::write::SimpleFileOptions;

#[test]
fn rows_and_columns() {
    assert_refused(format!("radius\n{}", "1\n".repeat(MAX_ROWS)), "limit of 1001000 rows");
    assert_refused(format!("radius,id\n1{}", ",".repeat(MAX_COLUMNS + 1)), "16384 columns");
    assert_refused(format!("{}radius\n1", "title\n".repeat(HEADER_ROWS)), "first 100 rows");
    assert_eq!(radii(&load(format!("{}radius\n1", "title\n".repeat(HEADER_ROWS - 1)))), [1.0]);
}

#[test]
fn nesting() {
    let nested = |depth| format!("{{\"name\": {}", "[".repeat(depth));
    assert_refused(nested(MAX_NESTING), "nested deeper than the limit of 32");
    assert_refused(nested(1_000_000), "nested deeper than the limit of 32");
    assert_refused(nested(MAX_NESTING - 1), "name: invalid type");
}

/// A small workbook with parts of one MiB each, which together are past the limit.
fn bomb() -> Vec<u8> {
    let mut zip = begin(&[("Parts", &sheet("radius\n1"))], "");
    zip.start_file("0.xml", SimpleFileOptions::default()).unwrap();
    zip.write_all(&[b' '; 1 << 20]).unwrap();
    for copy in 1..=MAX_UNPACKED_BYTES >> 20 {
        zip.deep_copy_file("0.xml", &format!("{copy}.xml")).unwrap();
    }
    finish(zip)
}

#[test]
fn a_small_workbook_that_unpacks_to_a_huge_one() {
    let bomb = bomb();
    assert!(bomb.len() < 1 << 20);
    assert_refused(bomb, "unpacks to more than the limit of 128 MiB");
}

#[test]
fn a_workbook_that_understates_its_size() {
    let mut bomb = bomb();
    for (signature, offset) in [(b"PK\x03\x04", 22), (b"PK\x01\x02", 24)] {
        for at in 0..bomb.len() - 28 {
            let size = at + offset..at + offset + 4;
            if bomb[at..].starts_with(signature) && bomb[size.clone()] == [0, 0, 0x10, 0] {
                bomb[size].copy_from_slice(&[1, 0, 0, 0]);
            }
        }
    }
    assert_ne!(bomb, self::bomb());
    assert_refused(bomb, "larger than its declared uncompressed size");
}

#[test]
fn a_long_text_that_many_cells_share() {
    let shared = format!("<sst><si><t>{}</t></si></sst>", "a".repeat(1 << 20));
    let xml = sheet(&format!("radius,note\n{}", "1,<c t=\"s\"><v>0</v></c>\n".repeat(200)));
    assert_refused(finish(begin(&[("Parts", &xml)], &shared)), "unpacks to more than the limit");
}

#[test]
fn stated_sizes_allocate_nothing() {
    let far = r#"<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>"#;
    let xml = sheet("radius\n1").replace("</sheetData>", far);
    crate::assert_notes(&load(workbook(&xml)), "no objects: \"1048576: 1\"");
    let shared = r#"<sst count="4000000000000" uniqueCount="4000000000000"></sst>"#;
    assert_eq!(radii(&load(finish(begin(&[("Parts", &sheet("radius\n1"))], shared)))), [1.0]);
}

#[test]
fn parts_of_a_workbook() {
    let mut zip = begin(&[("Parts", &sheet("radius\n1"))], "");
    (0..MAX_WORKBOOK_PARTS).for_each(|part| zip.start_file(part.to_string(), stored()).unwrap());
    assert_refused(finish(zip), "limit of 2000 parts");
}
