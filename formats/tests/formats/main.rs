//! The readers and writers, through the crate's public functions.

mod bases;
mod boxes;
mod columns;
mod distances;
mod doubts;
mod extras;
mod floors;
mod headings;
mod json;
mod limits;
mod lists;
mod numbers;
mod other_books;
mod poses;
mod positions;
mod properties;
mod reels;
mod rows;
mod saved;
mod sizes;
mod units;
mod versions;
mod workbooks;
mod xls_and_ods;
mod xlsx;

use phipack_common::{Instance, ObjectSpec};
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

/// The diameter or a box's length, the whole height, the count and the clearance of each object.
fn sizes_of(instance: &Instance) -> Vec<[f64; 4]> {
    let objects = instance.objects().iter().zip(&instance.spec().objects);
    let sizes = objects.map(|(object, row)| {
        let shape = object.form().shape;
        let round = [2.0 * row.radius, row.length + shape.top.height + shape.bottom.height];
        let [across, height] = row.size.map_or(round, |[x, _, z]| [x, z]);
        [across, height + row.legs.unwrap_or(0.0), row.count as f64, row.clearance]
    });
    sizes.collect()
}

/// Reads a file into millimetres, with these values of `--column`.
fn in_mm(file: impl AsRef<[u8]>, columns: &[&str]) -> Result<Loaded, ReadError> {
    let columns = columns.iter().map(|choice| choice.parse().unwrap()).collect();
    parse(file, &Overrides { columns, ..over("30000x20000mm") })
}

/// A drum and a pail, which many tests write in some other way.
const DRUM_AND_PAIL: [[f64; 4]; 2] = [[585.0, 880.0, 4.0, 0.0], [300.0, 370.0, 6.0, 0.0]];

#[track_caller]
fn assert_sizes(file: impl AsRef<[u8]>, expected: &[[f64; 4]]) -> Loaded {
    let text = String::from_utf8_lossy(file.as_ref()).into_owned();
    let loaded = in_mm(file, &[]).unwrap_or_else(|error| panic!("{error}\n{text}"));
    assert_eq!(sizes_of(&loaded.instance), expected, "{text}");
    loaded
}

#[track_caller]
fn assert_refused_in_mm(file: impl AsRef<[u8]>, words: &str) {
    match in_mm(file, &[]) {
        Ok(loaded) => panic!("expected {words:?}, but read {:?}", sizes_of(&loaded.instance)),
        Err(error) => assert_says(error, words),
    }
}
