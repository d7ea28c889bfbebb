//! A run at one moment, in its working types.

use crate::run::choices::Budget;
use crate::run::history::History;
use crate::run::status::Ending;
use crate::search::SearchState;
use phipack_common::{Instance, Placement};
use std::sync::Arc;

/// All that a checkpoint is written from.
pub(in crate::run) struct Checkpoint {
    pub instance: Arc<Instance>,
    /// The instance of the search's present trial.
    pub on_trial: Arc<Instance>,
    pub fingerprint: u32,
    pub course: Course,
    pub search: SearchState,
}

/// How a run has gone, apart from its search.
pub(in crate::run) struct Course {
    pub seconds: f64,
    pub budget: Budget,
    pub ending: Option<Ending>,
    pub history: History,
    /// The run's best placement, which may be better than the search's own.
    pub best: Option<Arc<Placement>>,
}
