//! Runs tasks on one instance.

use crate::{feasible_directions, voxel};
use phipack_common::{Frame, Instance, Job, Outcome, Placement, Point, Task, repair};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use thiserror::Error;

/// Runs the tasks of one instance. Any number of threads may share it.
#[derive(Debug)]
pub struct Solver {
    instance: Arc<Instance>,
    /// The instance at unit size, in which all computing is done.
    unit: Instance,
    frame: Frame,
}

/// What came of running a task.
#[derive(Clone, Debug)]
pub struct Attempt {
    /// The best that the task had when it ended.
    pub outcome: Outcome,
    /// Whether the task ran to its end. If not, the outcome is not the task's own result, and may
    /// only be offered as a best placement.
    pub complete: bool,
}

/// A task that was not made for this instance.
#[derive(Clone, Copy, Debug, Error)]
#[error("task {0} does not fit the instance")]
pub struct UnfitTask(pub u64);

impl Solver {
    /// Prepares for the tasks of an instance.
    pub fn new(instance: Arc<Instance>) -> Self {
        let (unit, frame) = instance.normalised();
        Self { instance, unit, frame }
    }

    /// Runs a task on this thread. Once `stop` is set, it soon hands in the best that it has.
    pub fn run(&self, task: &Task, stop: &AtomicBool) -> Result<Attempt, UnfitTask> {
        if !task.fits(&self.instance) {
            return Err(UnfitTask(task.id));
        }
        let stopped = || stop.load(Ordering::Relaxed);
        let positions = match &task.job {
            Job::Voxel { ordering, grid_step } => {
                let step = grid_step.map(|step| step / self.frame.unit);
                voxel::start(&self.unit, ordering, step, &stopped)
            }
            Job::Descend { placement, directions, programmes } => {
                let mut descent = feasible_directions::Descent::new(
                    &self.unit,
                    self.inward(placement),
                    *directions,
                );
                for _ in 0..*programmes {
                    if stopped() || !descent.step() {
                        break;
                    }
                }
                descent.into_positions()
            }
        };
        let complete = !stopped();
        Ok(Attempt {
            outcome: Outcome { task: task.id, placement: self.outward(positions) },
            complete,
        })
    }

    fn inward(&self, placement: &Placement) -> Vec<Point> {
        placement.positions.iter().map(|&at| self.frame.inward(at)).collect()
    }

    /// The repair comes last, in the instance's own coordinates, so that it covers rounding too.
    fn outward(&self, positions: Vec<Point>) -> Placement {
        repair(&self.instance, positions.into_iter().map(|at| self.frame.outward(at)).collect())
    }
}
