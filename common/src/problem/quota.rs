//! Which bodies to load, where they cannot all go in for their mass.

use super::Object;
use super::knapsack::{self, Row};

/// Gives each object its quota: the most value of the counted ones, and then of the others.
pub(super) fn share_out(objects: &mut [Object], max_mass: f64) {
    objects.iter_mut().for_each(|object| object.quota = object.most_copies);
    let fixed = objects.iter().filter(|object| object.at.is_some());
    let mut left = max_mass - fixed.map(|object| object.mass).sum::<f64>();
    for is_filler in [false, true].into_iter().filter(|_| max_mass.is_finite()) {
        let is_chosen = |object: &&mut Object| {
            object.is_movable() && object.mass > 0.0 && object.is_filler == is_filler
        };
        let chosen: Vec<&mut Object> = objects.iter_mut().filter(is_chosen).collect();
        let row = |it: &&mut Object| Row { mass: it.mass, value: it.value, most: it.most_copies };
        let counts = knapsack::choose(&chosen.iter().map(row).collect::<Vec<_>>(), left);
        for (object, count) in chosen.into_iter().zip(counts) {
            object.quota = count;
            left -= count as f64 * object.mass;
        }
    }
}
