//! The default method.

use super::Settings;
use super::narrowing::{Narrowing, Schedule};
use super::strategy::{Context, Purpose};
use phipack_common::{Instance, Job, Outcome, Placement, Task};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

const WIDTH: usize = 8;

pub(super) fn cores_kept_busy(_: &Instance) -> usize {
    WIDTH / 2
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Hybrid {
    pub narrowing: Narrowing,
    under_way: usize,
}

impl Hybrid {
    pub(super) fn new(settings: &Settings, _: Option<Arc<Placement>>) -> Self {
        Self { narrowing: Narrowing::new(Schedule::published(&settings.paper)), under_way: 0 }
    }

    pub(super) fn propose(&mut self, context: &mut Context) -> Option<(Job, Purpose)> {
        if self.under_way >= WIDTH {
            return None;
        }
        let (neighbourhood, ordering) = self.narrowing.draw(context)?;
        self.under_way += 1;
        Some((Job::Voxel { ordering, grid_step: None }, Purpose::Rank(neighbourhood)))
    }

    pub(super) fn record(
        &mut self,
        context: &mut Context,
        task: &Task,
        purpose: Purpose,
        outcome: Option<Outcome>,
    ) {
        self.under_way -= 1;
        if let (Purpose::Rank(neighbourhood), Job::Voxel { ordering, .. }) = (purpose, &task.job) {
            let height = outcome.map(|outcome| outcome.placement.height);
            self.narrowing.record(context.metric, neighbourhood, ordering, height);
            if self.narrowing.has_stopped() {
                self.narrowing.restart();
            }
        }
    }
}
