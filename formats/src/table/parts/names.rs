//! Tells apart the objects that a table gives the same name.

use phipack_common::ObjectSpec;
use std::collections::{HashMap, HashSet};

/// Numbers the later ones, as in `drum (2)`, and returns the new names.
pub(super) fn tell_apart(objects: &mut [ObjectSpec]) -> Vec<String> {
    let name =
        |index: usize, object: &ObjectSpec| object.id.clone().unwrap_or((index + 1).to_string());
    let mut taken: HashSet<String> =
        objects.iter().enumerate().map(|(k, it)| name(k, it)).collect();
    if taken.len() == objects.len() {
        return Vec::new();
    }
    let (mut last_numbers, mut renamed) = (HashMap::new(), Vec::new());
    for (index, object) in objects.iter_mut().enumerate() {
        let name = name(index, object);
        let number: &mut usize = last_numbers.entry(name.clone()).or_default();
        *number += 1;
        if *number > 1 {
            while !taken.insert(format!("{name} ({number})")) {
                *number += 1;
            }
            renamed.push(object.id.insert(format!("{name} ({number})")).clone());
        }
    }
    renamed
}
