//! What a worker returns, and the check that it passes before the search sees it.

use super::soundness::is_sound_sequel;
use super::{Job, Recipe, Region, Task, Trials};
use crate::geometry::Point;
use crate::placement::{Draft, Placement};
use crate::problem::{Goal, Instance, Trial};
use serde::{Deserialize, Serialize};
use std::sync::Arc;
use thiserror::Error;

/// What a worker returns.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Outcome {
    /// The number of the task.
    pub task: u64,
    /// What the task found, which nobody has checked. Of a region it has the free bodies alone, under
    /// the ceiling that they came with, and the height at which they bear the pressure.
    pub draft: Draft,
    /// If those bodies had terms, a body of the kind that each of them has now.
    pub bodies: Vec<u32>,
}

/// What has become of the free bodies of a region, as its [`Outcome`] says.
#[allow(missing_docs, reason = "as in `Outcome`")]
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reworked {
    pub draft: Draft,
    pub bodies: Vec<u32>,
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
    /// A feasible placement of the task's trial.
    Placement(Arc<Placement>),
    /// Positions that overlap a little. They are input to further tasks, and never a result.
    Draft(Arc<Draft>),
    /// The same for a region.
    Region(Arc<Reworked>),
}

impl Found {
    /// The feasible placement, if it is one.
    pub fn placement(&self) -> Option<&Arc<Placement>> {
        match self {
            Self::Placement(placement) => Some(placement),
            Self::Draft(_) | Self::Region(_) => None,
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
    pub fn new(trials: &Trials, task: &Task, outcome: Outcome) -> Result<Self, Rejection> {
        let trial = trials.get(&task.selection).ok_or(Rejection::Malformed)?;
        let is_tier = task.job.builds_load();
        let instance = if is_tier { &trial.whole } else { &trial.instance };
        let Outcome { task: id, draft: after, bodies } = outcome;
        let may_leave_out =
            is_tier || matches!(task.job, Job::Insert { grows: false, .. } | Job::Pour);
        let (count, may_change) = match &task.job {
            Job::Rework { region, .. } => (region.free as usize, region.terms.is_some()),
            _ => (instance.body_count(), false),
        };
        if id != task.id
            || !(bodies.is_empty() || may_change && bodies.len() == count)
            || bodies.iter().any(|&body| body as usize >= instance.body_count())
            || !after.has_finite(count)
            || !after.homes.is_empty()
            || !(may_leave_out || after.left_out.is_empty())
        {
            return Err(Rejection::Malformed);
        }
        let found = match &task.job {
            Job::Compact { draft, recipe } => {
                let bodies: Vec<u32> = (0..count as u32).collect();
                check_draft(&trial, [&bodies; 2], draft, &after, recipe)?;
                Found::Draft(Arc::new(after))
            }
            Job::Rework { region, recipe, .. } => {
                if (after.size / region.draft.size - 1.0).abs() > 2.0 * Region::MOST_STRETCH {
                    return Err(Rejection::FalseDraft);
                }
                let held = Draft::whole(region.draft.size, after.positions.clone());
                let now = [&bodies, &region.bodies[bodies.len()..]].concat();
                check_draft(&trial, [&region.bodies, &now], &region.draft, &held, recipe)?;
                check_bounds(instance, region.bounds, &after.positions)?;
                Found::Region(Arc::new(Reworked { draft: after, bodies }))
            }
            _ if is_tier && is_unfinished(instance, &after) => Found::Draft(Arc::new(after)),
            _ if instance.container().has_resting_ceiling()
                && after.size != after.least_height(instance) =>
            {
                return Err(Rejection::FalseHeight);
            }
            _ => {
                let placement =
                    Placement::checked(instance, after).or(Err(Rejection::Infeasible))?;
                Found::Placement(Arc::new(placement))
            }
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

/// Whether a load lacks bodies that its goal needs, or its balance.
fn is_unfinished(instance: &Instance, load: &Draft) -> bool {
    instance.goal() != Goal::Fill && !load.left_out.is_empty()
        || instance.spec().balance.is_some() && load.is_off_balance(instance)
}

/// A draft cannot make a result infeasible, but a wild one would undo the work that is in it.
fn check_draft(
    trial: &Trial,
    bodies: [&[u32]; 2],
    before: &Draft,
    after: &Draft,
    recipe: &Recipe,
) -> Result<(), Rejection> {
    let merged = after.positions.iter().chain(&before.positions[after.positions.len()..]);
    let merged = Draft::whole(after.size, merged.copied().collect());
    let sound = is_sound_sequel(trial, bodies, after.positions.len(), before, &merged, recipe);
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
