//! What a placement is judged by.

use super::Draft;
use crate::problem::{Goal, Instance};

/// The figures of a draft.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Figures {
    /// The height of the ceiling.
    pub height: f64,
    /// The figure that [the goal names](Goal::measure).
    pub measure: f64,
    /// The share of the container that the bodies fill. Obstacles count as empty.
    pub density: f64,
    /// How many bodies are in.
    pub placed: usize,
    /// How many counted bodies are not.
    pub left_out: usize,
    /// How far it is from the goal. Of two drafts, the one that comes first in this is the better.
    /// A fill lacks the value of counted bodies, then their number, then the same for fillers.
    pub shortfall: [f64; 4],
}

impl Figures {
    /// Measures a draft that is [sound](Draft::is_sound).
    pub fn of(instance: &Instance, draft: &Draft) -> Self {
        let (container, is_fill) = (instance.container(), instance.goal() == Goal::Fill);
        let (mut volume, mut value, mut lacking) = (0.0, 0.0, [[0.0; 2]; 2]);
        for (object, count) in instance.objects().iter().zip(draft.counts(instance)) {
            let (out, lacking) =
                ((object.bodies.len() - count) as f64, &mut lacking[usize::from(object.is_filler)]);
            volume += object.shape.volume() * count as f64;
            value += object.value * count as f64;
            *lacking = [lacking[0] + out * object.value, lacking[1] + out];
        }
        let [counted, fillers] = lacking;
        Self {
            height: container.ceiling(draft.size),
            measure: if is_fill { value } else { draft.size / container.gauge() },
            density: volume / container.volume(draft.size),
            placed: draft.placed_count(),
            left_out: counted[1] as usize,
            shortfall: if is_fill {
                [counted[0], counted[1], fillers[0], fillers[1]]
            } else {
                [draft.size, 0.0, 0.0, 0.0]
            },
        }
    }
}

/// Whether a draft meets the goal better than the one that is kept, if any is.
pub fn is_better(instance: &Instance, draft: &Draft, kept: Option<&Draft>) -> bool {
    kept.is_none_or(|kept| match instance.goal() {
        Goal::Fill => {
            Figures::of(instance, draft).shortfall < Figures::of(instance, kept).shortfall
        }
        _ => draft.size < kept.size,
    })
}
