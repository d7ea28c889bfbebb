//! The grid in the plan on which a pattern is laid.

use super::pattern::Pattern;
use phipack_common::{Container, Footprint, Object, power};
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

/// The furthest that a pattern is stretched across, which lets its layers sink into each other.
const MOST_STRETCH: f64 = 1.35;
/// Every pattern repeats across within this many grid points.
pub(super) const REACH: i32 = 6;

/// What is drawn at random for a crystal. It can be laid in a container of any size.
#[derive(Clone, Copy)]
pub(super) struct Design {
    pub pattern: Pattern,
    /// The share by which neighbours may overlap. At zero the crystal is judged as it stands: every
    /// body gets a site, and nothing is expected of hops.
    pub crowding: f64,
    /// The side along which it runs.
    side: usize,
    /// The least stretch along that side and away from it.
    stretches: [f64; 2],
    /// Where in a cell the grid starts, if it is not stretched to span the base.
    phase: Option<[f64; 2]>,
}

#[derive(Clone, Copy)]
pub(super) struct Grid {
    pub origin: [f64; 2],
    /// One step along the chosen side, and one away from it.
    pub steps: [[f64; 2]; 2],
    pub counts: [i32; 2],
}

/// A figure that the axes stay in: all points that are `inset` inside the hull of some corners.
pub(super) struct Hull {
    corners: Vec<[f64; 2]>,
    inset: f64,
}

impl Hull {
    /// That of the room itself where the base is convex, which costs the square of its corners.
    pub(super) fn exact(container: &Container, object: &Object, allowance: f64) -> Self {
        match container.given_base().convex() {
            Some(_) => Self { corners: container.room(object).corners(allowance), inset: 0.0 },
            None => Self::rough(container, object),
        }
    }

    pub(super) fn rough(container: &Container, object: &Object) -> Self {
        let distances = (0..container.side_count()).map(|side| object.side_distance(side));
        let inset = object.shape.radius + distances.fold(0.0, f64::max);
        match container.given_base() {
            Footprint::Circle(circle) => {
                Self { corners: vec![circle.centre], inset: inset - circle.radius }
            }
            Footprint::Polygon(polygon) => {
                Self { corners: polygon.sides().iter().map(|side| side.corner).collect(), inset }
            }
        }
    }

    fn extent(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let along = self.corners.iter().map(|corner| corner[0] * x + corner[1] * y);
        [
            along.clone().fold(f64::INFINITY, f64::min) + self.inset,
            along.fold(f64::NEG_INFINITY, f64::max) - self.inset,
        ]
    }
}

impl Design {
    pub(super) fn random(
        container: &Container,
        crowding: f64,
        random: &mut Xoshiro256PlusPlus,
    ) -> Self {
        let pattern =
            if container.is_flat() { Pattern::flat(random) } else { Pattern::random(random) };
        let side = random.random_range(0..container.side_count() as u32) as usize;
        let stretches =
            [(); 2].map(|()| 1.0 - crowding + (MOST_STRETCH - 1.0) * power(random.random(), 2));
        let is_loose = match container.given_base() {
            Footprint::Circle(_) => true,
            Footprint::Polygon(polygon) => !polygon.is_convex() && random.random_bool(0.75),
        };
        let phase = is_loose.then(|| [random.random(), random.random()]);
        Self { pattern, crowding, side, stretches, phase }
    }

    /// The grid for bodies of a radius, with their half of the distance, unless the base has no room.
    pub(super) fn grid(
        &self,
        container: &Container,
        object: &Object,
        hull: &Hull,
        radius: f64,
        bodies: usize,
    ) -> Option<Grid> {
        let (normal, wall) = match container.given_base() {
            Footprint::Circle(_) => ([0.0, 1.0], None),
            Footprint::Polygon(polygon) => {
                let side = polygon.sides()[self.side];
                (
                    side.normal,
                    Some(
                        object.shape.radius + object.side_distance(self.side)
                            - side.depth(0.0, 0.0),
                    ),
                )
            }
        };
        let directions = [[normal[1], -normal[0]], normal];
        // On a base with far more room than bodies, a part of it will do.
        let most_gaps = REACH as f64 * (bodies as f64).sqrt().ceil();
        let rows = self.pattern.rows().filter(|_| container.is_flat());
        let mut grid = Grid { origin: [0.0; 2], steps: [[0.0; 2]; 2], counts: [0; 2] };
        let mut along_rows: Option<f64> = None;
        for axis in if rows == Some(1) { [1, 0] } else { [0, 1] } {
            let (direction, [mut low, high]) = (directions[axis], hull.extent(directions[axis]));
            let (mut ideal, mut stretch) =
                (self.pattern.spacing()[axis] * radius, self.stretches[axis]);
            if let Some(half) = along_rows {
                // Rows that are drawn out nest more deeply.
                let apart = 2.0 * radius * (1.0 - self.crowding);
                (ideal, stretch) =
                    ((apart * apart - half * half).max(apart * apart / 4.0).sqrt(), 1.0);
            }
            let mut step = ideal
                * if self.phase.is_some() && along_rows.is_none() {
                    1.0 - self.crowding
                } else {
                    stretch
                };
            if let Some(phase) = self.phase {
                low += wall
                    .filter(|_| axis == 1)
                    .map_or(phase[axis] * step, |wall| (wall - low + 1e-12).rem_euclid(step));
            }
            let gaps = ((high - low) / step).floor().min(most_gaps);
            if gaps.is_nan() || gaps < 0.0 {
                return None;
            }
            if self.phase.is_none() {
                step = if gaps > 0.0 { (high - low) / gaps } else { ideal };
            }
            grid.origin = [0, 1].map(|k| grid.origin[k] + low * direction[k]);
            (grid.steps[axis], grid.counts[axis]) =
                (direction.map(|value| value * step), gaps as i32 + 1);
            along_rows = rows.map(|_| step);
        }
        Some(grid)
    }
}
