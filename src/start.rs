//! A warm start: an earlier layout, which need not be feasible and need not have the same bodies.

use phipack_common::{Draft, Figures, Goal, Instance, Placement, is_feasible};
use phipack_formats::{ReadError, Reading, left_out_words, read_start};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use thiserror::Error;
use tracing::warn;

/// How many of the names that no body has are shown.
const MOST_NAMED: usize = 5;

#[derive(Debug, Error)]
pub enum StartError {
    #[error(transparent)]
    Read(#[from] ReadError),
    #[error("the start {0:?} has no body of this instance; its first is {1:?}")]
    Foreign(PathBuf, String),
}

/// The placement that a file gives.
pub fn read(path: &Path, instance: &Arc<Instance>) -> Result<Option<Placement>, StartError> {
    let reading = read_start(path, instance)?;
    match reading.strangers.first() {
        Some(first) if reading.draft.placed_count() == 0 => {
            Err(StartError::Foreign(path.to_owned(), first.clone()))
        }
        _ => Ok(adopt(reading, instance, &format!("the start {path:?}"))),
    }
}

/// The placement that a layout gives, with a warning for each way in which it had to change.
pub fn adopt(reading: Reading, instance: &Arc<Instance>, name: &str) -> Option<Placement> {
    let Reading { draft, strangers } = reading;
    if !strangers.is_empty() {
        let named = &strangers[..strangers.len().min(MOST_NAMED)];
        warn!(
            "{name} has {} bodies that the instance lacks, such as {named:?}; they were dropped",
            strangers.len()
        );
    }
    let poses = draft
        .poses()
        .zip(instance.bodies())
        .map(|(pose, object)| object.at.map(Into::into).or(pose));
    let draft = Draft::posed(draft.size, poses).with_homes(draft.homes.clone());
    let lacking = left_out_words(instance, &draft).filter(|_| instance.goal() != Goal::Fill);
    if instance.goal() != Goal::Fill && is_feasible(instance, &draft) {
        return Placement::checked(instance, draft).ok();
    }
    let adopted = phipack_worker::adopt(instance, &draft);
    if let Some(lacking) = &lacking {
        warn!("{name} lacks {lacking}, which were put in");
    }
    if let Some(adopted) = adopted.as_ref().filter(|_| !is_feasible(instance, &draft)) {
        let [before, after] = [&draft, adopted].map(|draft| Figures::of(instance, draft).measure);
        let (cause, measure) = (
            if lacking.is_some() { "incomplete" } else { "infeasible" },
            instance.goal().measure(),
        );
        warn!(
            "{name} is {cause}; it was repaired, and its {measure} went from {before} to {after}"
        );
    }
    adopted
}
