//! Why an instance is refused. Users' text is printed quoted and escaped.

use super::limits::{MAX_BODIES, MAX_CORNERS, MAX_ID_BYTES, MAX_OFFSET, MAX_RATIO};
use thiserror::Error;

/// Where an instance is wrong, and how.
#[derive(Clone, Debug, Error, PartialEq)]
pub enum InstanceError {
    /// A field at the top of the instance is wrong.
    #[error("{field}: {fault}")]
    Field {
        /// The field's name in JSON.
        field: &'static str,
        /// What is wrong with it.
        fault: Fault,
    },
    /// A field of an object is wrong.
    #[error("object {row} ({id:?}), {field}: {fault}")]
    Object {
        /// The object's number, from 1.
        row: usize,
        /// The object's id.
        id: String,
        /// The field's name in JSON.
        field: &'static str,
        /// What is wrong with it.
        fault: Fault,
    },
    /// A field of an obstacle is wrong.
    #[error("obstacle {row} ({id:?}), {field}: {fault}")]
    Obstacle {
        /// The obstacle's number, from 1.
        row: usize,
        /// The obstacle's id.
        id: String,
        /// The field's name in JSON.
        field: &'static str,
        /// What is wrong with it.
        fault: Fault,
    },
    /// An entry of `pair_distances` is wrong.
    #[error("pair_distances, entry {row}, {field}: {fault}")]
    Pair {
        /// The entry's number, from 1.
        row: usize,
        /// The field's name in JSON.
        field: &'static str,
        /// What is wrong with it.
        fault: Fault,
    },
    /// An entry of `links` is wrong.
    #[error("links, entry {row}, {field}: {fault}")]
    Link {
        /// The entry's number, from 1.
        row: usize,
        /// The field's name in JSON.
        field: &'static str,
        /// What is wrong with it.
        fault: Fault,
    },
}

/// What is wrong with the outline of the base or of an obstacle. Corners and sides are numbered from 1.
#[allow(missing_docs, reason = "each message says it")]
#[derive(Clone, Debug, Error, PartialEq)]
pub enum OutlineFault {
    #[error("an outline needs at least three different corners")]
    TooFewCorners,
    #[error("{0} corners are past the limit of {MAX_CORNERS}")]
    TooManyCorners(usize),
    #[error("corner {0} is not a pair of finite numbers")]
    NotFinite(usize),
    #[error("the corners lie on one line, so the outline has no area")]
    NoArea,
    #[error(
        "the outline crosses itself where sides {0} and {1} meet; list the corners in order around it"
    )]
    CrossesItself(usize, usize),
    #[error("the outline is wider than the limit of {MAX_RATIO:e} times the largest radius")]
    TooWide,
    #[error(
        "a corner is further from the origin than the limit of {MAX_OFFSET:e} times the largest radius"
    )]
    TooFar,
}

/// What is wrong with one field.
#[allow(missing_docs, reason = "each message says it")]
#[derive(Clone, Debug, Error, PartialEq)]
pub enum Fault {
    #[error(transparent)]
    Outline(#[from] OutlineFault),
    #[error("{0}")]
    Contradicts(&'static str),
    #[error("{0} is not a finite number")]
    NotFinite(f64),
    #[error("{0:?} is negative")]
    Negative(f64),
    #[error("must be greater than zero")]
    Zero,
    #[error("{value:?} is outside the limits of {least:e} to {most:e}")]
    OutOfRange { value: f64, least: f64, most: f64 },
    #[error(
        "{value:?} and the largest radius, {largest:?}, differ by more than the limit of {MAX_RATIO:e} times"
    )]
    OutOfScale { value: f64, largest: f64 },
    #[error("must not be empty")]
    Empty,
    #[error("is longer than the limit of {MAX_ID_BYTES} bytes")]
    TextTooLong,
    #[error("brings the instance past the limit of {MAX_BODIES} bodies")]
    TooManyBodies,
    #[error("brings the instance past the limit of {0} such entries")]
    TooManyEntries(usize),
    #[error("is repeated: object {0} or one of its copies has the same name")]
    RepeatedId(usize),
    #[error("a cap of height {cap:?} is higher than the radius, {radius:?}")]
    CapAboveRadius { cap: f64, radius: f64 },
    #[error(
        "a {shape} must have {expected:?} here; use the shape \"spherocylinder\" for any other value"
    )]
    NotOfShape { shape: &'static str, expected: f64 },
    #[error("the body has no height; give it a length or a cap")]
    NoHeight,
    #[error(
        "has {found} numbers but needs {expected}: one for each side, then the floor and the ceiling"
    )]
    WrongFaceCount { found: usize, expected: usize },
    #[error("the object is too wide for the base, with the distances that it keeps from the sides")]
    TooWide,
    #[error(
        "the object needs a height of {needed:?} with its distances, and the ceiling is at {ceiling:?}"
    )]
    TooTall { needed: f64, ceiling: f64 },
    #[error(
        "\"max\" is past the limit: the container may have room for more than {MAX_BODIES} bodies in all"
    )]
    TooManyFillers,
    #[error("the fixed body is too near {other}, by {short}")]
    Clash { other: String, short: f32 },
    #[error("must stay at least {0} from the periodic sides, so that no body meets it across them")]
    NearPeriodicSide(f32),
    #[error("the bodies that must be in weigh {needed}, which is more than {most}")]
    TooHeavy { needed: f64, most: f64 },
    #[error(
        "the bodies on the floor cover {needed}, and it has only {most}; give the container a \
         --height, and it is filled with as many as fit"
    )]
    FloorTooSmall { needed: f32, most: f32 },
    #[error("the fixed bodies put {0} on it, which is more")]
    Crushed(f64),
    #[error("the object needs a door that is {needed:?} {way}, and the container's is {door:?}")]
    Door { way: &'static str, needed: f64, door: f64 },
    #[error("must be a whole number from 1 to {0}")]
    NotFromOneTo(u64),
    #[error("the fixed body rests on the fixed body {0:?}, which is lighter and has no max_load")]
    OnLighter(String),
    #[error("the fixed body is the lowest of {0} tiers")]
    Tiers(u32),
    #[error("the fixed body is on or in the way of the fixed body {0:?}, which leaves sooner")]
    InTheWay(String),
    #[error(
        "cannot be kept along {axis}: the other bodies are too light to make up for the fixed \
         body {body:?}"
    )]
    Lopsided { axis: char, body: String },
    #[error("no object has the id {0:?}, and none is in a group of that name")]
    UnknownId(String),
    #[error("no object has the id {0:?}")]
    UnknownObject(String),
    #[error("the object {0:?} has several copies; give each end of a link a row of its own")]
    LinkedCopies(String),
    #[error("entry {0} already gives the distance of this pair")]
    RepeatedPair(usize),
}
