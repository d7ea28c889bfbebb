//! The Φ-function of two bodies: their distance when apart, and less than zero when they overlap.

use super::{Point, Shape};
use nalgebra::Vector3;

/// The outline of all offsets at which an upper body touches a lower one, in the plane of their
/// axes. From the axis outward it is an arc where cap meets cap, an arc where the flatter end's
/// rim meets the rounder cap, a corner where rim meets rim, and the straight side.
#[derive(Clone, Copy, Debug)]
pub struct Profile {
    /// The height of the outline on the axis. The second arc's apex is as high as `rim_top`.
    pub top: f64,
    /// The curvature of the first arc.
    pub cap_curvature: f64,
    /// The normal where the first arc ends, as (sine, cosine) from the axis.
    pub cap_end: [f64; 2],
    /// `s·cos − z·sin` on the normal line through the first arc's end.
    pub cap_limit: f64,
    /// How far the second arc's apex is from the axis.
    pub rim_radius: f64,
    /// The height of the second arc's apex.
    pub rim_top: f64,
    /// The curvature of the second arc.
    pub rim_curvature: f64,
    /// The normal where the second arc ends.
    pub rim_end: [f64; 2],
    /// The sum of the radii.
    pub radius: f64,
    /// The sum of the half-lengths.
    pub half_length: f64,
}

impl Profile {
    /// The outline for `upper` standing above `lower`.
    #[inline]
    pub fn new(lower: &Shape, upper: &Shape) -> Self {
        let ends = [(&lower.top, lower.radius), (&upper.bottom, upper.radius)];
        let flatter = usize::from(upper.bottom.sin < lower.top.sin);
        let ((flat, flat_radius), (round, round_radius)) = (ends[flatter], ends[1 - flatter]);
        let half_length = lower.half_length + upper.half_length;
        let rim_top = half_length + round.height;
        let (cap_curvature, share) = if round.sin > 0.0 {
            let curvature = flat.curvature * round.curvature / (flat.curvature + round.curvature);
            (curvature, flat.sin / round.sin)
        } else {
            (0.0, 1.0)
        };
        Self {
            top: rim_top + flat.height,
            cap_curvature,
            cap_end: [flat.sin, flat.cos],
            cap_limit: flat_radius * flat.cos - rim_top * flat.sin + round_radius * share,
            rim_radius: flat_radius,
            rim_top,
            rim_curvature: round.curvature,
            rim_end: [round.sin, round.cos],
            radius: lower.radius + upper.radius,
            half_length,
        }
    }

    /// Φ at `s` to the side and `z ≥ 0` above, and the contact normal as (outward, upward). Only with a box
    /// may `s` be negative.
    #[inline]
    pub fn phi(&self, s: f64, z: f64) -> (f64, [f64; 2]) {
        let (side, above) = (s - self.radius, z - self.half_length);
        let past_rim = side * self.rim_end[1] - above * self.rim_end[0] > 0.0;
        let end = if past_rim && above > 0.0 {
            let distance = (side * side + above * above).sqrt();
            (distance, [side / distance, above / distance])
        } else if s * self.cap_end[1] - z * self.cap_end[0] <= self.cap_limit {
            arc(self.cap_curvature, s, z - self.top)
        } else if past_rim {
            return (side, [1.0, 0.0]);
        } else {
            arc(self.rim_curvature, s - self.rim_radius, z - self.rim_top)
        };
        if end.0 > side { end } else { (side, [1.0, 0.0]) }
    }

    /// The least rise at which the bodies are `distance` apart when they are `s` to the side.
    #[inline]
    pub fn rise(&self, s: f64, distance: f64) -> f64 {
        if s >= self.radius + distance {
            return 0.0;
        }
        let drop = |curvature: f64, run: f64| {
            let curvature = curvature / (1.0 + curvature * distance);
            let sin = curvature * run;
            sin * run / (1.0 + (1.0 - sin * sin).max(0.0).sqrt())
        };
        let (cap_end, rim_end) = self.joints(distance);
        if s <= cap_end[0] {
            self.top + distance - drop(self.cap_curvature, s)
        } else if s <= rim_end[0] {
            self.rim_top + distance - drop(self.rim_curvature, s - self.rim_radius)
        } else {
            let side = s - self.radius;
            self.half_length + ((distance - side) * (distance + side)).sqrt()
        }
    }

    /// The least sideways offset at which the bodies are `distance` apart when one is `z` higher.
    #[inline]
    pub fn spread(&self, z: f64, distance: f64) -> f64 {
        let run = |curvature: f64, drop: f64| {
            (drop * (2.0 / curvature + 2.0 * distance - drop)).max(0.0).sqrt()
        };
        if z >= self.top + distance {
            return 0.0;
        }
        if z <= self.half_length {
            return self.radius + distance;
        }
        let (cap_end, rim_end) = self.joints(distance);
        if z <= rim_end[1] {
            let above = z - self.half_length;
            self.radius + ((distance - above) * (distance + above)).max(0.0).sqrt()
        } else if z <= cap_end[1] || self.cap_curvature == 0.0 {
            let run = run(self.rim_curvature, self.rim_top + distance - z);
            (self.rim_radius + run).min(rim_end[0])
        } else {
            run(self.cap_curvature, self.top + distance - z).min(cap_end[0])
        }
    }

    /// Where the two arcs end, on the outline grown by `distance`.
    #[inline]
    fn joints(&self, distance: f64) -> ([f64; 2], [f64; 2]) {
        let ([sin, cos], [rim_sin, rim_cos]) = (self.cap_end, self.rim_end);
        let run =
            if rim_sin > 0.0 { sin / self.rim_curvature } else { self.radius - self.rim_radius };
        let cap_end = [
            self.rim_radius + run + distance * sin,
            self.rim_top - run * sin / (1.0 + cos) + distance * cos,
        ];
        let rim_end = [self.radius + distance * rim_sin, self.half_length + distance * rim_cos];
        (cap_end, rim_end)
    }
}

/// The signed distance to an arc from a point at `(u, w)` from its apex, and the normal. This form
/// loses no digits as the curvature goes to zero.
#[inline]
fn arc(curvature: f64, u: f64, w: f64) -> (f64, [f64; 2]) {
    let (out, up) = (curvature * u, 1.0 + curvature * w);
    let length = (out * out + up * up).sqrt();
    let distance = (curvature * (u * u + w * w) + 2.0 * w) / (length + 1.0);
    if length > 0.0 { (distance, [out / length, up / length]) } else { (distance, [0.0, 1.0]) }
}

/// The value and gradient of a Φ-function.
#[derive(Clone, Copy, Debug)]
pub struct Separation {
    /// The distance between the bodies, or minus the shortest move that parts them.
    pub value: f64,
    /// The gradient in the second body's position: the unit contact normal, pointing toward it.
    pub normal: Vector3<f64>,
}

/// Φ of body `a` at `at` and body `b` at `bt`.
#[inline]
pub fn phi(a: &Shape, at: Point, b: &Shape, bt: Point) -> Separation {
    let (s, [east, north]) = a.aside(b, [bt[0] - at[0], bt[1] - at[1]]);
    let (value, [out, up]) = phi_beside(a, b, s, bt[2] - at[2]);
    Separation { value, normal: Vector3::new(out * east, out * north, up) }
}

/// The same where their rectangles are `s` apart and `b` is `z` higher, with the normal as (outward, upward).
#[inline]
pub(crate) fn phi_beside(a: &Shape, b: &Shape, s: f64, z: f64) -> (f64, [f64; 2]) {
    let (lower, upper, mut sign) = if z >= 0.0 { (a, b, 1.0) } else { (b, a, -1.0) };
    let (mut value, mut normal) = Profile::new(lower, upper).phi(s, z.abs());
    // With unlike caps, a deep overlap may be left sooner through the far end.
    if value < 0.0 && !(a.is_symmetric() && b.is_symmetric()) {
        let mirror = Profile::new(upper, lower).phi(s, -z.abs());
        if mirror.0 > value {
            (value, normal, sign) = (mirror.0, mirror.1, -sign);
        }
    }
    (value, [normal[0], normal[1] * sign])
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::f64::consts::PI;

    #[test]
    fn padded_volume_matches_a_sum_of_slices() {
        let (shape, pad) = (Shape::new(2.0, 0.5, 0.8, 0.0), 0.6);
        let point = Shape::new(1e-12, 0.0, 1e-12, 1e-12);
        let slices = 20_000;
        let half = |profile: Profile| -> f64 {
            let step = (profile.top + pad) / f64::from(slices);
            let radii = (0..slices).map(|k| profile.spread((f64::from(k) + 0.5) * step, pad));
            radii.map(|radius| PI * radius * radius * step).sum()
        };
        let sum = half(Profile::new(&shape, &point)) + half(Profile::new(&point, &shape));
        assert!((sum / shape.padded_volume(pad) - 1.0).abs() < 1e-6, "{sum}");
    }
}
