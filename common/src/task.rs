//! What the search asks of a worker, and what it gets back.

use crate::limits::{FINEST_GRID, MAX_DESCENT_BODIES};
use crate::{Instance, Placement, is_feasible};
use serde::{Deserialize, Serialize};
use std::sync::Arc;
use thiserror::Error;

/// A piece of work whose outcome depends only on the instance and on these fields, so it may run
/// twice, anywhere.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Task {
    /// The task's number in its run, from 0.
    pub id: u64,
    /// The seed of the task's random numbers.
    pub seed: u64,
    /// What to do.
    pub job: Job,
}

impl Task {
    /// Whether the task is one that a search could make for this instance.
    pub fn fits(&self, instance: &Instance) -> bool {
        match &self.job {
            Job::Voxel { ordering, grid_step } => {
                let finest = FINEST_GRID * instance.largest_radius();
                is_ordering(instance, ordering)
                    && grid_step.is_none_or(|step| step >= finest && step.is_finite())
            }
            Job::Descend { placement, .. } => {
                instance.body_count() <= MAX_DESCENT_BODIES && placement.is_complete(instance)
            }
        }
    }
}

fn is_ordering(instance: &Instance, ordering: &[u32]) -> bool {
    let mut unseen = vec![true; instance.body_count()];
    ordering.len() == unseen.len()
        && ordering.iter().all(|&body| unseen.get_mut(body as usize).is_some_and(std::mem::take))
}

/// The kinds of work.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Job {
    /// Put the bodies on the voxel grid, one after another.
    Voxel {
        /// Every body's number, once.
        ordering: Vec<u32>,
        /// The grid's step. Without one, the worker chooses it from the instance.
        grid_step: Option<f64>,
    },
    /// Lower a feasible placement by feasible directions.
    Descend {
        /// Where to start.
        placement: Arc<Placement>,
        /// Which linear programme gives the directions.
        directions: Directions,
        /// The most linear programmes to solve.
        programmes: u32,
    },
}

/// The linear programme of feasible directions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Directions {
    /// Zoutendijk's, as published: every ε-active constraint counts as touching.
    Published,
    /// Each constraint keeps its slack, so the steps are long.
    WithSlack,
}

/// What a worker returns.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outcome {
    /// The number of the task.
    pub task: u64,
    /// The lowest placement that the task found.
    pub placement: Placement,
}

/// Why an outcome is not used.
#[allow(missing_docs, reason = "each message says it")]
#[derive(Clone, Copy, Debug, Error, PartialEq, Eq)]
pub enum Rejection {
    #[error("the result does not have the form that its task asks for")]
    Malformed,
    #[error("the height is not that of the placement")]
    FalseHeight,
    #[error("the placement is not feasible")]
    Infeasible,
}

/// An outcome that was checked against its instance and its task. The search takes no other.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Verified(Outcome);

impl Verified {
    /// Checks an outcome, whoever sent it. The time that this takes grows with the instance.
    pub fn new(instance: &Instance, task: &Task, outcome: Outcome) -> Result<Self, Rejection> {
        let placement = &outcome.placement;
        if outcome.task != task.id || !placement.is_complete(instance) {
            Err(Rejection::Malformed)
        } else if placement.height != Placement::least_height(instance, &placement.positions) {
            Err(Rejection::FalseHeight)
        } else if !is_feasible(instance, placement) {
            Err(Rejection::Infeasible)
        } else {
            Ok(Self(outcome))
        }
    }

    /// The outcome.
    pub fn outcome(&self) -> &Outcome {
        &self.0
    }

    /// Gives the outcome up.
    pub fn into_outcome(self) -> Outcome {
        self.0
    }
}
