//! Hops in one region of a large draft. The surroundings and the ceiling are held, so a gain shows
//! as less strain, which the next compaction turns into height.

use super::hops::{Configuration, Hopper};
use crate::soft::model::Model;
use phipack_common::{Point, Recipe, Region};
use rand::rngs::Xoshiro256PlusPlus;

/// The free bodies' new positions, and the number of hops. The region is at unit size.
pub(crate) fn rework(
    model: &Model,
    region: &Region,
    recipe: &Recipe,
    random: Xoshiro256PlusPlus,
    stopped: &dyn Fn() -> bool,
) -> (Vec<Point>, u64) {
    let narrow = |at: Point| at.map(|value| value as f32);
    let mut configuration =
        Configuration::new(model, region.draft.height, Some(region.bounds.map(narrow)));
    for (slot, (&body, &at)) in region.bodies.iter().zip(&region.draft.positions).enumerate() {
        let object = model.instance.object_index(body as usize) as u32;
        if slot < region.free as usize {
            configuration.add_free(object, narrow(at))
        } else {
            configuration.add_held(object, narrow(at))
        }
    }
    let mut hopper = Hopper::new(configuration, recipe, random);
    hopper.settle(recipe.squeeze[0], stopped);
    while hopper.steps() < recipe.steps && !stopped() {
        hopper.hop(recipe.at(hopper.steps() as f64 / recipe.steps as f64).temperature);
    }
    let configuration = &hopper.configuration;
    let position = |slot: usize| {
        if configuration.holds(slot) {
            configuration.positions()[slot].map(f64::from)
        } else {
            region.draft.positions[slot]
        }
    };
    ((0..configuration.free).map(position).collect(), hopper.hops)
}
