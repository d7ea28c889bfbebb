//! The curves in the plan on which a body's axis may be: circles, and rectangles with rounded corners.

use phipack_common::beyond_rectangle;

/// A line that misses by this share of the size still touches.
const GRAZING: f64 = 1e-9;

/// All points within a radius of a rectangle along the axes. That of a circle has no size.
#[derive(Clone, Copy)]
pub(super) struct Outline {
    pub centre: [f64; 2],
    pub core: [f64; 2],
    pub radius: f64,
}

impl Outline {
    pub fn is_circle(&self) -> bool {
        self.core == [0.0; 2]
    }

    /// Half of its width along x or y.
    pub fn half(&self, axis: usize) -> f64 {
        self.core[axis] + self.radius
    }

    /// How far a point is from its rectangle.
    pub fn apart(&self, [x, y]: [f64; 2]) -> f64 {
        let [x, y] = [x - self.centre[0], y - self.centre[1]];
        if self.is_circle() {
            (x * x + y * y).sqrt()
        } else {
            beyond_rectangle(self.core, [x, y]).0
        }
    }

    /// The corners of its rectangle, of which a circle has one.
    pub fn corners(&self) -> impl Iterator<Item = [f64; 2]> + use<> {
        let Self { centre: [x, y], core: [wide, deep], .. } = *self;
        let corners = [[-wide, -deep], [-wide, deep], [wide, -deep], [wide, deep]];
        corners
            .into_iter()
            .take(if self.is_circle() { 1 } else { 4 })
            .map(move |[u, v]| [x + u, y + v])
    }

    /// Its two points that are `along` from its centre in a direction.
    pub fn crossings(&self, [x, y]: [f64; 2], along: f64) -> Option<[[f64; 2]; 2]> {
        let Self { centre, core, radius } = *self;
        let of_corner = |corner: [f64; 2]| {
            let (u, v) = (corner[0] - centre[0], corner[1] - centre[1]);
            let half = half_chord(radius, along - (u * x + v * y))?;
            Some([half, -half].map(|aside| aside + (v * x - u * y)))
        };
        // The line is within a rectangle for as long as it is within both of its slabs.
        let of_rectangle = |halves: [f64; 2]| {
            let slab = |half: f64, from: f64, rate: f64| match rate.abs() > GRAZING {
                true => Some([half, -half].map(|end| (end.copysign(end * rate) - from) / rate)),
                false => (from.abs() <= half * (1.0 + GRAZING)).then_some([f64::MAX, f64::MIN]),
            };
            let (a, b) = (slab(halves[0], along * x, -y)?, slab(halves[1], along * y, x)?);
            Some([a[0].min(b[0]), a[1].max(b[1])]).filter(|[last, first]| last >= first)
        };
        let rectangles = [[self.half(0), core[1]], [core[0], self.half(1)]];
        let rectangles =
            rectangles.into_iter().filter(|_| !self.is_circle()).filter_map(of_rectangle);
        let ends = self.corners().filter_map(of_corner).chain(rectangles);
        let ends = ends.reduce(|a, b| [a[0].max(b[0]), a[1].min(b[1])])?;
        Some(
            ends.map(|aside| {
                [centre[0] + along * x - aside * y, centre[1] + along * y + aside * x]
            }),
        )
    }

    /// Visits the points where it meets another, and those where either is in line with a side of the other.
    pub fn meetings(&self, other: &Self, visit: &mut impl FnMut([f64; 2])) {
        for (ours, theirs) in
            [(self, other), (other, self)].into_iter().filter(|it| !it.1.is_circle())
        {
            for (axis, sign) in [(0, -1.0), (0, 1.0), (1, -1.0), (1, 1.0)] {
                let along = theirs.centre[axis] + sign * theirs.half(axis) - ours.centre[axis];
                let direction = [0, 1].map(|k| f64::from(k == axis));
                ours.crossings(direction, along).into_iter().flatten().for_each(&mut *visit);
            }
        }
        for centre in self.corners().filter(|_| self.radius > 0.0 && other.radius > 0.0) {
            let circle = Self { centre, core: [0.0; 2], ..*self };
            for corner in other.corners() {
                let to = [0, 1].map(|axis| corner[axis] - centre[axis]);
                let apart = (to[0] * to[0] + to[1] * to[1]).sqrt();
                let squares = (self.radius - other.radius) * (self.radius + other.radius);
                let along = (apart * apart + squares) / (2.0 * apart);
                circle
                    .crossings(to.map(|part| part / apart), along)
                    .into_iter()
                    .flatten()
                    .for_each(&mut *visit);
            }
        }
    }
}

fn half_chord(radius: f64, along: f64) -> Option<f64> {
    let square = (radius - along) * (radius + along);
    (square > -GRAZING * radius * radius).then(|| square.max(0.0).sqrt())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_crosses_an_outline_at_two_of_its_points() {
        for radius in [0.0, 0.5] {
            let outline = Outline { centre: [3.0, -1.0], core: [2.0, 1.0], radius };
            for step in 0..16 {
                let (y, x) = libm::sincos(f64::from(step) * std::f64::consts::TAU / 16.0);
                let [a, b] = outline.crossings([x, y], 0.9).unwrap();
                assert!([a, b].iter().all(|&at| (outline.apart(at) - radius).abs() < 1e-9));
                assert!(libm::hypot(a[0] - b[0], a[1] - b[1]) > 1.0);
                assert!(outline.crossings([x, y], 2.8).is_none());
            }
        }
    }
}
