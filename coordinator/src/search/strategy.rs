//! Passes the search's questions on to the method that was chosen.

use super::context::Context;
use super::descents::Descents;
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
    Descent,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) enum Strategy {
    Hybrid(Box<Hybrid>),
    Paper(Box<Paper>),
    /// Descents alone, with the number of their tasks under way.
    Descents(Box<Descents>, usize),
}

impl Strategy {
    pub(super) fn new(instance: &Instance, settings: &Settings, holdings: Holdings) -> Self {
        match settings.method {
            Method::Paper => Self::Paper(Box::new(Paper::new(&settings.paper, holdings))),
            _ if settings.scatters(instance) => {
                Self::Descents(Box::new(Descents::new(instance, settings, &holdings)), 0)
            }
            _ => Self::Hybrid(Box::new(Hybrid::new(instance, settings, holdings))),
        }
    }

    /// Another job, unless enough are under way. When it has none, asking changes nothing.
    pub(super) fn propose(&mut self, context: &mut Context) -> Option<(Job, Purpose)> {
        match self {
            Self::Hybrid(own) => own.propose(context).map(|(job, why)| (job, Purpose::Hybrid(why))),
            Self::Paper(own) => own.propose(context).map(|(job, why)| (job, Purpose::Paper(why))),
            Self::Descents(_, under_way) if *under_way >= context.width() => None,
            Self::Descents(own, under_way) => {
                let job = own.propose(context)?;
                *under_way += 1;
                Some((job, Purpose::Descent))
            }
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
            (Self::Descents(own, under_way), Purpose::Descent) => {
                *under_way -= 1;
                own.record(context, task, found);
            }
            _ => {}
        }
    }

    /// The most threads that it can keep at useful work.
    pub(super) fn most_threads(&self, instance: &Instance) -> usize {
        match self {
            Self::Hybrid(own) => own.most_threads(instance),
            Self::Paper(_) | Self::Descents(..) => usize::MAX,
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
            Self::Descents(own, _) => own.holdings(),
        }
    }

    /// Descents have no orderings.
    pub(super) fn narrowing(&self) -> Option<&Narrowing> {
        match self {
            Self::Hybrid(own) => Some(&own.narrowing),
            Self::Paper(own) => Some(&own.narrowing),
            Self::Descents(..) => None,
        }
    }
}
