//! What stands in the container and never moves: upright prisms, and fixed bodies.

use super::footprint::Footprint;
use super::polygon::Polygon;
use super::side::Edge;
use crate::geometry::{CellGrid, Extent, Frame, Point, Profile, Shape, phi_beside};
use crate::problem::distances::Distances;
use crate::problem::{Circle, Object, Stands};
use std::sync::Arc;

/// A body whose bottom is within this share of its width from a plinth's top keeps no distance from the plinth.
const NEARLY_ON: f64 = 1e-5;

/// An upright prism that bodies keep clear of. To the solver, a fixed body is one too.
#[derive(Clone, Debug)]
pub struct Obstacle {
    /// Its id, or else its number from 1.
    pub name: String,
    /// Its shape in the plan.
    pub footprint: Footprint,
    /// The heights of its bottom and its top. One that meets the floor or the ceiling is infinite.
    pub span: [f64; 2],
    /// Free room around it.
    pub clearance: f64,
    /// Whether bodies may stand on its top.
    pub is_plinth: bool,
    /// The fixed body that it stands for, and the height of that body's position.
    pub(super) body: Option<Box<(Object, f64)>>,
}

/// A body's distance from an obstacle, and the direction in which that grows.
pub(super) struct Approach {
    pub distance: f64,
    pub normal: Point,
}

impl Obstacle {
    pub(crate) fn prism(
        name: String,
        footprint: Footprint,
        span: [f64; 2],
        clearance: f64,
        is_plinth: bool,
    ) -> Self {
        Self { name, footprint, span, clearance, is_plinth, body: None }
    }

    pub(crate) fn fixed(object: &Object, [x, y, z]: Point) -> Self {
        let shape = &object.shape;
        let corners = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]]
            .map(|[east, north]: [f64; 2]| [x + east * shape.core[0], y + north * shape.core[1]]);
        Self {
            name: object.id.clone(),
            footprint: match shape.is_box() {
                true => Footprint::Polygon(Polygon::through(&corners)),
                false => Footprint::Circle(Circle { centre: [x, y], radius: shape.radius }),
            },
            is_plinth: false,
            span: [z - shape.down(), z + shape.up()],
            clearance: object.clearance,
            body: Some(Box::new((object.clone(), z))),
        }
    }

    /// Whether it reaches from the floor to the ceiling.
    #[inline]
    pub(super) fn is_full_height(&self) -> bool {
        self.span == [f64::NEG_INFINITY, f64::INFINITY]
    }

    /// Seen from a body at this height, a prism is a vertical line through its nearest point.
    /// This gives that line as a shape, or the fixed body's own, with the height of its position.
    #[inline]
    fn core(&self, seen_by: &Shape, z: f64, required: f64) -> (Shape, f64) {
        if let Some((object, z)) = self.body.as_deref() {
            return (object.shape, *z);
        }
        let sight = 2.0 * (seen_by.up() + seen_by.down() + seen_by.girth() + required);
        let [low, high] = [z - sight, z + sight].map(|end| end.max(self.span[0]).min(self.span[1]));
        (Shape::line((high - low) / 2.0), (low + high) / 2.0)
    }

    /// How a body at a height meets it. The edge's depth is that of its rectangle, outside the footprint.
    #[inline]
    pub(super) fn approach(&self, object: &Object, z: f64, edge: Edge, required: f64) -> Approach {
        let beside = |reach: f64| Approach {
            distance: edge.depth - reach,
            normal: [edge.normal[0], edge.normal[1], 0.0],
        };
        if self.is_full_height() {
            return beside(object.shape.radius);
        }
        if let Some((shape, z)) = object.unflattened.as_deref() {
            let (core, level) = self.core(shape, *z, required);
            let profile =
                if *z >= level { Profile::new(&core, shape) } else { Profile::new(shape, &core) };
            return match (z - level).abs() {
                rise if rise >= profile.top + required => beside(f64::NEG_INFINITY),
                rise => beside(profile.spread(rise, required) - core.radius - required),
            };
        }
        let (core, level) = self.core(&object.shape, z, required);
        let across = edge.depth + core.radius;
        let is_round = !core.is_box() && !object.shape.is_box();
        let (distance, [out, up]) = phi_beside(
            &core,
            &object.shape,
            if is_round { across.max(0.0) } else { across },
            z - level,
        );
        match across > 0.0 || out == 0.0 {
            true => Approach { distance, normal: [out * edge.normal[0], out * edge.normal[1], up] },
            false => beside(object.shape.radius),
        }
    }

    /// The least height at which a body is clear above it or one of its sides, if it has a top.
    pub(super) fn rise(
        &self,
        object: &Object,
        [x, y, _]: Point,
        side: Option<usize>,
        required: f64,
    ) -> Option<f64> {
        let shape = &object.shape;
        let (core, level) =
            self.span[1].is_finite().then(|| self.core(shape, self.span[1], required))?;
        let edge = match (&self.footprint, side) {
            (Footprint::Polygon(polygon), Some(k)) => polygon.sides()[k].met([x, y], shape.core),
            (footprint, _) => footprint.met_from_outside([x, y], shape.core),
        };
        let across = core.radius + edge.depth - shape.sweep(edge.normal);
        let across = if shape.is_box() { across } else { across.max(0.0) };
        Some(level + Profile::new(&core, shape).rise(across, required))
    }
}

/// The obstacles of a container, with a way to find those near a point.
#[derive(Clone, Debug)]
pub(crate) struct Obstacles {
    pub(super) list: Vec<Obstacle>,
    pub(super) has_plinths: bool,
    grid: CellGrid,
    wall_distance: f64,
    distances: Arc<Distances>,
    /// No obstacle needs more distance from a body than this and the body's reach.
    reach: f64,
}

impl Obstacles {
    pub fn new(list: Vec<Obstacle>, wall_distance: f64, distances: Arc<Distances>) -> Self {
        let extent = |obstacle: &Obstacle| {
            let [low, high] = obstacle.footprint.bounds();
            Extent { across: (high[0] - low[0]).max(high[1] - low[1]) / 2.0, along: 1.0 }
        };
        let mut grid = CellGrid::new(list.iter().map(extent));
        for (index, obstacle) in list.iter().enumerate() {
            let [x, y] = obstacle.footprint.middle();
            grid.insert(index, [x, y, 0.0]);
        }
        let reach =
            |object: &Obstacle| object.body.as_ref().map_or(object.clearance, |body| body.0.reach);
        let reach = list.iter().map(reach).fold(wall_distance, f64::max);
        let has_plinths = list.iter().any(|obstacle| obstacle.is_plinth);
        Self { list, has_plinths, grid, wall_distance, distances, reach }
    }

    /// Other obstacles under the same rules.
    pub(super) fn replaced(&self, list: Vec<Obstacle>) -> Self {
        Self::new(list, self.wall_distance, self.distances.clone())
    }

    pub(super) fn in_frame(&self, frame: &Frame, distances: Arc<Distances>) -> Self {
        let unit = frame.unit;
        let obstacle = |object: &Obstacle| Obstacle {
            name: String::new(),
            footprint: object.footprint.mapped(|at| frame.plan_inward(at), unit),
            span: object.span.map(|height| height / unit),
            clearance: object.clearance / unit,
            is_plinth: object.is_plinth,
            body: object
                .body
                .as_ref()
                .map(|body| Box::new((body.0.in_frame(frame), body.1 / unit))),
        };
        Self::new(self.list.iter().map(obstacle).collect(), self.wall_distance / unit, distances)
    }

    /// The distance that a body at a height keeps from one of them.
    #[inline]
    pub(super) fn required(&self, obstacle: &Obstacle, object: &Object, z: f64) -> f64 {
        let is_above =
            || z - object.shape.down() >= obstacle.span[1] - NEARLY_ON * object.shape.girth();
        match &obstacle.body {
            Some(body) => self.distances.between(&body.0, object),
            None if obstacle.is_plinth && object.stands != Stands::Anywhere && is_above() => 0.0,
            None => self.wall_distance.max(obstacle.clearance + object.clearance),
        }
    }

    /// How far from a body's axis a footprint may be, and still leave less slack than `range`.
    #[inline]
    pub(super) fn sight(&self, object: &Object, range: f64) -> f64 {
        object.shape.girth() + object.reach + self.reach + range.max(0.0)
    }

    /// Visits at least those whose footprints are within `sight` of a point.
    #[inline]
    pub(super) fn near(&self, [x, y]: [f64; 2], sight: f64, visit: impl FnMut(usize)) {
        self.grid.near([x, y, 0.0], [sight, sight, 0.0], visit);
    }
}
