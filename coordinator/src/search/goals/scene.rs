//! What passes between a search and its goal.

use crate::search::context::Random;
use crate::search::findings::Holdings;
use crate::search::orderings::Metric;
use crate::search::schedules::Schedule;
use crate::search::settings::Settings;
use phipack_common::{Instance, Job, Placement, Selection, Task, Trial, Trials};
use serde::{Deserialize, Serialize};
use std::sync::{Arc, OnceLock};

/// What a goal may use of its run.
pub struct Scene<'a> {
    pub instance: &'a Arc<Instance>,
    /// The metric of that instance's orderings, once a goal has needed it.
    pub metric: &'a OnceLock<Metric>,
    pub trials: &'a Trials,
    pub settings: &'a Settings,
    pub random: &'a mut Random,
    pub evaluations: u64,
    /// The best placement of the instance that has taken effect.
    pub reached: Option<&'a Arc<Placement>>,
    /// The present trial, the first schedule that works on it, and its lowest placement.
    pub trial: &'a Arc<Trial>,
    pub schedule: &'a Schedule,
    pub lowest: &'a mut Option<Arc<Placement>>,
    /// How many tasks are worth having under way.
    pub width: usize,
    /// A placement of the instance that the goal has put together itself.
    pub assembled: &'a mut Option<Arc<Placement>>,
}

impl Scene<'_> {
    pub fn steps(&self) -> u64 {
        self.schedule.steps(&self.trial.instance)
    }

    pub fn holdings(&self) -> Holdings {
        self.schedule.holdings(&self.trial.instance)
    }

    /// What a trial has of the best placement.
    pub fn reached_in(&self, trial: &Trial) -> Option<Arc<Placement>> {
        trial.inward_placement(self.reached?).map(Arc::new)
    }
}

/// Why a goal made a task.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Errand {
    Rows,
    /// Tiers from nothing, or on top of what a yard holds.
    Tiers,
    TopTiers,
    TopUp,
    /// A first placement, while the coarse bodies have none.
    Shelves,
    /// The fines go into a placement of the coarse bodies that has this size.
    Fines(f64),
    /// The load of a further container of an order, or a better one in place of that with this number.
    Load,
    Reload(u64),
    Links,
}

impl Errand {
    pub fn builds_tiers(self) -> bool {
        matches!(self, Self::Rows | Self::Tiers | Self::TopTiers)
    }
}

pub type SideJob = (Selection, Job, Errand);

/// A task that has had its effect.
#[derive(Clone, Copy)]
pub struct Report<'a> {
    pub task: &'a Task,
    /// A schedule's task has none.
    pub errand: Option<Errand>,
    pub placement: Option<&'a Arc<Placement>>,
    /// Whether it gave a new best placement.
    pub is_gain: bool,
}

/// The next trial, and what its schedule begins with.
pub type Turn = (Arc<Trial>, Holdings);
