//! Why a drawing gives no floor.

use phipack_common::OutlineFault;
use phipack_common::limits::{MAX_CORNERS, MAX_OBSTACLE_CORNERS, MAX_OBSTACLES};
use thiserror::Error;

/// What is wrong with a drawing.
#[allow(missing_docs, reason = "each message says it")]
#[derive(Debug, Error)]
#[non_exhaustive]
pub enum FloorProblem {
    #[error("is {0}; save the drawing as ASCII DXF")]
    Format(&'static str),
    #[error("line {0} is not a group code, so the file is damaged, or is not DXF")]
    NoCode(usize),
    #[error("ends at line {0} without EOF, so it was cut short, or is not DXF")]
    CutShort(usize),
    #[error("its unit, $INSUNITS {0:?}, is not known; name the unit with --floor-unit")]
    UnknownUnit(String),
    #[error(
        "has no floor on layer FLOOR or WALLS; name its layer, as in --layer floor=NAME; \
         the layers in use are: {0}"
    )]
    NoFloor(String),
    #[error("has nothing on layer {name:?}; the layers in use are: {used}")]
    EmptyLayer { name: String, used: String },
    #[error("--layer names {0:?} for two purposes")]
    TwoRoles(String),
    #[error("{entity}: {fault}")]
    Entity { entity: String, fault: EntityFault },
    #[error("the obstacles and plinths have more than the limit of {MAX_OBSTACLE_CORNERS} corners")]
    TooManyCorners,
}

/// What is wrong with one entity of a drawing.
#[allow(missing_docs, reason = "each message says it")]
#[derive(Debug, Error)]
#[non_exhaustive]
pub enum EntityFault {
    #[error(
        "only closed polylines and circles are read; make it one of those, or move it to another layer"
    )]
    Kind,
    #[error("its block draws on layer {0:?}, but blocks are not read; explode it")]
    Block(String),
    #[error("the outline is not closed")]
    Open,
    #[error("it is a spline, a mesh or a 3D polyline; draw it as a plain polyline")]
    NotPlain,
    #[error("the line has a width; draw its edge with a line that has none")]
    Wide,
    #[error("it is not level")]
    Tilted,
    #[error("line {0} is not a finite number, so the file is damaged")]
    NotANumber(usize),
    #[error("some of its points are missing, so the file is damaged")]
    Incomplete,
    #[error("its radius is not above zero")]
    NoRadius,
    #[error("its corners and arcs need more than the limit of {MAX_CORNERS} corners")]
    TooManyCorners,
    #[error("the outline crosses or touches itself")]
    Crosses,
    #[error(transparent)]
    Outline(OutlineFault),
    #[error("a floor has one outline, and there is one already: {0}")]
    SecondFloor(String),
    #[error("it is past the limit of {MAX_OBSTACLES} obstacles and plinths")]
    TooMany,
    #[error("it is wholly below the floor")]
    Sunken,
    #[error("a plinth stands on the floor, but this one's elevation is above it")]
    RaisedPlinth,
    #[error("a plinth needs a top; give it a thickness, or use --plinth-height")]
    FlatPlinth,
}
