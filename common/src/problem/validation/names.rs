//! Checks the ids, and finds the objects and groups that `pair_distances` names.

use super::fields::{in_row, length, share};
use crate::problem::distances::Distances;
use crate::problem::limits::MAX_ID_BYTES;
use crate::problem::{Fault, InstanceError, InstanceSpec, Object};
use std::collections::{HashMap, HashSet};

/// The rules for distances. Each object that an entry names gets its names and its reach.
pub(super) fn distances(
    spec: &InstanceSpec,
    objects: &mut [Object],
    largest: f64,
) -> Result<Distances, InstanceError> {
    check_ids(spec, objects)?;
    let groups = spec.objects.iter().filter_map(|row| row.group.as_deref());
    let known: HashSet<&str> = objects.iter().map(|object| &object.id[..]).chain(groups).collect();
    // Each name's number, and the greatest distance and share that it is given.
    let mut names: HashMap<&str, (u32, [f64; 2])> = HashMap::new();
    let mut entries = HashMap::new();
    for (pair, row) in spec.pair_distances.iter().zip(1..) {
        let error = |(field, fault)| InstanceError::Pair { row, field, fault };
        for (field, name) in [("a", &pair.a), ("b", &pair.b)] {
            if !known.contains(&name[..]) {
                return Err(error((
                    field,
                    Fault::UnknownId(name.chars().take(MAX_ID_BYTES).collect()),
                )));
            }
        }
        let distance = length("distance", pair.distance, largest).map_err(error)?;
        let rule = [distance, share("share", pair.share).map_err(error)?];
        let [a, b] = [&pair.a, &pair.b].map(|name| {
            let next = names.len() as u32;
            let (number, most) = names.entry(name).or_insert((next, rule));
            *most = [0, 1].map(|k| most[k].max(rule[k]));
            *number
        });
        if let Some((earlier, _)) = entries.insert((a.min(b), a.max(b)), (row, rule)) {
            return Err(error(("b", Fault::RepeatedPair(earlier))));
        }
    }
    for (object, row) in objects.iter_mut().zip(&spec.objects) {
        let found =
            [names.get(&object.id[..]), row.group.as_deref().and_then(|group| names.get(group))];
        object.names = found.map(|name| name.map(|&(number, _)| number));
        let reach = |(_, [distance, share]): &(u32, [f64; 2])| {
            (distance / 2.0).max(share * object.diameter)
        };
        object.reach = found.into_iter().flatten().map(reach).fold(object.reach, f64::max);
    }
    let pairs = entries.into_iter().map(|(pair, (_, rule))| (pair, rule)).collect();
    let most_share =
        spec.pair_distances.iter().map(|pair| pair.share).fold(spec.distance_share, f64::max);
    Ok(Distances { min_distance: spec.min_distance, share: spec.distance_share, most_share, pairs })
}

/// Refuses an id that is repeated, or that also names a copy of another object.
fn check_ids(spec: &InstanceSpec, objects: &[Object]) -> Result<(), InstanceError> {
    let repeated = |index, other: usize| in_row(spec, index, ("id", Fault::RepeatedId(other + 1)));
    let mut ids = HashMap::with_capacity(objects.len());
    for (index, object) in objects.iter().enumerate() {
        if let Some(earlier) = ids.insert(object.id.as_str(), index) {
            return Err(repeated(index, earlier));
        }
    }
    for (index, object) in objects.iter().enumerate() {
        if let Some((stem, suffix)) = object.id.rsplit_once('#')
            && let Some(&other) = ids.get(stem)
            && let Ok(copy) = suffix.parse::<usize>()
            && let copies @ 2.. =
                if objects[other].is_filler { usize::MAX } else { objects[other].bodies.len() }
            && (1..=copies).contains(&copy)
            && copy.to_string() == suffix
        {
            return Err(repeated(index, other));
        }
    }
    Ok(())
}
