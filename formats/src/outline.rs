//! The base as `--base` gives it: a rectangle or a box, a circle, a sphere, a regular polygon, or a list of corners.

use crate::escape::excerpt;
use crate::length::{Length, LengthError, Unit};
use crate::number::{brief, tidy};
use phipack_common::limits::MAX_CORNERS;
use phipack_common::{Circle, OutlineFault, Polygon};
use std::f64::consts::PI;
use std::str::FromStr;
use thiserror::Error;

/// Release 0.1.0 took a circle for the polygon of this many sides inside it.
const CIRCLE_SIDES: usize = 64;

const POLYGONS: [(&str, usize); 9] = [
    ("triangle", 3),
    ("square", 4),
    ("pentagon", 5),
    ("hexagon", 6),
    ("heptagon", 7),
    ("octagon", 8),
    ("nonagon", 9),
    ("decagon", 10),
    ("dodecagon", 12),
];

/// A base from the command line.
#[derive(Clone, Debug, PartialEq)]
pub struct Outline {
    corners: Vec<[f64; 2]>,
    pub(crate) circle: Option<Circle>,
    /// The third side of a box.
    pub(crate) height: Option<f64>,
    /// Whether it is the sphere within its circle and its height.
    pub(crate) is_ball: bool,
    pub(crate) unit: Option<&'static Unit>,
    /// Says what a regular polygon's one number was taken for.
    pub(crate) note: Option<String>,
}

/// Why a text is no base.
#[allow(missing_docs, reason = "each message says it")]
#[derive(Debug, Error, PartialEq)]
pub enum OutlineError {
    #[error(
        "expected a rectangle (12x8), a box (12x8x3), corners (\"0,0 12,0 9,8\"), a circle (circle:5), a sphere (sphere:5) or a polygon (hexagon:5)"
    )]
    Unrecognised,
    #[error("a rectangle has two sides and a box three, as in 12x8 and 12x8x3")]
    TooManySides,
    #[error("{0:?} is no known polygon; use circle, sphere, {names}, or polygon:SIDES:R", names = polygon_names())]
    UnknownPolygon(String),
    #[error("a polygon has from 3 to {MAX_CORNERS} sides, as in polygon:7:2.5")]
    Sides,
    #[error("corner {0}, {1:?}, is not two numbers with decimal points and a comma between them")]
    Corner(usize, String),
    #[error("a size must be greater than zero")]
    Zero,
    #[error(transparent)]
    Length(#[from] LengthError),
    #[error(transparent)]
    Polygon(#[from] OutlineFault),
}

fn polygon_names() -> String {
    POLYGONS.map(|(name, _)| name).join(", ")
}

impl Outline {
    /// The corners, in order around the base.
    pub fn corners(&self) -> &[[f64; 2]] {
        &self.corners
    }

    /// The polygon that release 0.1.0 took a circle for, with which its runs resume.
    pub fn former_polygon(&self) -> Option<Self> {
        let circle = self.circle.filter(|_| !self.is_ball)?;
        Some(regular(CIRCLE_SIDES, Length { value: circle.radius, unit: self.unit }))
    }

    pub(crate) fn of_box([x, y, z]: [f64; 3], unit: Option<&'static Unit>) -> Self {
        Self {
            height: Some(z),
            ..Self::through(vec![[0.0, 0.0], [x, 0.0], [x, y], [0.0, y]], unit)
        }
    }

    pub(crate) fn through(corners: Vec<[f64; 2]>, unit: Option<&'static Unit>) -> Self {
        Self { corners, circle: None, height: None, is_ball: false, unit, note: None }
    }
}

impl FromStr for Outline {
    type Err = OutlineError;

    fn from_str(text: &str) -> Result<Self, OutlineError> {
        // The Windows command prompt passes single quotes on.
        let text = text.trim().trim_matches('\'').to_lowercase();
        let sides: Vec<&str> = text.split(['x', '×', '*', 'х']).collect();
        let outline = match (text.split_once(':'), &sides[..]) {
            (Some((name, radius)), _) if matches!(name.trim(), "circle" | "sphere") => {
                let Length { value: radius, unit } = size(radius)?;
                let circle = Some(Circle { centre: [0.0; 2], radius });
                let is_ball = name.trim() == "sphere";
                let height = is_ball.then_some(2.0 * radius);
                return Ok(Self { circle, height, is_ball, ..Self::through(Vec::new(), unit) });
            }
            (Some((name, size)), _) => named(name.trim(), size)?,
            (None, _) if !text.contains(|c: char| c.is_ascii_digit()) => {
                return Err(OutlineError::Unrecognised);
            }
            (None, [_, _] | [_, _, _]) => cuboid(&sides)?,
            (None, [_]) if text.contains(',') => listed(&text)?,
            (None, [_]) => return Err(OutlineError::Unrecognised),
            (None, _) => return Err(OutlineError::TooManySides),
        };
        Polygon::new(&outline.corners)?;
        Ok(outline)
    }
}

fn size(text: &str) -> Result<Length, OutlineError> {
    let length: Length = text.parse()?;
    if length.value > 0.0 { Ok(length) } else { Err(OutlineError::Zero) }
}

/// Two or three sides, in the first unit that any of them names.
fn cuboid(sides: &[&str]) -> Result<Outline, OutlineError> {
    let sides = sides.iter().map(|side| size(side)).collect::<Result<Vec<Length>, _>>()?;
    let unit = sides.iter().find_map(|side| side.unit);
    let sides: Vec<f64> = sides.iter().filter_map(|side| side.converted(unit)).collect();
    let corners = vec![[0.0, 0.0], [sides[0], 0.0], [sides[0], sides[1]], [0.0, sides[1]]];
    Ok(Outline { height: sides.get(2).copied(), ..Outline::through(corners, unit) })
}

fn named(name: &str, rest: &str) -> Result<Outline, OutlineError> {
    let (sides, radius) = if name == "polygon" {
        let (sides, radius) = rest.split_once(':').ok_or(OutlineError::Sides)?;
        let sides = sides.trim().parse().ok().filter(|sides| (3..=MAX_CORNERS).contains(sides));
        (sides.ok_or(OutlineError::Sides)?, radius)
    } else {
        let known = POLYGONS.iter().find(|(known, _)| *known == name);
        (known.ok_or_else(|| OutlineError::UnknownPolygon(excerpt(name)))?.1, rest)
    };
    Ok(regular(sides, size(radius)?))
}

/// Centred on the origin, with its first side at the bottom and along x.
fn regular(sides: usize, Length { value: radius, unit }: Length) -> Outline {
    let half_step = PI / sides as f64;
    let corner = |k: usize| {
        let (sin, cos) = libm::sincos((2.0 * k as f64 - 1.0) * half_step);
        [radius * sin, -radius * cos].map(|value| tidy(value, radius))
    };
    let note = format!(
        "the base has {sides} sides of length {}; its corners are {} from its centre, its sides {}",
        brief(2.0 * radius * half_step.sin()),
        brief(radius),
        brief(radius * half_step.cos()),
    );
    Outline { note: Some(note), ..Outline::through((0..sides).map(corner).collect(), unit) }
}

/// Corners part at spaces, semicolons or brackets, so a list pasted from JSON is read too.
fn listed(text: &str) -> Result<Outline, OutlineError> {
    let (text, unit) = Unit::split_off(text);
    let tight = text.split(',').map(str::trim).collect::<Vec<_>>().join(",").replace('−', "-");
    let parts = tight.split(|c: char| c.is_whitespace() || ";()[]".contains(c));
    let parts = parts.map(|part| part.trim_matches(',')).filter(|part| !part.is_empty());
    let corner = |(index, part): (usize, &str)| {
        let numbers = part.split_once(',').map(|(x, y)| (x.parse(), y.parse()));
        match numbers {
            Some((Ok(x), Ok(y))) => Ok([x, y]),
            _ => Err(OutlineError::Corner(index + 1, excerpt(part))),
        }
    };
    Ok(Outline::through(parts.enumerate().map(corner).collect::<Result<_, _>>()?, unit))
}
