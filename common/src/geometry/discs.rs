//! Discs in the plan: how much two of them share, and how several stand within another.

use std::f64::consts::PI;

/// The area that two discs have in common, with their centres this far apart.
pub fn shared_area(a: f64, b: f64, apart: f64) -> f64 {
    if apart >= a + b {
        return 0.0;
    }
    if apart <= (a - b).abs() + 1e-9 * (a + b) {
        return PI * a.min(b) * a.min(b);
    }
    // The chord through the two crossings cuts a segment off each disc.
    let to_chord = (apart * apart + (a - b) * (a + b)) / (2.0 * apart);
    let segment = |radius: f64, height: f64| {
        let half_chord = ((radius - height) * (radius + height)).max(0.0).sqrt();
        radius * radius * libm::atan2(half_chord, height) - height * half_chord
    };
    segment(a, to_chord) + segment(b, apart - to_chord)
}

/// Up to `most` points that are `apart` from each other and within `reach` of the origin, in rings
/// from the outside in. A single one is at the origin, and four are on the diagonals.
pub fn rings(mut reach: f64, apart: f64, most: usize) -> Vec<[f64; 2]> {
    let mut points = Vec::new();
    while reach >= 0.0 && points.len() < most {
        let fitting =
            if 2.0 * reach < apart { 1.0 } else { PI / libm::asin(apart / (2.0 * reach)) };
        let count = (fitting as usize).min(most - points.len());
        if count == 1 {
            points.push([0.0; 2]);
            break;
        }
        let has_inner = reach >= apart && points.len() + count < most;
        let radius = if has_inner { reach } else { apart / (2.0 * libm::sin(PI / count as f64)) };
        points.extend((0..count).map(|k| {
            let (sin, cos) = libm::sincos(PI * (2 * k + 1) as f64 / count as f64);
            [radius * cos, radius * sin]
        }));
        reach = radius - apart * (1.0 - 1e-12);
    }
    points
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shared_area_is_that_of_a_count_of_points() {
        for (a, b, apart) in [(1.0, 1.0, 0.7), (0.4, 1.0, 0.9), (1.0, 0.3, 1.1), (0.5, 1.0, 0.2)] {
            let steps = || (0..1000).map(|k| f64::from(k) / 500.0 - 0.999);
            let is_in = |&(x, y): &(f64, f64)| x.hypot(y) < a && (x - apart).hypot(y) < b;
            let count = steps().flat_map(|x| steps().map(move |y| (x, y))).filter(is_in).count();
            assert!((shared_area(a, b, apart) - count as f64 / 250_000.0).abs() < 1e-3);
        }
    }

    #[test]
    fn rings_keep_their_distance_and_their_reach() {
        for (reach, count) in [(0.0, 1), (0.49, 1), (0.51, 2), (0.72, 4), (1.01, 7), (2.01, 19)] {
            let points = rings(reach, 1.0, 100);
            assert_eq!(points.len(), count, "{reach}");
            for (index, a) in points.iter().enumerate() {
                assert!(a[0].hypot(a[1]) <= reach + 1e-9);
                assert!(
                    points[..index].iter().all(|b| (a[0] - b[0]).hypot(a[1] - b[1]) > 1.0 - 1e-9)
                );
            }
        }
    }
}
