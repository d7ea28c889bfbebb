//! A valid instance, with every default filled in.

use super::limits::TOLERANCE;
use super::{Container, InstanceSpec, Object};
use crate::geometry::{Frame, Shape};
use std::collections::HashMap;

/// Bodies, their container, and the distances that they keep. One that exists is valid.
#[derive(Clone, Debug)]
pub struct Instance {
    pub(crate) spec: InstanceSpec,
    pub(crate) container: Container,
    pub(crate) objects: Vec<Object>,
    pub(crate) object_of_body: Vec<u32>,
    pub(crate) min_distance: f64,
    pub(crate) pairs: HashMap<(usize, usize), f64>,
    pub(crate) largest_radius: f64,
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
    #[inline(always)]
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
        self.objects.iter().map(volume).sum::<f64>() / self.container.volume(height)
    }

    /// A twin whose largest radius is 1 and whose base's bounding box starts at the origin, so
    /// that one set of constants serves every unit of length. Its `spec` is empty.
    pub fn normalised(&self) -> (Instance, Frame) {
        let ([x, y], unit) = (self.container.base().bounds()[0], self.largest_radius);
        let frame = Frame::new([x, y, 0.0], unit);
        let mut objects = self.objects.clone();
        for object in &mut objects {
            let Shape { radius, half_length, top, bottom } = object.shape;
            object.shape = Shape::new(
                radius / unit,
                half_length / unit,
                top.height / unit,
                bottom.height / unit,
            );
            object.anchor = frame.plan_inward(object.anchor);
            for length in object.faces.iter_mut().chain([&mut object.clearance, &mut object.reach])
            {
                *length /= unit;
            }
        }
        let twin = Instance {
            spec: Default::default(),
            container: self.container.in_frame(&frame),
            objects,
            object_of_body: self.object_of_body.clone(),
            min_distance: self.min_distance / unit,
            pairs: self.pairs.iter().map(|(&pair, distance)| (pair, distance / unit)).collect(),
            largest_radius: 1.0,
        };
        (twin, frame)
    }
}
