//! Φ against a brute-force distance, and its gradient against differences.

use phipack_common::samples::Samples;
use phipack_common::{Point, Profile, Shape, phi, power};

const ORIGIN: Point = [0.0; 3];

/// Points along a body's outline in a plane through its axis, as (outward, upward).
fn outline(shape: &Shape, points: u32) -> Vec<[f64; 2]> {
    let mut outline = Vec::new();
    for share in (0..=points).map(|k| f64::from(k) / f64::from(points)) {
        outline.push([shape.radius, (2.0 * share - 1.0) * shape.half_length]);
        for (height, sign) in [(shape.top.height, 1.0), (shape.bottom.height, -1.0)] {
            let [out, up] = if height == 0.0 {
                [share * shape.radius, 0.0]
            } else {
                let sphere = (power(shape.radius, 2) + height * height) / (2.0 * height);
                let angle = share * (shape.radius / sphere).min(1.0).asin();
                [sphere * angle.sin(), height - sphere * (1.0 - angle.cos())]
            };
            outline.push([out, sign * (shape.half_length + up)]);
        }
    }
    outline
}

/// The least distance between two bodies that are apart, as stacks of discs.
fn nearest_discs(a: &Shape, b: &Shape, [x, y, z]: Point) -> f64 {
    let (first, second) = (outline(a, 150), outline(b, 150));
    let between = |p: &[f64; 2], q: &[f64; 2]| {
        power((x.hypot(y) - p[0] - q[0]).max(0.0), 2) + power(z + q[1] - p[1], 2)
    };
    let squares = first.iter().flat_map(|p| second.iter().map(move |q| between(p, q)));
    squares.fold(f64::INFINITY, f64::min).sqrt()
}

/// The widest gap between the bodies' shadows on any direction, which is negative if they overlap.
fn widest_gap(a: &Shape, b: &Shape, [x, y, z]: Point) -> f64 {
    let (first, second) = (outline(a, 100), outline(b, 100));
    let reach = |outline: &[[f64; 2]], sin: f64, cos: f64| {
        outline.iter().map(|p| p[0] * sin + p[1] * cos).fold(f64::MIN, f64::max)
    };
    let gap = |k: u32| {
        let (sin, cos) = (f64::from(k) * std::f64::consts::PI / 600.0).sin_cos();
        x.hypot(y) * sin + z * cos - reach(&first, sin, cos) - reach(&second, sin, -cos)
    };
    (0..=600).map(gap).fold(f64::MIN, f64::max)
}

#[test]
fn phi_is_the_distance_between_bodies_that_are_apart() {
    let (mut samples, mut apart) = (Samples::new(1), 0);
    while apart < 150 {
        let (a, b, at) = (samples.shape(), samples.shape(), samples.point(-4.0, 4.0));
        let value = phi(&a, ORIGIN, &b, at).value;
        if value > 0.2 {
            let brute = nearest_discs(&a, &b, at);
            assert!(
                (-1e-9..2e-3).contains(&(brute - value)),
                "{a:?} {b:?} {at:?}: {value} {brute}"
            );
            apart += 1;
        }
    }
}

#[test]
fn phi_is_minus_the_depth_of_an_overlap() {
    let mut samples = Samples::new(2);
    for _ in 0..150 {
        let (a, b, at) = (samples.shape(), samples.shape(), samples.point(-2.0, 2.0));
        let (value, brute) = (phi(&a, ORIGIN, &b, at).value, widest_gap(&a, &b, at));
        assert!((value - brute).abs() < 1e-3, "{a:?} {b:?} {at:?}: {value} {brute}");
    }
}

#[test]
fn the_gradient_matches_differences_and_phi_is_symmetric() {
    let mut samples = Samples::new(3);
    for _ in 0..5000 {
        let (a, b, at) = (samples.shape(), samples.shape(), samples.point(-4.0, 4.0));
        let separation = phi(&a, ORIGIN, &b, at);
        assert!((separation.value - phi(&b, at, &a, ORIGIN).value).abs() < 1e-12);
        for axis in 0..3 {
            let moved = |by: f64| {
                let mut at = at;
                at[axis] += by;
                phi(&a, ORIGIN, &b, at).value
            };
            let difference = (moved(1e-7) - moved(-1e-7)) / 2e-7;
            assert!((difference - separation.normal[axis]).abs() < 1e-5, "{a:?} {b:?} {at:?}");
        }
    }
}

#[test]
fn rise_and_spread_lie_on_the_outline_of_a_distance() {
    let mut samples = Samples::new(4);
    for _ in 0..5000 {
        let profile = Profile::new(&samples.shape(), &samples.shape());
        let (distance, share) = (samples.between(-0.5, 1.0).max(0.0), samples.between(0.0, 1.0));
        let (s, z) = (share * (profile.radius + distance), share * (profile.top + distance));
        assert!((profile.phi(s, profile.rise(s, distance)).0 - distance).abs() < 1e-9);
        assert!((profile.phi(profile.spread(z, distance), z).0 - distance).abs() < 1e-9);
    }
}
