//! The instance file. The doc comments of its types are the descriptions in the JSON Schema.

use super::layout::{Document, numbers};
use super::parse::{Versioned, parse};
use super::scalar::{Id, Whole};
use crate::Problem;
use crate::escape::json_string;
use crate::export::shape_word;
use crate::number::Exact;
use phipack_common::{Instance, InstanceSpec, ObjectSpec, PairSpec, ShapeName};
use serde::Deserialize;
use std::fmt::{self, Write};

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an instance in braces")]
struct InstanceFile {
    #[serde(rename = "$schema")]
    _schema: Option<String>,
    format_version: Option<Whole>,
    name: Option<String>,
    container: Container,
    min_distance: Option<f64>,
    wall_distance: Option<f64>,
    objects: Vec<ObjectRow>,
    pair_distances: Option<Vec<PairRow>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a container in braces")]
struct Container {
    base: Vec<[f64; 2]>,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Shape {
    Sphere,
    Cylinder,
    Spherocylinder,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object in braces")]
struct ObjectRow {
    id: Option<Id>,
    shape: Shape,
    radius: f64,
    length: Option<f64>,
    cap_top: Option<f64>,
    cap_bottom: Option<f64>,
    count: Option<Whole>,
    clearance: Option<f64>,
    face_distances: Option<Vec<f64>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a pair in braces")]
struct PairRow {
    a: Id,
    b: Id,
    distance: f64,
}

impl Versioned for InstanceFile {
    fn version(&self) -> Option<Whole> {
        self.format_version
    }
}

impl From<ObjectRow> for ObjectSpec {
    fn from(row: ObjectRow) -> Self {
        Self {
            id: row.id.map(|id| id.0),
            shape: match row.shape {
                Shape::Sphere => ShapeName::Sphere,
                Shape::Cylinder => ShapeName::Cylinder,
                Shape::Spherocylinder => ShapeName::Spherocylinder,
            },
            radius: row.radius,
            length: row.length.unwrap_or(0.0),
            cap_top: row.cap_top,
            cap_bottom: row.cap_bottom,
            count: row.count.map_or(1, |count| count.0),
            clearance: row.clearance.unwrap_or(0.0),
            face_distances: row.face_distances,
        }
    }
}

pub(crate) fn parse_instance(text: &str) -> Result<InstanceSpec, Problem> {
    let file: InstanceFile = parse(text)?;
    let pair = |row: PairRow| PairSpec { a: row.a.0, b: row.b.0, distance: row.distance };
    Ok(InstanceSpec {
        name: file.name,
        base: file.container.base,
        min_distance: file.min_distance.unwrap_or(0.0),
        wall_distance: file.wall_distance.unwrap_or(0.0),
        objects: file.objects.into_iter().map(ObjectSpec::from).collect(),
        pair_distances: file.pair_distances.into_iter().flatten().map(pair).collect(),
    })
}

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
    write!(out, "\"shape\": \"{}\"", shape_word(object.shape))?;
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
