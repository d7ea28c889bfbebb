//! The unit of a drawing, as `$INSUNITS` or a flag names it.

use crate::Problem;
use crate::escape::excerpt;
use crate::length::Unit;
use std::str::FromStr;

/// The number that stands for each unit. Zero stands for none.
const CODES: [(u8, &str); 11] = [
    (1, "in"),
    (2, "ft"),
    (4, "mm"),
    (5, "cm"),
    (6, "m"),
    (7, "km"),
    (10, "yd"),
    (11, "Å"),
    (12, "nm"),
    (13, "µm"),
    (14, "dm"),
];

pub(crate) fn code_of(unit: Option<&Unit>) -> u8 {
    CODES.iter().find(|(_, symbol)| Some(*symbol) == unit.map(Unit::symbol)).map_or(0, |it| it.0)
}

pub(super) fn of_code(code: f64) -> Option<&'static Unit> {
    Unit::named(CODES.iter().find(|(known, _)| f64::from(*known) == code)?.1)
}

/// A unit of length that the user names, such as `mm`.
#[derive(Clone, Copy, Debug)]
pub struct FloorUnit(pub(super) &'static Unit);

impl FromStr for FloorUnit {
    type Err = Problem;

    fn from_str(name: &str) -> Result<Self, Problem> {
        Unit::named(name).map(Self).ok_or_else(|| Problem::UnknownUnit(excerpt(name)))
    }
}
