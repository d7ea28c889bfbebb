//! What a run tells of itself.

use super::attendance::Absence;
use crate::search::{Method, Progress, Search, Stop};
use phipack_common::{Instance, Placement};
use std::path::PathBuf;
use std::sync::Arc;

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The height is the lower bound, so it is optimal.
    LowerBound,
    /// The height is at or below the target.
    Target,
    /// The allowed number of tasks is done.
    Evaluations,
    /// The paper's method has come to its own end.
    Converged,
    /// The time is up.
    Time,
    /// A signal asked the run to stop.
    Interrupted,
    /// A coordinator was without workers for as long as it was told to wait.
    NoWorkers,
}

impl Ending {
    /// Whether the end came from outside the search. Only then do unfinished tasks count toward
    /// the best placement, since any other ending must not depend on timing.
    pub fn is_abrupt(self) -> bool {
        matches!(self, Self::Time | Self::Interrupted | Self::NoWorkers)
    }

    /// Whether the run has come to its end, so that the same command would not carry it on.
    pub fn is_final(self) -> bool {
        !matches!(self, Self::Interrupted | Self::NoWorkers)
    }

    /// The word for it in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::LowerBound => "lower_bound",
            Self::Target => "target",
            Self::Evaluations => "evaluations",
            Self::Converged => "converged",
            Self::Time => "time",
            Self::Interrupted => "interrupted",
            Self::NoWorkers => "no_workers",
        }
    }

    /// The reason in words.
    pub fn explanation(self) -> &'static str {
        match self {
            Self::LowerBound => "the height meets the lower bound, so it is optimal",
            Self::Target => "the target height is reached",
            Self::Evaluations => "the limit on evaluations is reached",
            Self::Converged => "the method has come to its own end",
            Self::Time => "the time limit is reached",
            Self::Interrupted => "the run was interrupted",
            Self::NoWorkers => "no worker came within --give-up-after",
        }
    }
}

impl From<Stop> for Ending {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::LowerBound => Self::LowerBound,
            Stop::Target => Self::Target,
            Stop::Evaluations => Self::Evaluations,
            Stop::Converged => Self::Converged,
        }
    }
}

/// Where a run stands.
#[derive(Clone, Debug, PartialEq)]
pub struct Status {
    /// The bodies of the instance.
    pub bodies: usize,
    /// How placements are found.
    pub method: Method,
    /// The seed of all random numbers.
    pub seed: u64,
    /// How many searches run side by side.
    pub searches: u32,
    /// The best height, once there is a placement.
    pub height: Option<f64>,
    /// The share of the prism that the bodies fill at that height.
    pub density: Option<f64>,
    /// A height that no feasible placement is below.
    pub lower_bound: f64,
    /// The time taken, over all resumptions.
    pub seconds: f64,
    /// How long it has had no worker.
    pub absence: Absence,
    /// How far the search has come.
    pub progress: Progress,
    /// Why the run is over, if it is.
    pub ending: Option<Ending>,
}

impl Status {
    pub(super) fn new(
        instance: &Instance,
        search: &Search,
        height: Option<f64>,
        seconds: f64,
        ending: Option<Ending>,
    ) -> Self {
        let settings = search.settings();
        Self {
            bodies: instance.body_count(),
            method: settings.method,
            seed: settings.seed,
            searches: settings.searches,
            height,
            density: height.map(|height| instance.density(height)),
            lower_bound: search.lower_bound(),
            seconds,
            absence: Absence::default(),
            progress: search.progress(),
            ending,
        }
    }

    /// The method as its flag spells it.
    pub fn method_name(&self) -> &'static str {
        super::choices::method_name(self.method)
    }
}

/// What a finished run came to.
#[derive(Clone, Debug)]
pub struct Summary {
    /// The lowest placement.
    pub best: Arc<Placement>,
    /// The share of the prism that its bodies fill.
    pub density: f64,
    /// Why the run ended.
    pub ending: Ending,
    /// Where the run stood then.
    pub status: Status,
    /// The folder that holds its files.
    pub folder: Option<PathBuf>,
}
