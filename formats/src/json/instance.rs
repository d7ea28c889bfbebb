//! Reads the instance file. The doc comments of its types are the descriptions in the JSON Schema.

use super::FORMAT_VERSION;
use super::container::Container;
use super::parse::{Versioned, parse};
use super::scalar::{Count, Id, Optional, Unlimited, Whole};
use super::size_curve::SizeCurve;
use crate::Problem;
use phipack_common::limits::{
    MAX_BODIES, MAX_DISTANCE_SHARE, MAX_ID_BYTES, MAX_LINKS, MAX_PAIRS, MAX_RADIUS, MAX_STOP,
    MIN_RADIUS,
};
use phipack_common::{Goal, InstanceSpec, LinkSpec, ObjectSpec, PairSpec, ShapeName};
use schemars::JsonSchema;
use schemars::generate::SchemaSettings;
use serde::Deserialize;

/// Bodies, the container that holds them, and the distances that they keep.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "an instance in braces")]
#[schemars(title = "phipack instance")]
struct InstanceFile {
    /// Where an editor finds this schema.
    #[serde(rename = "$schema", default)]
    _schema: Optional<String>,
    /// The version of the format.
    #[schemars(with = "Optional<u64>", range(max = FORMAT_VERSION))]
    #[serde(default)]
    format_version: Optional<Whole>,
    /// A title for the report.
    #[schemars(length(max = MAX_ID_BYTES))]
    #[serde(default)]
    name: Optional<String>,
    /// The unit of all lengths, such as mm, m or in. It changes no number.
    #[serde(default)]
    unit: Optional<String>,
    /// The unit of all masses: kg, g, t or lb. It changes no number.
    #[serde(default)]
    mass_unit: Optional<String>,
    container: Container,
    /// The size to make as small as possible, in a container that has a height.
    #[serde(default)]
    minimise: Optional<Minimise>,
    /// The least distance between any two bodies. The default is 0.
    #[schemars(range(min = 0))]
    #[serde(default)]
    min_distance: Optional<f64>,
    /// The share of the sum of their diameters that two bodies keep, where that is more. The default is 0.
    #[schemars(range(min = 0, max = MAX_DISTANCE_SHARE))]
    #[serde(default)]
    distance_share: Optional<f64>,
    /// The least distance between a body and a side, the floor or the ceiling. The default is 0.
    #[schemars(range(min = 0))]
    #[serde(default)]
    wall_distance: Optional<f64>,
    /// What holds up the objects that do not say so themselves. The default is anywhere.
    #[serde(default)]
    stands: Optional<Stands>,
    /// The share of a stacked body's bottom that must lie on flat tops. The default is 0.75.
    #[schemars(range(max = 1), extend("exclusiveMinimum" = 0.5))]
    #[serde(default)]
    support_share: Optional<f64>,
    /// Whether a body may rest on a lighter one only if that has a max_load. The default is false.
    #[serde(default)]
    heavy_below: Optional<bool>,
    /// The parts list.
    #[schemars(length(min = 1, max = MAX_BODIES))]
    objects: Vec<ObjectRow>,
    /// Distances that replace the default for a pair of objects or groups, up or down.
    #[schemars(length(max = MAX_PAIRS))]
    #[serde(default)]
    pair_distances: Optional<Vec<PairRow>>,
    /// Pipes and cables, which a fill makes as short as it can once all bodies are in.
    #[schemars(length(max = MAX_LINKS))]
    #[serde(default)]
    links: Optional<Vec<LinkRow>>,
    /// The curve that phipack powder was asked for.
    #[serde(default)]
    size_curve: Optional<SizeCurve>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Minimise {
    /// The corners at the greatest x move along x.
    Length,
    /// The base is scaled about the origin.
    Base,
    /// The base and the height are scaled about the origin.
    Size,
}

#[derive(Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Shape {
    /// No straight part, and two full caps.
    Sphere,
    /// A straight part with flat ends.
    Cylinder,
    /// A straight part, perhaps of no length, between two caps of any height.
    Spherocylinder,
    /// Three sides along the axes, which size gives.
    Box,
}

#[derive(Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Stands {
    /// Nothing need hold the body up.
    Anywhere,
    /// It stands on the floor.
    Floor,
    /// It stands on the floor, or its flat bottom lies on flat tops.
    Stacked,
}

impl From<Stands> for phipack_common::Stands {
    fn from(stands: Stands) -> Self {
        match stands {
            Stands::Anywhere => Self::Anywhere,
            Stands::Floor => Self::Floor,
            Stands::Stacked => Self::Stacked,
        }
    }
}

struct Max;

impl Unlimited for Max {
    const WORD: &str = "max";
}

/// One row of the parts list.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "an object in braces")]
#[schemars(rename = "Object", extend("oneOf" = [{"required": ["radius"]}, {"required": ["size"]}]))]
struct ObjectRow {
    /// The row's name. Copies are named drum#1, drum#2 and so on. The default is the row's number.
    #[serde(default)]
    id: Optional<Id>,
    shape: Shape,
    /// The radius of the straight part. Only a box has none.
    #[schemars(range(min = MIN_RADIUS, max = MAX_RADIUS))]
    #[serde(default)]
    radius: Optional<f64>,
    /// The sides of a box along x, y and z.
    #[serde(default)]
    size: Optional<[f64; 3]>,
    /// Whether the axis is level, and along x. The body then takes the box around it. The default is false.
    #[serde(default)]
    lying: Optional<bool>,
    /// Whether a box or a lying body may be given a quarter turn about the vertical. The default is true.
    #[serde(default)]
    turns: Optional<bool>,
    /// The height of its lowest point above what it stands on. The room under it is its own.
    #[schemars(range(min = 0))]
    #[serde(default)]
    legs: Optional<f64>,
    /// The length of the straight part alone. The default is 0.
    #[schemars(range(min = 0))]
    #[serde(default)]
    length: Optional<f64>,
    /// The height of the upper cap, at most the radius. The default is the radius, or 0 for a cylinder.
    #[schemars(range(min = 0))]
    #[serde(default)]
    cap_top: Optional<f64>,
    /// The height of the lower cap, with the same limit and default.
    #[schemars(range(min = 0))]
    #[serde(default)]
    cap_bottom: Optional<f64>,
    /// How many copies there are, or "max" for as many as fit after the counted ones. The default is 1.
    #[serde(default)]
    count: Optional<Count<Max>>,
    /// The position [x, y, z] of a single body that stays there.
    #[serde(default)]
    at: Optional<[f64; 3]>,
    /// A name that pair_distances may use.
    #[serde(default)]
    group: Optional<Id>,
    /// What a copy is worth when not all bodies fit. The default is its volume.
    #[schemars(range(min = 0))]
    #[serde(default)]
    value: Optional<f64>,
    /// What holds a copy up. The default is what the instance says.
    #[serde(default)]
    stands: Optional<Stands>,
    /// A copy's mass. The default is 0.
    #[schemars(range(min = 0))]
    #[serde(default)]
    mass: Optional<f64>,
    /// The most mass that may rest on a copy in all. The default is no limit.
    #[schemars(range(min = 0))]
    #[serde(default)]
    max_load: Optional<f64>,
    /// The most bodies in a chain that goes up from a copy, itself included. The default is no limit.
    #[schemars(with = "Optional<u64>", range(min = 1, max = MAX_BODIES))]
    #[serde(default)]
    max_tiers: Optional<Whole>,
    /// The stop at which its copies are unloaded, from 1. No body of a later one is on them or in their way.
    #[schemars(with = "Optional<u64>", range(min = 1, max = MAX_STOP))]
    #[serde(default)]
    stop: Optional<Whole>,
    /// Free room around each copy. The default is 0.
    #[schemars(range(min = 0))]
    #[serde(default)]
    clearance: Optional<f64>,
    /// The distance to each side in the order of the corners, then to the floor and the ceiling.
    #[schemars(length(min = 3), inner(range(min = 0)))]
    #[serde(default)]
    face_distances: Optional<Vec<f64>>,
}

/// The distance between the bodies of two objects, or between the copies of one.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a pair in braces")]
#[schemars(rename = "Pair")]
struct PairRow {
    /// The id of one object, or a group.
    a: Id,
    /// The other, which may be the same.
    b: Id,
    /// The least distance between them.
    #[schemars(range(min = 0))]
    distance: f64,
    /// The share of the sum of their diameters that they keep, where that is more. The default is 0.
    #[schemars(range(min = 0, max = MAX_DISTANCE_SHARE))]
    #[serde(default)]
    share: Optional<f64>,
}

/// A pipe or a cable between two objects that have one copy each.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a link in braces")]
#[schemars(rename = "Link")]
struct LinkRow {
    /// The id of one object.
    a: Id,
    /// That of the other.
    b: Id,
    /// How much its length in the plan counts. The default is 1.
    #[schemars(range(min = 0))]
    #[serde(default)]
    weight: Optional<f64>,
}

/// The JSON Schema of an instance, with which editors complete and check one.
pub fn instance_schema() -> String {
    // Draft 7 is the newest that the usual editors support in full.
    let schema = SchemaSettings::draft07().into_generator().into_root_schema_for::<InstanceFile>();
    format!("{:#}\n", schema.as_value())
}

impl Versioned for InstanceFile {
    fn version(&self) -> Option<Whole> {
        self.format_version.0
    }
}

impl From<ObjectRow> for ObjectSpec {
    fn from(row: ObjectRow) -> Self {
        Self {
            id: row.id.0.map(|id| id.0),
            shape: match row.shape {
                Shape::Sphere => ShapeName::Sphere,
                Shape::Cylinder => ShapeName::Cylinder,
                Shape::Spherocylinder => ShapeName::Spherocylinder,
                Shape::Box => ShapeName::Box,
            },
            radius: row.radius.0.unwrap_or(0.0),
            size: row.size.0,
            lying: row.lying.0.unwrap_or(false),
            turns: row.turns.0.unwrap_or(true),
            legs: row.legs.0,
            length: row.length.0.unwrap_or(0.0),
            cap_top: row.cap_top.0,
            cap_bottom: row.cap_bottom.0,
            count: row.count.0.as_ref().and_then(|count| count.0).unwrap_or(1),
            is_filler: row.count.0.is_some_and(|count| count.0.is_none()),
            at: row.at.0,
            group: row.group.0.map(|group| group.0),
            value: row.value.0,
            stands: row.stands.0.map(Into::into),
            mass: row.mass.0.unwrap_or(0.0),
            max_load: row.max_load.0,
            max_tiers: row.max_tiers.0.map(|tiers| tiers.0),
            stop: row.stop.0.map(|stop| stop.0),
            clearance: row.clearance.0.unwrap_or(0.0),
            face_distances: row.face_distances.0,
        }
    }
}

pub(crate) fn parse_instance(text: &str) -> Result<InstanceSpec, Problem> {
    let file: InstanceFile = parse(text)?;
    let pair = |row: PairRow| PairSpec {
        a: row.a.0,
        b: row.b.0,
        distance: row.distance,
        share: row.share.0.unwrap_or(0.0),
    };
    let link =
        |row: LinkRow| LinkSpec { a: row.a.0, b: row.b.0, weight: row.weight.0.unwrap_or(1.0) };
    Ok(InstanceSpec {
        name: file.name.0,
        unit: file.unit.0,
        mass_unit: file.mass_unit.0,
        stands: file.stands.0.map(Into::into).unwrap_or_default(),
        support_share: file.support_share.0,
        heavy_below: file.heavy_below.0.unwrap_or(false),
        minimise: file.minimise.0.map(|size| match size {
            Minimise::Length => Goal::Length,
            Minimise::Base => Goal::Base,
            Minimise::Size => Goal::Size,
        }),
        min_distance: file.min_distance.0.unwrap_or(0.0),
        wall_distance: file.wall_distance.0.unwrap_or(0.0),
        objects: file.objects.into_iter().map(ObjectSpec::from).collect(),
        pair_distances: file.pair_distances.0.into_iter().flatten().map(pair).collect(),
        distance_share: file.distance_share.0.unwrap_or(0.0),
        links: file.links.0.into_iter().flatten().map(link).collect(),
        size_curve: file.size_curve.0.map(SizeCurve::checked).transpose()?,
        ..file.container.into()
    })
}
