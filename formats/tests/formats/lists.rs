//! Whole parts lists as a shipper, a plant engineer and a laboratory keep them.

use crate::{in_mm, sizes_of};
use std::path::Path;

/// What went wrong with one list, if anything. `samples/lists/README.md` explains the fields.
fn shortfall(file: &[u8], expect: &str, word: &str, right: &str) -> Option<String> {
    let names_cause = |text: &str| !word.is_empty() && text.to_lowercase().contains(word);
    let loaded = match in_mm(file, &[]) {
        Err(error) if ["refuse", "either"].contains(&expect) && names_cause(&error.to_string()) => {
            return None;
        }
        Err(error) => return Some(error.to_string()),
        Ok(loaded) => loaded,
    };
    let right: Vec<Vec<f64>> = serde_json::from_str(right).unwrap_or_default();
    let found = sizes_of(&loaded.instance);
    let is_right = |(found, right): (&[f64; 4], &Vec<f64>)| {
        let right = right.iter().chain(&[0.0]);
        found.iter().zip(right).all(|(found, right)| (found - right).abs() <= 2e-3 * right)
    };
    let is_read = found.len() == right.len() && found.iter().zip(&right).all(is_right);
    let is_noted = expect == "note" && names_cause(&loaded.notes.join("\n"));
    (!is_read && !is_noted).then(|| format!("misread as {found:?}"))
}

#[test]
fn each_list_is_read_rightly_or_refused_with_its_cause() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/samples/lists");
    let expected = std::fs::read_to_string(folder.join("expected.tsv")).unwrap();
    let mut shortfalls = Vec::new();
    for line in expected.lines().skip(1) {
        let [name, expect, word, right] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line:?} has not four fields");
        };
        let file = std::fs::read(folder.join(name)).unwrap();
        shortfalls
            .extend(shortfall(&file, expect, word, right).map(|why| format!("{name}: {why}")));
    }
    assert!(shortfalls.is_empty(), "{shortfalls:#?}");
    let lists = std::fs::read_dir(folder).unwrap().count() - ["expected.tsv", "README.md"].len();
    assert_eq!(expected.lines().count(), 1 + lists);
}
