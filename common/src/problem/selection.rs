//! Some of an instance's bodies.

use super::{Consignment, Instance, Stacking};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// The bodies that a task works on.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Selection {
    /// Rising runs of their numbers, each from its first to past its last. With no run at all, it
    /// is the quota of every object that can move.
    pub runs: Vec<[u32; 2]>,
    /// With a stacking, the bodies are those of its [`Yard`](super::Yard).
    pub stacking: Option<Arc<Stacking>>,
    /// With a consignment, all the rest is of its [fill](Consignment::fill), in place of the order.
    pub consignment: Option<Arc<Consignment>>,
}

impl Selection {
    /// These bodies, which come in rising order. There is at least one.
    pub fn of(bodies: impl IntoIterator<Item = usize>) -> Self {
        let mut runs: Vec<[u32; 2]> = Vec::new();
        for body in bodies.into_iter().map(|body| body as u32) {
            match runs.last_mut() {
                Some([_, end]) if *end == body => *end += 1,
                _ => runs.push([body, body + 1]),
            }
        }
        Self { runs, ..Self::default() }
    }

    /// The first so many copies of each object.
    pub fn of_counts(instance: &Instance, counts: &[usize]) -> Self {
        let objects = instance.objects().iter().zip(counts);
        Self::of(objects.flat_map(|(object, &count)| object.bodies.clone().take(count)))
    }

    /// The instance that it selects from: the original, or the fill of its consignment if that fits.
    pub fn whole(&self, original: &Arc<Instance>) -> Option<Arc<Instance>> {
        match &self.consignment {
            None => Some(original.clone()),
            Some(part) => part.fits(original).then(|| Arc::new(part.fill(original))),
        }
    }

    /// The numbers of the bodies, in the instance or its yard.
    pub(super) fn bodies(&self, instance: &Instance) -> Vec<u32> {
        if !self.runs.is_empty() {
            return self.runs.iter().flat_map(|&[first, end]| first..end).collect();
        }
        let movable = instance.objects().iter().filter(|object| object.is_movable());
        let copies = movable.flat_map(|object| object.bodies.clone().take(object.quota));
        copies.map(|body| body as u32).collect()
    }

    /// Whether a search could make its runs for this instance or yard.
    pub(super) fn fits(&self, instance: &Instance) -> bool {
        let ends = self.runs.as_flattened();
        ends.is_sorted_by(|a, b| a < b)
            && ends.last().is_none_or(|&end| end as usize <= instance.body_count())
            && Some(self.bodies(instance)).is_some_and(|bodies| {
                !bodies.is_empty()
                    && bodies.iter().all(|&body| instance.body(body as usize).is_movable())
            })
    }
}
