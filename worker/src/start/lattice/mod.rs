//! Starts from crystals, for bodies that are all about the same. Hops alone seldom find one.

mod crystal;
mod grid;
mod pattern;

use crate::soft::compactor::Compactor;
use crate::soft::model::Model;
use crystal::Crystal;
use grid::Hull;
use phipack_common::{Draft, Recipe};
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

/// Neighbours in a layer may overlap by this share, as rows can buckle.
const CROWDING: f64 = 0.04;
/// How many crystals are drawn for each one that is compacted. More trust the guess further.
const DRAWS: usize = 12;
/// On a large instance compaction is dear, so there is a draw more for this many bodies.
const BODIES_PER_DRAW: usize = 16;
const MOST_DRAWS: usize = 300;
/// Finding the smallest container for a crystal costs about this many draws.
const SIZING_COST: usize = 3;
/// A crystal that is higher by up to this share may be chosen, as it may have more to gain from hops.
const LEEWAY: f64 = 0.005;

/// The lowest of the crystals that it compacts in about this many steps, if any fits the base.
pub(crate) fn start(
    model: &Model,
    recipe: &Recipe,
    steps: u64,
    random: &mut Xoshiro256PlusPlus,
    stopped: &dyn Fn() -> bool,
) -> Option<Draft> {
    let (instance, squeeze) = (&model.instance, recipe.squeeze[1]);
    let largest =
        (0..model.sizes.len()).max_by(|&a, &b| model.sizes[a].total_cmp(&model.sizes[b]))?;
    let object = &instance.objects()[largest];
    let is_tall = !instance.container().grows_in_plan();
    let hull = is_tall.then(|| Hull::exact(instance.container(), object, instance.tolerance()));
    let draws = if steps > 0 {
        (DRAWS + instance.body_count() / BODIES_PER_DRAW).min(MOST_DRAWS)
    } else {
        MOST_DRAWS
    };
    let (draws, cost) =
        if is_tall { (draws, 1) } else { (draws / SIZING_COST + 1, 2 * SIZING_COST) };
    // Only compaction can tell whether a crowded crystal gives way, and without steps there is none.
    let crowding = if steps > 0 { CROWDING } else { 0.0 };
    let (mut lowest, mut spent) = (None::<(f64, Draft)>, 0);
    while spent <= steps && !stopped() {
        spent += (cost * draws * (3000 + 4 * instance.body_count())) as u64;
        let crystals = (0..draws).take_while(|_| !stopped()).filter_map(|_| match &hull {
            Some(hull) => Crystal::tall(instance, object, hull, crowding, random),
            None => Crystal::small(instance, object, model.loose_size, crowding, random),
        });
        let Some(crystal) = crystals.min_by(|a, b| a.promise.total_cmp(&b.promise)) else {
            continue;
        };
        let filled = crystal.fill(random);
        if !filled.is_complete(instance) {
            continue;
        } else if steps == 0 {
            return Some(filled);
        }
        let mut compactor = Compactor::<f32>::new(model, &filled, stopped);
        compactor.relax(recipe.squeeze[0], 0.05, 60);
        compactor.relax(squeeze, 0.05, 100);
        spent += compactor.soft.steps;
        let height = compactor.soft.released_size() * (1.0 + LEEWAY * random.random::<f64>());
        if lowest.as_ref().is_none_or(|(least, _)| height < *least) {
            lowest = Some((height, compactor.draft()));
        }
    }
    lowest.map(|(_, draft)| draft)
}
