//! Why the hybrid method makes a task.

use crate::search::context::Context;
use crate::search::narrowing::Narrowing;
use crate::search::settings::Part;
use serde::{Deserialize, Serialize};

/// Where an annealing task starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(in crate::search) enum Plan {
    /// From the voxel start of an ordering.
    Ordering,
    /// The same, but with dynamics before a few cool hops.
    Dynamics,
    Lattice,
    /// From a placement of the elite.
    Reheat,
    /// The same, but cold and hardly squeezed, to tell layouts apart that differ in the last digits.
    Polish,
}

/// The place of each setting of a recipe in its list.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(in crate::search) struct Picks(pub [u8; 8]);

/// What comes back with a task's result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(in crate::search) struct Purpose {
    /// What was chosen, if there is anything to learn from the result.
    pub choice: Option<(Plan, Picks)>,
    /// The neighbourhood from which the ordering was drawn.
    pub neighbourhood: Option<usize>,
    /// The height of the placement from which the task starts.
    pub parent: Option<f64>,
}

/// The next ordering of the round, or a random one while the round waits for its last results.
pub(super) fn draw_ordering(
    narrowing: &mut Narrowing,
    context: &mut Context,
) -> (Option<usize>, Vec<u32>) {
    if context.settings.has(Part::Narrowing)
        && let Some((neighbourhood, ordering)) = narrowing.draw(context)
    {
        return (Some(neighbourhood), ordering);
    }
    (None, context.random_ordering())
}
