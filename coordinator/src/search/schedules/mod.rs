//! How one trial is worked: which tasks are made, and what is learnt from their results.

mod claims;
mod descents;
mod hybrid;
mod paper;
mod population;
mod ranking;
mod regions;

pub(super) use descents::{Descents, can_be_graded};
pub(super) use hybrid::{Hybrid, Work};
pub(super) use paper::{Paper, WIND_DOWN_SHARE, tasks_kept_back};
pub(super) use population::Population;
pub(super) use regions::Regions;

use super::context::Context;
use super::findings::Holdings;
use super::orderings::Narrowing;
use phipack_common::{Found, Instance, Job, Task};
use serde::{Deserialize, Serialize};

/// Why a schedule made a task. It comes back with the result.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Step {
    Hybrid(hybrid::Step),
    Paper(paper::Step),
    Descent(descents::Step),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Schedule {
    Hybrid(Box<Hybrid>),
    Paper(Box<Paper>),
    Descents(Box<Descents>),
}

impl Schedule {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Hybrid(hybrid) => hybrid.name(),
            Self::Paper(_) => "the paper's",
            Self::Descents(_) => "descents",
        }
    }

    /// Another job, unless enough are under way. When it has none, asking changes nothing.
    pub fn propose(&mut self, context: &mut Context) -> Option<(Job, Step)> {
        match self {
            Self::Hybrid(hybrid) => {
                hybrid.propose(context).map(|(job, why)| (job, Step::Hybrid(why)))
            }
            Self::Paper(paper) => paper.propose(context).map(|(job, why)| (job, Step::Paper(why))),
            Self::Descents(descents) => {
                descents.propose(context).map(|(job, why)| (job, Step::Descent(why)))
            }
        }
    }

    /// Takes in a task's outcome, or that it was set aside.
    pub fn record(&mut self, context: &mut Context, task: &Task, step: Step, found: Option<Found>) {
        match (self, step) {
            (Self::Hybrid(hybrid), Step::Hybrid(why)) => hybrid.record(context, task, why, found),
            (Self::Paper(paper), Step::Paper(why)) => paper.record(context, task, why, found),
            (Self::Descents(descents), Step::Descent(why)) => {
                descents.record(context, task, why, found)
            }
            _ => {}
        }
    }

    /// The most threads that it can keep at useful work.
    pub fn most_threads(&self, instance: &Instance) -> usize {
        if let Self::Hybrid(hybrid) = self { hybrid.most_threads(instance) } else { usize::MAX }
    }

    /// Whether its holdings are worth more to a new search than a start would be.
    pub fn has_settled(&self) -> bool {
        matches!(self, Self::Hybrid(hybrid) if hybrid.has_settled())
    }

    /// The steps of its annealing so far.
    pub fn steps(&self) -> u64 {
        if let Self::Hybrid(hybrid) = self { hybrid.steps() } else { 0 }
    }

    pub fn holdings(&self) -> Holdings {
        match self {
            Self::Hybrid(hybrid) => hybrid.holdings(),
            Self::Paper(paper) => paper.holdings(),
            Self::Descents(descents) => descents.holdings(),
        }
    }

    /// Descents have no orderings.
    pub fn narrowing(&self) -> Option<&Narrowing> {
        match self {
            Self::Hybrid(hybrid) => Some(&hybrid.ranking.narrowing),
            Self::Paper(paper) => Some(&paper.narrowing),
            Self::Descents(_) => None,
        }
    }
}
