//! The distance that two bodies keep.

use super::Object;
use std::collections::HashMap;

/// The rules for the distances between bodies.
#[derive(Clone, Debug, Default)]
pub(crate) struct Distances {
    pub min_distance: f64,
    /// The share of two diameters that is kept where that is more, and the greatest that any entry has too.
    pub share: f64,
    pub most_share: f64,
    /// The distance and the share of each entry of `pair_distances`, by the numbers of its two names, the
    /// lesser first.
    pub pairs: HashMap<(u32, u32), [f64; 2]>,
}

impl Distances {
    #[inline(always)]
    pub fn between(&self, a: &Object, b: &Object) -> f64 {
        self.at_least(self.min_distance.max(self.share * (a.diameter + b.diameter)), a, b)
    }

    /// The same where the one is stacked, and is wholly above the other.
    pub fn when_stacked(&self, a: &Object, b: &Object) -> f64 {
        self.at_least(0.0, a, b)
    }

    #[inline(always)]
    fn at_least(&self, least: f64, a: &Object, b: &Object) -> f64 {
        if a.is_paired()
            && b.is_paired()
            && let Some(distance) = self.listed(a, b)
        {
            return distance;
        }
        least.max(a.clearance + b.clearance)
    }

    /// The entry for the two objects wins, and else the greatest that matches through a group.
    pub fn listed(&self, a: &Object, b: &Object) -> Option<f64> {
        let diameters = a.diameter + b.diameter;
        let entry = |ours: usize, theirs: usize| {
            let (a, b) = (a.names[ours]?, b.names[theirs]?);
            let [distance, share] = self.pairs.get(&(a.min(b), a.max(b)))?;
            Some(distance.max(share * diameters))
        };
        entry(0, 0).or_else(|| {
            [entry(0, 1), entry(1, 0), entry(1, 1)].into_iter().flatten().reduce(f64::max)
        })
    }

    pub fn over(&self, divisor: f64) -> Self {
        let pairs = self
            .pairs
            .iter()
            .map(|(&pair, &[distance, share])| (pair, [distance / divisor, share]));
        Self { min_distance: self.min_distance / divisor, pairs: pairs.collect(), ..*self }
    }
}
