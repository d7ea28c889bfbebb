//! A valid instance, with every default filled in.

use crate::limits::TOLERANCE;
use crate::{Base, Extent, InstanceError, InstanceSpec, Shape, validation};
use std::collections::HashMap;
use std::ops::Range;

/// One row of the instance. Each of its copies is a body.
#[derive(Clone, Debug)]
pub struct Object {
    /// The row's name.
    pub id: String,
    /// The shape of each copy.
    pub shape: Shape,
    /// Free room around each copy.
    pub clearance: f64,
    /// The numbers of its copies among all bodies.
    pub bodies: Range<usize>,
    /// The first object that has the same shape and distances. Bodies of one kind can trade places.
    pub kind: usize,
    /// A position in the plan at which a copy keeps its distance from every side.
    pub anchor: [f64; 2],
    /// Two bodies never need more distance than the sum of their reaches.
    pub reach: f64,
    /// Whether an entry of `pair_distances` names this object.
    pub paired: bool,
    /// One distance for all faces, or one for each.
    pub(crate) faces: Box<[f64]>,
}

impl Object {
    /// How far the body's axis stays from side `k`.
    #[inline]
    pub fn inset(&self, side: usize) -> f64 {
        self.shape.radius + self.side_distance(side)
    }

    /// The distance that the body keeps from side `k`.
    #[inline]
    pub fn side_distance(&self, side: usize) -> f64 {
        self.faces[side.min(self.faces.len() - 1)]
    }

    /// The distance that the body keeps from the floor.
    #[inline]
    pub fn floor_distance(&self) -> f64 {
        self.faces[self.faces.len().saturating_sub(2)]
    }

    /// The distance that the body keeps from the ceiling.
    #[inline]
    pub fn ceiling_distance(&self) -> f64 {
        self.faces[self.faces.len() - 1]
    }

    /// The lowest position of the body.
    #[inline]
    pub fn footroom(&self) -> f64 {
        self.shape.down() + self.floor_distance()
    }

    /// How far the body's position stays below the ceiling.
    #[inline]
    pub fn headroom(&self) -> f64 {
        self.shape.up() + self.ceiling_distance()
    }

    /// A box around the position that holds the body, its reach and `margin` more.
    pub fn extent(&self, margin: f64) -> Extent {
        let pad = self.reach + margin;
        Extent {
            across: self.shape.radius + pad,
            along: self.shape.up().max(self.shape.down()) + pad,
        }
    }
}

/// Bodies, the base of their prism, and the distances that they keep. One that exists is valid.
#[derive(Clone, Debug)]
pub struct Instance {
    pub(crate) spec: InstanceSpec,
    pub(crate) base: Base,
    pub(crate) objects: Vec<Object>,
    pub(crate) object_of_body: Vec<u32>,
    pub(crate) min_distance: f64,
    pub(crate) pairs: HashMap<(usize, usize), f64>,
    pub(crate) largest_radius: f64,
}

impl Instance {
    /// Checks a description, and its size before anything is allocated for its bodies.
    pub fn new(spec: InstanceSpec) -> Result<Self, InstanceError> {
        validation::build(spec)
    }

    /// The description that the instance was built from.
    pub fn spec(&self) -> &InstanceSpec {
        &self.spec
    }

    /// The base of the prism.
    pub fn base(&self) -> &Base {
        &self.base
    }

    /// The rows of the instance.
    pub fn objects(&self) -> &[Object] {
        &self.objects
    }

    /// The number of bodies, which is at least one. They are numbered row by row.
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
            1 => object.id.clone(),
            _ => format!("{}#{}", object.id, body - object.bodies.start + 1),
        }
    }

    /// The distance that two bodies keep.
    #[inline]
    pub fn distance(&self, a: usize, b: usize) -> f64 {
        self.object_distance(self.object_index(a), self.object_index(b))
    }

    /// The distance that the bodies of two objects keep.
    #[inline]
    pub fn object_distance(&self, a: usize, b: usize) -> f64 {
        let (first, second) = (&self.objects[a], &self.objects[b]);
        if first.paired
            && second.paired
            && let Some(&distance) = self.pairs.get(&(a.min(b), a.max(b)))
        {
            return distance;
        }
        self.min_distance.max(first.clearance + second.clearance)
    }

    /// The radius of the widest body.
    pub fn largest_radius(&self) -> f64 {
        self.largest_radius
    }

    /// By how much a distance may be short in a feasible placement.
    pub fn tolerance(&self) -> f64 {
        TOLERANCE * self.largest_radius
    }

    /// The share of a prism of this height that the bodies fill.
    pub fn density(&self, height: f64) -> f64 {
        let volume = |object: &Object| object.shape.volume() * object.bodies.len() as f64;
        self.objects.iter().map(volume).sum::<f64>() / (self.base.area() * height)
    }
}
