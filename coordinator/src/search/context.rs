//! What a method may use of its run.

use super::metric::Metric;
use super::settings::Settings;
use phipack_common::{Instance, Placement};
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use std::sync::Arc;

/// A run's seconds so far, and those after which it ends.
#[allow(missing_docs, reason = "said above")]
#[derive(Clone, Copy, Debug)]
pub struct Clock {
    pub seconds: f64,
    pub limit: f64,
}

pub(super) struct Context<'a> {
    pub instance: &'a Instance,
    pub metric: &'a Metric,
    pub settings: &'a Settings,
    pub random: &'a mut Xoshiro256PlusPlus,
    /// The lowest placement that any search of the run has found.
    pub lowest: Option<&'a Arc<Placement>>,
    /// How many tasks this search may have under way, if that is for the threads to decide.
    pub threads: Option<usize>,
    /// The run's time, if it is limited and may steer the search.
    pub clock: Option<Clock>,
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
