//! Narrowing neighbourhoods, and the metric of the orderings that it draws.

mod metric;
mod narrowing;

pub(super) use metric::{Metric, largest_first, random_ordering};
pub(super) use narrowing::{Narrowing, Tuning};
