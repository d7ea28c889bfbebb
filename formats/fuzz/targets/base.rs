//! Any text is refused, or gives corners that read back the same when listed.

#![no_main]

use phipack_formats::{Length, Outline};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let _ = text.parse::<Length>().map_err(|error| error.to_string());
    let outline = text.parse::<Outline>().map_err(|error| error.to_string());
    if let Some(outline) = outline.ok().filter(|outline| !outline.corners().is_empty()) {
        let corners = outline.corners().iter().map(|[x, y]| format!("{x:?},{y:?}"));
        let listed: Outline = corners.collect::<Vec<_>>().join(" ").parse().unwrap();
        assert_eq!(listed.corners(), outline.corners());
    }
});
