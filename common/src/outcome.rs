//! What a worker returns, and the check that it passes before the search sees it.

use crate::{Instance, Job, Placement, Point, Task, is_feasible};
use serde::{Deserialize, Serialize};
use std::sync::Arc;
use thiserror::Error;

/// What a worker returns.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outcome {
    /// The number of the task.
    pub task: u64,
    /// The lowest placement that the task found, or its draft if its job ends in one. The draft
    /// of a region has the free bodies alone.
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
    #[error("the draft has bodies outside its bounds, or piled on each other")]
    FalseDraft,
}

/// What a checked outcome holds.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Found {
    /// A feasible placement under its lowest ceiling.
    Placement(Arc<Placement>),
    /// Positions that overlap a little. They are input to further tasks, and never a result.
    Draft(Arc<Placement>),
}

impl Found {
    /// The feasible placement, if it is one.
    pub fn placement(&self) -> Option<&Arc<Placement>> {
        match self {
            Self::Placement(placement) => Some(placement),
            Self::Draft(_) => None,
        }
    }
}

/// An outcome that was checked against its instance and its task. The search takes no other.
#[derive(Clone, Debug, PartialEq)]
pub struct Verified {
    task: u64,
    found: Found,
}

impl Verified {
    /// Checks an outcome, whoever sent it. The time that this takes grows with the instance.
    pub fn new(instance: &Instance, task: &Task, outcome: Outcome) -> Result<Self, Rejection> {
        let placement = Arc::new(outcome.placement);
        let count = match &task.job {
            Job::Rework { region, .. } => region.free as usize,
            _ => instance.body_count(),
        };
        if outcome.task != task.id || !placement.has_finite(count) {
            return Err(Rejection::Malformed);
        }
        let found = match &task.job {
            Job::Compact { draft, .. } => {
                let bodies: Vec<u32> = (0..count as u32).collect();
                check_draft(instance, &bodies, draft, &placement)?;
                Found::Draft(placement)
            }
            Job::Rework { region, .. } => {
                check_draft(instance, &region.bodies, &region.layout, &placement)?;
                check_bounds(instance, region.bounds, &placement.positions)?;
                Found::Draft(placement)
            }
            _ if placement.height != Placement::least_height(instance, &placement.positions) => {
                return Err(Rejection::FalseHeight);
            }
            _ if !is_feasible(instance, &placement) => return Err(Rejection::Infeasible),
            _ => Found::Placement(placement),
        };
        Ok(Self { task: task.id, found })
    }

    /// The number of the task.
    pub fn task(&self) -> u64 {
        self.task
    }

    /// What the task found.
    pub fn found(&self) -> &Found {
        &self.found
    }
}

/// A draft cannot make a result infeasible, but a wild one would undo the work that is in it.
fn check_draft(
    instance: &Instance,
    bodies: &[u32],
    before: &Placement,
    after: &Placement,
) -> Result<(), Rejection> {
    let merged = after.positions.iter().chain(&before.positions[after.positions.len()..]);
    let merged = Placement { height: after.height, positions: merged.copied().collect() };
    let sound = crate::draft::is_sound_sequel(instance, bodies, before, &merged);
    sound.then_some(()).ok_or(Rejection::FalseDraft)
}

fn check_bounds(
    instance: &Instance,
    [low, high]: [Point; 2],
    positions: &[Point],
) -> Result<(), Rejection> {
    let leeway = instance.largest_radius();
    let inside = |at: &Point| {
        (0..3).all(|axis| (low[axis] - leeway..=high[axis] + leeway).contains(&at[axis]))
    };
    positions.iter().all(inside).then_some(()).ok_or(Rejection::FalseDraft)
}
