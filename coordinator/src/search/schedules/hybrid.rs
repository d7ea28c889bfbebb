//! Work in stages: plain starts, then grading where it suits, and then a population or tiles.

use super::descents::{self, Descents};
use super::population::{self, Population};
use super::ranking::Ranking;
use super::tiles::{self, Tiles, release};
use crate::search::context::Context;
use crate::search::findings::{Holdings, Rounds};
use crate::search::orderings::largest_first;
use phipack_common::{Draft, Found, Instance, Job, Origin, Task};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Hybrid {
    pub ranking: Ranking,
    /// The plain starts that are still to be made, the first last, and those under way.
    starts: Vec<Start>,
    starting: usize,
    /// Spheres of many sizes are graded before any other work.
    grading: Option<Descents>,
    /// The steps of those descents that are done.
    graded: u64,
    work: Work,
    under_way: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Start {
    Shelves,
    Voxels,
    /// The voxel start of the bodies that a draft lacks.
    Around(Arc<Draft>),
    /// A crystal and the voxel start, each compacted.
    Lattice,
    Compacted,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Work {
    Whole(Population),
    Large(Box<Tiles>),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Step {
    Start,
    Grading(descents::Step),
    Whole(population::Step),
    Large(tiles::Step),
}

impl Hybrid {
    pub fn new(
        starts: Vec<Start>,
        grading: Option<Descents>,
        work: Work,
        rounds: Option<Rounds>,
    ) -> Self {
        let ranking = Ranking::new(rounds);
        Self { ranking, starts, starting: 0, grading, graded: 0, work, under_way: 0 }
    }

    pub fn name(&self) -> &'static str {
        match (&self.work, &self.grading) {
            (Work::Whole(_), _) => "a population",
            (Work::Large(_), None) => "tiles",
            (Work::Large(_), Some(_)) => "grading, then tiles",
        }
    }

    pub fn holdings(&self, instance: &Instance) -> Holdings {
        let holdings = match &self.work {
            Work::Whole(population) => population.holdings(),
            Work::Large(tiles) => tiles.holdings(instance),
        };
        Holdings {
            rounds: Some(self.ranking.narrowing.rounds()),
            steps: self.steps(instance),
            ..holdings
        }
    }

    pub fn steps(&self, instance: &Instance) -> u64 {
        self.graded
            + match &self.work {
                Work::Whole(population) => population.steps(),
                Work::Large(tiles) => tiles.steps(instance),
            }
    }

    pub fn tiles(&self) -> Option<&Tiles> {
        if let Work::Large(tiles) = &self.work { Some(tiles) } else { None }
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
                Start::Lattice => release(Origin::Lattice),
                Start::Compacted => release(Origin::Ordering(ordering)),
            };
            self.starting += 1;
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
            Work::Large(tiles) => tiles
                .propose(context, &mut self.ranking, self.starting > 0)
                .map(|(job, why)| (job, Step::Large(why))),
        }
    }

    pub fn record(&mut self, context: &mut Context, task: &Task, step: Step, found: Option<Found>) {
        self.under_way -= 1;
        self.starting -= usize::from(step == Step::Start);
        match (step, &mut self.work, &mut self.grading) {
            (Step::Grading(why), _, Some(grading)) => {
                self.graded += task.job.steps();
                grading.record(context, why, found);
            }
            (Step::Start, Work::Whole(population), _) => {
                population.record(context, population::Step::Plain, found)
            }
            (Step::Whole(why), Work::Whole(population), _) => {
                self.ranking.record(context, why.neighbourhood(), task, found.as_ref());
                population.record(context, why, found);
            }
            (Step::Large(why), Work::Large(tiles), _) => {
                tiles.record(context, &mut self.ranking, task, why, found)
            }
            _ => {}
        }
    }
}
