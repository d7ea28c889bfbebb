//! What a schedule may use of its run.

use super::orderings::Metric;
use super::settings::Settings;
use phipack_common::{Instance, Placement, is_better};
use rand::rngs::Xoshiro256PlusPlus;
use std::sync::Arc;

pub(super) type Random = Xoshiro256PlusPlus;

/// The tasks that an ordered search keeps under way: this many, or one for every so many bodies.
/// More keep more cores busy, but learn later.
const ORDERED_TASKS: usize = 4;
const BODIES_PER_ORDERED_TASK: usize = 400;

/// A run's seconds so far, and those after which it ends.
#[allow(missing_docs, reason = "said above")]
#[derive(Clone, Copy, Debug)]
pub struct Clock {
    pub seconds: f64,
    pub limit: f64,
}

impl Clock {
    /// The seconds by which it may be behind.
    pub(super) const TICK: f64 = 0.05;
}

pub(super) struct Context<'a> {
    /// The instance of the present trial.
    pub instance: &'a Instance,
    pub metric: &'a Metric,
    pub settings: &'a Settings,
    pub random: &'a mut Random,
    /// The lowest placement that any search has found in this trial.
    pub lowest: Option<&'a Arc<Placement>>,
    /// How many tasks this search may have under way, if that is for the threads to decide.
    pub threads: Option<usize>,
    /// How many tasks under way its own must be long enough for, so that the coordinator keeps up.
    pub load: usize,
    /// How many threads can share a task in memory.
    pub team: usize,
    /// The run's time, if it is limited and may steer the search.
    pub clock: Option<Clock>,
    /// Whether the run's time or tasks are nearly spent.
    pub closing: bool,
}

impl Context<'_> {
    pub(super) fn seconds(&self) -> f64 {
        self.clock.map_or(0.0, |clock| clock.seconds)
    }

    /// How many tasks this search may have under way.
    pub(super) fn width(&self) -> usize {
        self.threads.unwrap_or(ordered_width(self.instance))
    }
}

/// The same for an ordered search.
pub(super) fn ordered_width(instance: &Instance) -> usize {
    ORDERED_TASKS.max(instance.body_count() / BODIES_PER_ORDERED_TASK)
}

/// Replaces `kept` by a better placement of the same instance, and tells whether it did.
pub(super) fn keep_better(
    instance: &Instance,
    kept: &mut Option<Arc<Placement>>,
    placement: &Arc<Placement>,
) -> bool {
    let is_gain = is_better(instance, placement, kept.as_deref().map(|kept| &**kept));
    if is_gain {
        *kept = Some(placement.clone());
    }
    is_gain
}
