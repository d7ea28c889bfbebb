//! Finds the bodies that `pair_distances` keeps far from a body. A cell grid that allowed for those
//! distances would give every body a crowd of neighbours, so they are left out of it and kept here.

use super::{Instance, Object};
use crate::geometry::{Extent, Point};
use std::collections::HashMap;
use std::ops::ControlFlow;

/// A distance of more than this many largest radii is far.
const FAR: f64 = 8.0;
/// Up to this many bodies, even all of them are no crowd.
const FEW_BODIES: usize = 1000;
/// This many bodies share a box, by which they are passed over together.
const BUNCH: usize = 64;

/// The least and the greatest corner of a box.
type Corners = [Point; 2];

/// The far distances of an instance, and the bodies that have been put in.
pub struct Separations<'a> {
    instance: &'a Instance,
    /// Any greater distance is far. No share of two diameters is.
    far: f64,
    /// By the numbers of [`Object::names`]. It is empty if no distance is far.
    names: HashMap<u32, Name>,
}

#[derive(Default)]
struct Name {
    /// Half of its longest distance that is not far.
    near_reach: f64,
    /// The names that it stays far from, and by how much.
    partners: Vec<(u32, f64)>,
    bunches: Vec<Bunch>,
}

struct Bunch {
    corners: Corners,
    bodies: Vec<(usize, Corners)>,
}

impl<'a> Separations<'a> {
    /// With no body in. It knows no images, so in a periodic box no distance counts as far.
    pub fn new(instance: &'a Instance) -> Self {
        let mut names: HashMap<u32, Name> = HashMap::new();
        let widest = || instance.objects.iter().map(|object| object.diameter).fold(0.0, f64::max);
        let share = instance.distances.most_share;
        let far = (FAR * instance.largest_radius()).max(if share > 0.0 {
            2.0 * share * widest()
        } else {
            0.0
        });
        if instance.body_count() > FEW_BODIES
            && instance.container().periodic().is_none()
            && instance.pairs().any(|(_, _, distance, _)| distance > far)
        {
            for (a, b, distance, _) in instance.pairs() {
                for (number, partner) in [(a, b), (b, a)] {
                    let name = names.entry(number).or_default();
                    if distance > far {
                        name.partners.push((partner, distance));
                    } else {
                        name.near_reach = name.near_reach.max(distance / 2.0);
                    }
                }
            }
        }
        Self { instance, far, names }
    }

    /// The same as [`Object::extent`], but without the far distances.
    pub fn near_extent(&self, object: &Object, margin: f64) -> Extent {
        if self.names.is_empty() {
            return object.extent(margin);
        }
        let unpaired = object.clearance.max(self.instance.distances.min_distance / 2.0);
        let unpaired = unpaired.max(self.instance.distances.most_share * object.diameter);
        let reach = self.names_of(object).map(|name| name.near_reach).fold(unpaired, f64::max);
        object.bare_extent(reach + margin)
    }

    /// Whether the distance between the bodies of two objects is a far one.
    #[inline]
    pub fn parts(&self, a: &Object, b: &Object) -> bool {
        !self.names.is_empty()
            && self.instance.distances.listed(a, b).is_some_and(|by| by > self.far)
    }

    /// Puts a body in.
    pub fn insert(&mut self, body: usize, at: Point) {
        let object = self.instance.body(body);
        for number in object.names.iter().flatten() {
            if let Some(name) = self.names.get_mut(number)
                && !name.partners.is_empty()
            {
                name.add(body, corners(object, at));
            }
        }
    }

    /// Visits each body that must stay far from one here, and may have less than `margin` to spare,
    /// until `visit` breaks off. They come in no fixed order, and some more than once.
    pub fn near(
        &self,
        object: &Object,
        at: Point,
        margin: f64,
        mut visit: impl FnMut(usize) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        for (partner, distance) in self.names_of(object).flat_map(|name| &name.partners) {
            let (here, range) = (corners(object, at), distance + margin);
            let is_near = |there: &Corners| squared_gap(&here, there) <= range * range;
            let bunches =
                self.names[partner].bunches.iter().filter(|bunch| is_near(&bunch.corners));
            for (body, there) in bunches.flat_map(|bunch| &bunch.bodies) {
                if is_near(there) && self.parts(object, self.instance.body(*body)) {
                    visit(*body)?;
                }
            }
        }
        ControlFlow::Continue(())
    }

    fn names_of(&self, object: &Object) -> impl Iterator<Item = &Name> {
        object.names.into_iter().flatten().filter_map(|number| self.names.get(&number))
    }
}

impl Name {
    fn add(&mut self, body: usize, corners: Corners) {
        match self.bunches.last_mut() {
            Some(bunch) if bunch.bodies.len() < BUNCH => {
                let [low, high] = &mut bunch.corners;
                *low = [0, 1, 2].map(|axis| low[axis].min(corners[0][axis]));
                *high = [0, 1, 2].map(|axis| high[axis].max(corners[1][axis]));
                bunch.bodies.push((body, corners));
            }
            _ => self.bunches.push(Bunch { corners, bodies: vec![(body, corners)] }),
        }
    }
}

fn corners(object: &Object, at: Point) -> Corners {
    object.bare_extent(0.0).around(at)
}

#[inline]
fn squared_gap(a: &Corners, b: &Corners) -> f64 {
    let gap = |axis: usize| (a[0][axis] - b[1][axis]).max(b[0][axis] - a[1][axis]).max(0.0);
    (0..3).map(gap).map(|gap| gap * gap).sum()
}
