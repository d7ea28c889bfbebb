//! The usual shipping containers. docs/loads.md has the sources of their figures.

use crate::Outline;
use crate::length::Unit;
use crate::mass::{Mass, MassUnit};
use phipack_common::Door;
use std::str::FromStr;
use thiserror::Error;

/// A dry freight container, or a trailer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Freight {
    name: &'static str,
    /// The length, width and height inside, in millimetres.
    inside: [f64; 3],
    door: Door,
    /// In kilograms, now and in release 0.3.0.
    payload: f64,
    former_payload: f64,
}

const fn kind(
    name: &'static str,
    inside: [f64; 3],
    [width, height]: [f64; 2],
    payload: f64,
) -> Freight {
    Freight { name, inside, door: Door { width, height }, payload, former_payload: payload }
}

const KINDS: [Freight; 4] = [
    Freight {
        former_payload: 21_700.0,
        ..kind("20ft", [5898.0, 2352.0, 2393.0], [2340.0, 2280.0], 28_200.0)
    },
    kind("40ft", [12_032.0, 2352.0, 2393.0], [2340.0, 2280.0], 26_540.0),
    kind("40ft-hc", [12_032.0, 2352.0, 2693.0], [2340.0, 2585.0], 26_360.0),
    kind("trailer", [13_600.0, 2450.0, 2700.0], [2450.0, 2700.0], 24_000.0),
];

/// A text that names no [`Freight`].
#[derive(Debug, Error)]
#[error("expected {}; for any other, give its inside as in --base 7450x2450x2600mm", KINDS.map(|kind| kind.name).join(", "))]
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

    /// Its door, in millimetres.
    pub(crate) fn door(&self) -> Door {
        self.door
    }

    /// The payload that release 0.3.0 gave it, as a share of today's.
    pub(crate) fn former_share(&self) -> f64 {
        self.former_payload / self.payload
    }

    pub(crate) fn payload(&self) -> Mass {
        Mass { value: self.payload, unit: Some(MassUnit::kilogram()) }
    }
}
