//! Finds the walls that a body sees: the sides, the floor, the ceiling and the obstacles.

use super::Container;
use super::footprint::Footprint;
use super::growth::{Growth, Scaling};
use super::obstacle::{Approach, Obstacle};
use super::parting::Core;
use super::polygon::{encloses, nearest};
use super::side::{Edge, Side};
use super::wall::{Face, Wall};
use crate::geometry::Point;
use crate::problem::{Goal, Object, Periodic};
use nalgebra::Vector3;

/// A body is pushed away from the walls that it is too near at most this many times.
const PUSHES: usize = 12;

/// One body, and the container's size.
#[derive(Clone, Copy)]
struct Sighting<'a> {
    object: &'a Object,
    at: Point,
    size: f64,
    /// A wall that is straight for this far on both hands counts as a plane.
    range: f64,
}

impl Sighting<'_> {
    /// The body's rectangle beside an outline as it was given, which now has this scale.
    #[inline(always)]
    fn core(&self, scale: f64) -> Core {
        if self.object.shape.is_box() {
            self.object.shape.core.map(|half| half / scale)
        } else {
            [0.0; 2]
        }
    }
}

impl Container {
    /// The wall that a body here sees of one face, if its axis is inside the base.
    #[inline]
    pub fn wall(&self, face: Face, object: &Object, at: Point, size: f64) -> Wall {
        let from = Sighting { object, at, size, range: f64::MAX };
        match face {
            Face::Side(_) if self.is_ball => self.ball_wall(from),
            Face::Side(k) => {
                let (at, scale) = unscaled(self.scaling(), from);
                let edge = match &self.base {
                    Footprint::Circle(_) => self.base.met_from_inside(at, from.core(scale)),
                    Footprint::Polygon(polygon) => {
                        let side = self.moved(&polygon.sides()[k], size);
                        if self.is_convex(size) {
                            side.line(at)
                        } else {
                            side.met(at, from.core(scale))
                        }
                    }
                };
                self.side_wall(k, edge, from)
            }
            Face::Floor => floor(from),
            Face::Ceiling => self.ceiling_wall(from),
            Face::Obstacle(index, side) => {
                let (at, scale) = self.among_obstacles(from);
                let edge = match (&self.obstacles.list[index].footprint, side) {
                    (Footprint::Polygon(polygon), Some(k)) => {
                        polygon.sides()[k].met(at, from.core(scale))
                    }
                    (footprint, _) => footprint.met_from_outside(at, from.core(scale)),
                };
                self.obstacle_wall(face, &self.obstacles.list[index], edge, from)
            }
        }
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
        let from = Sighting { object, at, size, range };
        let mut consider = |wall: Wall| {
            let is_far = wall.slack() >= range;
            if !is_far {
                visit(wall);
            }
        };
        match (&self.growth, self.base.convex()) {
            _ if self.periodic.is_some() => {}
            (Growth::None, Some(polygon)) if !object.shape.is_box() => {
                polygon
                    .sides()
                    .iter()
                    .enumerate()
                    .for_each(|(k, side)| consider(still_side(k, side, from)));
            }
            _ => self.sides_near(object, at, size, range, &mut consider),
        }
        if !self.is_flat() && self.periodic != Some(Periodic::Xyz) {
            consider(floor(from));
            consider(self.ceiling_wall(from));
        }
        if !self.obstacles.list.is_empty() {
            self.obstacles_near(object, at, size, range, &mut consider);
        }
    }

    /// A body's least slack from any wall, or `range` if that is less.
    pub fn slack(&self, object: &Object, at: Point, size: f64, range: f64) -> f64 {
        let mut least = range;
        self.walls_near(object, at, size, range, |wall| least = least.min(wall.slack()));
        least
    }

    /// A position near `at`, after pushes away from each wall that is short by more than `allowance`.
    pub fn pushed_inside(&self, object: &Object, at: Point, size: f64, allowance: f64) -> Point {
        pushed(at, |at, visit| self.walls_near(object, at, size, -allowance, visit))
    }

    /// The height at which a body is clear above the obstacles that it is now too near, if any. It
    /// is infinite if one of them has no top.
    pub fn rise(&self, object: &Object, at: Point, allowance: f64) -> Option<f64> {
        let mut clear: Option<f64> = None;
        self.obstacles_near(object, at, 0.0, 0.0, &mut |wall| {
            if let Face::Obstacle(index, side) = wall.face
                && wall.slack() < -allowance
            {
                let z = self.obstacles.list[index].rise(object, at, side, wall.required);
                clear = Some(z.unwrap_or(f64::INFINITY).max(clear.unwrap_or(0.0)));
            }
        });
        clear
    }

    /// Visits at least the sides that leave less slack than `range`. From outside a base that is
    /// not convex, only the nearest side is seen.
    pub(super) fn sides_near(
        &self,
        object: &Object,
        at: Point,
        size: f64,
        range: f64,
        visit: &mut dyn FnMut(Wall),
    ) {
        let from = Sighting { object, at, size, range };
        if self.is_ball {
            return visit(self.ball_wall(from));
        }
        let (at, scale) = unscaled(self.scaling(), from);
        let Footprint::Polygon(polygon) = &self.base else {
            return visit(self.side_wall(0, self.base.met_from_inside(at, from.core(scale)), from));
        };
        let (sides, is_convex) =
            (polygon.sides().iter().map(|side| self.moved(side, size)), self.is_convex(size));
        if !is_convex && !encloses(sides.clone(), at) {
            let (k, edge) = nearest(sides, at);
            return visit(Wall { is_plane: true, ..self.side_wall(k, edge, from) });
        }
        let shortfall = if let Growth::Length(lengthening) = self.growth {
            (lengthening.shortest - size).max(0.0)
        } else {
            0.0
        };
        let girth = object.shape.girth();
        for (k, side) in sides.enumerate() {
            let depth = side.depth(at[0], at[1]);
            let sight = girth + object.side_distance(k) + range + shortfall;
            if is_convex && (depth * scale < sight || depth.is_nan()) {
                visit(self.side_wall(k, side.line(at), from));
            } else if !is_convex && depth.abs() * scale < sight {
                let edge = side.met(at, from.core(scale));
                if edge.depth * scale < sight {
                    visit(self.side_wall(k, edge, from));
                }
            }
        }
    }

    /// The same for the obstacles. One that is not convex is seen side by side from outside, as a
    /// body may touch it in several places.
    pub(super) fn obstacles_near(
        &self,
        object: &Object,
        at: Point,
        size: f64,
        range: f64,
        visit: &mut dyn FnMut(Wall),
    ) {
        let from = Sighting { object, at, size, range };
        let (at, scale) = self.among_obstacles(from);
        let sight = self.obstacles.sight(object, range) / scale;
        self.obstacles.near(at, sight, |index| {
            let obstacle = &self.obstacles.list[index];
            let mut see = |side, edge: Edge| {
                if edge.depth < sight {
                    visit(self.obstacle_wall(Face::Obstacle(index, side), obstacle, edge, from));
                }
            };
            match &obstacle.footprint {
                Footprint::Polygon(outline)
                    if !outline.is_convex() && !encloses(outline.sides().iter().copied(), at) =>
                {
                    outline
                        .sides()
                        .iter()
                        .enumerate()
                        .for_each(|(k, side)| see(Some(k), side.met(at, from.core(scale))));
                }
                footprint => see(None, footprint.met_from_outside(at, from.core(scale))),
            }
        });
    }

    #[inline]
    fn scaling(&self) -> Option<&Scaling> {
        if let Growth::Scale(scaling) = &self.growth { Some(scaling) } else { None }
    }

    #[inline]
    fn obstacle_scaling(&self) -> Option<&Scaling> {
        self.scaling().filter(|scaling| scaling.has_obstacles)
    }

    /// Where a body's axis is beside the obstacles as they were given, and their scale now. They keep
    /// clear of a periodic box's sides, so only the image in the box can meet one.
    #[inline]
    fn among_obstacles(&self, from: Sighting) -> ([f64; 2], f64) {
        let ([x, y], scale) = unscaled(self.obstacle_scaling(), from);
        let [x, y, _] = self.periods(self.gauge()).wrapped([x, y, 0.0]);
        ([x, y], scale)
    }

    #[inline]
    fn is_convex(&self, size: f64) -> bool {
        match self.growth {
            Growth::Length(lengthening) => (lengthening.convex[0]..=lengthening.convex[1])
                .contains(&size.max(lengthening.shortest)),
            _ => self.base.convex().is_some(),
        }
    }

    /// A side of the given base, as far as the length moves it.
    #[inline]
    fn moved(&self, side: &Side, size: f64) -> Side {
        match (&self.growth, &self.base) {
            (Growth::Length(lengthening), Footprint::Polygon(polygon)) => polygon.moved_side(
                side,
                lengthening.far,
                lengthening.near + size.max(lengthening.shortest),
            ),
            _ => *side,
        }
    }

    #[inline]
    fn side_wall(&self, k: usize, edge: Edge, from: Sighting) -> Wall {
        let (Edge { mut depth, straight, .. }, mut motion) = rescaled(self.scaling(), edge, from);
        let mut is_plane = straight > from.range.max(0.0);
        if let (Growth::Length(lengthening), Footprint::Polygon(polygon)) =
            (&self.growth, &self.base)
        {
            let side = &polygon.sides()[k];
            let [first, last] =
                [side.corner, side.end].map(|[x, _]| f64::from(x == lengthening.far));
            motion = -edge.normal[0] * (first + edge.share * (last - first));
            // Below the least length the walls go on moving, so that they still push back.
            depth -= motion * (lengthening.shortest - from.size).max(0.0);
            is_plane &= first == last || edge.normal[0] == 0.0;
        }
        let (normal, shape) = ([edge.normal[0], edge.normal[1], 0.0], &from.object.shape);
        let distance = depth - (shape.radius + shape.sweep(edge.normal));
        Wall {
            is_plane,
            ..tangent(
                Face::Side(k),
                Approach { distance, normal },
                motion,
                from.object.side_distance(k),
                from,
            )
        }
    }

    /// The vessel grows about its lowest point, which so stands still.
    fn ball_wall(&self, from: Sighting) -> Wall {
        let ([x, y], radius) = (self.base.middle(), self.ceiling(from.size) / 2.0);
        let inward = Vector3::new(x, y, radius) - Vector3::from(from.at);
        let normal = inward.try_normalize(0.0).unwrap_or(Vector3::z());
        let motion = if self.grows_in_plan() { radius / from.size * (1.0 - normal.z) } else { 0.0 };
        let distance = radius - inward.norm() - from.object.shape.radius;
        let approach = Approach { distance, normal: normal.into() };
        tangent(Face::Side(0), approach, motion, from.object.side_distance(0), from)
    }

    #[inline]
    fn obstacle_wall(&self, face: Face, obstacle: &Obstacle, edge: Edge, from: Sighting) -> Wall {
        let (edge, motion) = rescaled(self.obstacle_scaling(), edge, from);
        let edge = Edge { depth: edge.depth - from.object.shape.sweep(edge.normal), ..edge };
        let required = self.obstacles.required(obstacle, from.object, from.at[2]);
        let approach = obstacle.approach(from.object, from.at[2], edge, required);
        let is_plane = obstacle.is_full_height() && edge.straight > from.range.max(0.0);
        Wall { is_plane, ..tangent(face, approach, motion, required, from) }
    }

    #[inline(always)]
    fn ceiling_wall(&self, Sighting { object, at, size, .. }: Sighting) -> Wall {
        let (motion, origin_depth) = match self.goal {
            Goal::Height => (1.0, 0.0),
            Goal::Size => (self.height / self.gauge(), 0.0),
            _ => (0.0, self.height),
        };
        let (reach, required) = (object.shape.up(), object.ceiling_distance());
        let distance = self.ceiling(size) - at[2] - reach;
        Wall {
            face: Face::Ceiling,
            normal: [0.0, 0.0, -1.0],
            motion,
            distance,
            required,
            is_plane: true,
            reach,
            origin_depth,
        }
    }
}

#[inline(always)]
fn floor(Sighting { object, at, .. }: Sighting) -> Wall {
    let (reach, required) = (object.shape.down(), object.floor_distance());
    let distance = at[2] - reach;
    Wall {
        face: Face::Floor,
        normal: [0.0, 0.0, 1.0],
        motion: 0.0,
        distance,
        required,
        is_plane: true,
        reach,
        origin_depth: 0.0,
    }
}

/// A side of a convex base that does not move, as a round body sees it.
#[inline(always)]
fn still_side(k: usize, side: &Side, Sighting { object, at: [x, y, _], .. }: Sighting) -> Wall {
    let reach = object.shape.radius;
    Wall {
        face: Face::Side(k),
        normal: [side.normal[0], side.normal[1], 0.0],
        motion: 0.0,
        distance: side.depth(x, y) - reach,
        required: object.side_distance(k),
        is_plane: true,
        reach,
        origin_depth: side.depth(0.0, 0.0),
    }
}

/// The plane that a body approaches so, as a wall.
#[inline]
fn tangent(
    face: Face,
    Approach { distance, normal }: Approach,
    motion: f64,
    required: f64,
    from: Sighting,
) -> Wall {
    let along: f64 = (0..3).map(|axis| normal[axis] * from.at[axis]).sum();
    let origin_depth = distance - along - motion * from.size;
    Wall { face, normal, motion, distance, required, is_plane: false, reach: 0.0, origin_depth }
}

/// Where a body's axis is beside the outline as it was given, and the scale of that outline now.
#[inline]
fn unscaled(
    scaling: Option<&Scaling>,
    Sighting { at: [x, y, _], size, .. }: Sighting,
) -> ([f64; 2], f64) {
    scaling.map_or(([x, y], 1.0), |scaling| {
        (scaling.scaled([x, y], scaling.gauge / size), size / scaling.gauge)
    })
}

/// An edge of the given outline at the present scale, and its motion.
#[inline]
fn rescaled(
    scaling: Option<&Scaling>,
    edge: Edge,
    Sighting { at, size, .. }: Sighting,
) -> (Edge, f64) {
    let Some(Scaling { pivot, gauge, .. }) = scaling else { return (edge, 0.0) };
    let (depth, straight) = (edge.depth * (size / gauge), edge.straight * (size / gauge));
    (
        Edge { depth, straight, ..edge },
        (depth - edge.normal[0] * (at[0] - pivot[0]) - edge.normal[1] * (at[1] - pivot[1])) / size,
    )
}

/// Pushes a point away from the worst of the walls that `short` visits, until there are none.
pub(super) fn pushed(mut at: Point, short: impl Fn(Point, &mut dyn FnMut(Wall))) -> Point {
    for _ in 0..PUSHES {
        let mut worst: Option<Wall> = None;
        short(at, &mut |wall| {
            if worst.is_none_or(|worst| wall.slack() < worst.slack()) {
                worst = Some(wall);
            }
        });
        let Some(wall) = worst else { break };
        at = [0, 1, 2].map(|axis| at[axis] - wall.slack() * wall.normal[axis]);
    }
    at
}
