//! What a run has found, apart from how this release went about it. Any release can carry on from it.

use phipack_common::{Draft, Placement};
use std::sync::Arc;

/// What a run has found.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Findings {
    /// The tasks whose results have taken effect.
    pub evaluations: u64,
    /// The best placement.
    pub best: Option<Arc<Placement>>,
    /// What each of the searches side by side has. One that is missing begins from the best.
    /// All is of the trial of every body. There are none where trials come and go.
    pub searches: Vec<Holdings>,
}

/// What one search has.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Holdings {
    /// Where its narrowing neighbourhoods stand, if they have begun.
    pub rounds: Option<Rounds>,
    /// The placements that are worth more work.
    pub placements: Vec<Arc<Placement>>,
    /// The draft of a large instance.
    pub draft: Option<Arc<Draft>>,
    /// An earlier trial's best placement, which lacks some bodies of this one.
    pub partial: Option<Arc<Draft>>,
    /// The steps that it has spent on hops.
    pub steps: u64,
    /// The seconds that a step for each body has taken in an earlier trial.
    pub pace: Option<f64>,
}

/// Narrowing neighbourhoods between two rounds.
#[derive(Clone, Debug, PartialEq)]
pub struct Rounds {
    /// The rounds that are done.
    pub done: u64,
    /// ρ as a share of β.
    pub share: f64,
    /// λ, the orderings to draw from each neighbourhood.
    pub samples: u32,
    /// Whether a stopping rule has been met.
    pub stopped: bool,
    /// Three orderings with their heights, or none before the first round has ended.
    pub centres: Vec<(Vec<u32>, f64)>,
}
