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

fn any_shape(samples: &mut Samples) -> Shape {
    if samples.between(0.0, 1.0) < 0.5 {
        samples.shape()
    } else {
        Shape::cuboid(samples.point(0.2, 1.5))
    }
}

/// The point of a body about the origin that is nearest to another, from a list of those on its outline.
fn nearest_point(shape: &Shape, outline: &[[f64; 2]], [x, y, z]: Point) -> Point {
    if shape.is_box() {
        let [wide, deep, high] = [shape.core[0], shape.core[1], shape.half_length];
        return [x.clamp(-wide, wide), y.clamp(-deep, deep), z.clamp(-high, high)];
    }
    let out = x.hypot(y);
    let square = |p: &&[f64; 2]| power((out - p[0]).max(0.0), 2) + power(z - p[1], 2);
    let [radius, up] = outline.iter().min_by(|p, q| square(p).total_cmp(&square(q))).unwrap();
    [x * radius.min(out) / out, y * radius.min(out) / out, *up]
}

/// Each point of a box's surface, in a grid, is measured to the other body.
#[test]
fn phi_is_the_distance_from_a_box_to_any_shape() {
    let (mut samples, mut apart, mut meeting) = (Samples::new(5), 0, 0);
    while apart < 60 || meeting < 20 {
        let (a, at) = (any_shape(&mut samples), samples.point(-3.0, 3.0));
        let (halves, outline) = (samples.point(0.2, 1.5), outline(&a, 60));
        let shares =
            |k: u32| [k % 25, k / 25 % 25, k / 625].map(|step| f64::from(step) / 12.0 - 1.0);
        let surface =
            (0..15_625).map(shares).filter(|it| it.iter().any(|share| share.abs() == 1.0));
        let distance = |shares: Point| {
            let point = [0, 1, 2].map(|k| at[k] + shares[k] * halves[k]);
            let nearest = nearest_point(&a, &outline, point);
            (0..3).map(|k| power(point[k] - nearest[k], 2)).sum::<f64>().sqrt()
        };
        let brute = surface.map(distance).fold(f64::INFINITY, f64::min);
        let value = phi(&a, ORIGIN, &Shape::cuboid(halves), at).value;
        let is_inside = (0..3).all(|k| at[k].abs() < halves[k]);
        if value > 0.3 {
            assert!(
                (-1e-9..0.015).contains(&(brute - value)),
                "{a:?} {halves:?} {at:?}: {value} {brute}"
            );
            apart += 1;
        } else if value < 0.0 && !is_inside {
            assert!(brute < 0.09, "{a:?} {halves:?} {at:?}: {value} {brute}");
            meeting += 1;
        }
    }
}

#[test]
fn the_gradient_matches_differences_and_phi_is_symmetric() {
    let mut samples = Samples::new(3);
    for _ in 0..10_000 {
        let (a, b, at) =
            (any_shape(&mut samples), any_shape(&mut samples), samples.point(-4.0, 4.0));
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
