//! Lengths that may name their unit, as in `300 mm`.

use crate::number::tidy;
use crate::numeral::{DecimalMark, Numeral};
use phipack_common::Instance;
use std::fmt;
use std::str::FromStr;
use thiserror::Error;

/// A unit of length.
#[derive(Debug, PartialEq)]
pub(crate) struct Unit {
    spellings: &'static [&'static str],
    nanometres: f64,
}

static UNITS: [Unit; 11] = [
    Unit { spellings: &["Å", "å", "angstrom", "ångström"], nanometres: 0.1 },
    Unit { spellings: &["nm", "nanometre", "nanometer"], nanometres: 1.0 },
    Unit {
        spellings: &["µm", "μm", "um", "micron", "micrometre", "micrometer"], nanometres: 1e3
    },
    Unit {
        spellings: &[
            "mm",
            "millimetre",
            "millimeter",
            "millimetern",
            "millimètre",
            "milímetro",
            "мм",
        ],
        nanometres: 1e6,
    },
    Unit {
        spellings: &[
            "cm",
            "centimetre",
            "centimeter",
            "centimètre",
            "centímetro",
            "zentimeter",
            "zentimetern",
            "см",
        ],
        nanometres: 1e7,
    },
    Unit { spellings: &["dm", "decimetre", "decimeter"], nanometres: 1e8 },
    Unit {
        spellings: &["m", "metre", "meter", "mètre", "metro", "metern", "м"], nanometres: 1e9
    },
    Unit { spellings: &["km", "kilometre", "kilometer"], nanometres: 1e12 },
    Unit {
        spellings: &["in", "inch", "inches", "\"", "″", "”", "''", "zoll", "pouce", "pulgada"],
        nanometres: 25.4e6,
    },
    Unit { spellings: &["ft", "foot", "feet", "′", "'", "’"], nanometres: 304.8e6 },
    Unit { spellings: &["yd", "yard"], nanometres: 914.4e6 },
];

impl Unit {
    /// The unit of this name, in any letter case.
    pub fn named(name: &str) -> Option<&'static Self> {
        let name = name.trim().trim_end_matches('.').to_lowercase();
        let singular = name.strip_suffix('s').filter(|stem| stem.len() > 3).unwrap_or(&name);
        let has = |unit: &&Unit| [&name[..], singular].iter().any(|n| unit.spellings.contains(n));
        UNITS.iter().find(has)
    }

    /// The symbols of all units, for a message.
    pub fn symbols() -> String {
        UNITS.each_ref().map(Self::symbol).join(", ")
    }

    /// The unit that an instance names.
    pub fn of(instance: &Instance) -> Option<&'static Self> {
        Self::named(instance.spec().unit.as_deref()?)
    }

    pub fn metres(&self) -> f64 {
        self.nanometres / 1e9
    }

    pub fn inch() -> &'static Self {
        &UNITS[8]
    }

    pub fn symbol(&self) -> &'static str {
        self.spellings[0]
    }

    /// The text before the unit that ends it, and that unit. Without one, the text is whole.
    pub fn split_off(text: &str) -> (&str, Option<&'static Self>) {
        let end = text.rfind(|c: char| c.is_ascii_digit()).map_or(0, |last| last + 1);
        match Some(&text[end..]).filter(|rest| !rest.is_empty()).and_then(Self::named) {
            Some(unit) => (&text[..end], Some(unit)),
            None => (text, None),
        }
    }

    /// A length in this unit, in another.
    pub fn convert(&self, value: f64, to: &Self) -> f64 {
        let converted = value * self.nanometres / to.nanometres;
        if self == to { value } else { tidy(converted, converted) }
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.symbol())
    }
}

/// A length on the command line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Length {
    pub(crate) value: f64,
    pub(crate) unit: Option<&'static Unit>,
}

impl Length {
    /// A number without a unit.
    pub fn bare(value: f64) -> Self {
        Self { value, unit: None }
    }

    /// Whether it is finite and above zero.
    pub fn is_positive(self) -> bool {
        self.value > 0.0 && self.value.is_finite()
    }

    /// Whether it names its unit.
    pub fn has_unit(self) -> bool {
        self.unit.is_some()
    }

    /// The length in the unit of an instance, unless it has a unit and the instance has none.
    pub fn in_unit_of(self, instance: &Instance) -> Option<f64> {
        self.converted(Unit::of(instance))
    }

    pub(crate) fn converted(self, to: Option<&Unit>) -> Option<f64> {
        self.unit.map_or(Some(self.value), |from| Some(from.convert(self.value, to?)))
    }
}

/// Why a text is no length.
#[allow(missing_docs, reason = "each message says it")]
#[derive(Debug, Error, PartialEq)]
pub enum LengthError {
    #[error("{0:?} is not a length, such as 0.5 or 500mm")]
    NotALength(String),
    #[error("{text:?} may mean {fraction} or {whole}; write one of those")]
    Twofold { text: String, fraction: f64, whole: f64 },
    #[error("{0} is negative")]
    Negative(f64),
}

impl FromStr for Length {
    type Err = LengthError;

    fn from_str(text: &str) -> Result<Self, LengthError> {
        let (number, unit) = Unit::split_off(text.trim());
        let text = || crate::escape::excerpt(text.trim());
        match Numeral::parse(number).ok_or_else(|| LengthError::NotALength(text()))? {
            Numeral::Plain(value, _)
            | Numeral::Twofold { mark: DecimalMark::Point, fraction: value, .. } => {
                if value < 0.0 {
                    Err(LengthError::Negative(value))
                } else {
                    Ok(Self { value, unit })
                }
            }
            Numeral::Twofold { fraction, whole, .. } => {
                Err(LengthError::Twofold { text: text(), fraction, whole })
            }
        }
    }
}
