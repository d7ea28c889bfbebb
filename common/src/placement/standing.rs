//! Whether the bodies of a draft stand, and what they weigh.

use super::{Draft, Gap, Other};
use crate::geometry::Point;
use crate::problem::{Instance, Object, Stands, Supports};

/// A body of an instance that says nothing of standing rests if it is within this share of its radius.
const NEARLY: f64 = 1e-4;

impl Draft {
    /// The object and the position of each body that is in.
    pub fn bodies<'a>(&self, instance: &'a Instance) -> Vec<(&'a Object, Point)> {
        self.placed().map(|(body, at)| (self.object(instance, body), at)).collect()
    }

    /// The mass of the bodies that are in.
    pub fn mass(&self, instance: &Instance) -> f64 {
        let objects = instance.objects().iter().zip(self.counts(instance));
        objects.map(|(object, count)| object.mass * count as f64).sum()
    }

    /// Their centre of mass, if they are in one container. Where none has a mass, it is that of their volume.
    pub fn centre_of_mass(&self, instance: &Instance) -> Option<Point> {
        let has_mass = self.mass(instance) > 0.0;
        let (mut sum, mut moments) = (0.0, [0.0; 3]);
        for (object, at) in self.bodies(instance) {
            let weight = if has_mass { object.mass } else { object.volume() };
            let ([x, y, z], shape) = (object.form().position(at), object.form().envelope());
            let at = [x, y, z + (shape.up() - shape.down()) / 2.0];
            sum += weight;
            (0..3).for_each(|axis| moments[axis] += weight * at[axis]);
        }
        (sum > 0.0 && self.homes.is_empty()).then(|| moments.map(|moment| moment / sum))
    }

    /// How many bodies stand neither on the floor, a plinth or their legs, nor on flat tops that do.
    pub fn hanging(&self, instance: &Instance) -> usize {
        if !self.homes.is_empty() {
            return self.loads(instance).map(|load| load.draft.hanging(&load.instance)).sum();
        }
        let (bodies, tolerance) = (self.bodies(instance), NEARLY * instance.largest_radius());
        let rows =
            self.placed().map(|(body, _)| &instance.spec().objects[instance.object_index(body)]);
        let has_legs: Vec<bool> = rows.map(|row| row.face_distances.is_some()).collect();
        let (supports, mut stands) = (Supports::new(&bodies, tolerance), vec![false; bodies.len()]);
        for &index in &supports.rising {
            let (object, at) = bodies[index];
            let lowest = if has_legs[index] { object.footroom() } else { object.shape.down() };
            stands[index] = object.at.is_some()
                || at[2] <= lowest + tolerance
                || instance.container().plinth_under(object, at, tolerance).is_some()
                || supports.holds(instance, index)
                    && supports.under[index].iter().all(|&(lower, _)| stands[lower]);
        }
        stands.iter().filter(|&&stands| !stands).count()
    }
}

/// The bodies that should stand and do not, those that carry too much, and a load that is too heavy.
pub(super) fn standing_faults(instance: &Instance, draft: &Draft, tolerance: f64) -> Vec<Gap> {
    let mut found = Vec::new();
    if let Some(most) = instance.spec().max_mass
        && let mass = draft.mass(instance)
        && mass > instance.max_mass()
    {
        let body = draft.placed().next().map_or(0, |(body, _)| body);
        found.push(Gap { body, other: Other::Mass, distance: most, required: mass });
    }
    if !instance.is_standing() {
        return found;
    }
    let supports = Supports::new(&draft.bodies(instance), tolerance);
    for (index, (body, at)) in draft.placed().enumerate() {
        let (object, load) = (draft.object(instance, body), supports.loads[index]);
        let is_held = match object.stands {
            Stands::Anywhere => true,
            Stands::Floor => false,
            Stands::Stacked => supports.holds(instance, index),
        };
        let hover = at[2] - object.footroom();
        let is_on_plinth = || instance.container().plinth_under(object, at, tolerance).is_some();
        if !is_held && object.at.is_none() && hover > tolerance && !is_on_plinth() {
            found.push(Gap { body, other: Other::Support, distance: -hover, required: 0.0 });
        }
        if supports.crushes(object, index) {
            found.push(Gap { body, other: Other::Load, distance: object.max_load, required: load });
        }
    }
    found
}
