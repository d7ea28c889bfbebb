//! Crystal patterns, as rules for which points of a fine grid hold a body.

use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;
use std::f64::consts::SQRT_2;

const SQRT_3: f64 = 1.732_050_807_568_877_2;
/// A stacking repeats after this many layers.
const PERIOD: usize = 12;

#[derive(Clone, Copy, Debug)]
enum Rule {
    /// Every point.
    Square,
    /// Rows that nest, in layers that do not.
    Prisms,
    /// Face-centred cubic, along the cube's edges.
    FaceCentred,
    /// Square layers that nest, which is the same crystal turned by 45°.
    BodyCentred,
    /// Triangular layers that nest, each in one of three places.
    Stacked([u8; PERIOD]),
}

/// A rule, turned and shifted.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pattern {
    rule: Rule,
    /// The rule's axis along each of ours.
    axes: [usize; 3],
    shift: [i32; 3],
}

impl Pattern {
    pub(super) fn random(random: &mut Xoshiro256PlusPlus) -> Self {
        let rule = match random.random_range(0..12u32) {
            0 => Rule::Square,
            1 | 2 => Rule::Prisms,
            3 | 4 => Rule::FaceCentred,
            5 | 6 => Rule::BodyCentred,
            7..=9 => Rule::Stacked(std::array::from_fn(|layer| (layer % 2) as u8)),
            10 => Rule::Stacked(std::array::from_fn(|layer| (layer % 3) as u8)),
            _ => Rule::Stacked(random_stacking(random)),
        };
        let mut axes = [0, 1, 2];
        axes.shuffle(random);
        Self { rule, axes, shift: std::array::from_fn(|_| random.random_range(0..PERIOD as i32)) }
    }

    /// A pattern whose first layer suits a plane: squares, or more often rows that nest.
    pub(super) fn flat(random: &mut Xoshiro256PlusPlus) -> Self {
        let rule = if random.random_bool(0.12) { Rule::Square } else { Rule::Prisms };
        let axes = if random.random() { [0, 1, 2] } else { [1, 0, 2] };
        Self { rule, axes, shift: [random.random_range(0..2), 0, 0] }
    }

    /// Of a flat pattern whose rows nest, the axis along which they run.
    pub(super) fn rows(&self) -> Option<usize> {
        matches!(self.rule, Rule::Prisms).then_some(self.axes[0])
    }

    /// The grid's spacing at which unit spheres touch.
    pub(super) fn spacing(&self) -> [f64; 3] {
        let offset = match self.rule {
            Rule::Square => [2.0; 3],
            Rule::Prisms => [1.0, SQRT_3, 2.0],
            Rule::FaceCentred => [SQRT_2; 3],
            Rule::BodyCentred => [1.0, 1.0, SQRT_2],
            Rule::Stacked(_) => [1.0, 1.0 / SQRT_3, 2.0 * SQRT_2 / SQRT_3],
        };
        self.axes.map(|axis| offset[axis])
    }

    pub(super) fn has(&self, point: [i32; 3]) -> bool {
        let mut offset = self.shift;
        (0..3).for_each(|axis| offset[self.axes[axis]] += point[axis]);
        let [i, j, k] = offset;
        let even = |value: i32| value & 1 == 0;
        match self.rule {
            Rule::Square => true,
            Rule::Prisms => even(i + j),
            Rule::FaceCentred => even(i + j + k),
            Rule::BodyCentred => even(i + k) && even(j + k),
            Rule::Stacked(places) => {
                even(i + j)
                    && j.rem_euclid(3) == i32::from(places[k.rem_euclid(PERIOD as i32) as usize])
            }
        }
    }
}

/// No layer is in the place of the one before, also where the period repeats.
fn random_stacking(random: &mut Xoshiro256PlusPlus) -> [u8; PERIOD] {
    loop {
        let mut place = 0;
        let places = std::array::from_fn(|_| {
            place = (place + random.random_range(1..3u8)) % 3;
            place
        });
        if places[0] != place {
            return places;
        }
    }
}
