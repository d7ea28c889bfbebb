//! Dynamics, jamming and hops in one region of a large draft, with its surroundings held.

use super::configuration::Configuration;
use super::hops::Hopper;
use super::jamming;
use crate::soft::model::Model;
use phipack_common::{Draft, Point, Recipe, Region, Reworked};
use rand::rngs::Xoshiro256PlusPlus;

/// What becomes of the free bodies of a region at unit size, and the number of hops.
pub(crate) fn rework(
    model: &Model,
    region: &Region,
    recipe: &Recipe,
    mut random: Xoshiro256PlusPlus,
    stopped: &dyn Fn() -> bool,
) -> (Reworked, u64) {
    let narrow = |at: Point| at.map(|value| value as f32);
    let mut configuration =
        Configuration::new(model, region.draft.size, Some(region.bounds.map(narrow)));
    for (slot, (&body, &at)) in region.bodies.iter().zip(&region.draft.positions).enumerate() {
        let object = model.instance.object_index(body as usize) as u32;
        if slot < region.free as usize {
            configuration.add_free(object, narrow(at))
        } else {
            configuration.add_held(object, narrow(at))
        }
    }
    jamming::shake_down(&mut configuration, recipe, region.terms.as_ref(), &mut random, stopped);
    let mut hops = 0;
    if recipe.steps > 0 {
        let mut hopper = Hopper::new(configuration, recipe, random);
        hopper.settle(recipe.squeeze[0], stopped);
        while hopper.steps() < recipe.steps && !stopped() {
            hopper.hop(recipe.at(hopper.steps() as f64 / recipe.steps as f64).temperature);
        }
        (configuration, hops) = (hopper.configuration, hopper.hops);
    }
    let height = configuration.size;
    configuration.stretch_to(region.draft.size);
    let [low, high] = region.bounds;
    let inside =
        |at: &[f32; 3]| [0, 1, 2].map(|axis| f64::from(at[axis]).max(low[axis]).min(high[axis]));
    let positions = configuration.positions()[..configuration.free].iter().map(inside).collect();
    let changed =
        if region.terms.is_some() { &configuration.objects[..configuration.free] } else { &[] };
    let bodies = changed.iter().map(|&object| model.object(object).bodies.start as u32).collect();
    (Reworked { draft: Draft::whole(height, positions), bodies }, hops)
}
