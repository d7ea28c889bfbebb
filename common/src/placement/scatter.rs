//! Drafts of random points all over the container. The bodies overlap, and favour no place or order.

use super::{Draft, lower_bound};
use crate::geometry::Point;
use crate::problem::{Instance, Object};
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

/// About the density at which bodies jam, in a plane and in space.
const JAMMED_DISCS: f64 = 0.84;
const JAMMED_BODIES: f64 = 0.66;
/// Tries at a random point that is inside the container.
const DRAWS: usize = 40;

impl Draft {
    /// All bodies, in a container at whose size they are about to jam.
    pub fn scattered(instance: &Instance, random: &mut Xoshiro256PlusPlus) -> Self {
        let size = jammed_size(instance).max(lower_bound(instance));
        Self::partial(size, instance.bodies().map(|_| None)).with_rest_scattered(instance, random)
    }

    /// The same draft with the bodies that it leaves out at random points.
    #[must_use]
    pub fn with_rest_scattered(
        &self,
        instance: &Instance,
        random: &mut Xoshiro256PlusPlus,
    ) -> Self {
        let (container, size) = (instance.container(), self.size);
        let [low, high] = container.bounds(size);
        let mut point = |object: &Object| -> Point {
            let mut draws = (0..DRAWS).map(|_| {
                [0, 1, 2].map(|axis| low[axis] + random.random::<f64>() * (high[axis] - low[axis]))
            });
            let at = draws
                .find(|&at| container.slack(object, at, size, 0.0) > -0.5 * object.shape.radius);
            container.pushed_inside(object, at.unwrap_or(low), size, 0.0)
        };
        let slots = self.slots().zip(instance.bodies());
        Self::whole(size, slots.map(|(at, object)| at.unwrap_or_else(|| point(object))).collect())
    }
}

/// About the size at which all bodies jam.
pub fn jammed_size(instance: &Instance) -> f64 {
    instance.size_at_density(if instance.container().is_flat() {
        JAMMED_DISCS
    } else {
        JAMMED_BODIES
    })
}
