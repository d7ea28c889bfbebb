//! Stores positions as one string of bytes, which is many times quicker than number by number.

use crate::geometry::Point;
use serde::de::{Error, Visitor};
use serde::{Deserializer, Serializer};

pub(super) fn serialize<S: Serializer>(positions: &[Point], out: S) -> Result<S::Ok, S::Error> {
    let numbers: Vec<[u8; 8]> =
        positions.as_flattened().iter().map(|value| value.to_le_bytes()).collect();
    out.serialize_bytes(numbers.as_flattened())
}

pub(super) fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<Point>, D::Error> {
    from.deserialize_byte_buf(Positions)
}

struct Positions;

impl Visitor<'_> for Positions {
    type Value = Vec<Point>;

    fn expecting(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str("24 bytes for each position")
    }

    fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<Vec<Point>, E> {
        if !bytes.len().is_multiple_of(24) {
            return Err(E::invalid_length(bytes.len(), &self));
        }
        Ok(bytes
            .as_chunks::<8>()
            .0
            .as_chunks::<3>()
            .0
            .iter()
            .map(|at| at.map(f64::from_le_bytes))
            .collect())
    }
}
