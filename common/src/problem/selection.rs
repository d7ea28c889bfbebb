//! Some of an instance's bodies.

use super::Instance;
use serde::{Deserialize, Serialize};

/// The bodies that a task works on, as rising runs of their numbers, each from its first to past
/// its last. With no run at all, it is every body that can move.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Selection(pub Vec<[u32; 2]>);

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
        Self(runs)
    }

    /// The first so many copies of each object.
    pub fn of_counts(instance: &Instance, counts: &[usize]) -> Self {
        let objects = instance.objects().iter().zip(counts);
        Self::of(objects.flat_map(|(object, &count)| object.bodies.clone().take(count)))
    }

    /// The numbers of the bodies.
    pub fn bodies(&self, instance: &Instance) -> Vec<u32> {
        if !self.0.is_empty() {
            return self.0.iter().flat_map(|&[first, end]| first..end).collect();
        }
        let movable = instance.objects().iter().filter(|object| object.is_movable());
        let copies = movable.flat_map(|object| object.bodies.clone().take(object.most_copies));
        copies.map(|body| body as u32).collect()
    }

    /// Whether it is one that a search could make for this instance.
    pub fn fits(&self, instance: &Instance) -> bool {
        let ends = self.0.as_flattened();
        ends.is_sorted_by(|a, b| a < b)
            && ends.last().is_none_or(|&end| end as usize <= instance.body_count())
            && Some(self.bodies(instance)).is_some_and(|bodies| {
                !bodies.is_empty()
                    && bodies.iter().all(|&body| instance.body(body as usize).is_movable())
            })
    }
}
