//! Writes the instance file, leaving out what is at its default.

use super::layout::{Document, numbers};
use crate::escape::json_string;
use crate::number::Exact;
use phipack_common::{
    Circle, Containers, Instance, InstanceSpec, ObjectSpec, ObstacleSpec, Stands,
};
use std::fmt::{self, Write};

/// The instance's file. Reading it gives the same description back.
pub fn instance_json(instance: &Instance) -> String {
    let spec = instance.spec();
    let mut document = Document::new();
    if let Some(name) = &spec.name {
        document.field("name", json_string(name));
    }
    if let Some(unit) = &spec.unit {
        document.field("unit", json_string(unit));
    }
    if let Some(unit) = &spec.mass_unit {
        document.field("mass_unit", json_string(unit));
    }
    document.field("container", container(spec));
    if let Some(goal) = spec.minimise {
        document.field("minimise", json_string(goal.word()));
    }
    for (name, value) in [
        ("min_distance", spec.min_distance),
        ("distance_share", spec.distance_share),
        ("wall_distance", spec.wall_distance),
    ] {
        if value != 0.0 {
            document.field(name, Exact(value));
        }
    }
    if spec.stands != Stands::Anywhere {
        document.field("stands", json_string(spec.stands.word()));
    }
    if let Some(share) = spec.support_share {
        document.field("support_share", Exact(share));
    }
    if spec.heavy_below {
        document.field("heavy_below", true);
    }
    if let Some(curve) = &spec.size_curve {
        let by = if curve.is_by_number { "number" } else { "mass" };
        let points: Vec<String> = curve.passing.iter().map(|point| numbers(point)).collect();
        let points = points.join(", ");
        document.field("size_curve", format_args!("{{\"by\": \"{by}\", \"passing\": [{points}]}}"));
    }
    document.rows("objects", &spec.objects, write_object);
    if !spec.pair_distances.is_empty() {
        document.rows("pair_distances", &spec.pair_distances, |out, pair| {
            let (a, b) = (json_string(&pair.a), json_string(&pair.b));
            let rule =
                given([("distance", Some(pair.distance)), ("share", unless(0.0, pair.share))]);
            write!(out, "{{\"a\": {a}, \"b\": {b}{rule}}}")
        });
    }
    if !spec.links.is_empty() {
        document.rows("links", &spec.links, |out, link| {
            let (a, b) = (json_string(&link.a), json_string(&link.b));
            write!(
                out,
                "{{\"a\": {a}, \"b\": {b}{}}}",
                given([("weight", unless(1.0, link.weight))])
            )
        });
    }
    document.finish()
}

fn container(spec: &InstanceSpec) -> String {
    let mut text = match spec.circle.filter(|_| spec.is_ball) {
        Some(ball) => format!("\"sphere\": {{\"radius\": {}}}", Exact(ball.radius)),
        None => footprint(&spec.base, spec.circle) + &given([("height", spec.height)]),
    } + &given([("max_mass", spec.max_mass), ("balance", spec.balance)]);
    if let Some(door) = spec.door {
        let [width, height] = [door.width, door.height].map(Exact);
        text += &format!(", \"door\": {{\"width\": {width}, \"height\": {height}}}");
    }
    match spec.containers {
        Some(Containers::Any) => text += ", \"count\": \"any\"",
        Some(Containers::Most(count)) => text += &format!(", \"count\": {count}"),
        None => {}
    }
    if let Some(axes) = spec.periodic {
        text += &format!(", \"periodic\": \"{}\"", axes.word());
    }
    if !spec.obstacles.is_empty() {
        let rows: Vec<String> = spec.obstacles.iter().map(obstacle).collect();
        text += &format!(", \"obstacles\": [\n    {}\n  ]", rows.join(",\n    "));
    }
    format!("{{{text}}}")
}

fn obstacle(object: &ObstacleSpec) -> String {
    let id =
        object.id.as_ref().map_or(String::new(), |id| format!("\"id\": {}, ", json_string(id)));
    let sizes = given([
        ("bottom", object.bottom),
        ("top", object.top),
        ("clearance", unless(0.0, object.clearance)),
    ]);
    let plinth = if object.is_plinth { ", \"plinth\": true" } else { "" };
    format!("{{{id}{}{sizes}{plinth}}}", footprint(&object.base, object.circle))
}

fn footprint(corners: &[[f64; 2]], circle: Option<Circle>) -> String {
    let corners: Vec<String> = corners.iter().map(|corner| numbers(corner)).collect();
    match circle {
        Some(Circle { centre, radius }) => format!(
            "\"circle\": {{\"radius\": {}, \"centre\": {}}}",
            Exact(radius),
            numbers(&centre)
        ),
        None => format!("\"base\": [{}]", corners.join(", ")),
    }
}

fn unless(default: f64, value: f64) -> Option<f64> {
    (value != default).then_some(value)
}

/// The fields that have a number, each after a comma.
fn given(fields: impl IntoIterator<Item = (&'static str, Option<f64>)>) -> String {
    fields
        .into_iter()
        .filter_map(|(name, value)| Some(format!(", \"{name}\": {}", Exact(value?))))
        .collect()
}

fn write_object(out: &mut String, object: &ObjectSpec) -> fmt::Result {
    out.push('{');
    if let Some(id) = &object.id {
        write!(out, "\"id\": {}, ", json_string(id))?;
    }
    write!(out, "\"shape\": \"{}\"", object.shape.word())?;
    if let Some(size) = &object.size {
        write!(out, ", \"size\": {}", numbers(size))?;
    }
    *out += &given([
        ("radius", unless(0.0, object.radius)),
        ("length", unless(0.0, object.length)),
        ("cap_top", object.cap_top),
        ("cap_bottom", object.cap_bottom),
        ("legs", object.legs),
        ("count", unless(1.0, object.count as f64)),
        ("clearance", unless(0.0, object.clearance)),
        ("value", object.value),
        ("mass", unless(0.0, object.mass)),
        ("max_load", object.max_load),
        ("max_tiers", object.max_tiers.map(|tiers| tiers as f64)),
        ("stop", object.stop.map(|stop| stop as f64)),
    ]);
    if let Some(stands) = object.stands {
        write!(out, ", \"stands\": \"{}\"", stands.word())?;
    }
    if object.lying {
        *out += ", \"lying\": true";
    }
    if !object.turns {
        *out += ", \"turns\": false";
    }
    if object.is_filler {
        *out += ", \"count\": \"max\"";
    }
    if let Some(at) = &object.at {
        write!(out, ", \"at\": {}", numbers(at))?;
    }
    if let Some(group) = &object.group {
        write!(out, ", \"group\": {}", json_string(group))?;
    }
    if let Some(distances) = &object.face_distances {
        write!(out, ", \"face_distances\": {}", numbers(distances))?;
    }
    out.write_char('}')
}
