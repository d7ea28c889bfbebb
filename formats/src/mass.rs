//! Masses that may name their unit, as in `21.7 t`.

use crate::escape::excerpt;
use crate::length::Length;
use crate::number::tidy;
use std::str::FromStr;
use thiserror::Error;

/// A unit of mass.
#[derive(Debug, PartialEq)]
pub(crate) struct MassUnit {
    spellings: &'static [&'static str],
    kilograms: f64,
}

/// A "ton" is left out, since it is one of three.
static UNITS: [MassUnit; 6] = [
    MassUnit { spellings: &["kg", "kilo", "kilogram", "kilogramm"], kilograms: 1.0 },
    MassUnit { spellings: &["g", "gram", "gramm", "gramme", "gramo"], kilograms: 1e-3 },
    MassUnit { spellings: &["mg"], kilograms: 1e-6 },
    MassUnit { spellings: &["t", "tonne", "tonnen", "tonelada"], kilograms: 1e3 },
    MassUnit { spellings: &["lb", "pound"], kilograms: 0.453_592_37 },
    MassUnit { spellings: &["oz", "ounce"], kilograms: 0.453_592_37 / 16.0 },
];

impl MassUnit {
    /// The unit of this name, in any letter case.
    pub fn named(name: &str) -> Option<&'static Self> {
        let name = name.trim().trim_end_matches('.').to_lowercase();
        let singular = name.strip_suffix('s').filter(|stem| stem.len() > 1).unwrap_or(&name);
        UNITS.iter().find(|unit| unit.spellings.contains(&singular))
    }

    pub fn kilogram() -> &'static Self {
        &UNITS[0]
    }

    /// The symbols of all units, for a message.
    pub fn symbols() -> String {
        UNITS.each_ref().map(Self::symbol).join(", ")
    }

    pub fn symbol(&self) -> &'static str {
        self.spellings[0]
    }

    /// The text before the unit that ends it, and that unit. Without one, the text is whole.
    pub fn split_off(text: &str) -> (&str, Option<&'static Self>) {
        let number = text.trim_end_matches(|c: char| !c.is_ascii_digit());
        Self::named(&text[number.len()..]).map_or((text, None), |unit| (number, Some(unit)))
    }

    /// A mass in this unit, in another.
    pub fn convert(&self, value: f64, to: &Self) -> f64 {
        let converted = value * self.kilograms / to.kilograms;
        if self == to { value } else { tidy(converted, converted) }
    }
}

/// A mass on the command line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mass {
    pub(crate) value: f64,
    pub(crate) unit: Option<&'static MassUnit>,
}

/// A text that is no [`Mass`].
#[derive(Debug, Error)]
#[error(
    "{0:?} is not a mass, such as 21700, 21.7t or 47800lb; write it without separators of thousands"
)]
pub struct NotAMass(String);

impl FromStr for Mass {
    type Err = NotAMass;

    fn from_str(text: &str) -> Result<Self, NotAMass> {
        let (number, unit) = MassUnit::split_off(text.trim());
        match number.parse() {
            Ok(Length { value, unit: None }) => Ok(Self { value, unit }),
            _ => Err(NotAMass(excerpt(text))),
        }
    }
}
