//! A box that repeats without end along some axes. Each body then has an image in every repeat.

use super::Point;

/// No image further away than this many periods is looked at. Only a collapsed box has any that matter.
const FURTHEST: f64 = 2.0;

/// A whole number of periods along each axis.
pub type Shift = [i32; 3];

/// How a box repeats.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Periods {
    /// The least corner of the box.
    pub origin: Point,
    /// The period along each axis, which is zero where the box has walls.
    pub lengths: Point,
}

impl Periods {
    /// The image of a point that is in the box.
    #[inline]
    pub fn wrapped(&self, at: Point) -> Point {
        [0, 1, 2].map(|axis| {
            let (low, length) = (self.origin[axis], self.lengths[axis]);
            let inside = low..low + length;
            if length == 0.0 || inside.contains(&at[axis]) {
                return at[axis];
            }
            let image = low + (at[axis] - low).rem_euclid(length);
            if image >= inside.end { low } else { image }
        })
    }

    /// The image of a point that is nearest to another.
    #[inline]
    pub fn nearest(&self, at: Point, to: Point) -> Point {
        [0, 1, 2].map(|axis| match (self.lengths[axis], at[axis] - to[axis]) {
            (length, apart) if length == 0.0 || 2.0 * apart.abs() <= length => at[axis],
            (length, apart) => at[axis] - length * (apart / length).round(),
        })
    }

    /// One image of a point.
    #[inline]
    pub fn shifted(&self, at: Point, shift: Shift) -> Point {
        [0, 1, 2].map(|axis| at[axis] + f64::from(shift[axis]) * self.lengths[axis])
    }

    /// Visits each shift, other than none, that makes one box meet another. Each box is given by
    /// its least and its greatest corner.
    #[inline]
    pub fn each_shift(&self, moved: [Point; 2], other: [Point; 2], mut visit: impl FnMut(Shift)) {
        let [x, y, z] = [0, 1, 2].map(|axis| {
            let room = [other[0][axis] - moved[1][axis], other[1][axis] - moved[0][axis]];
            let length = self.lengths[axis];
            if length == 0.0 || -length < room[0] && room[1] < length {
                return 0..=0;
            }
            (room[0] / length).ceil().max(-FURTHEST) as i32
                ..=(room[1] / length).floor().min(FURTHEST) as i32
        });
        for x in x {
            for y in y.clone() {
                z.clone().map(|z| [x, y, z]).filter(|&shift| shift != [0; 3]).for_each(&mut visit);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SLAB: Periods = Periods { origin: [1.0, 0.0, 0.0], lengths: [4.0, 10.0, 0.0] };

    #[test]
    fn a_point_wraps_into_the_box_and_never_onto_its_far_face() {
        assert_eq!(SLAB.wrapped([9.5, -1.0, 70.0]), [1.5, 9.0, 70.0]);
        assert_eq!(SLAB.wrapped([5.0, -1e-30, -3.0]), [1.0, 0.0, -3.0]);
        assert_eq!(SLAB.nearest([4.5, 1.0, 9.0], [1.0, 9.0, 0.0]), [0.5, 11.0, 9.0]);
    }

    #[test]
    fn a_box_in_a_corner_has_three_images() {
        let mut shifts = Vec::new();
        let whole = [[1.0, 0.0, 0.0], [5.0, 10.0, 5.0]];
        SLAB.each_shift([[0.5, 9.0, -1.0], [2.0, 10.5, 1.0]], whole, |shift| shifts.push(shift));
        assert_eq!(shifts, [[0, -1, 0], [1, -1, 0], [1, 0, 0]]);
    }
}
