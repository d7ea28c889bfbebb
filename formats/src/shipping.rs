//! The flags for the rules of shipping, and what `--container` sets them to.

use crate::length::Unit;
use crate::{Freight, Length, Outline, Problem};
use phipack_common::limits::{MAX_BODIES, USUAL_BALANCE};
use phipack_common::{Containers, Door, InstanceSpec};
use std::str::FromStr;
use thiserror::Error;

/// What the flags say of the rules of shipping. Each replaces what the file or `--container` says.
#[allow(missing_docs, reason = "as in `InstanceSpec`")]
#[derive(Clone, Debug, Default)]
pub struct Shipping {
    pub balance: Option<Balance>,
    pub door: Option<Opening>,
    pub heavy_below: Option<bool>,
    pub containers: Option<ContainerCount>,
}

/// A share such as `5%` or `0.05`, or `none`.
#[derive(Clone, Copy, Debug)]
pub struct Balance(Option<f64>);

/// A width and a height such as `2340x2280mm`, or `none`.
#[derive(Clone, Copy, Debug)]
pub struct Opening(Option<[Length; 2]>);

/// A whole number, or `any`.
#[derive(Clone, Copy, Debug)]
pub struct ContainerCount(Containers);

/// Why a text is none of those.
#[allow(missing_docs, reason = "each message says it")]
#[derive(Debug, Error)]
pub enum BadShipping {
    #[error("expected a share above 0 and at most 50%, as in 5% or 0.05, or none")]
    Balance,
    #[error("expected a width and a height, as in 2340x2280mm, or none")]
    Opening,
    #[error("expected a whole number from 1 to {MAX_BODIES}, or any")]
    Count,
}

fn is_word(text: &str, word: &str) -> bool {
    text.trim().eq_ignore_ascii_case(word)
}

impl FromStr for Balance {
    type Err = BadShipping;

    fn from_str(text: &str) -> Result<Self, BadShipping> {
        let (digits, whole) =
            text.trim().strip_suffix('%').map_or((text, 1.0), |digits| (digits, 100.0));
        match digits.trim().parse::<f64>().map(|number| number / whole) {
            Ok(share) if share > 0.0 && share <= 0.5 => Ok(Self(Some(share))),
            _ if is_word(text, "none") => Ok(Self(None)),
            _ => Err(BadShipping::Balance),
        }
    }
}

impl FromStr for Opening {
    type Err = BadShipping;

    fn from_str(text: &str) -> Result<Self, BadShipping> {
        if is_word(text, "none") {
            return Ok(Self(None));
        }
        let is_rectangle =
            |it: &Outline| it.height.is_none() && text.contains(['x', 'X', '×', '*']);
        let outline =
            text.parse::<Outline>().ok().filter(is_rectangle).ok_or(BadShipping::Opening)?;
        match *outline.corners() {
            [[0.0, 0.0], _, sides, _] => {
                Ok(Self(Some(sides.map(|value| Length { value, unit: outline.unit }))))
            }
            _ => Err(BadShipping::Opening),
        }
    }
}

impl FromStr for ContainerCount {
    type Err = BadShipping;

    fn from_str(text: &str) -> Result<Self, BadShipping> {
        match text.trim().parse::<u64>() {
            Ok(count) if (1..=MAX_BODIES as u64).contains(&count) => {
                Ok(Self(Containers::Most(count)))
            }
            _ if is_word(text, "any") => Ok(Self(Containers::Any)),
            _ => Err(BadShipping::Count),
        }
    }
}

impl Shipping {
    /// Whether masses decide anything, by these flags.
    pub(crate) fn weighs(&self) -> bool {
        matches!(self.balance, Some(Balance(Some(_))))
    }

    /// Puts the rules into a description whose lengths are in `unit`.
    pub(crate) fn apply(
        &self,
        freight: Option<&Freight>,
        spec: &mut InstanceSpec,
        unit: Option<&'static Unit>,
    ) -> Result<(), Problem> {
        let door = |flag, [width, height]: [Length; 2]| {
            let converted = |length: Length| length.converted(unit).ok_or(Problem::NoUnit(flag));
            Ok::<_, Problem>(Door { width: converted(width)?, height: converted(height)? })
        };
        if let Some(freight) = freight.filter(|_| spec.periodic.is_none()) {
            let Door { width, height } = freight.door();
            let sizes = [width, height].map(|value| Length { value, unit: Unit::named("mm") });
            spec.door = Some(door("--container", sizes)?);
            (spec.balance, spec.heavy_below) = (spec.balance.or(Some(USUAL_BALANCE)), true);
        }
        if self.containers.is_some() && (spec.height.is_none() || spec.minimise.is_some()) {
            return Err(Problem::Flags(
                "--containers needs containers of given size: give a height, and nothing to minimise",
            ));
        }
        if let Some(Opening(sizes)) = self.door {
            spec.door = sizes.map(|sizes| door("--door", sizes)).transpose()?;
        }
        spec.balance = self.balance.map_or(spec.balance, |Balance(share)| share);
        spec.heavy_below = self.heavy_below.unwrap_or(spec.heavy_below);
        spec.containers = self.containers.map(|count| count.0).or(spec.containers);
        Ok(())
    }
}
