//! What a method may use of its run.

use super::metric::Metric;
use super::settings::Settings;
use phipack_common::{Instance, Placement};
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use std::sync::Arc;

pub(super) struct Context<'a> {
    pub instance: &'a Instance,
    pub metric: &'a Metric,
    pub settings: &'a Settings,
    pub random: &'a mut Xoshiro256PlusPlus,
    /// The lowest placement that any search of the run has found.
    pub lowest: Option<&'a Arc<Placement>>,
    /// Whether the run's time or tasks are nearly spent.
    pub closing: bool,
}

impl Context<'_> {
    pub(super) fn random_ordering(&mut self) -> Vec<u32> {
        let mut ordering: Vec<u32> = (0..self.instance.body_count() as u32).collect();
        ordering.shuffle(self.random);
        ordering
    }
}

/// Replaces `kept` by a placement that is lower.
pub(super) fn keep_lower(kept: &mut Option<Arc<Placement>>, placement: &Arc<Placement>) {
    if kept.as_ref().is_none_or(|kept| placement.height < kept.height) {
        *kept = Some(placement.clone());
    }
}
