//! The one order of placements.

use super::Draft;
use crate::problem::{Goal, Instance};
use serde::{Deserialize, Serialize};

/// How far a draft is from its goal, so the lesser of two is the better. It is the size, or what a fill
/// lacks: the value of counted bodies, then their number, then the same for fillers. Last come
/// the containers that an order uses, or the length of the links.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Serialize, Deserialize)]
pub struct Score([f64; 5]);

impl Score {
    /// Scores a draft that is [sound](Draft::is_sound).
    pub fn of(instance: &Instance, draft: &Draft) -> Self {
        if instance.goal() != Goal::Fill {
            return Self([draft.size, 0.0, 0.0, 0.0, 0.0]);
        }
        let used = if instance.is_order() { draft.homes_in_use().len() } else { 0 };
        let mut lacking = [0.0, 0.0, 0.0, 0.0, draft.link_length(instance).unwrap_or(used as f64)];
        for (object, count) in instance.objects().iter().zip(draft.counts(instance)) {
            let (out, first) =
                ((object.bodies.len() - count) as f64, 2 * usize::from(object.is_filler));
            lacking[first] += out * object.value;
            lacking[first + 1] += out;
        }
        Self(lacking)
    }

    /// Its first figure, by which a search tells how near two scores are.
    pub fn lead(self) -> f64 {
        self.0[0]
    }
}

/// Whether a draft has a better score than the one that is kept, if any is.
pub fn is_better(instance: &Instance, draft: &Draft, kept: Option<&Draft>) -> bool {
    kept.is_none_or(|kept| Score::of(instance, draft) < Score::of(instance, kept))
}
