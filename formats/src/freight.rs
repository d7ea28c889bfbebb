//! The usual shipping containers. docs/loads.md has the sources of their figures.

use crate::Outline;
use crate::length::Unit;
use crate::mass::{Mass, MassUnit};
use std::str::FromStr;
use thiserror::Error;

/// A dry freight container.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Freight {
    name: &'static str,
    /// The length, width and height inside, in millimetres.
    inside: [f64; 3],
    /// In kilograms.
    payload: f64,
}

const KINDS: [Freight; 3] = [
    Freight { name: "20ft", inside: [5898.0, 2352.0, 2393.0], payload: 21_700.0 },
    Freight { name: "40ft", inside: [12_032.0, 2352.0, 2393.0], payload: 26_540.0 },
    Freight { name: "40ft-hc", inside: [12_032.0, 2352.0, 2693.0], payload: 26_360.0 },
];

/// A text that names no [`Freight`].
#[derive(Debug, Error)]
#[error("expected {}; for any other, give its inside as in --base 13600x2450x2700mm", KINDS.map(|kind| kind.name).join(", "))]
pub struct UnknownFreight;

impl FromStr for Freight {
    type Err = UnknownFreight;

    fn from_str(text: &str) -> Result<Self, UnknownFreight> {
        let key = |name: &str| name.to_lowercase().replace("ft", "").replace(['-', ' ', '\''], "");
        KINDS.into_iter().find(|kind| key(kind.name) == key(text)).ok_or(UnknownFreight)
    }
}

impl Freight {
    /// Its inside, with the far end at x = 0 and the doors at the greatest x.
    pub(crate) fn outline(&self) -> Outline {
        Outline::of_box(self.inside, Unit::named("mm"))
    }

    pub(crate) fn payload(&self) -> Mass {
        Mass { value: self.payload, unit: Some(MassUnit::kilogram()) }
    }
}
