//! What the search asks of a worker.

use super::Recipe;
use super::terms::Terms;
use crate::geometry::Point;
use crate::placement::Draft;
use crate::problem::limits::{FINEST_GRID, MAX_LOWERED_BODIES};
use crate::problem::{Goal, Instance, Selection};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// A piece of work whose outcome depends only on the instance and on these fields, so it may run
/// twice, anywhere.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Task {
    /// The task's number in its run, from 0.
    pub id: u64,
    /// The seed of the task's random numbers.
    pub seed: u64,
    /// The bodies to work on. The job is one of their [`Trial`](crate::Trial).
    pub selection: Selection,
    /// What to do.
    pub job: Job,
}

impl Task {
    /// Whether the task is one that a search could make for the instance of its trial, or for
    /// its [whole](Selection::whole) if the job [builds a load](Job::builds_load).
    pub fn fits(&self, instance: &Instance) -> bool {
        match &self.job {
            Job::Voxel { ordering, grid_step } => {
                let finest = FINEST_GRID * instance.largest_radius();
                is_ordering(instance, ordering)
                    && grid_step.is_none_or(|step| step >= finest && step.is_finite())
            }
            Job::Shelve => true,
            Job::Pour => instance.has_only_spheres(),
            Job::Rows { ordering } => is_ordering(instance, ordering),
            Job::Insert { draft, ordering, grows } => {
                is_ordering(instance, ordering)
                    && draft.is_sound(instance)
                    && (*grows || instance.container().enough().is_some())
            }
            Job::Tier { draft, ordering, .. } => {
                is_ordering(instance, ordering)
                    && draft.as_ref().is_none_or(|draft| draft.is_sound(instance))
            }
            Job::Rearrange { draft, .. } | Job::Shorten { draft, .. } => {
                instance.goal() == Goal::Fill && draft.is_sound(instance)
            }
            Job::Lower { start, .. } => {
                instance.body_count() <= MAX_LOWERED_BODIES && start.is_complete(instance)
            }
            Job::Anneal { origin, recipe, .. } => {
                recipe.fits(instance)
                    && match origin {
                        Origin::Ordering(ordering) => is_ordering(instance, ordering),
                        Origin::Lattice | Origin::Scatter => true,
                        Origin::Draft(draft) => draft.is_sound(instance),
                    }
            }
            Job::Compact { draft, recipe } => recipe.fits(instance) && draft.is_complete(instance),
            Job::Clear { draft, squeeze } => {
                (1e-9..=1.0).contains(squeeze) && draft.is_complete(instance)
            }
            Job::Rework { region, recipe, team } => {
                recipe.fits(instance) && region.fits(instance) && team.fits()
            }
        }
    }
}

/// Whether this has every body's number, once.
pub fn is_ordering(instance: &Instance, ordering: &[u32]) -> bool {
    let mut unseen = vec![true; instance.body_count()];
    ordering.len() == unseen.len()
        && ordering.iter().all(|&body| unseen.get_mut(body as usize).is_some_and(std::mem::take))
}

/// The kinds of work. Most end in a feasible placement. The last two are stages of
/// work on a large instance, and end in a draft: positions that still overlap a little.
#[allow(clippy::large_enum_variant, reason = "most tasks of a large run are of the largest kind")]
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Job {
    /// Put the bodies on the voxel grid, one after another.
    Voxel {
        /// Every body's number, once.
        ordering: Vec<u32>,
        /// The grid's step. Without one, the worker chooses it from the instance.
        grid_step: Option<f64>,
    },
    /// Put the bodies loosely in rows, which takes no search.
    Shelve,
    /// Let spheres fall one by one, in a random order, and roll until they rest.
    Pour,
    /// Put the bodies that a draft leaves out on the voxel grid around the others.
    Insert {
        /// Where to start. A body that is too near another or a wall counts as left out.
        draft: Arc<Draft>,
        /// Every body's number, once.
        ordering: Vec<u32>,
        /// Whether the size grows until all are in. If not, it is that of the fill.
        grows: bool,
    },
    /// Stand bodies on the floor and on each other, one after another. It ends in a draft if the goal
    /// needs all bodies and some found no place, or if they could not be balanced.
    Tier {
        /// The bodies that are in already, and the size to stay within. Without one, the size grows.
        draft: Option<Arc<Draft>>,
        /// Every body's number, once.
        ordering: Vec<u32>,
        /// Which of the ways to choose among places. Beyond the first few, the seed decides.
        style: u32,
    },
    /// Stand stacks in tidy rows across a box, or else build the first style of tiers.
    Rows {
        /// Every body's number, once. Those that come last are left out first.
        ordering: Vec<u32>,
    },
    /// Take the bodies out of some parts of a floor and stand them anew, again and again.
    Rearrange {
        /// A placement of a fill.
        draft: Arc<Draft>,
        /// How often.
        rounds: u32,
    },
    /// Move the bodies that stand alone, so that the links grow shorter.
    Shorten {
        /// A placement of a fill.
        draft: Arc<Draft>,
        /// The work to spend.
        steps: u64,
    },
    /// Lower a feasible placement by feasible directions.
    Lower {
        /// Where to start. It is feasible, but a worker has only the word of the search for that.
        start: Arc<Draft>,
        /// Which linear programme gives the directions.
        directions: Directions,
        /// The most linear programmes to solve.
        programmes: u32,
    },
    /// Compact the bodies, hop while they cool, and take the pressure off.
    Anneal {
        /// Where to start.
        origin: Origin,
        /// How to go about it.
        recipe: Recipe,
        /// The size to beat. Only a result that may do so is worked out to the last digits.
        bar: Option<f64>,
    },
    /// Part the few bodies that still overlap in a draft whose pressure has been eased.
    Clear {
        /// Where to start.
        draft: Arc<Draft>,
        /// The squeeze that the easing came to.
        squeeze: f64,
    },
    /// Let all bodies of a draft settle under the ceiling, at the recipe's last squeeze.
    Compact {
        /// Where to start.
        draft: Arc<Draft>,
        /// How to go about it.
        recipe: Recipe,
    },
    /// Work on the free bodies of one region of a draft.
    Rework {
        /// The bodies to work on.
        region: Region,
        /// How to go about it.
        recipe: Recipe,
        /// The threads that share it, in tiles of their own.
        team: Team,
    },
}

impl Job {
    /// Whether it works on the instance itself, with all its rules, and not on a trial.
    pub fn builds_load(&self) -> bool {
        matches!(
            self,
            Self::Tier { .. } | Self::Rows { .. } | Self::Rearrange { .. } | Self::Shorten { .. }
        )
    }

    /// How many threads it keeps busy.
    pub fn threads(&self) -> usize {
        if let Self::Rework { team, .. } = self { team.threads as usize } else { 1 }
    }

    /// The steps of its recipe, if it has one.
    pub fn steps(&self) -> u64 {
        match self {
            Self::Anneal { recipe, .. }
            | Self::Compact { recipe, .. }
            | Self::Rework { recipe, .. } => recipe.all_steps(),
            _ => 0,
        }
    }
}

/// The linear programme of feasible directions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Directions {
    /// Zoutendijk's, as published: every ε-active constraint counts as touching.
    Published,
    /// Each constraint keeps its slack, so the steps are long.
    WithSlack,
}

/// What annealing starts from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Origin {
    /// The voxel start of this ordering.
    Ordering(Vec<u32>),
    /// The most promising of some random lattices.
    Lattice,
    /// Random points all over the container.
    Scatter,
    /// These positions, with the bodies that it leaves out put in anywhere.
    Draft(Arc<Draft>),
}

/// Threads of one machine that share a region. The outcome does not depend on how many cores they have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Team {
    /// How many they are.
    pub threads: u32,
    /// How often they cut the region anew.
    pub rounds: u32,
}

impl Team {
    /// One thread, which works on the region whole.
    pub const ALONE: Self = Self { threads: 1, rounds: 1 };
    /// More would wait for the one that hands out their tiles.
    pub const MOST_THREADS: usize = 16;
    /// A fleet of fewer threads does better with a task for each.
    const LEAST_FLEET: usize = 16;
    /// The share of a fleet's threads that may be left over when teams are formed.
    const LEFT_OVER: f64 = 0.07;

    /// The size of the teams for machines with so many threads each.
    pub fn size_for(machines: impl Iterator<Item = usize> + Clone) -> usize {
        let all: usize = machines.clone().sum();
        let suits = |&size: &usize| {
            machines.clone().map(|threads| threads % size).sum::<usize>() as f64
                <= Self::LEFT_OVER * all as f64
        };
        let largest = if all < Self::LEAST_FLEET { 1 } else { Self::MOST_THREADS };
        (2..=largest).rev().find(suits).unwrap_or(1)
    }

    fn fits(self) -> bool {
        (1..=Self::MOST_THREADS).contains(&(self.threads as usize))
            && (1..=1000).contains(&self.rounds)
    }
}

/// A box of a draft. Its free bodies are wholly inside it, and all others in or around it are held.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Region {
    /// The numbers of the free bodies, and then of the held ones. A number stands for any body of its kind,
    /// so it may come more than once.
    pub bodies: Vec<u32>,
    /// How many are free.
    pub free: u32,
    /// The positions of `bodies`, and the draft's ceiling.
    pub draft: Draft,
    /// The box's least and greatest corner.
    pub bounds: [Point; 2],
    /// The terms on which the free bodies may change their kinds, if they may.
    pub terms: Option<Terms>,
}

impl Region {
    /// The greatest share by which a task may find that the ceiling should move.
    pub const MOST_STRETCH: f64 = 0.06;

    fn fits(&self, instance: &Instance) -> bool {
        (1..=self.bodies.len()).contains(&(self.free as usize))
            && self.bodies.iter().all(|&body| (body as usize) < instance.body_count())
            && self.draft.has_finite(self.bodies.len())
            && self.draft.left_out.is_empty()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn teams_are_as_large_as_the_machines_allow() {
        let size = |machines: &[usize]| Team::size_for(machines.iter().copied());
        assert_eq!(
            [size(&[16; 4]), size(&[64]), size(&[24, 12]), size(&[16, 16, 1])],
            [16, 16, 12, 16]
        );
        assert_eq!([size(&[]), size(&[8]), size(&[1; 64])], [1; 3]);
    }
}
