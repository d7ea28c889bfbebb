//! The container and its obstacles, as they are drawn.

use crate::gaps::obstacle_name;
use phipack_common::{Circle, Footprint, Instance, Point, Polygon};
use std::f64::consts::{PI, TAU};

/// A circle is drawn with this many corners where a format has no circles.
const CIRCLE_STEPS: usize = 96;
/// A sphere is drawn as its equator and this many circles through its poles.
const MERIDIANS: usize = 4;

/// The container or an obstacle at one size of the container.
pub(crate) struct Prism {
    pub name: String,
    pub polygon: Polygon,
    /// The true outline, if the polygon only stands for it.
    pub circle: Option<Circle>,
    /// The heights of its bottom and its top.
    pub span: [f64; 2],
    pub clearance: f64,
    /// Whether bodies may stand on it.
    pub is_plinth: bool,
    /// Whether it stands for the sphere within it.
    pub is_ball: bool,
}

impl Prism {
    fn new(name: String, footprint: &Footprint, span: [f64; 2], clearance: f64) -> Self {
        let circle = if let Footprint::Circle(circle) = footprint { Some(*circle) } else { None };
        Self {
            name,
            polygon: footprint.drawn(CIRCLE_STEPS),
            circle,
            span,
            clearance,
            is_plinth: false,
            is_ball: false,
        }
    }

    pub fn container(instance: &Instance, size: f64) -> Self {
        let container = instance.container();
        let span = [0.0, container.ceiling(size)];
        Self {
            is_ball: container.is_ball(),
            ..Self::new("container".to_owned(), &container.base(size), span, 0.0)
        }
    }

    /// The obstacles between the floor and the ceiling. Those that are wholly outside the box around
    /// the container are left out.
    pub fn obstacles(instance: &Instance, size: f64) -> Vec<Self> {
        let [low, high] = instance.container().bounds(size);
        let prism = |object: &phipack_common::Obstacle| {
            let ([least, most], span) =
                (object.footprint.bounds(), object.span.map(|z| z.clamp(0.0, high[2].max(0.0))));
            let is_inside = span[0] < span[1]
                && (0..2).all(|axis| least[axis] < high[axis] && low[axis] < most[axis]);
            is_inside.then(|| Self {
                is_plinth: object.is_plinth,
                ..Self::new(obstacle_name(object), &object.footprint, span, object.clearance)
            })
        };
        instance.container().obstacles().iter().filter_map(prism).collect()
    }

    /// The same, further along y.
    pub fn moved_across(&self, by: f64) -> Self {
        let footprint =
            self.circle.map_or_else(|| Footprint::Polygon(self.polygon.clone()), Footprint::Circle);
        let footprint = if by == 0.0 { footprint } else { footprint.moved_across(by) };
        Self {
            is_plinth: self.is_plinth,
            is_ball: self.is_ball,
            ..Self::new(self.name.clone(), &footprint, self.span, self.clearance)
        }
    }

    /// Its name without the word for what it is.
    pub fn id(&self) -> &str {
        self.name
            .strip_prefix(if self.is_plinth { "plinth " } else { "obstacle " })
            .unwrap_or(&self.name)
    }

    /// Its outline in the plan, if it is a sphere.
    pub fn ball(&self) -> Option<Circle> {
        self.circle.filter(|_| self.is_ball)
    }

    /// The corners of the bottom, and then those of the top. A sphere has those of its circles.
    pub fn vertices(&self) -> Vec<Point> {
        if let Some(ball) = self.ball() {
            return great_circles(ball);
        }
        let ring = |z: f64| {
            self.polygon.sides().iter().map(move |side| [side.corner[0], side.corner[1], z])
        };
        self.span.into_iter().flat_map(ring).collect()
    }

    /// Its edges, by the numbers of the vertices. A round one has four upright lines.
    pub fn edges(&self) -> Vec<[u32; 2]> {
        let count = self.polygon.sides().len() as u32;
        if self.is_ball {
            let vertices = 0..(MERIDIANS as u32 + 1) * count;
            return vertices.map(|k| [k, k / count * count + (k + 1) % count]).collect();
        }
        let rings =
            (0..count).flat_map(|k| [0, count].map(|ring| [ring + k, ring + (k + 1) % count]));
        let stride = if self.circle.is_some() { CIRCLE_STEPS / 4 } else { 1 };
        rings.chain((0..count).step_by(stride).map(|k| [k, k + count])).collect()
    }

    /// Triangles that cover its footprint, by the numbers of the corners, each anticlockwise.
    pub fn floor(&self) -> Vec<[u32; 3]> {
        let sides = self.polygon.sides();
        let corners: Vec<[f64; 2]> =
            sides.iter().map(|side| [0, 1].map(|k| side.corner[k] - sides[0].corner[k])).collect();
        let mut indices: Vec<u32> = Vec::new();
        earcut::Earcut::new().earcut(corners.iter().copied(), &[], &mut indices);
        let anticlockwise = |&[a, b, c]: &[u32; 3]| {
            let [p, q, r] = [a, b, c].map(|corner| corners[corner as usize]);
            if (q[0] - p[0]) * (r[1] - p[1]) >= (q[1] - p[1]) * (r[0] - p[0]) {
                [a, b, c]
            } else {
                [a, c, b]
            }
        };
        indices.as_chunks().0.iter().map(anticlockwise).collect()
    }

    /// Its closed surface, by the numbers of the vertices, anticlockwise as seen from outside.
    pub fn triangles(&self) -> Vec<[u32; 3]> {
        let sides = self.polygon.sides();
        let count = sides.len() as u32;
        let ends = self
            .floor()
            .into_iter()
            .flat_map(|[a, b, c]| [[a, c, b], [a, b, c].map(|corner| corner + count)]);
        let ([x, y], [east, north]) = (sides[0].corner, sides[1].corner);
        let is_anticlockwise = (east - x) * sides[0].normal[1] > (north - y) * sides[0].normal[0];
        let wall = |k: u32| {
            let [a, b] = if is_anticlockwise { [k, (k + 1) % count] } else { [(k + 1) % count, k] };
            [[a, b, b + count], [a, b + count, a + count]]
        };
        ends.chain((0..count).flat_map(wall)).collect()
    }
}

/// The corners of the equator of a sphere that stands on the floor, and then those of each meridian.
fn great_circles(Circle { centre: [x, y], radius }: Circle) -> Vec<Point> {
    let ring = || (0..CIRCLE_STEPS).map(|k| libm::sincos(TAU * k as f64 / CIRCLE_STEPS as f64));
    let meridians = (0..MERIDIANS).flat_map(|k| {
        let (north, east) = libm::sincos(PI * k as f64 / MERIDIANS as f64);
        ring().map(move |(sin, cos)| [east * cos, north * cos, sin])
    });
    let directions = ring().map(|(sin, cos)| [cos, sin, 0.0]).chain(meridians);
    directions.map(|to| [x + radius * to[0], y + radius * to[1], radius * (1.0 + to[2])]).collect()
}
