//! A closed polyline or a circle of a drawing, as it is seen from above.

use super::arcs::{Ring, Vertex};
use super::records::Record;
use crate::error::EntityFault;
use phipack_common::Circle;
use phipack_common::limits::MAX_CORNERS;

/// The bits of a polyline's flags: that it is closed, and that it is a spline, in 3D or a mesh.
const CLOSED: u32 = 1;
const NOT_PLAIN: u32 = 4 | 8 | 16 | 64;
/// A direction that leans by less than this angle is upright.
const UPRIGHT: f64 = 1e-9;

pub(super) enum Plan {
    Circle(Circle),
    Ring(Ring),
}

pub(super) struct Figure {
    pub plan: Plan,
    /// The heights of its bottom and its top, which are the same if it has no thickness.
    pub span: [f64; 2],
}

impl Figure {
    pub fn read(entity: Record) -> Result<Self, EntityFault> {
        if !matches!(entity.kind, b"CIRCLE" | b"LWPOLYLINE" | b"POLYLINE") {
            return Err(EntityFault::Kind);
        }
        let facing = facing(entity)?;
        let plan = match entity.kind {
            b"CIRCLE" => Plan::Circle(circle(entity, facing)?),
            _ => Plan::Ring(ring(entity, facing)?),
        };
        let elevation = entity.number_or(30, entity.number_or(38, 0.0)?)?;
        let [a, b] = [elevation, elevation + entity.number_or(39, 0.0)?].map(|z| facing * z);
        Ok(Self { plan, span: [a.min(b), a.max(b)] })
    }
}

/// It is 1 for an entity that faces up. A mirrored one faces down, and its x and z are then reversed.
fn facing(entity: Record) -> Result<f64, EntityFault> {
    let lean = entity.number_or(210, 0.0)?.abs() + entity.number_or(220, 0.0)?.abs();
    let up = entity.number_or(230, 1.0)?;
    if lean < UPRIGHT * up.abs() { Ok(up.signum()) } else { Err(EntityFault::Tilted) }
}

fn circle(entity: Record, facing: f64) -> Result<Circle, EntityFault> {
    let (centre, radius) = ([facing * entity.number(10)?, entity.number(20)?], entity.number(40)?);
    if radius > 0.0 { Ok(Circle { centre, radius }) } else { Err(EntityFault::NoRadius) }
}

fn ring(entity: Record, facing: f64) -> Result<Ring, EntityFault> {
    let flags = entity.number_or(70, 0.0)? as u32;
    if flags & NOT_PLAIN != 0 {
        return Err(EntityFault::NotPlain);
    }
    let mut vertices = Vec::new();
    if entity.kind == b"LWPOLYLINE" {
        add_vertices(entity, &mut vertices)?;
        if entity.number_or(90, vertices.len() as f64)? != vertices.len() as f64 {
            return Err(EntityFault::Incomplete);
        }
    } else {
        // The point of a POLYLINE itself only gives its elevation.
        add_vertices(entity, &mut Vec::new())?;
        for vertex in entity.following().take_while(|record| record.kind == b"VERTEX") {
            vertex.number(10)?;
            add_vertices(vertex, &mut vertices)?;
        }
    }
    for vertex in &mut vertices {
        (vertex.at[0], vertex.bulge) = (facing * vertex.at[0], facing * vertex.bulge);
        if vertex.at[1].is_nan() {
            return Err(EntityFault::Incomplete);
        }
    }
    Ring::new(&vertices, flags & CLOSED != 0)
}

/// A vertex whose y is missing has NaN for it.
fn add_vertices(record: Record, vertices: &mut Vec<Vertex>) -> Result<(), EntityFault> {
    for tag in record.tags() {
        let is_full = vertices.len() > MAX_CORNERS;
        match (tag.code, vertices.last_mut()) {
            (10, _) if is_full => return Err(EntityFault::TooManyCorners),
            (10, _) => vertices.push(Vertex { at: [tag.number()?, f64::NAN], bulge: 0.0 }),
            (20, Some(vertex)) => vertex.at[1] = tag.number()?,
            (42, Some(vertex)) => vertex.bulge = tag.number()?,
            (40 | 41 | 43, _) if tag.number()? != 0.0 => return Err(EntityFault::Wide),
            _ => {}
        }
    }
    Ok(())
}
