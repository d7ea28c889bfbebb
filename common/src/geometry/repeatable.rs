//! Stand-ins for `powi` and `select_nth_unstable`. Rust fixes neither the rounding of the one nor
//! the order that the other leaves, and a task must give the same result in every build.

/// A number to a small whole power.
#[inline]
pub fn power(base: f64, exponent: u32) -> f64 {
    (0..exponent).fold(1.0, |product, _| product * base)
}

/// The value that would have this index if the values were sorted. They are used up as scratch.
#[inline]
#[allow(clippy::disallowed_methods, reason = "the order that it leaves is thrown away")]
pub fn nth_least<T: Ord + Copy>(values: &mut Vec<T>, index: usize) -> T {
    let value = *values.select_nth_unstable(index).1;
    values.clear();
    value
}
