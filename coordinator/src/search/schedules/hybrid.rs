//! The stages of the default method: plain starts, then grading where it suits, and then annealing.

use super::descents::{self, Descents};
use super::population::{self, Population};
use super::ranking::Ranking;
use super::regions::{self, Regions};
use crate::search::context::Context;
use crate::search::findings::Holdings;
use crate::search::orderings::largest_first;
use crate::search::thresholds::QUICK_VOXELS_UP_TO;
use phipack_common::{Draft, Found, Instance, Job, Task};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Hybrid {
    pub ranking: Ranking,
    /// The plain starts that are still to be made, so that a placement is on disk at once.
    starts: Vec<Start>,
    /// Spheres of many sizes are graded before any other work.
    grading: Option<Descents>,
    work: Work,
    under_way: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Start {
    Shelves,
    Voxels,
    /// The voxel start of the bodies that a draft lacks.
    Around(Arc<Draft>),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Work {
    Whole(Population),
    Large(Regions),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Step {
    Start,
    Grading(descents::Step),
    Whole(population::Step),
    /// With the neighbourhood of the ordering that it ranks, if any.
    Large(Option<usize>),
}

impl Hybrid {
    pub fn new(
        instance: &Instance,
        work: Work,
        grading: Option<Descents>,
        holdings: Holdings,
    ) -> Self {
        let starts = match (holdings.draft, holdings.partial) {
            (Some(_), _) => Vec::new(),
            (_, Some(_)) if matches!(work, Work::Whole(_)) => Vec::new(),
            (_, Some(partial)) => vec![Start::Around(partial)],
            _ if instance.body_count() > QUICK_VOXELS_UP_TO => vec![Start::Voxels, Start::Shelves],
            _ => vec![Start::Voxels],
        };
        Self { ranking: Ranking::new(holdings.rounds), starts, grading, work, under_way: 0 }
    }

    pub fn name(&self) -> &'static str {
        match (&self.work, &self.grading) {
            (Work::Whole(_), _) => "a population",
            (Work::Large(_), None) => "regions",
            (Work::Large(_), Some(_)) => "grading, then regions",
        }
    }

    pub fn holdings(&self) -> Holdings {
        let holdings = match &self.work {
            Work::Whole(population) => population.holdings(),
            Work::Large(regions) => regions.holdings(),
        };
        Holdings { rounds: Some(self.ranking.narrowing.rounds()), ..holdings }
    }

    pub fn steps(&self) -> u64 {
        match &self.work {
            Work::Whole(population) => population.steps(),
            Work::Large(regions) => regions.steps(),
        }
    }

    pub fn most_threads(&self, instance: &Instance) -> usize {
        if let Work::Large(_) = self.work { regions::most_regions(instance) } else { usize::MAX }
    }

    pub fn has_settled(&self) -> bool {
        matches!(&self.work, Work::Large(regions) if regions.has_settled())
    }

    pub fn propose(&mut self, context: &mut Context) -> Option<(Job, Step)> {
        if self.under_way >= context.width() {
            return None;
        }
        self.next(context).inspect(|_| self.under_way += 1)
    }

    fn next(&mut self, context: &mut Context) -> Option<(Job, Step)> {
        if let Some(start) = self.starts.pop() {
            let ordering = largest_first(context.instance);
            let job = match start {
                Start::Shelves => Job::Shelve,
                Start::Voxels => Job::Voxel { ordering, grid_step: None },
                Start::Around(draft) => Job::Insert { draft, ordering, grows: true },
            };
            return Some((job, Step::Start));
        }
        if let Some(grading) = &mut self.grading {
            match grading.propose(context) {
                None if grading.is_idle() => self.grading = None,
                proposal => return proposal.map(|(job, why)| (job, Step::Grading(why))),
            }
        }
        match &mut self.work {
            Work::Whole(population) => {
                let (job, why) = population.propose(context, &mut self.ranking);
                Some((job, Step::Whole(why)))
            }
            Work::Large(regions) => regions
                .propose(context, &mut self.ranking, self.under_way)
                .map(|(job, why)| (job, Step::Large(why))),
        }
    }

    pub fn record(&mut self, context: &mut Context, task: &Task, step: Step, found: Option<Found>) {
        self.under_way -= 1;
        match (step, &mut self.work, &mut self.grading) {
            (Step::Grading(why), _, Some(grading)) => grading.record(context, task, why, found),
            (Step::Start, Work::Whole(population), _) => {
                population.record(context, population::Step::Plain, found)
            }
            (Step::Whole(why), Work::Whole(population), _) => {
                self.ranking.record(context, why.neighbourhood(), task, found.as_ref());
                population.record(context, why, found);
            }
            (Step::Large(neighbourhood), Work::Large(regions), _) => {
                self.ranking.record(context, neighbourhood, task, found.as_ref());
                regions.record(context, task, found);
            }
            _ => {}
        }
    }
}
