//! What a run tells of itself.

use super::attendance::Absence;
use crate::search::{Method, Progress, Search, Stop};
use phipack_common::{Figures, Goal, Instance, Placement, Texture};
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

/// Why a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// The size is the lower bound, so it is optimal.
    LowerBound,
    /// A fill has every body in.
    AllPlaced,
    /// A fill has as many bodies in as can be.
    Full,
    /// A fill has in all that was chosen for its `max_mass`.
    Laden,
    /// The size is at or below the target.
    Target,
    /// The allowed number of tasks is done.
    Evaluations,
    /// The paper's method has come to its own end, or every bed is made.
    Converged,
    /// The time is up.
    Time,
    /// A signal asked the run to stop, or its tasks kept failing.
    Interrupted,
    /// A coordinator was without workers for as long as it was told to wait, or its time ran out
    /// while they were kept out.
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
            Self::AllPlaced => "all_placed",
            Self::Full => "full",
            Self::Laden => "max_mass",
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
            Self::LowerBound => "the lower bound is met, so the placement is optimal",
            Self::AllPlaced => "every body is in",
            Self::Full => "no more bodies can fit, so the placement is optimal",
            Self::Laden => "the container may hold no more mass",
            Self::Target => "the target is reached",
            Self::Evaluations => "the limit on evaluations is reached",
            Self::Converged => "the method has come to its own end",
            Self::Time => "the time limit is reached",
            Self::Interrupted => "the run was interrupted",
            Self::NoWorkers => "there was no worker to compute for the run",
        }
    }
}

impl From<Stop> for Ending {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::LowerBound => Self::LowerBound,
            Stop::AllPlaced => Self::AllPlaced,
            Stop::Full => Self::Full,
            Stop::Laden => Self::Laden,
            Stop::Target => Self::Target,
            Stop::Evaluations => Self::Evaluations,
            Stop::Converged => Self::Converged,
        }
    }
}

/// Where a run stands.
#[derive(Clone, Debug, PartialEq)]
pub struct Status {
    /// The counted bodies of the instance, and the copies that are in for a count of "max".
    pub bodies: usize,
    /// What is asked for.
    pub goal: Goal,
    /// The unit of lengths, if the instance names one.
    pub unit: Option<String>,
    /// How placements are found.
    pub method: Method,
    /// The seed of all random numbers.
    pub seed: u64,
    /// How many searches run side by side.
    pub searches: u32,
    /// The figures of the best placement, once there is one.
    pub figures: Option<Figures>,
    /// A height, length or scale that no feasible placement of all bodies is below.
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
        figures: Option<Figures>,
        seconds: f64,
        ending: Option<Ending>,
    ) -> Self {
        let settings = search.settings();
        let counted = instance.objects().iter().filter(|object| !object.is_filler);
        Self {
            bodies: figures.map_or_else(
                || counted.map(|object| object.bodies.len()).sum(),
                |figures| figures.placed + figures.left_out,
            ),
            goal: instance.goal(),
            unit: instance.spec().unit.clone(),
            method: settings.method,
            seed: settings.seed,
            searches: settings.searches,
            figures,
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
    /// What was packed.
    pub instance: Arc<Instance>,
    /// The best placement.
    pub best: Arc<Placement>,
    /// The height, length or scale that was asked for.
    pub target: Option<f64>,
    /// Why the run ended.
    pub ending: Ending,
    /// Where the run stood then.
    pub status: Status,
    /// How the placement was found, as its files tell it.
    pub record: phipack_formats::Summary,
    /// The folder that holds its files.
    pub folder: Option<PathBuf>,
    /// The beds of an ensemble, as far as they were made.
    pub beds: Vec<Placement>,
    pub(super) texture: Arc<OnceLock<Option<Texture>>>,
}

impl Summary {
    /// The figures of the best placement, if it is a bed. They are shared with the report.
    pub fn texture(&self) -> Option<&Texture> {
        self.texture.get_or_init(|| Texture::of(&self.instance, &self.best)).as_ref()
    }
}
