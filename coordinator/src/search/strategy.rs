//! Passes the search's questions on to the method that was chosen.

use super::context::Context;
use super::findings::Holdings;
use super::hybrid::{self, Hybrid};
use super::narrowing::Narrowing;
use super::paper::Paper;
use super::settings::{Method, Settings};
use phipack_common::{Found, Instance, Job, Task};
use serde::{Deserialize, Serialize};

/// Why a task was made. It comes back with the result.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Purpose {
    Hybrid(hybrid::Purpose),
    /// The neighbourhood of the ordering that is ranked, if one is.
    Paper(Option<usize>),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Strategy {
    Hybrid(Box<Hybrid>),
    Paper(Box<Paper>),
}

impl Strategy {
    pub(super) fn new(instance: &Instance, settings: &Settings, holdings: Holdings) -> Self {
        match settings.method {
            Method::Hybrid => Self::Hybrid(Box::new(Hybrid::new(instance, settings, holdings))),
            Method::Paper => Self::Paper(Box::new(Paper::new(&settings.paper, holdings))),
        }
    }

    /// Another job, unless enough are under way. When it has none, asking changes nothing.
    pub(super) fn propose(&mut self, context: &mut Context) -> Option<(Job, Purpose)> {
        match self {
            Self::Hybrid(own) => own.propose(context).map(|(job, why)| (job, Purpose::Hybrid(why))),
            Self::Paper(own) => own.propose(context).map(|(job, why)| (job, Purpose::Paper(why))),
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
        match (self, purpose) {
            (Self::Hybrid(own), Purpose::Hybrid(why)) => own.record(context, task, why, found),
            (Self::Paper(own), Purpose::Paper(why)) => own.record(context, task, why, found),
            _ => {}
        }
    }

    /// The most threads that it can keep at useful work.
    pub(super) fn most_threads(&self, instance: &Instance) -> usize {
        match self {
            Self::Hybrid(own) => own.most_threads(instance),
            Self::Paper(_) => usize::MAX,
        }
    }

    /// Whether its holdings are worth more to a new search than a start would be.
    pub(super) fn has_settled(&self) -> bool {
        matches!(self, Self::Hybrid(own) if own.has_settled())
    }

    /// The steps of its annealing so far.
    pub(super) fn steps(&self) -> u64 {
        if let Self::Hybrid(own) = self { own.steps() } else { 0 }
    }

    pub(super) fn holdings(&self) -> Holdings {
        match self {
            Self::Hybrid(own) => own.holdings(),
            Self::Paper(own) => own.holdings(),
        }
    }

    pub(super) fn narrowing(&self) -> &Narrowing {
        match self {
            Self::Hybrid(own) => &own.narrowing,
            Self::Paper(own) => &own.narrowing,
        }
    }
}
