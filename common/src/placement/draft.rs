//! Positions of which nothing is promised.

use crate::geometry::Point;
use crate::problem::{Goal, Instance, Object};
use serde::{Deserialize, Serialize};

/// Where a body is, and which way round.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Pose {
    /// Its position.
    pub at: Point,
    /// Whether it is its object's [twin](Object::posed).
    pub turned: bool,
}

impl From<Point> for Pose {
    fn from(at: Point) -> Self {
        Self { at, turned: false }
    }
}

/// A position for each body, and a size for the container. The bodies may overlap each other and
/// the walls, as they do while they are squeezed, or in a file that has not been checked.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Draft {
    /// The size that is being minimised, such as the height of the ceiling. A fill has its height.
    pub size: f64,
    /// The centre of the straight part of each body's room, in the order of the bodies.
    #[serde(with = "crate::geometry::packed")]
    pub positions: Vec<Point>,
    /// The bodies that are not in, in rising order. Their positions mean nothing.
    pub left_out: Vec<u32>,
    /// Each body's container, from 0. There are none while all are in the first.
    pub homes: Vec<u32>,
    /// Whether each body is its object's [twin](Object::posed). There are none while none is.
    pub turned: Vec<bool>,
}

impl Draft {
    /// A draft that leaves nothing out.
    pub fn whole(size: f64, positions: Vec<Point>) -> Self {
        Self { size, positions, left_out: Vec::new(), homes: Vec::new(), turned: Vec::new() }
    }

    /// A draft that leaves out each body without a position.
    pub fn partial(size: f64, positions: impl IntoIterator<Item = Option<Point>>) -> Self {
        Self::posed(size, positions.into_iter().map(|at| at.map(Pose::from)))
    }

    /// The same from poses.
    pub fn posed(size: f64, poses: impl IntoIterator<Item = Option<Pose>>) -> Self {
        let (mut draft, mut turned) = (Self::whole(size, Vec::new()), Vec::new());
        for (pose, body) in poses.into_iter().zip(0..) {
            draft.left_out.extend(pose.is_none().then_some(body));
            draft.positions.push(pose.unwrap_or_default().at);
            turned.push(pose.is_some_and(|pose| pose.turned));
        }
        draft.with_turns(turned)
    }

    /// The same with a turn or none for each body.
    #[must_use]
    pub fn with_turns(self, turned: Vec<bool>) -> Self {
        Self { turned: if turned.contains(&true) { turned } else { Vec::new() }, ..self }
    }

    /// The same bodies with the same turns, at another size and other positions.
    #[must_use]
    pub fn moved_to(&self, size: f64, positions: Vec<Point>) -> Self {
        let (left_out, homes, turned) =
            (self.left_out.clone(), self.homes.clone(), self.turned.clone());
        Self { size, positions, left_out, homes, turned }
    }

    /// Whether a body is its object's twin.
    #[inline]
    pub fn is_turned(&self, body: usize) -> bool {
        self.turned.get(body).is_some_and(|&turned| turned)
    }

    /// The pose of a body that is in.
    pub fn pose(&self, body: usize) -> Pose {
        Pose { at: self.positions[body], turned: self.is_turned(body) }
    }

    /// The object of a body, as it is turned here.
    #[inline]
    pub fn object<'a>(&self, instance: &'a Instance, body: usize) -> &'a Object {
        instance.body(body).posed(self.is_turned(body))
    }

    /// Each body's pose, or none if it is left out.
    pub fn poses(&self) -> impl Iterator<Item = Option<Pose>> + Clone {
        self.slots().enumerate().map(|(body, at)| at.map(|_| self.pose(body)))
    }

    /// Puts the ceiling as low as these positions allow.
    pub fn new(instance: &Instance, positions: Vec<Point>) -> Self {
        Self::whole(0.0, positions).lowered(instance)
    }

    /// The same positions under their lowest ceiling.
    #[must_use]
    pub fn lowered(self, instance: &Instance) -> Self {
        Self { size: self.least_height(instance), ..self }
    }

    /// The lowest ceiling over its positions.
    pub fn least_height(&self, instance: &Instance) -> f64 {
        let tops = self.placed().map(|(body, at)| at[2] + instance.body(body).headroom());
        let height = tops.fold(instance.container().least_size(), f64::max);
        // In a very tall prism, one rounding of the sum can exceed the tolerance.
        let coarse = height * f64::EPSILON > instance.tolerance() / 16.0;
        if coarse { height * (1.0 + 4.0 * f64::EPSILON) } else { height }
    }

    /// The least size at which the walls that move leave room for its positions.
    pub fn least_size(&self, instance: &Instance) -> f64 {
        let container = instance.container();
        match instance.goal() {
            Goal::Height => self.least_height(instance),
            Goal::Fill => container.ceiling(0.0),
            _ => container.least_size_for(
                self.placed().map(|(body, at)| (self.object(instance, body), at)),
                instance.largest_radius(),
            ),
        }
    }

    /// The same draft with each body at its image in the container, if that is periodic.
    #[must_use]
    pub fn wrapped(mut self, instance: &Instance) -> Self {
        let periods = instance.container().periods(self.size);
        self.positions.iter_mut().for_each(|at| *at = periods.wrapped(*at));
        self
    }

    /// Each body's position, or none if it is left out.
    pub fn slots(&self) -> impl Iterator<Item = Option<Point>> + Clone {
        let mut left_out = self.left_out.iter().peekable();
        let positions = self.positions.iter().zip(0u32..);
        positions.map(move |(&at, body)| left_out.next_if_eq(&&body).is_none().then_some(at))
    }

    /// The number and the position of each body that is in.
    pub fn placed(&self) -> impl Iterator<Item = (usize, Point)> + Clone {
        self.slots().enumerate().filter_map(|(body, at)| Some((body, at?)))
    }

    /// How many bodies are in.
    pub fn placed_count(&self) -> usize {
        self.positions.len() - self.left_out.len()
    }

    /// How many copies of each object are in.
    pub fn counts(&self, instance: &Instance) -> Vec<usize> {
        let mut counts: Vec<usize> =
            instance.objects().iter().map(|object| object.bodies.len()).collect();
        self.left_out.iter().for_each(|&body| counts[instance.object_index(body as usize)] -= 1);
        counts
    }

    /// Whether every body is in, and every number is finite.
    pub fn is_complete(&self, instance: &Instance) -> bool {
        self.left_out.is_empty() && self.is_sound(instance)
    }

    /// Whether every body is either in or left out, and every number is finite.
    pub fn is_sound(&self, instance: &Instance) -> bool {
        self.has_finite(instance.body_count())
            && self
                .turned
                .iter()
                .zip(instance.bodies())
                .all(|(&turned, it)| !turned || it.has_twin())
    }

    /// The same for this many bodies.
    pub(crate) fn has_finite(&self, count: usize) -> bool {
        self.positions.len() == count
            && [0, count].contains(&self.homes.len())
            && [0, count].contains(&self.turned.len())
            && self.size.is_finite()
            && self.positions.iter().flatten().all(|value| value.is_finite())
            && self.left_out.is_sorted_by(|a, b| a < b)
            && self.left_out.last().is_none_or(|&body| (body as usize) < count)
    }
}
