//! `--start`: an earlier layout, which need not be feasible and need not have the same bodies.

use super::Failure;
use phipack_common::{Draft, Figures, Goal, Instance, Placement, is_feasible};
use phipack_formats::{Reading, left_out_words, read_start};
use std::path::Path;
use std::sync::Arc;
use tracing::warn;

/// How many of the names that no body has are shown.
const MOST_NAMED: usize = 5;

/// The placement that a start gives, with a warning for each way in which it had to change.
pub fn read(path: &Path, instance: &Arc<Instance>) -> Result<Option<Placement>, Failure> {
    let Reading { draft, strangers } = read_start(path, instance)?;
    if draft.placed_count() == 0 && !strangers.is_empty() {
        let first = &strangers[0];
        return Err(Failure::Input(
            format!("the start {path:?} has no body of this instance; its first is {first:?}")
                .into(),
        ));
    }
    if !strangers.is_empty() {
        let named = &strangers[..strangers.len().min(MOST_NAMED)];
        warn!(
            "the start {path:?} has {} bodies that the instance lacks, such as {named:?}; they were dropped",
            strangers.len()
        );
    }
    let slots = draft.slots().zip(instance.bodies()).map(|(at, object)| object.at.or(at));
    let draft = Draft::partial(draft.size, slots.collect::<Vec<_>>());
    let lacking = left_out_words(instance, &draft).filter(|_| instance.goal() != Goal::Fill);
    if instance.goal() != Goal::Fill && is_feasible(instance, &draft) {
        return Ok(Placement::checked(instance, draft).ok());
    }
    let adopted = phipack_worker::adopt(instance, &draft);
    if let Some(lacking) = &lacking {
        warn!("the start {path:?} lacks {lacking}, which were put in");
    }
    if let Some(adopted) = adopted.as_ref().filter(|_| !is_feasible(instance, &draft)) {
        let [before, after] = [&draft, adopted].map(|own| Figures::of(instance, own).measure);
        let (cause, measure) = (
            if lacking.is_some() { "incomplete" } else { "infeasible" },
            instance.goal().measure(),
        );
        warn!(
            "the start {path:?} is {cause}; it was repaired, and its {measure} went from {before} to {after}"
        );
    }
    Ok(adopted)
}
