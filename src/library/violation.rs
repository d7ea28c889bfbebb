//! The library's feasibility check.

use super::Solution;
use phipack_common::{Gap, violations};
use phipack_formats::other_name;

/// Bodies piled on one spot violate a distance for every pair.
const MOST_VIOLATIONS: usize = 100_000;

/// A distance that a solution does not keep.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Violation {
    /// The name of the body.
    pub body: String,
    /// The name of the other body, or the face: `floor`, `ceiling`, `side 1`, `obstacle NAME`, `plinth NAME`, …
    /// A body that hangs has `its support`. With `its max_load` and `the container's max_mass`, the two figures
    /// are the mass that is allowed and the mass that there is. So it is with the rules of shipping:
    /// `its max_tiers`, `heavy_below, on NAME`, `the stop of NAME`, and the container's `door`, `balance` and `count`.
    pub other: String,
    /// The distance as placed. It is negative where they overlap.
    pub distance: f64,
    /// The distance that the instance requires.
    pub required: f64,
}

/// The distances that are short by more than 1e-9 of the largest radius, worst first. A feasible
/// solution has none. The check stops when it has found 100,000.
#[must_use]
pub fn check(solution: &Solution) -> Vec<Violation> {
    let instance = &solution.instance;
    let named = |gap: Gap| Violation {
        body: instance.body_name(gap.body),
        other: other_name(instance, gap.other),
        distance: gap.distance,
        required: gap.required,
    };
    let gaps = violations(instance, &solution.placement, instance.tolerance(), MOST_VIOLATIONS);
    gaps.into_iter().map(named).collect()
}
