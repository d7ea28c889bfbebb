//! Any bytes are refused with a message that is safe to print, or give an instance whose JSON
//! reads back the same.

#![no_main]

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../../tests/formats/xlsx.rs"]
mod xlsx;

use phipack_formats::{Overrides, instance_json, parse_instance, parse_placement, printable};
use std::path::Path;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let base = if bytes.len() % 2 == 0 { "1200x800" } else { "12x8m" };
    // A changed archive fails its checksum, so a sheet's XML is fuzzed before it is packed.
    let sheet = str::from_utf8(bytes).ok().filter(|text| text.starts_with("<worksheet"));
    let workbook = sheet.map(xlsx::workbook);
    let bytes = workbook.as_deref().unwrap_or(bytes);
    let overrides = Overrides { base: base.parse().ok(), ..Overrides::default() };
    match parse_instance(bytes, Path::new("parts"), &overrides) {
        Ok(loaded) => {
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
