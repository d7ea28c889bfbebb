//! The shape of a body: an upright cylinder with a spherical cap on each end, swept over a level rectangle.
//! A round body has a rectangle of no size, and a box has a cylinder of no width.

use std::f64::consts::PI;

/// One end of a body. It is described by its curvature, so a flat end needs no special case.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cap {
    /// How far the cap rises above its rim.
    pub height: f64,
    /// One over the radius of the sphere that the cap lies on.
    pub curvature: f64,
    /// The sine of the angle between the axis and the cap's normal at the rim.
    pub sin: f64,
    /// The cosine of that angle.
    pub cos: f64,
}

impl Cap {
    fn new(radius: f64, height: f64) -> Self {
        let squares = radius * radius + height * height;
        Self {
            height,
            curvature: 2.0 * height / squares,
            sin: 2.0 * height * radius / squares,
            cos: (radius - height) * (radius + height) / squares,
        }
    }
}

/// A body's shape. Its position is the centre of the straight part.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shape {
    /// The radius of the straight part.
    pub radius: f64,
    /// Half the length of the straight part.
    pub half_length: f64,
    /// The upper end.
    pub top: Cap,
    /// The lower end.
    pub bottom: Cap,
    /// Half the sides of the rectangle, along x and y.
    pub core: [f64; 2],
}

impl Shape {
    /// A shape from a positive radius, and cap heights between zero and the radius.
    pub fn new(radius: f64, half_length: f64, cap_top: f64, cap_bottom: f64) -> Self {
        Self {
            radius,
            half_length,
            top: Cap::new(radius, cap_top),
            bottom: Cap::new(radius, cap_bottom),
            core: [0.0; 2],
        }
    }

    /// An upright line without thickness.
    pub(crate) fn line(half_length: f64) -> Self {
        let end = Cap { height: 0.0, curvature: 0.0, sin: 0.0, cos: 1.0 };
        Self { radius: 0.0, half_length, top: end, bottom: end, core: [0.0; 2] }
    }

    /// A box from half of its sides along x, y and z.
    pub fn cuboid([x, y, z]: [f64; 3]) -> Self {
        Self { core: [x, y], ..Self::line(z) }
    }

    /// The same after a quarter turn about the vertical.
    #[must_use]
    pub fn turned(&self) -> Self {
        Self { core: [self.core[1], self.core[0]], ..*self }
    }

    /// The same with a flat bottom that is `by` below its lowest point.
    pub(crate) fn carried_down(&self, by: f64) -> Self {
        let half_length = self.half_length + (by + self.bottom.height) / 2.0;
        Self { half_length, bottom: Self::line(0.0).bottom, ..*self }
    }

    /// Whether it is a box, and not round.
    #[inline(always)]
    pub fn is_box(&self) -> bool {
        self.core[0] > 0.0
    }

    /// The same shape with every length over `divisor`.
    pub(crate) fn over(&self, divisor: f64) -> Self {
        if self.is_box() {
            return Self::cuboid(
                [self.core[0], self.core[1], self.half_length].map(|it| it / divisor),
            );
        }
        let lengths = [self.radius, self.half_length, self.top.height, self.bottom.height];
        let [radius, half_length, top, bottom] = lengths.map(|length| length / divisor);
        Self::new(radius, half_length, top, bottom)
    }

    /// How far the body reaches above its position.
    pub fn up(&self) -> f64 {
        self.half_length + self.top.height
    }

    /// How far the body reaches below its position.
    pub fn down(&self) -> f64 {
        self.half_length + self.bottom.height
    }

    /// Whether the shape is a sphere.
    pub fn is_sphere(&self) -> bool {
        self.half_length == 0.0 && self.top.height == self.radius && self.is_symmetric()
    }

    /// Whether the two caps are alike.
    pub fn is_symmetric(&self) -> bool {
        self.top.height == self.bottom.height
    }

    /// The body's volume.
    pub fn volume(&self) -> f64 {
        if self.is_box() {
            return 8.0 * self.core[0] * self.core[1] * self.half_length;
        }
        let square = self.radius * self.radius;
        let cap = |w: f64| w * (3.0 * square + w * w) / 6.0;
        PI * (2.0 * self.half_length * square + cap(self.top.height) + cap(self.bottom.height))
    }

    /// The area that it covers in the plan, with `pad` around it.
    pub fn padded_area(&self, pad: f64) -> f64 {
        let ([x, y], rounding) = (self.core, self.radius + pad);
        PI * rounding * rounding + 4.0 * (x * y + (x + y) * rounding)
    }

    /// The volume of all points within `pad` of the body, by Steiner's formula.
    pub fn padded_volume(&self, pad: f64) -> f64 {
        let (r, h, [x, y]) = (self.radius, self.half_length, self.core);
        if self.is_box() {
            let (area, edges) = (8.0 * (x * y + y * h + h * x), 2.0 * PI * (x + y + h));
            return self.volume() + pad * (area + pad * (edges + pad * 4.0 * PI / 3.0));
        }
        let end_area = |cap: &Cap| PI * (r * r + cap.height * cap.height);
        // The integral of the body's reach over the directions that point toward one end.
        let end_reach = |cap: &Cap| {
            let rim = PI / 2.0 - libm::atan2(cap.sin, cap.cos) + cap.sin * cap.cos;
            PI * (h + cap.height * (2.0 + cap.sin * cap.sin) + r * (rim - cap.sin))
        };
        let area = 4.0 * PI * r * h + end_area(&self.top) + end_area(&self.bottom);
        let reach = end_reach(&self.top) + end_reach(&self.bottom);
        self.volume() + pad * (area + pad * (reach + pad * 4.0 * PI / 3.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_padded_capsule_is_a_wider_capsule() {
        let padded = Shape::new(1.0, 0.7, 1.0, 1.0).padded_volume(0.5);
        assert!((padded - Shape::new(1.5, 0.7, 1.5, 1.5).volume()).abs() < 1e-12);
    }
}
