//! The default method. Orderings are ranked by their annealed height, and the lowest placements
//! are reheated. A large instance is annealed as one draft, region by region.

mod bandit;
mod elite;
mod plan;
mod population;
mod recipes;
mod regions;

pub(super) use plan::Purpose;

use super::context::Context;
use super::descents::{Descents, can_be_graded};
use super::findings::Holdings;
use super::metric::largest_first;
use super::narrowing::{Narrowing, Schedule};
use super::settings::{Part, Settings};
use phipack_common::{Draft, Found, Instance, Job, Origin, Task};
use population::Population;
use regions::Regions;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// Above this many bodies, the work is on regions of one draft. Bodies that are alike gain more
/// from trying many lattices, so they have a limit of their own.
pub(super) const WHOLE_UP_TO: usize = 200;
const ALIKE_WHOLE_UP_TO: usize = 1000;
/// Beyond this many bodies a voxel start takes seconds, so a looser one comes before it.
const QUICK_VOXELS_UP_TO: usize = 15_000;
/// An annealed ordering is dear, so rounds are short and the radius shrinks fast.
const ROUNDS: Schedule = Schedule {
    first_samples: 4,
    least_samples: 2,
    most_samples: 4,
    samples_step: 1,
    mu: 0.6,
    eta: 2.0,
};
/// Bodies whose sizes are all within this ratio may pack best as a crystal.
const ALIKE_RATIO: f64 = 1.15;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Hybrid {
    pub narrowing: Narrowing,
    work: Work,
    under_way: usize,
    /// The plain starts that are still to be made, so that a placement is on disk at once.
    starts: Vec<Start>,
    /// Spheres of many sizes are graded before any other work.
    grading: Option<Descents>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Start {
    Shelves,
    Voxels,
    /// The voxel start of the bodies that a draft lacks.
    Around(Arc<Draft>),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Work {
    Whole(Population),
    Large(Regions),
}

impl Hybrid {
    pub(super) fn new(instance: &Instance, settings: &Settings, holdings: Holdings) -> Self {
        let are_alike = are_alike(instance);
        let lattices = are_alike && settings.has(Part::Lattices);
        let work =
            if instance.body_count() > if are_alike { ALIKE_WHOLE_UP_TO } else { WHOLE_UP_TO } {
                Work::Large(Regions::new(instance, lattices, &holdings))
            } else {
                Work::Whole(Population::new(instance, settings, lattices, &holdings))
            };
        let is_new = matches!(work, Work::Large(_)) && holdings.draft.is_none();
        let grading = (is_new && can_be_graded(instance))
            .then(|| Descents::new(instance, settings, &Holdings::default()));
        let narrowing = Narrowing::carry_on(ROUNDS, holdings.rounds);
        let starts = match (holdings.draft, holdings.partial) {
            (Some(_), _) => Vec::new(),
            (_, Some(_)) if matches!(work, Work::Whole(_)) => Vec::new(),
            (_, Some(partial)) => vec![Start::Around(partial)],
            _ if instance.body_count() > QUICK_VOXELS_UP_TO => vec![Start::Voxels, Start::Shelves],
            _ => vec![Start::Voxels],
        };
        Self { narrowing, work, under_way: 0, starts, grading }
    }

    pub(super) fn holdings(&self) -> Holdings {
        let holdings = match &self.work {
            Work::Whole(population) => population.holdings(),
            Work::Large(regions) => regions.holdings(),
        };
        Holdings { rounds: Some(self.narrowing.rounds()), ..holdings }
    }

    pub(super) fn steps(&self) -> u64 {
        match &self.work {
            Work::Whole(population) => population.steps(),
            Work::Large(regions) => regions.steps(),
        }
    }

    /// The most threads that it can keep at useful work.
    pub(super) fn most_threads(&self, instance: &Instance) -> usize {
        match self.work {
            Work::Whole(_) => usize::MAX,
            Work::Large(_) => regions::most_regions(instance),
        }
    }

    pub(super) fn has_settled(&self) -> bool {
        matches!(&self.work, Work::Large(regions) if regions.has_settled())
    }

    pub(super) fn propose(&mut self, context: &mut Context) -> Option<(Job, Purpose)> {
        let threads = context.width();
        if self.under_way >= threads {
            return None;
        }
        if let Some(grading) = self.grading.as_mut().filter(|_| self.starts.is_empty()) {
            match grading.propose(context) {
                None if grading.is_idle() => self.grading = None,
                job => {
                    return job
                        .inspect(|_| self.under_way += 1)
                        .map(|job| (job, Purpose::default()));
                }
            }
        }
        let proposal = match (self.starts.pop(), &mut self.work) {
            (Some(Start::Shelves), _) => (Job::Shelve, Purpose::default()),
            (Some(Start::Voxels), _) => {
                let ordering = largest_first(context.instance);
                (Job::Voxel { ordering, grid_step: None }, Purpose::default())
            }
            (Some(Start::Around(draft)), _) => {
                let ordering = largest_first(context.instance);
                (Job::Insert { draft, ordering, grows: true }, Purpose::default())
            }
            (None, Work::Whole(population)) => {
                population.propose(context, &mut self.narrowing, threads)
            }
            (None, Work::Large(regions)) => {
                regions.propose(context, &mut self.narrowing, threads, self.under_way)?
            }
        };
        self.under_way += 1;
        Some(proposal)
    }

    pub(super) fn record(
        &mut self,
        context: &mut Context,
        task: &Task,
        purpose: Purpose,
        found: Option<Found>,
    ) {
        self.under_way -= 1;
        let placement = found.as_ref().and_then(Found::placement);
        if let Some(grading) = &mut self.grading {
            return grading.record(context, task, found);
        }
        if let (Some(neighbourhood), Job::Anneal { origin: Origin::Ordering(ordering), .. }) =
            (purpose.neighbourhood, &task.job)
        {
            self.narrowing.record(
                context.metric,
                neighbourhood,
                ordering,
                placement.map(|placement| placement.size),
            );
            if self.narrowing.has_stopped() {
                self.narrowing.restart();
            }
        }
        match (&mut self.work, placement) {
            (Work::Whole(population), Some(placement)) => {
                population.record(context, purpose, placement)
            }
            (Work::Whole(_), None) => {}
            (Work::Large(regions), _) => regions.record(context, task, found),
        }
    }
}

fn are_alike(instance: &Instance) -> bool {
    let extents = || instance.objects().iter().map(|object| object.extent(0.0));
    let within_ratio = |sizes: Vec<f64>| {
        let least = sizes.iter().copied().fold(f64::INFINITY, f64::min);
        sizes.iter().all(|&size| size <= ALIKE_RATIO * least)
    };
    within_ratio(extents().map(|extent| extent.across).collect())
        && within_ratio(extents().map(|extent| extent.along).collect())
}
