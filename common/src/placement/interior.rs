//! The space within a container, as a point sees it.

use crate::geometry::Point;
use crate::problem::{Container, Footprint, Periodic};

/// Steps that spread points evenly over a cube: the inverse powers of the root of x⁴ = x + 1.
const STRIDES: [f64; 3] =
    [0.819_172_513_396_164_4, 0.671_043_606_703_789_2, 0.549_700_477_901_970_3];

/// A container at one size. Depths are negative outside it, and infinite where it has no such face.
pub struct Interior {
    container: Container,
    pub(super) bounds: [Point; 2],
}

impl Interior {
    /// That of a container at a size.
    pub fn new(container: &Container, size: f64) -> Self {
        Self { container: container.frozen(size), bounds: container.bounds(size) }
    }

    /// The part of it that is below a height. A box that repeats upward stays whole.
    pub(super) fn below(mut self, height: f64) -> Self {
        if self.container.periodic() != Some(Periodic::Xyz) {
            self.bounds[1][2] = self.bounds[1][2].min(height);
        }
        self
    }

    /// How far a point is from the nearest face or obstacle.
    pub fn depth(&self, at: Point) -> f64 {
        self.side_depth(at).min(self.level_depth(at)).min(self.obstacle_depth(at))
    }

    /// Whether it has the same section at two heights between its floor and its ceiling.
    pub fn has_same_section(&self, heights: [f64; 2]) -> bool {
        !self.container.is_ball()
            && self.container.obstacles().iter().all(|obstacle| {
                let [first, second] = heights.map(|z| obstacle.span[0] < z && z < obstacle.span[1]);
                first == second
            })
    }

    pub(super) fn side_depth(&self, [x, y, z]: Point) -> f64 {
        match self.container.given_base() {
            _ if self.container.periodic().is_some() => f64::INFINITY,
            Footprint::Circle(ball) if self.container.is_ball() => {
                ball.radius - (x * x + y * y + (z - ball.radius) * (z - ball.radius)).sqrt()
            }
            base => plan_depth(base, [x, y]),
        }
    }

    /// From the floor and the top.
    pub(super) fn level_depth(&self, [_, _, z]: Point) -> f64 {
        match self.container.periodic() {
            Some(Periodic::Xyz) => f64::INFINITY,
            _ => z.min(self.bounds[1][2] - z),
        }
    }

    /// Beyond an obstacle's upper or lower edge this is a little short.
    pub(super) fn obstacle_depth(&self, [x, y, z]: Point) -> f64 {
        let depths = self.container.obstacles().iter().map(|obstacle| {
            let [bottom, top] = obstacle.span;
            (-plan_depth(&obstacle.footprint, [x, y])).max(bottom - z).max(z - top)
        });
        depths.fold(f64::INFINITY, f64::min)
    }

    /// So many points that are spread evenly over its bounds, or fewer where it has very many sides.
    pub(super) fn points(&self, count: usize) -> impl ExactSizeIterator<Item = Point> {
        const USUAL_SIDES: usize = 32;
        let obstacles = self.container.obstacles().iter().map(|it| it.footprint.side_count());
        let sides = self.container.side_count() + obstacles.sum::<usize>();
        let [low, high] = self.bounds;
        (0..count.div_ceil(sides.div_ceil(USUAL_SIDES))).map(move |step| {
            let shares = spread(step);
            [0, 1, 2].map(|axis| low[axis] + shares[axis] * (high[axis] - low[axis]))
        })
    }
}

/// One of a sequence of points that fills the unit cube evenly.
pub(super) fn spread(step: usize) -> Point {
    STRIDES.map(|stride| (0.5 + step as f64 * stride).fract())
}

fn plan_depth(footprint: &Footprint, [x, y]: [f64; 2]) -> f64 {
    let sides = match footprint {
        Footprint::Circle(circle) => {
            let [east, north] = [x - circle.centre[0], y - circle.centre[1]];
            return circle.radius - (east * east + north * north).sqrt();
        }
        Footprint::Polygon(polygon) => polygon.sides(),
    };
    let (mut least, mut is_inside) = (f64::INFINITY, false);
    for (side, next) in sides.iter().zip(sides.iter().cycle().skip(1)) {
        let [run, rise] = [0, 1].map(|axis| next.corner[axis] - side.corner[axis]);
        let [east, north] = [x - side.corner[0], y - side.corner[1]];
        let share = ((east * run + north * rise) / (run * run + rise * rise)).clamp(0.0, 1.0);
        let [across, along] = [east - share * run, north - share * rise];
        least = least.min(across * across + along * along);
        is_inside ^= (side.corner[1] > y) != (next.corner[1] > y) && east < north * run / rise;
    }
    if is_inside { least.sqrt() } else { -least.sqrt() }
}
