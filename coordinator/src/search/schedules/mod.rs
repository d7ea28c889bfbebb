//! How one trial is worked: which tasks are made, and what is learnt from their results.

mod bed;
mod descents;
mod hybrid;
mod paper;
mod population;
mod ranking;
mod tiles;

pub(super) use bed::Bed;
pub(super) use descents::{Course as DescentCourse, Descents, longest_random};
pub(super) use hybrid::{Hybrid, Start, Work};
pub(super) use paper::{Paper, WIND_DOWN_SHARE, tasks_kept_back};
pub(super) use population::Population;
pub(super) use tiles::{Course, Source, Tiles};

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
    Bed,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Schedule {
    Hybrid(Box<Hybrid>),
    Paper(Box<Paper>),
    Descents(Box<Descents>),
    Bed(Bed),
}

impl Schedule {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Hybrid(hybrid) => hybrid.name(),
            Self::Paper(_) => "the paper's",
            Self::Descents(_) => "descents",
            Self::Bed(_) => "one bed",
        }
    }

    /// Another job, unless enough are under way. When it has none, asking changes nothing.
    pub fn propose(&mut self, context: &mut Context) -> Option<(Job, Step)> {
        match self {
            Self::Hybrid(hybrid) => {
                hybrid.propose(context).map(|(job, why)| (job, Step::Hybrid(why)))
            }
            Self::Paper(paper) => paper.propose(context).map(|(job, why)| (job, Step::Paper(why))),
            Self::Bed(bed) => bed.propose(context).map(|job| (job, Step::Bed)),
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
            (Self::Descents(descents), Step::Descent(why)) => descents.record(context, why, found),
            (Self::Bed(bed), Step::Bed) => bed.record(context, found),
            _ => {}
        }
    }

    /// Its bed, if it makes one.
    pub fn bed(&self) -> Option<&Bed> {
        if let Self::Bed(bed) = self { Some(bed) } else { None }
    }

    /// Its tiles, if it works on one draft.
    pub fn tiles(&self) -> Option<&Tiles> {
        if let Self::Hybrid(hybrid) = self { hybrid.tiles() } else { None }
    }

    /// Whether it would rather go on without a task, if that is of a kind for which it does not wait for ever.
    pub fn is_overdue(&self, step: Step) -> Option<bool> {
        let Step::Hybrid(hybrid::Step::Large(step)) = step else { return None };
        self.tiles()?.is_overdue(step)
    }

    /// The steps of its work on a trial so far.
    pub fn steps(&self, trial: &Instance) -> u64 {
        if let Self::Hybrid(hybrid) = self { hybrid.steps(trial) } else { 0 }
    }

    pub fn holdings(&self, trial: &Instance) -> Holdings {
        match self {
            Self::Hybrid(hybrid) => hybrid.holdings(trial),
            Self::Paper(paper) => paper.holdings(),
            Self::Descents(descents) => descents.holdings(),
            Self::Bed(bed) => bed.holdings(trial),
        }
    }

    /// Descents have no orderings.
    pub fn narrowing(&self) -> Option<&Narrowing> {
        match self {
            Self::Hybrid(hybrid) => Some(&hybrid.ranking.narrowing),
            Self::Paper(paper) => Some(&paper.narrowing),
            Self::Descents(_) | Self::Bed(_) => None,
        }
    }
}
