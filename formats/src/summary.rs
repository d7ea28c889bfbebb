//! What a run says of itself in its solution and its report.

use crate::Ensemble;
use serde::{Deserialize, Serialize};

/// How a placement was found.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Summary {
    /// The name of the method.
    pub method: String,
    /// The random seed.
    pub seed: u64,
    /// The tasks that were finished.
    pub evaluations: u64,
    /// The time spent, over all resumptions.
    pub seconds: f64,
    /// A height, length or scale that no feasible placement of all bodies is below.
    pub lower_bound: f64,
    /// Why the run stopped, or nothing while it goes on.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stopped: Option<String>,
    /// The seconds and the measure of each new best placement, oldest first.
    pub history: Vec<(f64, f64)>,
    /// The figures of its beds, if it was to make several and has ended.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub ensemble: Option<Ensemble>,
}
