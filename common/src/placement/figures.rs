//! The figures by which a placement is reported.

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
    /// How many containers hold a body, if the instance is an order.
    pub containers: Option<usize>,
    /// The weighted length of the links, if there are any and all their bodies are in.
    pub link_length: Option<f64>,
}

impl Figures {
    /// Measures a draft that is [sound](Draft::is_sound).
    pub fn of(instance: &Instance, draft: &Draft) -> Self {
        let (container, is_fill) = (instance.container(), instance.goal() == Goal::Fill);
        let (mut volume, mut value, mut left_out) = (0.0, 0.0, 0);
        for (object, count) in instance.objects().iter().zip(draft.counts(instance)) {
            volume += object.volume() * count as f64;
            value += object.value * count as f64;
            left_out += if object.is_filler { 0 } else { object.bodies.len() - count };
        }
        let containers = instance.is_order().then(|| draft.homes_in_use().len());
        Self {
            containers,
            link_length: draft.link_length(instance),
            height: container.ceiling(draft.size),
            measure: if is_fill { value } else { draft.size / container.gauge() },
            density: volume / container.volume(draft.size) / containers.unwrap_or(1).max(1) as f64,
            placed: draft.placed_count(),
            left_out,
        }
    }
}
