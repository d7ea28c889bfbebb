//! Stores a long list as one string of bytes, which is many times quicker than number by number.

use super::Point;
use serde::de::{Error, Visitor};
use serde::{Deserializer, Serializer};
use std::marker::PhantomData;

/// A value of so many bytes.
pub(crate) trait Packed<const BYTES: usize> {
    fn pack(&self) -> [u8; BYTES];
    fn unpack(bytes: &[u8; BYTES]) -> Self;
}

impl Packed<24> for Point {
    fn pack(&self) -> [u8; 24] {
        let numbers = self.map(f64::to_le_bytes);
        std::array::from_fn(|index| numbers.as_flattened()[index])
    }

    fn unpack(bytes: &[u8; 24]) -> Self {
        std::array::from_fn(|axis| f64::from_le_bytes(bytes.as_chunks().0[axis]))
    }
}

pub(crate) fn serialize<T: Packed<BYTES>, const BYTES: usize, S: Serializer>(
    values: &[T],
    out: S,
) -> Result<S::Ok, S::Error> {
    out.serialize_bytes(values.iter().map(T::pack).collect::<Vec<_>>().as_flattened())
}

pub(crate) fn deserialize<'de, T: Packed<BYTES>, const BYTES: usize, D: Deserializer<'de>>(
    from: D,
) -> Result<Vec<T>, D::Error> {
    from.deserialize_byte_buf(List(PhantomData))
}

struct List<T, const BYTES: usize>(PhantomData<T>);

impl<T: Packed<BYTES>, const BYTES: usize> Visitor<'_> for List<T, BYTES> {
    type Value = Vec<T>;

    fn expecting(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{BYTES} bytes for each entry")
    }

    fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<Vec<T>, E> {
        match bytes.as_chunks() {
            (values, []) => Ok(values.iter().map(T::unpack).collect()),
            _ => Err(E::invalid_length(bytes.len(), &self)),
        }
    }
}
