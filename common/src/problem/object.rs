//! A row of the instance, and the distances that its copies keep from the faces.

use crate::geometry::{Extent, Shape};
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
    pub(super) fn inset(&self, side: usize) -> f64 {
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
