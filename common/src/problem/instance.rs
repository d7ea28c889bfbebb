//! A valid instance, with every default filled in.

use super::distances::Distances;
use super::limits::{TOLERANCE, USUAL_SUPPORT_SHARE};
use super::{Container, Containers, Goal, InstanceSpec, Object, Stands};
use crate::geometry::Frame;
use std::sync::Arc;

/// A pipe or a cable.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Link {
    /// The numbers of the bodies at its ends.
    pub bodies: [usize; 2],
    /// How much its length counts.
    pub weight: f64,
}

/// Bodies, their container, and the distances that they keep. One that exists is valid.
#[derive(Clone, Debug)]
pub struct Instance {
    pub(crate) spec: InstanceSpec,
    pub(crate) container: Container,
    pub(crate) objects: Vec<Object>,
    pub(crate) object_of_body: Vec<u32>,
    pub(crate) distances: Arc<Distances>,
    pub(crate) largest_radius: f64,
    /// Whether the search can take it as it is, with no [`Trial`](super::Trial).
    pub(crate) is_direct: bool,
    /// Whether some object must stand.
    pub(crate) is_standing: bool,
    pub(crate) has_only_spheres: bool,
    pub(crate) has_boxes: bool,
    pub(crate) links: Vec<Link>,
    /// Whether it is a [`Yard`](super::Yard)'s, whose bodies all stand side by side.
    pub(crate) is_yard: bool,
}

impl Instance {
    /// The description that the instance was built from.
    pub fn spec(&self) -> &InstanceSpec {
        &self.spec
    }

    /// What the bodies are packed into.
    pub fn container(&self) -> &Container {
        &self.container
    }

    /// What is asked for.
    pub fn goal(&self) -> Goal {
        self.container.goal()
    }

    /// The rows of the instance.
    pub fn objects(&self) -> &[Object] {
        &self.objects
    }

    /// The number of bodies. They are numbered row by row. A count of "max" has as many as could
    /// possibly fit.
    pub fn body_count(&self) -> usize {
        self.object_of_body.len()
    }

    /// The number of the object that a body is a copy of.
    #[inline]
    pub fn object_index(&self, body: usize) -> usize {
        self.object_of_body[body] as usize
    }

    /// The object that a body is a copy of.
    #[inline]
    pub fn body(&self, body: usize) -> &Object {
        &self.objects[self.object_index(body)]
    }

    /// Each body's object, in the order of the bodies.
    pub fn bodies(&self) -> impl ExactSizeIterator<Item = &Object> + Clone {
        self.object_of_body.iter().map(|&object| &self.objects[object as usize])
    }

    /// The body's name in files: its object's id, with `#1`, `#2`, … when there are copies.
    pub fn body_name(&self, body: usize) -> String {
        let object = self.body(body);
        match object.bodies.len() {
            1 if !object.is_filler => object.id.clone(),
            _ => format!("{}#{}", object.id, body - object.bodies.start + 1),
        }
    }

    /// The distance that two bodies keep.
    #[inline]
    pub fn distance(&self, a: usize, b: usize) -> f64 {
        self.object_distance(self.object_index(a), self.object_index(b))
    }

    /// The distance that the bodies of two objects keep.
    #[inline(always)]
    pub fn object_distance(&self, a: usize, b: usize) -> f64 {
        self.distances.between(&self.objects[a], &self.objects[b])
    }

    /// The same for the objects themselves.
    #[inline(always)]
    pub fn distance_between(&self, a: &Object, b: &Object) -> f64 {
        self.distances.between(a, b)
    }

    /// The share of their diameters that two bodies keep at least, unless `pair_distances` names both.
    pub fn distance_share(&self) -> f64 {
        self.distances.share
    }

    /// The distance that two bodies keep at least, unless `pair_distances` names both.
    pub fn min_distance(&self) -> f64 {
        self.distances.min_distance
    }

    /// The distance that a body of the upper object keeps from one that is wholly below it.
    pub fn distance_over(&self, upper: &Object, lower: &Object) -> f64 {
        match upper.stands {
            Stands::Stacked => self.distances.when_stacked(upper, lower),
            _ => self.distances.between(upper, lower),
        }
    }

    /// The distance that two bodies keep, each with the height of its position.
    #[inline]
    pub fn distance_at(&self, a: (&Object, f64), b: (&Object, f64), tolerance: f64) -> f64 {
        let (upper, lower) = if a.1 > b.1 { (a, b) } else { (b, a) };
        let is_over = upper.1 - upper.0.shape.down() >= lower.1 + lower.0.shape.up() - tolerance;
        if is_over {
            self.distance_over(upper.0, lower.0)
        } else {
            self.distances.between(a.0, b.0)
        }
    }

    /// Whether every object is a sphere.
    #[inline]
    pub fn has_only_spheres(&self) -> bool {
        self.has_only_spheres
    }

    /// Whether some object takes the room of a box.
    #[inline]
    pub fn has_boxes(&self) -> bool {
        self.has_boxes
    }

    /// The pipes and cables.
    pub fn links(&self) -> &[Link] {
        &self.links
    }

    /// Whether some object must stand.
    pub fn is_standing(&self) -> bool {
        self.is_standing
    }

    /// The gap that the search keeps beside bodies that stand on others. It is none unless some top may
    /// carry nothing: a bottom that merely touched its rim could then be rounded onto it.
    pub fn rim_gap(&self) -> f64 {
        let round = || self.objects.iter().filter(|object| !object.shape.is_box());
        let has_weak_top = round().any(|object| object.has_flat_top() && !object.may_carry());
        if has_weak_top && round().any(Object::may_be_stacked) {
            4.0 * self.tolerance()
        } else {
            0.0
        }
    }

    /// The share of a stacked body's bottom that must lie on tops.
    pub fn support_share(&self) -> f64 {
        self.spec.support_share.unwrap_or(USUAL_SUPPORT_SHARE)
    }

    /// The most that all bodies in one container may weigh, with room for the rounding of their sum.
    pub fn max_mass(&self) -> f64 {
        self.spec.max_mass.map_or(f64::INFINITY, |most| most * (1.0 + 1e-10))
    }

    /// Whether it is an order, which has a count of containers.
    pub fn is_order(&self) -> bool {
        self.spec.containers.is_some()
    }

    /// How many containers it may use, which may be infinite.
    pub fn most_containers(&self) -> f64 {
        match self.spec.containers {
            None => 1.0,
            Some(Containers::Most(count)) => count as f64,
            Some(Containers::Any) => f64::INFINITY,
        }
    }

    /// Whether some bodies are unloaded before others.
    pub fn has_stops(&self) -> bool {
        let mut stops = self.objects.iter().filter_map(|object| object.stop);
        stops.next().is_some_and(|first| stops.any(|stop| stop != first))
    }

    /// Whether it has a rule that annealing knows nothing of, apart from standing.
    pub fn has_shipping_rules(&self) -> bool {
        self.spec.balance.is_some() || self.is_order() || self.has_stops()
    }

    /// Whether it is an empty box of given size, in which all bodies stand.
    pub fn suits_rows(&self) -> bool {
        let (container, base) = (&self.container, self.container.given_base());
        let [low, high] = base.bounds();
        let is_loose = |object: &Object| object.stands != Stands::Anywhere && object.at.is_none();
        self.goal() == Goal::Fill
            && container.obstacles().is_empty()
            && base.area() >= (1.0 - 1e-12) * (high[0] - low[0]) * (high[1] - low[1])
            && self.objects.iter().all(is_loose)
    }

    /// The entries of `pair_distances` with their distances and their shares, by the numbers of
    /// [`Object::names`], in no fixed order.
    pub fn pairs(&self) -> impl Iterator<Item = (u32, u32, f64, f64)> {
        self.distances.pairs.iter().map(|(&(a, b), &[distance, share])| (a, b, distance, share))
    }

    /// The radius of the widest body. Half of a box's lesser side in the plan stands for one.
    pub fn largest_radius(&self) -> f64 {
        self.largest_radius
    }

    /// By how much a distance may be short in a feasible placement.
    pub fn tolerance(&self) -> f64 {
        TOLERANCE * self.largest_radius
    }

    /// The size at which all bodies with their reach fill this share of the container.
    pub fn size_at_density(&self, density: f64) -> f64 {
        let bulk = |object: &Object| {
            self.container.bulk(object, object.reach) * object.bodies.len() as f64
        };
        let size = self.container.size_for(self.objects.iter().map(bulk).sum::<f64>() / density);
        size.max(self.container.least_size())
    }

    /// A twin whose largest radius is 1 and whose base is near the origin, so
    /// that one set of constants serves every unit of length. Its `spec` is empty.
    pub fn normalised(&self) -> (Instance, Frame) {
        let ([x, y], unit) = (self.container.given_base().bounds()[0], self.largest_radius);
        let origin = if matches!(self.goal(), Goal::Base | Goal::Size)
            && self.container.enough().is_none()
        {
            [0.0; 3]
        } else {
            [x, y, 0.0]
        };
        let (frame, distances) = (Frame::new(origin, unit), Arc::new(self.distances.over(unit)));
        let rounding = self.rounding();
        let twin = Instance {
            spec: Default::default(),
            container: self.container.in_frame(&frame, distances.clone()),
            objects: self
                .objects
                .iter()
                .map(|object| object.widened(rounding).in_frame(&frame))
                .collect(),
            object_of_body: self.object_of_body.clone(),
            distances,
            links: self.links.clone(),
            largest_radius: 1.0,
            ..*self
        };
        (twin, frame)
    }

    /// Far from the origin, the way back from the twin rounds positions by more than the tolerance.
    /// Unless the repair makes up for that, the twin's bodies are wider by this much.
    fn rounding(&self) -> f64 {
        let bounds = self.container.given_base().bounds();
        let furthest = bounds.as_flattened().iter().fold(0.0, |most, value| value.abs().max(most));
        let rounding = 4.0 * f64::EPSILON * furthest;
        let is_repaired = self.goal() == Goal::Height && self.container.enough().is_none();
        if is_repaired || rounding < self.tolerance() / 4.0 { 0.0 } else { rounding }
    }
}
