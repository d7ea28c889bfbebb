//! Writes the instance file, leaving out what is at its default.

use super::layout::{Document, numbers};
use crate::escape::json_string;
use crate::number::Exact;
use phipack_common::{Instance, ObjectSpec};
use std::fmt::{self, Write};

/// The instance's file. Reading it gives the same description back.
pub fn instance_json(instance: &Instance) -> String {
    let spec = instance.spec();
    let mut document = Document::new();
    if let Some(name) = &spec.name {
        document.field("name", json_string(name));
    }
    let corners: Vec<String> = spec.base.iter().map(|corner| numbers(corner)).collect();
    document.field("container", format_args!("{{\"base\": [{}]}}", corners.join(", ")));
    for (name, value) in
        [("min_distance", spec.min_distance), ("wall_distance", spec.wall_distance)]
    {
        if value != 0.0 {
            document.field(name, Exact(value));
        }
    }
    document.rows("objects", &spec.objects, write_object);
    if !spec.pair_distances.is_empty() {
        document.rows("pair_distances", &spec.pair_distances, |out, pair| {
            let (a, b) = (json_string(&pair.a), json_string(&pair.b));
            write!(out, "{{\"a\": {a}, \"b\": {b}, \"distance\": {}}}", Exact(pair.distance))
        });
    }
    document.finish()
}

fn write_object(out: &mut String, object: &ObjectSpec) -> fmt::Result {
    out.push('{');
    if let Some(id) = &object.id {
        write!(out, "\"id\": {}, ", json_string(id))?;
    }
    write!(out, "\"shape\": \"{}\"", object.shape.word())?;
    let unless = |default: f64, value: f64| (value != default).then_some(value);
    for (name, value) in [
        ("radius", Some(object.radius)),
        ("length", unless(0.0, object.length)),
        ("cap_top", object.cap_top),
        ("cap_bottom", object.cap_bottom),
        ("count", unless(1.0, object.count as f64)),
        ("clearance", unless(0.0, object.clearance)),
    ] {
        if let Some(value) = value {
            write!(out, ", \"{name}\": {}", Exact(value))?;
        }
    }
    if let Some(distances) = &object.face_distances {
        write!(out, ", \"face_distances\": {}", numbers(distances))?;
    }
    out.write_char('}')
}
