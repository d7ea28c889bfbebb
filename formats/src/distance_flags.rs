//! The flags for distances that are more than one length.

use crate::{Length, LengthError};
use phipack_common::limits::MAX_DISTANCE_SHARE;
use std::str::FromStr;
use thiserror::Error;

/// A share of the sum of two diameters: `1/6`, `0.1667` or `25%`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct DistanceShare(pub(crate) f64);

/// A text that is no [`DistanceShare`].
#[derive(Debug, Error)]
#[error("expected a share from 0 to {MAX_DISTANCE_SHARE}, as in 1/6, 0.1667 or 25%")]
pub struct BadDistanceShare;

impl FromStr for DistanceShare {
    type Err = BadDistanceShare;

    fn from_str(text: &str) -> Result<Self, BadDistanceShare> {
        let percentage = text.trim().strip_suffix('%').map(|digits| (digits, "100"));
        let (part, whole) = percentage.or(text.split_once('/')).unwrap_or((text, "1"));
        let number = |digits: &str| {
            let number = digits.trim().parse::<f64>().ok();
            number.filter(|it| it.is_finite() && it.is_sign_positive()).ok_or(BadDistanceShare)
        };
        let share = number(part)? / number(whole)?;
        if share <= MAX_DISTANCE_SHARE { Ok(Self(share)) } else { Err(BadDistanceShare) }
    }
}

/// The distance between two groups or objects: `flammable,oxidiser=3m`, perhaps with `,share=1/6` after it.
#[derive(Clone, Debug, PartialEq)]
pub struct GroupDistance {
    pub(crate) names: [String; 2],
    pub(crate) distance: Length,
    pub(crate) share: DistanceShare,
}

/// Why a text is no [`GroupDistance`].
#[allow(missing_docs, reason = "each message says it")]
#[derive(Debug, Error)]
pub enum BadGroupDistance {
    #[error(
        "expected two names and a length, as in flammable,oxidiser=3m or flammable,oxidiser=3m,share=1/6"
    )]
    Form,
    #[error(transparent)]
    Length(#[from] LengthError),
    #[error(transparent)]
    Share(#[from] BadDistanceShare),
}

impl FromStr for GroupDistance {
    type Err = BadGroupDistance;

    fn from_str(text: &str) -> Result<Self, BadGroupDistance> {
        let (text, share) = match split_share(text) {
            Some((rule, share)) => (rule, share.parse()?),
            None => (text, DistanceShare::default()),
        };
        let (names, distance) = text.rsplit_once('=').ok_or(BadGroupDistance::Form)?;
        let names: Vec<String> = names.split(',').map(|name| name.trim().to_owned()).collect();
        Ok(Self {
            names: names.try_into().map_err(|_| BadGroupDistance::Form)?,
            distance: distance.parse()?,
            share,
        })
    }
}

/// A share comes after two names, so the second of those may itself be `share`.
fn split_share(text: &str) -> Option<(&str, &str)> {
    let (before, share) = text.rsplit_once('=')?;
    let (rule, word) = before.rsplit_once(',')?;
    (word.trim() == "share" && rule.contains(',')).then_some((rule, share))
}
