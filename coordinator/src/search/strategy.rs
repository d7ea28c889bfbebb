//! What the two methods have in common: they propose jobs and record what came of them.

use super::hybrid::{Hybrid, Picks, Plan};
use super::metric::Metric;
use super::narrowing::Narrowing;
use super::paper::Paper;
use super::{Method, Settings};
use phipack_common::{Found, Instance, Job, Placement, Task};
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// What a strategy may use of its run.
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

/// Why a task was made. It comes back with the result.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Purpose {
    /// To rank an ordering from this neighbourhood.
    Rank(usize),
    /// To anneal by this plan, with these settings.
    Anneal(Plan, Picks),
    /// For no more than the job itself says.
    Plain,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Strategy {
    Hybrid(Box<Hybrid>),
    Paper(Box<Paper>),
}

impl Strategy {
    pub(super) fn new(
        instance: &Instance,
        settings: &Settings,
        start: Option<Arc<Placement>>,
    ) -> Self {
        match settings.method {
            Method::Hybrid => Self::Hybrid(Box::new(Hybrid::new(instance, settings, start))),
            Method::Paper => Self::Paper(Box::new(Paper::new(&settings.paper, start))),
        }
    }

    /// Another job, unless enough are under way. When it has none, asking changes nothing.
    pub(super) fn propose(&mut self, context: &mut Context) -> Option<(Job, Purpose)> {
        match self {
            Self::Hybrid(hybrid) => hybrid.propose(context),
            Self::Paper(paper) => paper.propose(context),
        }
    }

    /// Takes in a task's outcome, or that it was set aside.
    pub(super) fn record(
        &mut self,
        context: &mut Context,
        task: &Task,
        purpose: Purpose,
        found: Option<Found>,
    ) {
        match self {
            Self::Hybrid(hybrid) => hybrid.record(context, task, purpose, found),
            Self::Paper(paper) => paper.record(context, task, purpose, found),
        }
    }

    pub(super) fn narrowing(&self) -> &Narrowing {
        match self {
            Self::Hybrid(hybrid) => &hybrid.narrowing,
            Self::Paper(paper) => &paper.narrowing,
        }
    }
}
