//! Once a fill has all its bodies in, every task shortens the links of its best placement.

use super::scene::{Errand, Scene, SideJob};
use phipack_common::{Goal, Job, Selection, is_full};
use serde::{Deserialize, Serialize};

/// A task has this many steps for each body, times the root of the number of tasks before it.
const STEPS: f64 = 100_000.0;
const MOST_STEPS: f64 = 1e9;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Linking {
    /// The evaluations before it began, and the tasks that it has made since.
    began: u64,
    made: u64,
}

impl Linking {
    /// There is none before that, or where there are no links.
    pub(super) fn due(scene: &Scene) -> Option<Self> {
        let (instance, best) = (scene.instance, scene.reached?);
        let is_due = instance.goal() == Goal::Fill
            && best.link_length(instance).is_some()
            && is_full(instance, best);
        is_due.then_some(Self { began: scene.evaluations, made: 0 })
    }

    pub(super) fn propose(&mut self, scene: &Scene) -> Option<SideJob> {
        let best = scene
            .reached
            .filter(|_| self.began + self.made < scene.evaluations + scene.width as u64)?;
        self.made += 1;
        let steps =
            (STEPS * best.placed_count() as f64 * (self.made as f64).sqrt()).min(MOST_STEPS) as u64;
        Some((Selection::default(), Job::Shorten { draft: best.shared(), steps }, Errand::Links))
    }
}
