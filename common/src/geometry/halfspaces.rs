//! The move that is nearest to a wanted one, among those that some planes allow.

use nalgebra::Vector3;

/// A normal this near to those of the planes that already bind adds nothing to them.
const DEPENDENT: f64 = 1e-14;
/// A move may pass a plane by this share of its own length, for the rounding.
const ROUNDING: f64 = 1e-13;

/// The moves that go no further than `slack` against a unit normal.
#[allow(missing_docs, reason = "said above")]
#[derive(Clone, Copy, Debug)]
pub struct HalfSpace {
    pub normal: Vector3<f64>,
    pub slack: f64,
}

/// Each plane that the move so far would pass must bind, and those before it are then looked at again
/// (after Seidel 1991).
pub fn nearest_move(wanted: Vector3<f64>, planes: &[HalfSpace]) -> Vector3<f64> {
    along(wanted, planes, &[], ROUNDING * wanted.norm())
}

/// `wanted` is on the planes that bind, whose normals span `bound`, which are at right angles to each other.
fn along(
    wanted: Vector3<f64>,
    planes: &[HalfSpace],
    bound: &[Vector3<f64>],
    rounding: f64,
) -> Vector3<f64> {
    let mut found = wanted;
    for (index, plane) in planes.iter().enumerate().filter(|_| bound.len() < 3) {
        if plane.normal.dot(&found) + plane.slack < -rounding {
            let free = bound.iter().fold(plane.normal, |rest, axis| rest - axis * axis.dot(&rest));
            let square = free.norm_squared();
            if square > DEPENDENT {
                let mut axes = [free / square.sqrt(); 3];
                axes[..bound.len()].copy_from_slice(bound);
                let onto = wanted - free * ((plane.normal.dot(&wanted) + plane.slack) / square);
                found = along(onto, &planes[..index], &axes[..=bound.len()], rounding);
            }
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fall_slides_along_a_slope_and_ends_in_a_pit() {
        let plane = |x: f64, y: f64, slack| HalfSpace {
            normal: Vector3::new(x, y, 1.0).normalize(),
            slack,
        };
        let down = -Vector3::z();
        assert!(
            (nearest_move(down, &[plane(1.0, 0.0, 0.0)]) - Vector3::new(0.5, 0.0, -0.5)).norm()
                < 1e-12
        );
        assert_eq!(nearest_move(down, &[plane(1.0, 0.0, 0.8)]), down);
        let pit = [
            plane(1.0, 0.0, 0.0),
            plane(-1.0, 1.0, 0.0),
            plane(-1.0, -1.0, 0.0),
            plane(0.0, 0.5, 0.1),
        ];
        assert!(nearest_move(down, &pit).norm() < 1e-12);
        assert!(nearest_move(down, &pit[..2]).norm() > 0.1);
    }
}
