//! Drafts of random points all over the container. The bodies overlap, and favour no place or order.

use super::{Draft, lower_bound};
use crate::geometry::Point;
use crate::problem::{Instance, Object, Scales};
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

/// About the density at which bodies jam, in a plane and in space.
const JAMMED_DISCS: f64 = 0.84;
const JAMMED_BODIES: f64 = 0.66;
/// Tries at a random point that is inside the container.
const DRAWS: usize = 40;
/// Any run of steps by these shares covers a box evenly. They are the inverse powers of the root of x⁴ = x + 1.
const STRIDES: Point = [0.819_172_513_396_164_4, 0.671_043_606_703_789_2, 0.549_700_477_901_970_2];
/// Bodies stray from such points by up to this many mean sizes, which leaves no trace of a lattice.
const STRAY: f64 = 2.0;

impl Draft {
    /// All bodies, in a container at whose size they are about to jam.
    pub fn scattered(instance: &Instance, random: &mut Xoshiro256PlusPlus) -> Self {
        let size = jammed_size(instance).max(lower_bound(instance));
        Self::partial(size, instance.bodies().map(|_| None)).with_rest_scattered(instance, random)
    }

    /// The same, but only nearby points are left to chance. Over longer distances the bodies of each size are
    /// spread evenly, since tiles would need very many rounds to even them out.
    pub fn scattered_evenly(instance: &Instance, random: &mut Xoshiro256PlusPlus) -> Self {
        let (container, size) =
            (instance.container(), jammed_size(instance).max(lower_bound(instance)));
        let ([low, high], most) = (container.bounds(size), STRAY * Scales::mean_size(instance));
        let reach = [0, 1, 2].map(|axis| most.min(high[axis] - low[axis]));
        let mut objects: Vec<(f64, &Object)> =
            instance.objects().iter().map(|object| (Scales::size(object), object)).collect();
        objects.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut shares, mut positions): (Point, _) =
            (random.random(), vec![low; instance.body_count()]);
        let mut next = || {
            shares = [0, 1, 2].map(|axis| (shares[axis] + STRIDES[axis]).fract());
            [0, 1, 2].map(|axis| low[axis] + shares[axis] * (high[axis] - low[axis]))
        };
        for (_, object) in objects {
            for body in object.bodies.clone() {
                let even = first_inside(instance, object, size, &mut next).unwrap_or(low);
                let strayed = || {
                    [0, 1, 2].map(|axis| even[axis] + reach[axis] * random.random_range(-1.0..1.0))
                };
                let at = first_inside(instance, object, size, strayed).unwrap_or(even);
                positions[body] = container.pushed_inside(object, at, size, 0.0);
            }
        }
        Self::whole(size, positions)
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
            let at = first_inside(instance, object, size, || {
                [0, 1, 2].map(|axis| low[axis] + random.random::<f64>() * (high[axis] - low[axis]))
            });
            container.pushed_inside(object, at.unwrap_or(low), size, 0.0)
        };
        let slots = self.slots().zip(instance.bodies());
        Self::whole(size, slots.map(|(at, object)| at.unwrap_or_else(|| point(object))).collect())
            .with_turns(self.turned.clone())
    }
}

/// The first of some draws at which a body is about inside the container.
fn first_inside(
    instance: &Instance,
    object: &Object,
    size: f64,
    draw: impl FnMut() -> Point,
) -> Option<Point> {
    let is_inside = |&at: &Point| {
        instance.container().slack(object, at, size, 0.0) > -0.5 * object.shape.least_half_width()
    };
    std::iter::repeat_with(draw).take(DRAWS).find(is_inside)
}

/// About the size at which all bodies jam.
pub fn jammed_size(instance: &Instance) -> f64 {
    instance.size_at_density(if instance.container().is_flat() {
        JAMMED_DISCS
    } else {
        JAMMED_BODIES
    })
}
