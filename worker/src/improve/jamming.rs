//! Jamming: the bodies settle while the pressure eases, with no hops.

use super::configuration::Configuration;
use super::grading::Grading;
use super::{dynamics, rattling};
use crate::soft::bodies::SoftBodies;
use crate::soft::lbfgs::{Lbfgs, Until};
use crate::soft::model::Model;
use phipack_common::{Jamming, Recipe, Region, Terms};
use rand::rngs::Xoshiro256PlusPlus;

/// The iterations at one pressure, and about what one costs for each body.
const ITERATIONS: u32 = 30;
const STEPS_PER_ITERATION: u64 = 12;
const LEAST_ROUNDS: u64 = 2;
const ROUND: Until = Until {
    iterations: ITERATIONS,
    force: 0.0,
    needed: f64::NEG_INFINITY,
    patience: 0.0,
    drift: 0.8,
    list_life: 6,
    memory: 4,
};
/// Each round first moves the bodies by up to this share of a squeeze, or a flat layer would never buckle.
const JITTER: f64 = 0.1;
/// The share of what graded radii lack that each round makes up for.
const CORRECTION: f64 = 0.7;
/// Bodies need more room to part if they are left with an overlap for one in so many.
const BODIES_PER_OVERLAP: usize = 10;

/// Runs the recipe's dynamics and its jamming, as far as it has them.
pub(super) fn shake_down(
    configuration: &mut Configuration,
    recipe: &Recipe,
    terms: Option<&Terms>,
    random: &mut Xoshiro256PlusPlus,
    stopped: &dyn Fn() -> bool,
) {
    if let Some(dynamics) = &recipe.dynamics {
        dynamics::run(configuration, dynamics, terms, random, stopped);
    }
    if let Some(jamming) = &recipe.jamming {
        run(configuration, jamming, recipe.margin, random, stopped);
    }
}

/// Jams the free bodies, with each distance grown by `margin` squeezes. In a region, the held ones are
/// stretched along with the size, which so comes to the size at which that region bears the pressure.
pub(super) fn run(
    configuration: &mut Configuration,
    jamming: &Jamming,
    margin: f64,
    random: &mut Xoshiro256PlusPlus,
    stopped: &dyn Fn() -> bool,
) {
    let (sorted, slots) = configuration.sorted_by_place();
    let (model, free, mut share) = (sorted.model, sorted.free, 1.0);
    let mut soft = SoftBodies::<f32>::new(model);
    soft.load(
        sorted.objects.iter().copied().zip(sorted.positions().iter().copied()),
        free,
        sorted.size,
    );
    soft.weigh();
    if !jamming.is_soft() && sorted.bounds.is_none() {
        // Large spheres bear so much more load that they would sink into each other, and be slow to part again.
        soft.usual_radius = model.spread.filter(|it| it.is_wide()).map(|it| it.usual);
    }
    if jamming.holds_size {
        share = 0.0;
    } else if sorted.bounds.is_some() {
        share = sorted.share();
        soft.stretch_held();
    }
    let mut grading = jamming.is_soft().then(|| Grading::new(&soft, &sorted.objects));
    let press = |soft: &mut SoftBodies<f32>, squeeze: f64| {
        soft.margin = margin * squeeze * model.mean_size;
        soft.press(share * model.pressure(squeeze));
    };
    // A region has been graded before, so it first only finds the loads.
    let (mut is_gauge, mut done, first) = (sorted.bounds.is_some(), 0.0, jamming.squeeze[0]);
    if let (Some(grading), Some(_)) = (&mut grading, jamming.temperature(first)) {
        if std::mem::take(&mut is_gauge) {
            press(&mut soft, first);
            soft.relist();
            grading.gauge(&soft, first);
        }
        done = rattling::run(&mut soft, grading, jamming, press, random, stopped);
    }
    let rounds = (jamming.steps / (free as u64 * STEPS_PER_ITERATION * u64::from(ITERATIONS)))
        .max(LEAST_ROUNDS);
    let mut lbfgs = Lbfgs::default();
    for round in ((done * rounds as f64) as u64..rounds).take_while(|_| !stopped()) {
        let (squeeze, softness) = jamming.at(round as f64 / (rounds - 1) as f64);
        for [x, y, z, _] in &mut soft.positions[..free] {
            [*x, *y, *z] =
                model.scattered([*x, *y, *z], (JITTER * squeeze * model.mean_size) as f32, random);
        }
        press(&mut soft, squeeze);
        match &mut grading {
            Some(grading) if !is_gauge => {
                grading.correct(CORRECTION, squeeze * softness * model.mean_size);
                grading.hand_out(&mut soft);
                grading.set_springs(&mut soft, squeeze, softness);
            }
            _ => soft.relist(),
        }
        lbfgs.relax(&mut soft, ROUND);
        match &mut grading {
            Some(grading) if std::mem::take(&mut is_gauge) => grading.gauge(&soft, squeeze),
            Some(grading) => grading.rank(&soft),
            None => {}
        }
    }
    let mut places: Vec<usize> = (0..free).collect();
    grading.iter().flat_map(Grading::moves).for_each(|(from, to)| places[from] = to);
    let mut positions = vec![[0.0; 3]; free];
    let wanted =
        soft.size() * (1.0 + if jamming.holds_size { lack(model, &soft, free) } else { 0.0 });
    let size = match sorted.bounds {
        Some(_) => {
            sorted.size
                * (wanted / sorted.size)
                    .clamp(1.0 - Region::MOST_STRETCH, 1.0 + Region::MOST_STRETCH)
        }
        None => wanted,
    };
    for (&slot, &place) in slots.iter().zip(&places) {
        let at = model.instance.container().stretched(soft.point(place), soft.size(), size);
        positions[slot] = at.map(|value| value as f32);
    }
    configuration.stretch_to(size);
    configuration.move_free(|slot| positions[slot]);
}

/// About the share by which the size must grow for all but a few overlaps to be within the margin.
fn lack(model: &Model, soft: &SoftBodies<f32>, free: usize) -> f64 {
    let (margin, mut depths) = (soft.margin, Vec::new());
    soft.each_overlap(|_, _, overlap| {
        depths.extend((overlap > margin).then_some(overlap - margin))
    });
    depths.sort_by(|a, b| b.total_cmp(a));
    let strain =
        depths.get(free / BODIES_PER_OVERLAP).map_or(0.0, |depth| depth / (2.0 * model.mean_size));
    3.0 * strain / model.instance.container().stretched_axes()
}
