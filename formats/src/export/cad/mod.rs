//! DXF for CAD. Seen from above it is a plan, and each outline is as thick as its thing is high.

mod document;
mod entities;
mod tags;

use crate::length::Unit;
use crate::loading;
use crate::prism::Prism;
use crate::side_by_side::SideBySide;
use entities::{Entities, Layer, Vertex};
use phipack_common::{Circle, Instance, Placement, Point, Polygon};
use std::f64::consts::SQRT_2;
use std::io::{self, Write};

/// The drawing is made in memory, which takes up to a kilobyte for each body.
pub(super) const MOST_BODIES: usize = 50_000;

/// The bulge of a quarter of a circle, which is the tangent of a fourth of its angle.
const QUARTER: f64 = SQRT_2 - 1.0;

pub(super) fn write(
    instance: &Instance,
    placement: &Placement,
    out: &mut impl Write,
) -> io::Result<()> {
    let (all, mut entities) = (SideBySide::new(instance, placement), Entities::new());
    draw_containers(all, &mut entities);
    draw_obstacles(all, &mut entities);
    for step in loading::steps(instance, placement) {
        draw_body(all, step.body, step.tier.map_or(0, |tier| tier - 1), &mut entities);
    }
    for link in instance.links().iter().filter(|link| placement.span(link).is_some()) {
        entities.line(Layer::Links, link.bodies.map(|body| true_position(all, body)));
    }
    document::write(entities.into_tags(), Unit::of(instance), all.bounds(), out)
}

fn draw_containers(all: SideBySide, entities: &mut Entities) {
    let wall_distance = all.instance.spec().wall_distance;
    for container in all.containers() {
        draw_prism(Layer::Walls, &container, 0.0, entities);
        if wall_distance > 0.0 {
            draw_prism(Layer::Clearances, &container, -wall_distance, entities);
        }
        if all.instance.is_order() {
            let [low, high] = container.polygon.bounds();
            let room = (high[1] - low[1]) / 2.0;
            entities.label(&container.name, [low[0] - room, low[1] + room, 0.0], [room; 2], 0);
        }
    }
}

fn draw_obstacles(all: SideBySide, entities: &mut Entities) {
    let (instance, room) = (all.instance, all.instance.largest_radius());
    for obstacle in all.obstacles() {
        let ([low, high], top) = (obstacle.polygon.bounds(), obstacle.span[1]);
        let is_plinth = obstacle.is_plinth;
        let layer = if is_plinth { Layer::Plinths } else { Layer::Obstacles };
        draw_prism(layer, &obstacle, 0.0, entities);
        let distance = obstacle.clearance.max(instance.spec().wall_distance);
        if distance > 0.0 {
            draw_prism(Layer::Clearances, &obstacle, distance, entities);
        }
        // The middle of a plinth is left to the name of what stands on it.
        let y = if is_plinth { low[1] + 0.25 * room } else { (low[1] + high[1]) / 2.0 };
        entities.label(obstacle.id(), [(low[0] + high[0]) / 2.0, y, top], [room; 2], 0);
    }
}

fn true_position(all: SideBySide, body: usize) -> Point {
    all.draft.object(all.instance, body).form().position(all.position(body))
}

fn draw_body(all: SideBySide, body: usize, line: usize, entities: &mut Entities) {
    let (object, spec) = (all.draft.object(all.instance, body), all.instance.spec());
    let (shape, [x, y, z]) = (object.form().envelope(), true_position(all, body));
    let bottom = [x, y, z - shape.half_length];
    let mut draw = |layer, pad: f64, thickness| {
        if shape.is_box() {
            entities.polyline(layer, &rectangle([x, y], shape.core, pad), bottom[2], thickness);
        } else {
            entities.circle(layer, bottom, shape.radius + pad, thickness);
        }
    };
    draw(Layer::Bodies, 0.0, 2.0 * shape.half_length);
    let pad =
        object.clearance.max(spec.min_distance / 2.0).max(spec.distance_share * object.diameter);
    if pad > 0.0 {
        draw(Layer::Clearances, pad, 0.0);
    }
    let halves = [0, 1].map(|axis| shape.half_width(axis));
    entities.label(&all.instance.body_name(body), [x, y, z + shape.up()], halves, line);
}

/// A prism's outline, or a flat line at a distance outside it.
fn draw_prism(layer: Layer, prism: &Prism, outward: f64, entities: &mut Entities) {
    let [bottom, top] = prism.span;
    let thickness = if outward == 0.0 { top - bottom } else { 0.0 };
    match prism.circle {
        Some(Circle { centre: [x, y], radius }) if prism.is_ball => {
            entities.circle(layer, [x, y, radius], radius + outward, 0.0);
        }
        Some(Circle { centre: [x, y], radius }) => {
            entities.circle(layer, [x, y, bottom], radius + outward, thickness);
        }
        None => entities.polyline(layer, &offset(&prism.polygon, outward), bottom, thickness),
    }
}

/// The line at a distance outside a polygon. It is round where it passes a corner.
fn offset(polygon: &Polygon, outward: f64) -> Vec<Vertex> {
    let (sides, mut line) = (polygon.sides(), Vec::new());
    for (before, side) in sides.iter().cycle().skip(sides.len() - 1).zip(sides) {
        let (a, b) = (before.normal, side.normal);
        let mut add = |by: [f64; 2], bulge| {
            line.push(Vertex { at: [0, 1].map(|k| side.corner[k] - outward * by[k]), bulge });
        };
        let (cosine, sine) = (a[0] * b[0] + a[1] * b[1], a[0] * b[1] - a[1] * b[0]);
        let back =
            (before.corner[0] - side.corner[0]) * b[0] + (before.corner[1] - side.corner[1]) * b[1];
        if back * outward > 0.0 {
            add(a, libm::tan(libm::atan2(sine, cosine) / 4.0));
            add(b, 0.0);
        } else {
            add([0, 1].map(|axis| (a[axis] + b[axis]) / (1.0 + cosine).max(1e-6)), 0.0);
        }
    }
    line
}

/// The same outside a rectangle.
fn rectangle([x, y]: [f64; 2], halves: [f64; 2], outward: f64) -> Vec<Vertex> {
    let mut line = Vec::new();
    for [east, north] in [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]] {
        let [x, y] = [x + east * halves[0], y + north * halves[1]];
        let (beside, beyond) = ([x + east * outward, y], [x, y + north * outward]);
        let [from, to] = if east == north { [beside, beyond] } else { [beyond, beside] };
        if outward > 0.0 {
            line.push(Vertex { at: from, bulge: QUARTER });
        }
        line.push(Vertex { at: to, bulge: 0.0 });
    }
    line
}
