//! Like bodies trade places with no relaxing at all. Heat leaves gaps around them, so many fit.

use crate::improve::configuration::Configuration;
use crate::improve::likeness::Likeness;
use crate::soft::groups::corners;
use crate::soft::real::vectorised;
use phipack_common::{Periods, Point, phi};
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

/// A swap is given up when its first half is this many temperatures above its limit.
const HOPE: f64 = 4.0;
/// What measuring one body's strain costs.
const MEASURING_STEPS: u64 = 45;

/// What holds for one round.
#[derive(Clone, Copy, Default)]
struct Surroundings {
    margin: f64,
    /// In a periodic box, its periods and the box around all bodies.
    repeats: Option<(Periods, [Point; 2])>,
}

/// A slot stays where it is, and bodies pass through it, so that near slots stay near.
pub(super) struct Swaps {
    likeness: Likeness,
    /// The slot in which each slot's body began, and the inverse of that.
    pub origins: Vec<usize>,
    slots: Vec<usize>,
    /// Each slot's strain in this round, once it has been measured.
    strains: Vec<Option<f64>>,
    surroundings: Surroundings,
    pub steps: u64,
}

impl Swaps {
    pub(super) fn new(configuration: &Configuration) -> Self {
        let slots: Vec<usize> = (0..configuration.free).collect();
        Self {
            likeness: Likeness::new(configuration),
            origins: slots.clone(),
            strains: vec![None; slots.len()],
            slots,
            surroundings: Surroundings::default(),
            steps: 0,
        }
    }

    /// Tries swaps for about this many steps, while the bodies stand still.
    pub(super) fn round(
        &mut self,
        configuration: &mut Configuration,
        steps: u64,
        heat: f64,
        margin: f64,
        random: &mut Xoshiro256PlusPlus,
    ) {
        self.strains.fill(None);
        let container = configuration.model.instance.container();
        let repeats = container.periodic().map(|_| {
            let slots = configuration.positions().iter().enumerate();
            let whole = corners(slots.map(|(slot, &at)| configuration.hull(slot).corners(at, 0.0)));
            (container.periods(configuration.size), whole.map(|corner| corner.map(f64::from)))
        });
        self.surroundings = Surroundings { margin, repeats };
        let end = self.steps + steps;
        while self.likeness.has_several_kinds() && self.steps < end {
            self.steps += MEASURING_STEPS / 4;
            self.try_one(configuration, heat, random);
        }
    }

    /// Tries one swap, by Metropolis's rule.
    fn try_one(
        &mut self,
        configuration: &mut Configuration,
        heat: f64,
        random: &mut Xoshiro256PlusPlus,
    ) -> Option<()> {
        let a = random.random_range(0..configuration.free as u32) as usize;
        let b = self.slots[self.likeness.alike_slot(self.origins[a], random)?];
        // The larger body is the likelier not to fit, so it is tried first.
        let (small, large) =
            if configuration.body_size(a) < configuration.body_size(b) { (a, b) } else { (b, a) };
        let mut spare = -heat * f64::from(libm::logf(1.0 - random.random::<f32>()));
        spare += self.strain(configuration, small);
        let first = self.fit(configuration, large, small, spare + HOPE * heat)?;
        spare += self.strain(configuration, large) - first;
        let second = self.fit(configuration, small, large, spare)?;
        configuration.trade(a, b);
        self.slots.swap(self.origins[a], self.origins[b]);
        self.origins.swap(a, b);
        (self.strains[small], self.strains[large]) = (Some(first), Some(second));
        Some(())
    }

    fn strain(&mut self, configuration: &Configuration, slot: usize) -> f64 {
        *self.strains[slot].get_or_insert_with(|| {
            self.steps += MEASURING_STEPS;
            strain(
                configuration,
                slot,
                configuration.positions()[slot],
                slot,
                &self.surroundings,
                f64::INFINITY,
            )
        })
    }

    /// The strain of one slot's body in another's place, if that is below `most`.
    fn fit(
        &mut self,
        configuration: &Configuration,
        slot: usize,
        place: usize,
        most: f64,
    ) -> Option<f64> {
        let at = configuration.in_place_of(slot, place);
        if most <= 0.0 || !configuration.would_hold(slot, at) {
            return None;
        }
        self.steps += MEASURING_STEPS;
        Some(strain(configuration, slot, at, place, &self.surroundings, most))
            .filter(|&strain| strain < most)
    }
}

vectorised! {
    /// A body's sum of squared overlaps at a position, with all but the one whose place it takes.
    /// It stops adding at `most`.
    fn strain(configuration: &Configuration, slot: usize, at: [f32; 3], place: usize, surroundings: &Surroundings, most: f64) -> f64 {
        let (model, mover, point) = (configuration.model, configuration.objects[slot], at.map(f64::from));
        let (object, mut sum) = (model.object(mover), 0.0);
        let (share, margin) = (surroundings.margin / 2.0, surroundings.margin * model.loads[mover as usize]);
        let square = |overlap: f64| if overlap > 0.0 { overlap * overlap } else { 0.0 };
        model.instance.container().walls_near(object, point, configuration.size, margin, |wall| sum += square(margin - wall.slack()));
        let (hull, gap) = (configuration.hull(slot), (margin / 2.0 + 1.5 * share) as f32);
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
