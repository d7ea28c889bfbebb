//! What pictures and tables show of a true body: its sizes in words, and its legs.

use crate::number::brief;
use phipack_common::{Form, Object, Point};

/// Half the side of a leg, and how far its middle is from the body's along x and y, as shares of the half widths.
/// An instance gives only the height of legs, so these are for the eye.
const LEG: f64 = 0.06;
const STANCE: f64 = 0.6;

/// A square post.
#[derive(Clone, Copy)]
pub(crate) struct Leg {
    /// Its middle, from the middle of the body's straight part.
    pub middle: Point,
    pub halves: [f64; 3],
}

/// Four posts that reach from what a body stands on until they touch it, or none.
pub(crate) fn legs(form: &Form) -> Vec<Leg> {
    let Some(height) = form.legs.filter(|&height| height > 0.0) else { return Vec::new() };
    let (shape, envelope) = (form.shape, form.envelope());
    let side = LEG * envelope.least_half_width();
    let mut stance = [0, 1].map(|axis| STANCE * shape.half_width(axis));
    let sag = |curvature: f64, run: f64| {
        let sin = curvature * run;
        sin * run / (1.0 + (1.0 - sin * sin).sqrt())
    };
    let rise = match form.lies_along {
        Some(axis) => {
            stance[axis] = STANCE * shape.half_length;
            sag(1.0 / shape.radius, stance[1 - axis] - side)
        }
        None => sag(shape.bottom.curvature, (stance[0] - side).hypot(stance[1] - side)),
    };
    let half = (height + rise) / 2.0;
    let leg = |[east, north]: [f64; 2]| Leg {
        middle: [east * stance[0], north * stance[1], half - height - envelope.down()],
        halves: [side, side, half],
    };
    let corners = [[-1.0, -1.0], [-1.0, 1.0], [1.0, -1.0], [1.0, 1.0]].map(leg);
    // A short body that lies has room for only one pair.
    let is_short = form.lies_along.filter(|&axis| stance[axis] <= side);
    corners
        .into_iter()
        .filter(|leg| is_short.is_none_or(|axis| leg.middle[axis].is_sign_negative()))
        .collect()
}

/// The sizes of an object as its row gives them: `1200 × 1000 × 1160`, or `Ø 585 × 880` with its caps.
pub(crate) fn size_words(object: &Object) -> String {
    let Form { shape, lies_along, legs } = object.form();
    let [length, width] = [0, 1].map(|axis| brief(2.0 * shape.half_width(axis)));
    let height = brief(shape.up() + shape.down());
    let size = match lies_along {
        _ if shape.is_box() => format!("{length} × {width} × {height}"),
        _ if shape.is_sphere() => format!("Ø {width}"),
        Some(_) => format!("Ø {width} × {height}, lying"),
        None => format!("Ø {width} × {height}"),
    };
    size + &legs.map_or(String::new(), |legs| format!(", on legs of {}", brief(legs)))
}

/// Whether a body has a quarter turn, with the axis along which its length then runs. A round one has no word.
pub(crate) fn turn_words(object: &Object) -> &'static str {
    match (object.shape.is_box(), object.is_turned) {
        (false, _) => "–",
        (true, false) => "no, L along x",
        (true, true) => "yes, L along y",
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use phipack_common::Shape;

    #[test]
    fn legs_reach_from_the_floor_to_the_surface() {
        for lies_along in [None, Some(0), Some(1)] {
            let form = Form { shape: Shape::new(2.0, 3.0, 2.0, 2.0), lies_along, legs: Some(1.5) };
            let (legs, axis) = (legs(&form), lies_along.unwrap_or(2));
            assert_eq!(legs.len(), 4);
            for Leg { middle, halves } in legs {
                assert!((middle[2] - halves[2] + form.envelope().down() + 1.5).abs() < 1e-12);
                let mut nearest = [0, 1, 2].map(|k| middle[k].abs() - halves[k]);
                nearest[axis] = (nearest[axis] - 3.0).max(0.0);
                assert!((nearest[0].hypot(nearest[1]).hypot(nearest[2]) - 2.0).abs() < 1e-12);
            }
        }
    }
}
