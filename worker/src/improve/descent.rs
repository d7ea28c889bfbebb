//! A descent on all bodies of an instance, or the last stretch of one whose regions were worked on apart.

use super::anneal::Annealing;
use super::configuration::Configuration;
use super::jamming;
use super::release::{Finish, release};
use crate::soft::model::Model;
use crate::start::{mend, scatter};
use phipack_common::{Draft, Jamming, Recipe};
use rand::rngs::Xoshiro256PlusPlus;

/// A last stretch ends a descent that was about this many times as long.
const CLOSING_WEIGHT: u64 = 8;
/// The squeeze from which loosened bodies are released.
const RETRY_SQUEEZE: f64 = 0.01;

/// A feasible draft of the original instance, from one at unit size or else from random points. The recipe
/// ends at `squeeze`.
pub(crate) fn run(
    model: &Model,
    from: Option<Draft>,
    recipe: &Recipe,
    squeeze: f64,
    mut random: Xoshiro256PlusPlus,
    stopped: &dyn Fn() -> bool,
) -> Draft {
    let mut steps = recipe.all_steps() / model.instance.body_count() as u64;
    let mut configuration = if let Some(draft) = from {
        steps = steps.saturating_mul(CLOSING_WEIGHT);
        configured(model, &scatter::around(model, &draft, &mut random))
    } else if let Some(loose) = scatter::loose(model, &mut random, stopped) {
        return mend::feasible(model, loose, stopped);
    } else {
        // The deep overlaps of random points would make the dynamics explode, and would mislead the grading.
        let mut configuration = configured(model, &scatter::start(model, &mut random));
        let first = recipe
            .dynamics
            .map(|dynamics| dynamics.squeeze)
            .or(recipe.jamming.map(|jamming| jamming.squeeze));
        let settling = Jamming {
            steps: 0,
            squeeze: [first.map_or(squeeze, |squeezes| squeezes[0]); 2],
            softness: [0.0; 2],
        };
        jamming::run(&mut configuration, &settling, recipe.margin, &mut random, stopped);
        configuration
    };
    jamming::shake_down(&mut configuration, recipe, &mut random, stopped);
    let positions = configuration.positions().iter().map(|at| at.map(f64::from));
    let jammed = Draft::whole(configuration.size, positions.collect());

    let released = release(model, &jammed, squeeze, Finish::After(steps), stopped);
    if released.wedge.is_none() || stopped() {
        released.placement
    } else if model.instance.container().periodic().is_none() {
        let recipe = Recipe { dynamics: None, jamming: None, squeeze: [squeeze; 2], ..*recipe };
        Annealing::new(model, &jammed, &recipe, random, stopped).rescue(released, 0.0)
    } else {
        // Hops know no images, so here a wedge is only loosened and pressed again.
        let loosened = scatter::loosened(model, &jammed, &mut random);
        let again =
            release(model, &loosened, RETRY_SQUEEZE, Finish::After(steps), stopped).placement;
        if again.size < released.placement.size { again } else { released.placement }
    }
}

fn configured<'a>(model: &'a Model, draft: &Draft) -> Configuration<'a> {
    let mut configuration = Configuration::new(model, draft.size, None);
    for (body, at) in draft.placed() {
        configuration
            .add_free(model.instance.object_index(body) as u32, at.map(|value| value as f32));
    }
    configuration
}
