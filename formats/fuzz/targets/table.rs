//! Any bytes are refused with a message that is safe to print, or give an instance whose JSON
//! reads back the same.

#![no_main]

#[path = "../../tests/formats/other_books.rs"]
mod other_books;
#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../tests/formats/xlsx.rs"]
mod xlsx;

use phipack_formats::{Overrides, instance_json, parse_instance, parse_placement, printable};
use std::path::Path;

/// A changed archive fails its checksum, so the content of a workbook is fuzzed before it is packed.
fn packed(bytes: &[u8]) -> Option<Vec<u8>> {
    match str::from_utf8(bytes) {
        _ if bytes.starts_with(b"\x09\x08") => Some(other_books::xls(bytes)),
        Ok(text) if text.starts_with("<worksheet") => Some(xlsx::workbook(text)),
        Ok(text) if text.starts_with("<table") => Some(other_books::ods(text)),
        _ => None,
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let base = if bytes.len() % 2 == 0 { "1200x800" } else { "12x8m" };
    let workbook = packed(bytes);
    let bytes = workbook.as_deref().unwrap_or(bytes);
    let choices: &[&str] = if bytes.len() % 7 == 0 { &["count=#3", "note=ignore"] } else { &[] };
    let choices = choices.iter().take(1 + bytes.len() % 2);
    let columns = choices.map(|choice| choice.parse().unwrap()).collect();
    let mut overrides = Overrides { base: base.parse().ok(), columns, ..Overrides::default() };
    if bytes.len() % 3 == 0 {
        (overrides.base, overrides.freight) = (None, "20ft".parse().ok());
    }
    if bytes.len() % 5 == 0 && bytes.ends_with(b"b") {
        overrides.group_distances.extend("a,b=5".parse());
    }
    match parse_instance(bytes, Path::new("parts"), &overrides) {
        Ok(loaded) => {
            assert!(loaded.overview.iter().all(|line| printable(line) == *line));
            let json = instance_json(&loaded.instance);
            let again = parse_instance(json.as_bytes(), Path::new("twin"), &Overrides::default());
            assert_eq!(again.unwrap().instance.spec(), loaded.instance.spec());
            if loaded.instance.body_count() < 100 {
                let _ = parse_placement(bytes, Path::new("parts"), &loaded.instance);
            }
        }
        Err(error) => assert_eq!(printable(&error.to_string()), error.to_string()),
    }
});
