//! A face of the container, as one body sees it.

use crate::geometry::Point;

/// A face of the container.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Face {
    /// A side, numbered from 0 in the order of the base's corners.
    Side(usize),
    /// The floor.
    Floor,
    /// The ceiling.
    Ceiling,
    /// An obstacle, numbered from 0, or one side of it.
    Obstacle(usize, Option<usize>),
}

/// The plane that touches a face where it is nearest to a body. The body keeps its distance from
/// that plane for as long as `normal·position + motion·size ≥ offset`, where `size` is the container's.
#[derive(Clone, Copy, Debug)]
pub struct Wall {
    /// The face that it stands for.
    pub face: Face,
    /// The unit normal, pointing into the container.
    pub normal: Point,
    /// How far the wall moves outward for each unit that the container's size grows.
    pub motion: f64,
    /// The body's distance from the wall. It is negative where they overlap.
    pub distance: f64,
    /// The distance that the instance requires.
    pub required: f64,
    /// Whether the plane serves wherever the body goes nearby. If not, it must be asked for anew.
    pub is_plane: bool,
    /// How far the body reaches from its position toward the wall.
    pub(super) reach: f64,
    /// How far inside the wall the origin is, at a size of zero.
    pub(super) origin_depth: f64,
}

impl Wall {
    /// The room to spare, which is negative when the distance is too short.
    #[inline]
    pub fn slack(&self) -> f64 {
        self.distance - self.required
    }

    /// The offset at which the body keeps `margin` more than the required distance.
    #[inline]
    pub fn offset(&self, margin: f64) -> f64 {
        self.reach + self.required + margin - self.origin_depth
    }
}
