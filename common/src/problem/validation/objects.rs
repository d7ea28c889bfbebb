//! Checks each row by itself.

use super::fields::{FieldFault, at_top, id_of, in_row, length, name, non_negative};
use super::{forms, masses, shipping};
use crate::geometry::Shape;
use crate::problem::limits::{
    MAX_BODIES, MAX_FACE_DISTANCES, MAX_FIXED, MAX_ID_BYTES, MAX_OFFSET, MAX_PAIRS,
};
use crate::problem::{Fault, Goal, InstanceError, InstanceSpec, Object, ObjectSpec, Stands};
use std::collections::HashMap;

/// No sum of values that are at most this can overflow.
const MAX_VALUE: f64 = 1e100;

/// Checks the counts and the radii, and returns the largest radius.
pub(super) fn check_size(spec: &InstanceSpec) -> Result<f64, InstanceError> {
    if spec.objects.is_empty() {
        return Err(at_top(("objects", Fault::Empty)));
    }
    if spec.pair_distances.len() > MAX_PAIRS {
        return Err(at_top(("pair_distances", Fault::TooManyEntries(MAX_PAIRS))));
    }
    if spec.name.as_ref().is_some_and(|name| name.len() > MAX_ID_BYTES) {
        return Err(at_top(("name", Fault::TextTooLong)));
    }
    if spec.objects.iter().filter(|row| row.at.is_some()).count() > MAX_FIXED {
        return Err(at_top(("objects with \"at\"", Fault::TooManyEntries(MAX_FIXED))));
    }
    let (mut bodies, mut faces, mut largest) = (0u64, 0, 0.0f64);
    for (index, row) in spec.objects.iter().enumerate() {
        bodies = bodies.saturating_add(row.count);
        faces += row.face_distances.as_ref().map_or(0, Vec::len);
        let fault = match forms::radius(row) {
            _ if row.count == 0 => ("count", Fault::Zero),
            _ if bodies > MAX_BODIES as u64 => ("count", Fault::TooManyBodies),
            _ if faces > MAX_FACE_DISTANCES => {
                ("face_distances", Fault::TooManyEntries(MAX_FACE_DISTANCES))
            }
            Err(fault) => fault,
            Ok(radius) => {
                largest = largest.max(radius);
                continue;
            }
        };
        return Err(in_row(spec, index, fault));
    }
    Ok(largest)
}

/// The object of a row. Its bodies are numbered from 0, and it has no anchor yet.
pub(super) fn object(
    spec: &InstanceSpec,
    index: usize,
    goal: Goal,
    side_count: usize,
    largest: f64,
) -> Result<Object, FieldFault> {
    let (row, id) = (&spec.objects[index], id_of(spec, index));
    name("id", &id)?;
    row.group.iter().try_for_each(|group| name("group", group))?;
    let clearance = length("clearance", row.clearance, largest)?;
    let form = forms::form(row, largest)?;
    let (shape, diameter) = (form.room(), 2.0 * form.shape.most_half_width());
    let max_load = row.max_load.or(row.lying.then_some(0.0));
    let (stands, usual) = (row.stands.unwrap_or(spec.stands), clearance.max(spec.wall_distance));
    let (sides, mut ends) = faces(row, usual, side_count, largest)?;
    if stands != Stands::Anywhere && row.face_distances.is_none() {
        ends[0] = 0.0;
    }
    masses::check_row(row)?;
    shipping::check_row(row)?;
    check_role(row, goal, largest)?;
    let mut object = Object {
        id,
        shape,
        diameter,
        is_turned: false,
        can_turn: false,
        twin: None,
        form: (shape != form.shape).then(|| Box::new(form)),
        clearance,
        bodies: 0..row.count as usize,
        kind: index,
        anchor: [0.0; 2],
        reach: clearance.max(spec.min_distance / 2.0).max(spec.distance_share * diameter),
        names: [None; 2],
        at: row.at.map(|[x, y, z]| [x, y, z - form.lift()]),
        value: row.value.unwrap_or(form.shape.volume()),
        is_filler: row.is_filler,
        most_copies: row.count as usize,
        most_in_one: row.count as usize,
        quota: row.count as usize,
        stands,
        mass: row.mass,
        max_load: max_load.unwrap_or(f64::INFINITY),
        heaviest_on_top: if spec.heavy_below && max_load.is_none() {
            row.mass
        } else {
            f64::INFINITY
        },
        max_tiers: row.max_tiers.map_or(u32::MAX, |tiers| tiers as u32),
        stop: row.stop.map(|stop| stop as u32),
        sides,
        ends,
        unflattened: None,
    };
    if shape.is_box() && row.turns && row.at.is_none() {
        object.twin = Some(Box::new(object.turned()));
    }
    Ok(object)
}

/// Checks `at`, `value` and a count of "max".
fn check_role(row: &ObjectSpec, goal: Goal, largest: f64) -> Result<(), FieldFault> {
    if let value @ MAX_VALUE.. =
        non_negative(row.value.unwrap_or(0.0)).map_err(|fault| ("value", fault))?
    {
        return Err(("value", Fault::OutOfRange { value, least: 0.0, most: MAX_VALUE }));
    }
    if row.at.is_some() && (row.count > 1 || row.is_filler) {
        return Err((
            "count",
            Fault::Contradicts("must be 1, since \"at\" is the place of a single body"),
        ));
    }
    if row.is_filler && goal != Goal::Fill {
        let reason = "\"max\" needs a container to fill: give a height, and nothing to minimise";
        return Err(("count", Fault::Contradicts(reason)));
    }
    let most = MAX_OFFSET * largest;
    match row.at.into_iter().flatten().find(|value| !(-most..=most).contains(value)) {
        Some(value) => Err(("at", Fault::OutOfRange { value, least: -most, most })),
        None => Ok(()),
    }
}

type Faces = (Box<[f64]>, [f64; 2]);

/// The distances from the sides, and those from the floor and the ceiling.
fn faces(row: &ObjectSpec, usual: f64, sides: usize, largest: f64) -> Result<Faces, FieldFault> {
    let Some(given) = &row.face_distances else { return Ok(([usual].into(), [usual; 2])) };
    if given.len() != sides + 2 {
        return Err((
            "face_distances",
            Fault::WrongFaceCount { found: given.len(), expected: sides + 2 },
        ));
    }
    given.iter().try_for_each(|&distance| length("face_distances", distance, largest).map(drop))?;
    Ok((given[..sides].into(), [given[sides], given[sides + 1]]))
}

pub(super) fn assign_kinds(objects: &mut [Object]) {
    let mut kinds = HashMap::new();
    let are_weighed = objects.iter().any(Object::may_be_stacked);
    for object in objects.iter_mut().filter(|object| object.at.is_none()) {
        let Shape { radius, half_length, top, bottom, core } = object.shape;
        let sizes = [radius, half_length, top.height, bottom.height, object.clearance];
        let of_box = [core[0], core[1], object.diameter];
        let sizes = sizes.iter().chain(of_box.iter().filter(|_| core[0] > 0.0));
        let sizes = sizes.chain(&object.sides).chain(&object.ends);
        let masses = [&object.mass, &object.max_load].into_iter().filter(|_| are_weighed);
        let key: Vec<u64> = sizes.chain(masses).map(|size| size.to_bits()).collect();
        let rules = (object.stands, object.max_tiers, object.stop, object.has_twin());
        object.kind = *kinds.entry((key, object.names, rules)).or_insert(object.kind);
    }
}
