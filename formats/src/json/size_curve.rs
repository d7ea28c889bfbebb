//! The size curve in the instance file. The doc comments are the descriptions in the JSON Schema.

use crate::Problem;
use schemars::JsonSchema;
use serde::Deserialize;

const MOST_POINTS: usize = 2000;

/// The curve that the spheres were made to follow. The report plots it, and it changes no result.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a size curve in braces")]
pub(super) struct SizeCurve {
    by: Basis,
    /// Rising pairs of a diameter and the share, from 0 to 1, that passes it.
    #[schemars(length(min = 2, max = MOST_POINTS))]
    passing: Vec<[f64; 2]>,
}

#[derive(Deserialize, JsonSchema, PartialEq)]
#[serde(rename_all = "lowercase")]
enum Basis {
    /// The shares are of the mass.
    Mass,
    /// The shares are of the number of grains.
    Number,
}

impl SizeCurve {
    pub fn checked(self) -> Result<phipack_common::SizeCurve, Problem> {
        let Self { by, passing } = self;
        let is_point = |&[diameter, share]: &[f64; 2]| {
            diameter > 0.0 && diameter.is_finite() && (0.0..=1.0).contains(&share)
        };
        let reason = if !(2..=MOST_POINTS).contains(&passing.len()) {
            format!("must have from 2 to {MOST_POINTS} points")
        } else if !passing.iter().all(is_point) {
            "each point must be a diameter above zero and a share from 0 to 1".to_owned()
        } else if !passing.is_sorted_by(|a, b| a[0] <= b[0] && a[1] <= b[1]) {
            "neither the diameters nor the shares may fall".to_owned()
        } else {
            return Ok(phipack_common::SizeCurve { is_by_number: by == Basis::Number, passing });
        };
        Err(Problem::Size { field: "size_curve.passing", reason })
    }
}
