//! The readers and writers, through the crate's public functions.

mod bases;
mod columns;
mod json;
mod limits;
mod numbers;
mod positions;
mod properties;
mod rows;
mod saved;
mod versions;
mod workbooks;
mod xlsx;

use phipack_common::ObjectSpec;
use phipack_formats::{Loaded, Overrides, ReadError, parse_instance};
use std::path::Path;

const PARTS: &str = include_str!("../samples/parts.csv");

fn over(base: &str) -> Overrides {
    Overrides { base: Some(base.parse().unwrap()), ..Overrides::default() }
}

fn parse(file: impl AsRef<[u8]>, overrides: &Overrides) -> Result<Loaded, ReadError> {
    parse_instance(file.as_ref(), Path::new("parts"), overrides)
}

/// Reads a file over a base that is wide enough for anything in these tests.
#[track_caller]
fn load(file: impl AsRef<[u8]>) -> Loaded {
    parse(file, &over("9000x8000")).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn objects(file: impl AsRef<[u8]>) -> Vec<ObjectSpec> {
    load(file).instance.spec().objects.clone()
}

#[track_caller]
fn radii(loaded: &Loaded) -> Vec<f64> {
    loaded.instance.spec().objects.iter().map(|object| object.radius).collect()
}

#[track_caller]
fn assert_says(text: impl ToString, words: &str) {
    let text = text.to_string();
    assert!(text.contains(words), "{words:?} is not in {text:?}");
}

#[track_caller]
fn assert_notes(loaded: &Loaded, words: &str) {
    assert_says(loaded.notes.join("\n"), words);
}

#[track_caller]
fn assert_refused(file: impl AsRef<[u8]>, words: &str) {
    match parse(file, &over("9000x8000")) {
        Ok(loaded) => panic!("expected {words:?}, but read {:?}", loaded.instance.spec().objects),
        Err(error) => assert_says(error, words),
    }
}
