//! Which bodies to load, where they cannot all go in for their mass.

use super::Object;

/// Exchanges are tried among this many objects, and take out at most this many copies.
const EXCHANGED_OBJECTS: usize = 64;
const MOST_TAKEN_OUT: usize = 12;

/// Gives each object its quota: the counted ones first, and by their value for their mass.
pub(super) fn share_out(objects: &mut [Object], max_mass: f64) {
    objects.iter_mut().for_each(|object| object.quota = object.most_copies);
    let fixed = objects.iter().filter(|object| object.at.is_some());
    let mut left = max_mass - fixed.map(|object| object.mass).sum::<f64>();
    for is_filler in [false, true].into_iter().filter(|_| max_mass.is_finite()) {
        let is_heavy = |object: &Object| object.is_movable() && object.mass > 0.0;
        let mut rows: Vec<&mut Object> = objects
            .iter_mut()
            .filter(|object| is_heavy(object) && object.is_filler == is_filler)
            .collect();
        rows.sort_by(|a, b| (b.value / b.mass).total_cmp(&(a.value / a.mass)));
        rows.iter_mut().for_each(|object| object.quota = 0);
        for object in &mut rows {
            object.quota = addable(object, left);
            left -= object.quota as f64 * object.mass;
        }
        let first_short = rows.iter().position(|object| object.quota < object.most_copies);
        let from = first_short.map_or(rows.len(), |at| at.saturating_sub(EXCHANGED_OBJECTS / 2));
        let to = rows.len().min(from + EXCHANGED_OBJECTS);
        for _ in 0..EXCHANGED_OBJECTS {
            let Some(rest) = exchange(&mut rows[from..to], left) else { break };
            left = rest;
        }
    }
}

fn addable(object: &Object, mass: f64) -> usize {
    ((mass / object.mass) as usize).min(object.most_copies - object.quota)
}

/// Takes out a few copies of one object for some of another, if that gains. Returns the mass that is left.
fn exchange(rows: &mut [&mut Object], left: f64) -> Option<f64> {
    let mut best = (0.0, None);
    for (from, old) in rows.iter().enumerate() {
        for (to, new) in rows.iter().enumerate().filter(|&(to, _)| to != from) {
            for out in 0..=old.quota.min(MOST_TAKEN_OUT) {
                let added = addable(new, left + out as f64 * old.mass);
                let gain = added as f64 * new.value - out as f64 * old.value * (1.0 + 1e-9);
                if gain > best.0 {
                    best = (gain, Some((from, out, to, added)));
                }
            }
        }
    }
    let (from, out, to, added) = best.1?;
    rows[from].quota -= out;
    rows[to].quota += added;
    Some(left + out as f64 * rows[from].mass - added as f64 * rows[to].mass)
}
