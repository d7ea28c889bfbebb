//! The one place that knows the container: its walls, and the one size that is being minimised.
//! That size is the height of the ceiling.

mod base;
mod room;
mod wall;

pub use base::{Base, Side};
pub use room::Room;
pub use wall::{Face, Wall};

use crate::geometry::{Frame, Point};
use crate::problem::Object;

/// An upright prism whose ceiling is to come down.
#[derive(Clone, Debug, PartialEq)]
pub struct Container {
    base: Base,
}

impl Container {
    pub(crate) fn new(base: Base) -> Self {
        Self { base }
    }

    pub(crate) fn in_frame(&self, frame: &Frame) -> Self {
        Self::new(self.base.in_frame(frame))
    }

    /// The outline in the plan, for drawing.
    pub fn base(&self) -> &Base {
        &self.base
    }

    /// The part of the plan in which an object's axis may stand.
    pub fn room<'a>(&'a self, object: &'a Object) -> Room<'a> {
        Room::new(&self.base, object)
    }

    /// The volume at a size.
    pub fn volume(&self, size: f64) -> f64 {
        self.moving_area() * size
    }

    /// The area of the walls that move with the size, which is the volume that a unit of it adds.
    pub fn moving_area(&self) -> f64 {
        self.base.area()
    }

    /// The least and the greatest corner of the bounding box at a size.
    pub fn bounds(&self, size: f64) -> [Point; 2] {
        let [low, high] = self.base.bounds();
        [[low[0], low[1], 0.0], [high[0], high[1], size]]
    }

    /// The least size at which a body here keeps its distance from the walls that move.
    #[inline]
    pub fn least_size(&self, object: &Object, at: Point) -> f64 {
        at[2] + object.headroom()
    }

    /// How far a point moves for each unit that the size grows, if all is stretched evenly.
    #[inline]
    pub fn stretch(&self, at: Point, size: f64) -> Point {
        [0.0, 0.0, at[2] / size]
    }

    /// Where a point goes if all is stretched evenly from one size to another.
    #[inline]
    pub fn stretched(&self, at: Point, from: f64, to: f64) -> Point {
        let by = self.stretch(at, from);
        [0, 1, 2].map(|axis| at[axis] + by[axis] * (to - from))
    }

    /// The wall that a body here sees of one face.
    #[inline(always)]
    pub fn wall(&self, face: Face, object: &Object, [x, y, z]: Point, size: f64) -> Wall {
        let shape = &object.shape;
        let (normal, motion, depth, origin_depth, reach, required) = match face {
            Face::Side(k) => {
                let side = &self.base.sides()[k];
                let normal = [side.normal[0], side.normal[1], 0.0];
                let (depth, origin_depth) = (side.depth(x, y), side.depth(0.0, 0.0));
                (normal, 0.0, depth, origin_depth, shape.radius, object.side_distance(k))
            }
            Face::Floor => ([0.0, 0.0, 1.0], 0.0, z, 0.0, shape.down(), object.floor_distance()),
            Face::Ceiling => {
                ([0.0, 0.0, -1.0], 1.0, size - z, 0.0, shape.up(), object.ceiling_distance())
            }
        };
        Wall { face, normal, motion, distance: depth - reach, required, reach, origin_depth }
    }

    /// Visits the walls from which a body here has less slack than `range`, or an unknown one.
    #[inline(always)]
    pub fn walls_near(
        &self,
        object: &Object,
        at: Point,
        size: f64,
        range: f64,
        mut visit: impl FnMut(Wall),
    ) {
        let mut consider = |wall: Wall| {
            let is_far = wall.slack() >= range;
            if !is_far {
                visit(wall);
            }
        };
        for k in 0..self.base.sides().len() {
            consider(self.wall(Face::Side(k), object, at, size));
        }
        consider(self.wall(Face::Floor, object, at, size));
        consider(self.wall(Face::Ceiling, object, at, size));
    }
}
