//! Shapes as they are seen from above: discs, and rectangles along the axes.

use super::{Shape, rings, shared_area};

/// The distance of a point from a rectangle about the origin, which is negative inside, and the direction in
/// which it grows. The rectangle is given by half of its sides.
#[inline]
pub fn beyond_rectangle(core: [f64; 2], at: [f64; 2]) -> (f64, [f64; 2]) {
    let [x, y] = [0, 1].map(|axis| at[axis].abs() - core[axis]);
    let (distance, way) = match (x > 0.0 && y > 0.0, x >= y) {
        (true, _) => {
            let distance = (x * x + y * y).sqrt();
            (distance, [x / distance, y / distance])
        }
        (_, true) => (x, [1.0, 0.0]),
        _ => (y, [0.0, 1.0]),
    };
    (distance, [0, 1].map(|axis| way[axis].copysign(at[axis])))
}

impl Shape {
    /// Half of its width along x or y.
    #[inline]
    pub fn half_width(&self, axis: usize) -> f64 {
        self.radius + self.core[axis]
    }

    /// The lesser of those.
    #[inline]
    pub fn least_half_width(&self) -> f64 {
        self.radius + self.core[0].min(self.core[1])
    }

    /// The greater.
    #[inline]
    pub fn most_half_width(&self) -> f64 {
        self.radius + self.core[0].max(self.core[1])
    }

    /// Their mean.
    #[inline]
    pub fn mean_half_width(&self) -> f64 {
        self.radius + (self.core[0] + self.core[1]) / 2.0
    }

    /// The radius of a circle around it.
    #[inline]
    pub fn girth(&self) -> f64 {
        let [x, y] = self.core;
        if self.is_box() { (x * x + y * y).sqrt() } else { self.radius }
    }

    /// How far its rectangle reaches in a level direction.
    #[inline(always)]
    pub fn sweep(&self, [x, y]: [f64; 2]) -> f64 {
        x.abs() * self.core[0] + y.abs() * self.core[1]
    }

    /// The distance from its rectangle to that of a shape at an offset, and the direction in which that grows.
    #[inline]
    pub fn aside(&self, other: &Self, [x, y]: [f64; 2]) -> (f64, [f64; 2]) {
        if self.is_box() || other.is_box() {
            return beyond_rectangle([0, 1].map(|k| self.core[k] + other.core[k]), [x, y]);
        }
        let distance = (x * x + y * y).sqrt();
        (distance, if distance > 0.0 { [x / distance, y / distance] } else { [1.0, 0.0] })
    }

    /// The distance between their outlines, which is negative where those overlap.
    pub fn gap_in_plan(&self, other: &Self, offset: [f64; 2]) -> f64 {
        self.aside(other, offset).0 - self.radius - other.radius
    }

    /// The area that their outlines have in common.
    pub fn area_in_common(&self, other: &Self, offset: [f64; 2]) -> f64 {
        let span = |axis: usize| [-1.0, 1.0].map(|sign| offset[axis] + sign * other.core[axis]);
        match (self.is_box(), other.is_box()) {
            (false, false) => shared_area(self.radius, other.radius, self.aside(other, offset).0),
            (true, false) => other.area_in_common(self, offset),
            (false, true) => disc_in_rectangle(self.radius, span(0), span(1)),
            (true, true) => {
                let shared = |axis: usize| {
                    let ([low, high], half) = (span(axis), self.core[axis]);
                    (high.min(half) - low.max(-half)).max(0.0)
                };
                shared(0) * shared(1)
            }
        }
    }

    /// Up to `most` offsets at which copies of a shape are within its outline, and keep a gap from each other.
    /// Of two round shapes, the other always has the middle.
    pub fn seats(&self, other: &Self, gap: f64, most: usize) -> Vec<[f64; 2]> {
        if !self.is_box() && other.is_box() && other.girth() > self.radius {
            return Vec::new();
        }
        if !self.is_box() {
            return rings((self.radius - other.girth()).max(0.0), 2.0 * other.girth() + gap, most);
        }
        let pitch = [0, 1].map(|axis| 2.0 * other.half_width(axis) + gap);
        let [columns, rows] =
            [0, 1].map(|axis| ((2.0 * self.core[axis] + gap) / pitch[axis] + 1e-12) as usize);
        let count = most.min(columns.saturating_mul(rows));
        let rows = rows.min(count).max(1);
        let centred = |step: usize, steps: usize| step as f64 - (steps - 1) as f64 / 2.0;
        let seat = |k: usize| {
            [centred(k / rows, count.div_ceil(rows)) * pitch[0], centred(k % rows, rows) * pitch[1]]
        };
        (0..count).map(seat).collect()
    }
}

/// The area of a disc about the origin that is within a span along x and another along y.
fn disc_in_rectangle(radius: f64, [left, right]: [f64; 2], [front, back]: [f64; 2]) -> f64 {
    let half_chord = |at: f64| ((radius - at) * (radius + at)).max(0.0).sqrt();
    // Between the axes and a point, the disc is a sector with a triangle on either hand.
    let toward = |x: f64, y: f64| {
        let (wide, deep) = (x.abs().min(radius), y.abs().min(radius));
        let (rise, run) = (half_chord(wide), half_chord(deep));
        let angle = libm::atan2(deep, run) - libm::atan2(rise, wide);
        let area = match rise >= deep {
            true => wide * deep,
            false => (wide * rise + deep * run + radius * radius * angle) / 2.0,
        };
        area.copysign(x * y)
    };
    (toward(right, back) - toward(left, back) - toward(right, front) + toward(left, front)).max(0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_area_in_common_is_that_of_a_count_of_points() {
        let (disc, slab) = (Shape::new(1.0, 1.0, 0.0, 0.0), Shape::cuboid([0.9, 0.5, 1.0]));
        let covers =
            |shape: &Shape, at: [f64; 2]| beyond_rectangle(shape.core, at).0 < shape.radius;
        for [x, y] in [[0.0, 0.0], [0.7, -0.2], [-1.2, 0.9], [0.1, 1.3], [2.0, 0.0]] {
            for (a, b) in [(&disc, &slab), (&slab, &disc), (&slab, &slab.turned())] {
                let steps = || (0..500).map(|k| f64::from(k) / 250.0 - 0.998);
                let points = steps().flat_map(|u| steps().map(move |v| [u, v]));
                let count = points.filter(|&[u, v]| covers(a, [u, v]) && covers(b, [u - x, v - y]));
                let counted = count.count() as f64 / 62_500.0;
                assert!((a.area_in_common(b, [x, y]) - counted).abs() < 3e-3, "{x}, {y}");
            }
        }
    }

    #[test]
    fn a_pallet_seats_four_drums_and_a_drum_no_pallet() {
        let (pallet, drum) = (Shape::cuboid([0.6, 0.6, 0.1]), Shape::new(0.3, 0.4, 0.0, 0.0));
        assert_eq!(
            pallet.seats(&drum, 0.0, 9),
            [[-0.3, -0.3], [-0.3, 0.3], [0.3, -0.3], [0.3, 0.3]]
        );
        assert_eq!(pallet.seats(&drum, 0.01, 9), [[0.0, 0.0]]);
        assert!(drum.seats(&pallet, 0.0, 9).is_empty());
    }
}
