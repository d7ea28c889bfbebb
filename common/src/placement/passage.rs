//! Carries drafts between an instance and its trials.

use super::Draft;
use crate::geometry::Point;
use crate::problem::{Goal, Instance, Trial};

impl Trial {
    /// A draft of the original instance, for this trial.
    pub fn inward(&self, draft: &Draft) -> Draft {
        let container = self.instance.container();
        let slots: Vec<Option<Point>> = draft.slots().collect();
        let level = |[x, y, z]: Point| [x, y, if container.is_flat() { 0.0 } else { z }];
        let positions = self.bodies.iter().map(|&body| slots[body as usize].map(level));
        Draft::partial(container.enough().unwrap_or(draft.size), positions)
    }

    /// A draft of this trial, for the original instance. It leaves out the bodies of other trials,
    /// and in a fill those that stand above the ceiling. It is feasible if the draft was, and a flat
    /// one was no larger than enough.
    pub fn outward(&self, original: &Instance, draft: &Draft) -> Draft {
        let (container, is_fill) = (self.instance.container(), original.goal() == Goal::Fill);
        let ceiling = original.container().ceiling(draft.size);
        let mut slots: Vec<Option<Point>> = original.bodies().map(|object| object.at).collect();
        for (body, mut at) in draft.placed() {
            let body = self.bodies[body] as usize;
            let object = original.body(body);
            if container.is_flat() {
                let [x, y, _] =
                    container.stretched(at, draft.size, container.enough().unwrap_or(draft.size));
                at = [x, y, object.footroom()];
            }
            let is_over =
                is_fill && at[2] + object.headroom() > ceiling + 0.75 * original.tolerance();
            slots[body] = Some(at).filter(|_| !is_over);
        }
        if !is_fill {
            return Draft::partial(draft.size, slots);
        }
        // The copies that are in get the first numbers.
        original
            .objects()
            .iter()
            .for_each(|own| slots[own.bodies.clone()].sort_by_key(Option::is_none));
        Draft::partial(ceiling, slots)
    }
}
