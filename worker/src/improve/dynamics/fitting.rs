//! How well a body would fit another's place, while all stand where a flight has left them.

use super::cages::{Cages, Inmate};
use crate::improve::configuration::Configuration;
use crate::soft::bodies::SoftBodies;
use crate::soft::groups::corners;
use crate::soft::hull::Hull;
use crate::soft::real::vectorised;
use phipack_common::{Periods, Point, phi};
use std::sync::LazyLock;

/// What it costs to measure a body's strain in a cage and to measure it against all bodies, to add the walls,
/// and to put one neighbour in a cage.
const CAGE_STEPS: u64 = 6;
const MEASURING_STEPS: u64 = 70;
const WALL_STEPS: u64 = 5;
const NEIGHBOUR_STEPS: u64 = 2;
/// A cage serves any body that reaches less than this share of the lists' skin beyond the one it was built for.
const LEEWAY: f64 = 0.7;
/// The quantiles of an exponential distribution.
static LIMITS: LazyLock<[f32; 1024]> =
    LazyLock::new(|| std::array::from_fn(|k| -libm::logf((k as f32 + 0.5) / 1024.0)));

/// Metropolis's limit on a rise in energy, in temperatures, from the ten highest of some random bits.
#[inline(always)]
pub(super) fn limit(bits: u64) -> f64 {
    LIMITS[(bits >> 54) as usize].into()
}

/// An entry of a list, from the lower half of some random bits.
#[inline(always)]
pub(super) fn pick(list: &[u32], bits: u64) -> Option<u32> {
    list.get(((bits as u32 as u64 * list.len() as u64) >> 32) as usize).copied()
}

/// A body that is tried in a place.
#[derive(Clone, Copy)]
pub(super) struct Guest<'a> {
    pub object: u32,
    pub inmate: &'a Inmate,
    /// The slot that it comes from, in which it is no neighbour of itself.
    pub slot: usize,
}

#[derive(Clone, Copy, Default)]
struct Surroundings {
    margin: f64,
    leeway: f32,
    /// In a periodic box, its periods and the box around all bodies.
    repeats: Option<(Periods, [Point; 2])>,
}

pub(super) struct Fitting {
    pub cages: Cages,
    /// Cages know nothing of the distances that are given pair by pair.
    has_pairs: bool,
    /// The hull for which each slot's cage was built, and whether a wall is in that cage.
    listed: Vec<(Hull, bool)>,
    surroundings: Surroundings,
    /// The temperature, as an energy.
    pub heat: f64,
    pub steps: u64,
}

impl Fitting {
    pub(super) fn new(configuration: &Configuration) -> Self {
        let is_paired = |&object: &u32| configuration.model.object(object).is_paired();
        Self {
            cages: Cages::new(configuration),
            has_pairs: configuration.objects.iter().any(is_paired),
            listed: Vec::new(),
            surroundings: Surroundings::default(),
            heat: 0.0,
            steps: 0,
        }
    }

    /// Takes the places from the lists of a flight, where it ended.
    pub(super) fn prepare(
        &mut self,
        configuration: &Configuration,
        soft: &SoftBodies<f32>,
        heat: f64,
    ) {
        let container = configuration.model.instance.container();
        let repeats = container.periodic().map(|_| {
            let slots = configuration.positions().iter().enumerate();
            let whole = corners(slots.map(|(slot, &at)| configuration.hull(slot).corners(at, 0.0)));
            (container.periods(configuration.size), whole.map(|corner| corner.map(f64::from)))
        });
        self.heat = heat;
        self.surroundings =
            Surroundings { margin: soft.margin, leeway: (LEEWAY * soft.skin) as f32, repeats };
        self.listed.clear();
        self.listed.extend((0..configuration.free).map(|slot| (*configuration.hull(slot), false)));
        soft.each_slot_at_a_wall(|slot| self.listed[slot].1 = true);
        self.steps += NEIGHBOUR_STEPS * self.cages.build(soft) as u64;
    }

    /// The strain of one slot's body in a place, if that is below `most`.
    #[inline(always)]
    pub(super) fn of_slot(
        &mut self,
        configuration: &Configuration,
        slot: usize,
        place: usize,
        most: f64,
    ) -> Option<f64> {
        let inmate = self.cages.inmate(slot);
        let guest = Guest { object: configuration.objects[slot], inmate: &inmate, slot };
        self.of_guest(configuration, guest, place, most)
    }

    /// The same for any body.
    #[inline(always)]
    pub(super) fn of_guest(
        &mut self,
        configuration: &Configuration,
        Guest { object, inmate, slot }: Guest,
        place: usize,
        most: f64,
    ) -> Option<f64> {
        let Surroundings { margin, leeway, .. } = self.surroundings;
        let mut sum = 0.0;
        if !self.has_pairs {
            self.steps += CAGE_STEPS;
            sum = self.cages.strain(inmate, slot, place, margin as f32).into();
        }
        if sum >= most {
            return None;
        }
        let (hull, (listed, is_at_wall)) =
            (&configuration.model.hulls[object as usize], self.listed[place]);
        let at = configuration.centred_on(hull, place);
        if object != configuration.objects[place] && !configuration.would_hold(hull, at) {
            return None;
        } else if self.has_pairs || hull.protrusion(&listed) > leeway {
            self.steps += MEASURING_STEPS;
            sum = strain(configuration, object, at, place, &self.surroundings, most);
        } else if is_at_wall {
            self.steps += WALL_STEPS;
            sum += strain_at_walls(configuration, object, at, margin);
        }
        (sum < most).then_some(sum)
    }
}

#[inline(always)]
fn strain_at_walls(configuration: &Configuration, object: u32, at: [f32; 3], margin: f64) -> f64 {
    let (model, mut sum) = (configuration.model, 0.0);
    let margin = margin * model.loads[object as usize];
    model.instance.container().walls_near(
        model.object(object),
        at.map(f64::from),
        configuration.size,
        margin,
        |wall| {
            sum += square(margin - wall.slack());
        },
    );
    sum
}

#[inline(always)]
fn square(overlap: f64) -> f64 {
    if overlap > 0.0 { overlap * overlap } else { 0.0 }
}

vectorised! {
    /// A body's sum of squared overlaps at a position, with all but the one whose place it takes.
    /// It stops adding at `most`.
    fn strain(configuration: &Configuration, mover: u32, at: [f32; 3], place: usize, surroundings: &Surroundings, most: f64) -> f64 {
        let (model, point) = (configuration.model, at.map(f64::from));
        let (object, mut sum) = (model.object(mover), strain_at_walls(configuration, mover, at, surroundings.margin));
        if sum >= most {
            return sum;
        }
        let (share, margin) = (surroundings.margin / 2.0, surroundings.margin * model.loads[mover as usize]);
        let (hull, gap) = (&model.hulls[mover as usize], (margin / 2.0 + 1.5 * share) as f32);
        let (mut images, mut next) = (Vec::new(), Some(point));
        if let Some((periods, whole)) = surroundings.repeats {
            let outline = hull.corners(at, gap).map(|corner| corner.map(f64::from));
            periods.each_shift(outline, whole, |shift| images.push(periods.shifted(point, shift)));
        }
        while let Some(point) = next {
            configuration.hulls.each_within(hull, point.map(|value| value as f32), gap, 0..configuration.objects.len(), |other| {
                if sum < most && other != place {
                    let (theirs, there) = (configuration.objects[other], configuration.positions()[other].map(f64::from));
                    let required = model.instance.object_distance(mover as usize, theirs as usize) + margin / 2.0 + share * model.loads[theirs as usize];
                    sum += square(required - phi(&object.shape, point, &model.object(theirs).shape, there).value);
                }
            });
            next = images.pop();
        }
        sum
    }
}
