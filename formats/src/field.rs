//! What a column of a parts list can hold, and the flag by which a user says so.

use crate::escape::excerpt;
use std::fmt;
use std::str::FromStr;
use thiserror::Error;

/// What a column of a parts list holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Field {
    Id,
    Shape,
    Radius,
    Diameter,
    Length,
    Width,
    /// A side of a box in the plan, in place of its length or its width.
    Depth,
    Height,
    /// All the sizes of a body in one cell.
    Size,
    CapTop,
    CapBottom,
    /// One height for both caps.
    Caps,
    Count,
    Clearance,
    FaceDistances,
    /// The unit of the row's lengths, or of its count.
    Unit,
    /// Whether the body stands or lies.
    Orientation,
    /// The same as a yes or a no.
    Lying,
    /// Whether it may be given a quarter turn.
    Turns,
    Legs,
    Mass,
    /// The mass of all the row's copies together.
    TotalMass,
    /// The mass of the empty package, which is added to a net mass.
    Tare,
    MaxLoad,
    /// Whether anything may rest on the body.
    Stackable,
    MaxTiers,
    Stop,
    Stands,
    Group,
    Value,
    X,
    Y,
    /// The height of a fixed body's position, which is in the middle of its straight part.
    Z,
    /// The height of a fixed body's lowest point.
    Elevation,
}

/// The name of each field in `--column` and in messages.
const NAMES: [(Field, &str); 34] = [
    (Field::Id, "id"),
    (Field::Shape, "shape"),
    (Field::Radius, "radius"),
    (Field::Diameter, "diameter"),
    (Field::Length, "length"),
    (Field::Width, "width"),
    (Field::Depth, "depth"),
    (Field::Height, "height"),
    (Field::Size, "size"),
    (Field::CapTop, "cap_top"),
    (Field::CapBottom, "cap_bottom"),
    (Field::Caps, "caps"),
    (Field::Count, "count"),
    (Field::Clearance, "clearance"),
    (Field::FaceDistances, "face_distances"),
    (Field::Unit, "unit"),
    (Field::Orientation, "orientation"),
    (Field::Lying, "lying"),
    (Field::Turns, "turns"),
    (Field::Legs, "legs"),
    (Field::Mass, "mass"),
    (Field::TotalMass, "total_mass"),
    (Field::Tare, "tare"),
    (Field::MaxLoad, "max_load"),
    (Field::Stackable, "stackable"),
    (Field::MaxTiers, "max_tiers"),
    (Field::Stop, "stop"),
    (Field::Stands, "stands"),
    (Field::Group, "group"),
    (Field::Value, "value"),
    (Field::X, "x"),
    (Field::Y, "y"),
    (Field::Z, "z"),
    (Field::Elevation, "elevation"),
];

impl Field {
    pub fn name(self) -> &'static str {
        NAMES.iter().find(|(field, _)| *field == self).map_or("", |(_, name)| name)
    }

    fn named(name: &str) -> Option<Self> {
        let found = NAMES.iter().find(|(_, known)| known.eq_ignore_ascii_case(name.trim()));
        found.map(|(field, _)| *field)
    }

    pub fn is_numeric(self) -> bool {
        !matches!(
            self,
            Self::Id | Self::Shape | Self::Unit | Self::Orientation | Self::Lying | Self::Turns
        )
    }

    pub fn is_length(self) -> bool {
        self.is_numeric() && self != Self::Count
    }

    /// Whether it says what a body weighs, carries or is worth, or where it may be. These are read
    /// after the shapes and the counts.
    pub fn is_extra(self) -> bool {
        self >= Self::Mass
    }

    /// Whether it says how wide a round body is.
    pub fn is_width(self) -> bool {
        matches!(self, Self::Radius | Self::Diameter)
    }
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// What the user says that one column holds: `count=Anzahl`, or `Price=ignore`.
#[derive(Clone, Debug, PartialEq)]
pub struct ColumnChoice {
    /// The column's heading, or `#` and its number.
    pub(crate) heading: String,
    /// Nothing, for a column that is to be ignored.
    pub(crate) field: Option<Field>,
}

/// A text that is no [`ColumnChoice`].
#[derive(Debug, Error)]
#[error("expected FIELD=HEADING or HEADING=ignore; the fields are {}", NAMES.map(|row| row.1).join(", "))]
pub struct BadColumnChoice;

impl FromStr for ColumnChoice {
    type Err = BadColumnChoice;

    fn from_str(text: &str) -> Result<Self, BadColumnChoice> {
        let ignored = text.rsplit_once('=').filter(|(_, end)| end.trim() == "ignore");
        let (heading, field) = match (ignored, text.split_once('=')) {
            (Some((heading, _)), _) => (heading, None),
            (_, Some((name, heading))) => {
                (heading, Some(Field::named(name).ok_or(BadColumnChoice)?))
            }
            _ => return Err(BadColumnChoice),
        };
        match heading.trim() {
            "" => Err(BadColumnChoice),
            heading => Ok(Self { heading: heading.to_owned(), field }),
        }
    }
}

impl ColumnChoice {
    /// The column's index, if it was given by its number.
    pub(crate) fn index(&self) -> Option<usize> {
        self.heading.strip_prefix('#')?.parse::<usize>().ok()?.checked_sub(1)
    }

    /// The flag for a column, safe to paste into a shell: an odd heading gives way to its number.
    pub(crate) fn flag(heading: &str, index: usize, field: Option<Field>) -> String {
        let is_plain = |c: char| c.is_alphanumeric() || " ._-/()[]#%°".contains(c);
        let heading = match excerpt(heading) {
            heading
                if heading.starts_with(char::is_alphabetic) && heading.chars().all(is_plain) =>
            {
                heading
            }
            _ => format!("#{}", index + 1),
        };
        match field {
            Some(field) => format!("--column \"{field}={heading}\""),
            None => format!("--column \"{heading}=ignore\""),
        }
    }
}
