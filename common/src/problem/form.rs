//! A body as it really is, where that is not the room that it takes.

use crate::geometry::{Point, Shape};

/// The true body of an object. One that lies takes the box around it, and one on legs the room under it too.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Form {
    /// Its shape. That of a lying body is as it would stand.
    pub shape: Shape,
    /// The axis along which it lies, with its top toward the greater x or y.
    pub lies_along: Option<usize>,
    /// The height of its lowest point above what it stands on.
    pub legs: Option<f64>,
}

impl Form {
    pub(crate) fn plain(shape: Shape) -> Self {
        Self { shape, lies_along: None, legs: None }
    }

    /// What it takes without its legs.
    pub fn envelope(&self) -> Shape {
        let Some(axis) = self.lies_along else { return self.shape };
        let mut halves = [self.shape.radius; 3];
        halves[axis] = (self.shape.up() + self.shape.down()) / 2.0;
        Shape::cuboid(halves)
    }

    pub(crate) fn room(&self) -> Shape {
        self.legs.map_or(self.envelope(), |legs| self.envelope().carried_down(legs))
    }

    /// How far the position that files give is above that of its room, with which all computing is done.
    pub fn lift(&self) -> f64 {
        self.legs.map_or(0.0, |legs| (legs + self.envelope().bottom.height) / 2.0)
    }

    /// The position that files give, from that of its room.
    pub fn position(&self, [x, y, z]: Point) -> Point {
        if self.legs.is_some() { [x, y, z + self.lift()] } else { [x, y, z] }
    }

    /// The middle of its straight part, from the position of its room.
    pub fn centre(&self, at: Point) -> Point {
        let mut centre = self.position(at);
        if let Some(axis) = self.lies_along {
            centre[axis] -= (self.shape.up() - self.shape.down()) / 2.0;
        }
        centre
    }

    pub(crate) fn turned(&self) -> Self {
        let lies_along = self.lies_along.map(|axis| 1 - axis);
        Self { shape: self.shape.turned(), lies_along, ..*self }
    }
}
