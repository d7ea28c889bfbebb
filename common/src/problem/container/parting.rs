//! The planes that part a box from the outlines of the plan. Each [`Edge`] here has the depth of the box's
//! middle, so the box itself is nearer by as much as it reaches along the normal.

use super::footprint::Footprint;
use super::polygon::encloses;
use super::side::{Edge, Side};
use crate::geometry::{Shape, beyond_rectangle};
use crate::problem::Circle;

/// Half the sides of a box in the plan. A round body has none.
pub(super) type Core = [f64; 2];

const AXES: [[f64; 2]; 4] = [[1.0, 0.0], [-1.0, 0.0], [0.0, 1.0], [0.0, -1.0]];

fn dot(a: [f64; 2], b: [f64; 2]) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

fn from_to(a: [f64; 2], b: [f64; 2]) -> [f64; 2] {
    [b[0] - a[0], b[1] - a[1]]
}

/// Of the planes that have a convex figure behind them, the one that leaves a box most room. It is along a side
/// of either, or else square to the way from the figure's nearest corner. `sides` are the planes along the figure's.
fn widest(
    sides: impl Iterator<Item = Edge>,
    corners: impl Iterator<Item = [f64; 2]> + Clone,
    at: [f64; 2],
    core: Core,
) -> Edge {
    let ways = corners.clone().map(|corner| beyond_rectangle(core, from_to(corner, at)));
    let nearest = ways.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, way)| way);
    let touching = |normal: [f64; 2]| {
        let depths = corners.clone().map(|corner| dot(normal, from_to(corner, at))).zip(0..);
        let (depth, corner) = depths.fold((f64::INFINITY, 0), |a, b| if b.0 < a.0 { b } else { a });
        Edge { depth, normal, share: f64::from(corner), straight: 0.0 }
    };
    let room = |edge: &Edge| edge.depth - dot(edge.normal.map(f64::abs), core);
    let planes = sides.chain(AXES.into_iter().chain(nearest).map(touching));
    planes.reduce(|a, b| if room(&b) > room(&a) { b } else { a }).unwrap_or(Edge::UNKNOWN)
}

impl Side {
    /// The side between its corners, as a body on either hand meets it.
    #[inline]
    pub(super) fn met(&self, at: [f64; 2], core: Core) -> Edge {
        if core[0] == 0.0 {
            return self.segment(at);
        }
        let line = self.plane(at, core);
        let line = if line.depth < 0.0 { line.reversed() } else { line };
        widest([line].into_iter(), [self.corner, self.end].into_iter(), at, core)
    }

    /// Its line, which is straight for as long as all of a box is beside the side.
    fn plane(&self, at: [f64; 2], core: Core) -> Edge {
        let Edge { depth, normal, share, .. } = self.line(at);
        let straight = share.min(1.0 - share) * self.length - dot(self.along.map(f64::abs), core);
        Edge { depth, normal, share: share.clamp(0.0, 1.0), straight: straight.max(0.0) }
    }
}

impl Footprint {
    /// The outline as a body meets it that should be outside. One that is not convex must have the body's axis in it.
    #[inline]
    pub(super) fn met_from_outside(&self, at: [f64; 2], core: Core) -> Edge {
        match (self, self.convex()) {
            (_, Some(polygon)) if core[0] > 0.0 => {
                let sides = polygon.sides().iter();
                let planes = sides.clone().map(|side| side.plane(at, core).reversed());
                widest(planes, sides.map(|side| side.corner), at, core)
            }
            (&Self::Circle(Circle { centre, radius }), _) if core[0] > 0.0 => {
                let (_, normal) = beyond_rectangle(core, from_to(centre, at));
                Edge { depth: dot(normal, from_to(centre, at)) - radius, normal, ..Edge::UNKNOWN }
            }
            _ => self.nearest(at).reversed(),
        }
    }

    /// A circle as a body meets it that should be inside, which a box does with its furthest corner.
    #[inline]
    pub(super) fn met_from_inside(&self, at: [f64; 2], core: Core) -> Edge {
        if core[0] == 0.0 {
            return self.nearest(at);
        }
        let middle = self.middle();
        let edge = self.nearest([0, 1].map(|k| at[k] + core[k].copysign(at[k] - middle[k])));
        Edge { depth: edge.depth + dot(edge.normal.map(f64::abs), core), ..edge }
    }

    /// Whether all of a shape's outline is within it.
    pub(super) fn holds(&self, shape: &Shape, at: [f64; 2], tolerance: f64) -> bool {
        let is_clear =
            |edge: Edge| edge.depth - shape.sweep(edge.normal) >= shape.radius - tolerance;
        match self {
            Self::Circle(_) => is_clear(self.met_from_inside(at, shape.core)),
            Self::Polygon(polygon) => {
                let sides = polygon.sides().iter();
                encloses(sides.clone().copied(), at)
                    && sides.map(|it| it.met(at, shape.core)).all(is_clear)
            }
        }
    }
}
