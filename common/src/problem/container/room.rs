//! The part of the plan in which one object's axis may stand.

use super::Container;
use super::footprint::Footprint;
use super::obstacle::Obstacle;
use super::polygon::Polygon;
use super::side::Side;
use super::wall::{Face, Wall};
use super::walls::pushed;
use crate::problem::{Goal, Object};
use std::collections::BinaryHeap;

/// The search for a spot gives up after this many cells.
const MOST_CELLS: usize = 4000;

/// Where an object's axis keeps its distance from every side and column. A column is an obstacle
/// that the body cannot get past at any height. Each question takes an allowance: the length by
/// which a distance may be short.
#[derive(Clone, Copy, Debug)]
pub struct Room<'a> {
    container: &'a Container,
    object: &'a Object,
    /// The base, if it is convex and alone decides.
    convex: Option<&'a Polygon>,
}

impl<'a> Room<'a> {
    pub(super) fn new(container: &'a Container, object: &'a Object) -> Self {
        let convex = container.base.convex().filter(|_| container.obstacles.list.is_empty());
        Self { container, object, convex }
    }

    /// Whether it is a convex polygon, which has [`spans_in`](Self::spans_in).
    pub fn is_convex(&self) -> bool {
        self.convex.is_some()
    }

    /// The corners of a convex polygon around it. There are none when that is empty.
    pub fn corners(&self, allowance: f64) -> Vec<[f64; 2]> {
        if let Some(polygon) = self.container.base.convex() {
            return polygon.shrunk(|k| self.object.inset(k, polygon.sides()[k].normal) - allowance);
        }
        let inset = |normal: [f64; 2]| {
            let sides = 0..self.container.side_count();
            sides.map(|k| self.object.inset(k, normal) - allowance).fold(f64::INFINITY, f64::min)
        };
        let ([low, high], [x, y]) =
            (self.container.base.bounds(), [[1.0, 0.0], [0.0, 1.0]].map(inset));
        let ([left, front], [right, back]) = ([low[0] + x, low[1] + y], [high[0] - x, high[1] - y]);
        let corners = [[left, front], [right, front], [right, back], [left, back]];
        if left <= right && front <= back { corners.into() } else { Vec::new() }
    }

    /// The area, the perimeter and the greatest width of a convex figure around it.
    pub(crate) fn measures(&self, allowance: f64) -> [f64; 3] {
        if let Footprint::Circle(circle) = self.container.base {
            let inset = self.object.shape.least_half_width() + self.object.side_distance(0);
            let radius = (circle.radius - inset + allowance).max(0.0);
            let half = std::f64::consts::PI * radius;
            return [half * radius, 2.0 * half, 2.0 * radius];
        }
        let corners = self.corners(allowance);
        let apart = |a: &[f64; 2], b: &[f64; 2]| libm::hypot(a[0] - b[0], a[1] - b[1]);
        let sides = || corners.iter().zip(corners.iter().cycle().skip(1));
        let swept = |(a, b): (&[f64; 2], &[f64; 2])| {
            let [x, y] = corners[0];
            ((a[0] - x) * (b[1] - y) - (a[1] - y) * (b[0] - x)) / 2.0
        };
        let square = |[x, y]: [f64; 2]| x * x + y * y;
        let offsets = corners.iter().enumerate().flat_map(|(k, a)| {
            corners[..k].iter().map(move |b| square([a[0] - b[0], a[1] - b[1]]))
        });
        [
            sides().map(swept).sum::<f64>().abs(),
            sides().map(|(a, b)| apart(a, b)).sum(),
            offsets.fold(0.0, f64::max).sqrt(),
        ]
    }

    /// The least slack at a point, or `range` if that is less. It changes no faster than the point.
    pub fn slack(&self, at: [f64; 2], range: f64) -> f64 {
        let mut least = range;
        self.walls(at, range, &mut |wall| least = least.min(wall.slack()));
        least
    }

    /// Whether a point is in it.
    pub fn contains(&self, [x, y]: [f64; 2], allowance: f64) -> bool {
        match self.convex {
            Some(_) => self.insets().all(|(side, inset)| side.depth(x, y) - inset >= -allowance),
            None => x.is_finite() && y.is_finite() && self.slack([x, y], 0.0) >= -allowance,
        }
    }

    /// Visits the least and the greatest x that a convex room has at each of some rows, as far as
    /// it lies in a box of the plan that holds them. The first is the greater if it has none.
    pub fn spans_in(
        &self,
        [low, high]: [[f64; 2]; 2],
        rows: impl Iterator<Item = f64>,
        allowance: f64,
        mut visit: impl FnMut([f64; 2]),
    ) {
        let corners = [low, [high[0], low[1]], [low[0], high[1]], high];
        let cuts_box =
            |(side, inset): &(Side, f64)| corners.iter().any(|&[x, y]| side.depth(x, y) < *inset);
        let sides: Vec<(Side, f64)> = self.insets().filter(cuts_box).collect();
        rows.for_each(|y| visit(span(sides.iter().copied(), y, allowance)));
    }

    /// A point in it that is near `at`.
    pub fn near(&self, mut at: [f64; 2], allowance: f64) -> [f64; 2] {
        for _ in 0..8 {
            if self.contains(at, allowance) {
                return at;
            }
            for (side, inset) in self.insets() {
                let short = (inset - side.depth(at[0], at[1])).max(0.0);
                at = [at[0] + short * side.normal[0], at[1] + short * side.normal[1]];
            }
            if self.convex.is_none() {
                at = self.pushed(at, allowance);
            }
        }
        // In a sharp corner the pushes converge slowly, so walk toward a point that is known to fit.
        let anchor = self.object.anchor;
        let toward_anchor = |share: f64| [0, 1].map(|k| at[k] + share * (anchor[k] - at[k]));
        let mut points =
            (1..=50).rev().map(|halvings| toward_anchor(1.0 / (1u64 << halvings) as f64));
        points.find(|&point| self.contains(point, allowance)).unwrap_or(anchor)
    }

    /// Some point in it, if there is any. An exact fit may use the allowance.
    pub(crate) fn any_point(&self, guess: [f64; 2], allowance: f64) -> Option<[f64; 2]> {
        let fits = |&at: &[f64; 2]| self.contains(at, allowance);
        Some(guess).filter(fits).or_else(|| {
            let Some(polygon) = self.convex else { return self.search(allowance) };
            let inset = |k: usize| self.object.inset(k, polygon.sides()[k].normal);
            let within = |slack: f64| polygon.inner_point(|k| inset(k) - slack).filter(fits);
            within(0.0).or_else(|| within(allowance / 2.0))
        })
    }

    /// Quarters the cell that may hold the most slack, until one has enough or none can.
    fn search(&self, allowance: f64) -> Option<[f64; 2]> {
        let [low, high] = self.container.base.bounds();
        let mut cells =
            vec![(self.container.base.middle(), (high[0] - low[0]).max(high[1] - low[1]) / 2.0)];
        // The bits of positive numbers sort as the numbers do.
        let mut hopes = BinaryHeap::from([(0u64, 0)]);
        while let Some((_, index)) = hopes.pop().filter(|_| cells.len() < MOST_CELLS) {
            let ([x, y], half) = cells[index];
            let at = self.pushed([x, y], allowance / 2.0);
            if self.contains(at, allowance) {
                return Some(at);
            }
            for [east, north] in [[-0.5, -0.5], [0.5, -0.5], [-0.5, 0.5], [0.5, 0.5]] {
                let at = [x + east * half, y + north * half];
                let hope = self.slack(at, 0.0) + half * std::f64::consts::FRAC_1_SQRT_2 + allowance;
                if hope > 0.0 {
                    hopes.push(((hope / half).to_bits(), cells.len()));
                    cells.push((at, half / 2.0));
                }
            }
        }
        None
    }

    fn pushed(&self, [x, y]: [f64; 2], allowance: f64) -> [f64; 2] {
        let [x, y, _] =
            pushed([x, y, 0.0], |[x, y, _], visit| self.walls([x, y], -allowance, visit));
        [x, y]
    }

    /// Visits the sides and columns that leave less slack than `range`.
    fn walls(&self, [x, y]: [f64; 2], range: f64, visit: &mut dyn FnMut(Wall)) {
        let (container, object) = (self.container, self.object);
        let mut consider = |wall: Wall| {
            if wall.slack() < range {
                visit(wall);
            }
        };
        let widest = if container.is_ball { container.height / 2.0 } else { 0.0 };
        container.sides_near(object, [x, y, widest], 0.0, range, &mut consider);
        container.obstacles_near(object, [x, y, 0.0], 0.0, range, &mut |wall| {
            let Face::Obstacle(index, _) = wall.face else { return };
            let obstacle = &container.obstacles.list[index];
            if container.is_flat() {
                consider(wall);
            } else if self.is_column(obstacle) {
                // So far up, the way out is to the side.
                let level = obstacle.span[0].max(0.0)
                    + 4.0 * object.extent(wall.required).along
                    + 4.0 * object.shape.girth();
                consider(container.wall(wall.face, object, [x, y, level], 0.0));
            }
        });
    }

    /// Under a ceiling that may rise without end, so does an obstacle without a top.
    fn is_column(&self, obstacle: &Obstacle) -> bool {
        obstacle.span[1].is_infinite()
            && (obstacle.span[0].is_infinite() || self.container.goal == Goal::Height)
    }

    /// Whether some obstacle, or a spherical vessel, blocks it at some heights only.
    pub fn has_ledges(&self) -> bool {
        self.container.is_ball
            || !self.container.is_flat()
                && !self.container.obstacles.list.iter().all(|obstacle| self.is_column(obstacle))
    }

    /// Each side of a convex room, with how far the axis stays inside it.
    fn insets(&self) -> impl Iterator<Item = (Side, f64)> {
        let sides = self.convex.map_or(&[][..], Polygon::sides);
        sides.iter().enumerate().map(|(k, &side)| (side, self.object.inset(k, side.normal)))
    }
}

fn span(sides: impl Iterator<Item = (Side, f64)>, y: f64, allowance: f64) -> [f64; 2] {
    let mut span = [f64::NEG_INFINITY, f64::INFINITY];
    for (side, inset) in sides {
        let needed = inset - allowance - side.depth(0.0, y);
        if side.normal[0] > 0.0 {
            span[0] = span[0].max(needed / side.normal[0]);
        } else if side.normal[0] < 0.0 {
            span[1] = span[1].min(needed / side.normal[0]);
        } else if needed > 0.0 {
            return [1.0, 0.0];
        }
    }
    span
}
