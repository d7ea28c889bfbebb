//! How alike two bodies are, and so how likely each is to fit the other's place.

use super::object::Object;
use crate::geometry::{Cap, power};
use serde::{Deserialize, Serialize};

/// How often a list of partners names the most alike kind, and the ranks over which that falls to 1/e.
/// More ranks make bolder tries.
const MOST_NAMINGS: f64 = 8.0;
const MEAN_RANK: f64 = 4.0;

/// How far a body reaches from its middle in four directions, weighted by how much of its surface faces
/// that way.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Build([f64; 4]);

impl Build {
    /// How many of the most alike kinds may be tried in a body's place.
    pub const PARTNERS: usize = 12;

    /// Measures an object.
    pub fn of(Object { shape, reach, .. }: &Object) -> Self {
        let shift = (shape.up() - shape.down()) / 2.0;
        let slanted = |cap: &Cap, length: f64| {
            let half = std::f64::consts::FRAC_1_SQRT_2;
            if cap.sin > half {
                (length + cap.height) * half + (1.0 - half) / cap.curvature
            } else {
                (shape.mean_half_width() + length) * half
            }
        };
        let reaches = [
            (shape.mean_half_width(), 1.5),
            (shape.up() - shift, 0.6),
            (slanted(&shape.top, shape.half_length - shift), 0.6),
            (slanted(&shape.bottom, shape.half_length + shift), 0.6),
        ];
        Self(reaches.map(|(length, weight)| (length + reach) * weight))
    }

    /// The sum of the squares of the differences.
    #[inline]
    pub fn unlikeness(&self, other: &Self) -> f64 {
        (0..4).map(|k| power(self.0[k] - other.0[k], 2)).sum()
    }

    /// How often a list of partners names each of the most alike kinds.
    pub fn namings() -> [usize; Self::PARTNERS] {
        std::array::from_fn(|rank| {
            (MOST_NAMINGS * libm::exp(-(rank as f64) / MEAN_RANK)).round() as usize
        })
    }
}
