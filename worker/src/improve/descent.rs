//! A descent on all bodies of an instance.

use super::anneal::Annealing;
use super::configuration::Configuration;
use super::jamming;
use super::release::{Finish, release};
use crate::soft::bodies::MANY;
use crate::soft::model::Model;
use crate::start::{fluid, mend, scatter};
use phipack_common::{Draft, Jamming, Recipe};
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;

/// How often a periodic box that was wedged is pressed again, with few bodies and with many. Among many, one
/// jam is much like another.
const PRESSINGS: [u64; 2] = [12, 1];
/// The squeeze and the margin of that. A harder squeeze would force flat ends over each other's rims, and a
/// softer one jams early.
const GENTLE_SQUEEZE: f64 = 1e-4;
const GENTLE_MARGIN: f64 = 10.0;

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
    let steps = recipe.all_steps() / model.instance.body_count() as u64;
    let mut configuration = if let Some(draft) = from {
        configured(model, &draft.with_rest_scattered(&model.instance, &mut random))
    } else if let Some(loose) = scatter::loose(model, &mut random, stopped) {
        return mend::feasible(model, fluid::stirred(model, loose, &mut random, stopped), stopped);
    } else {
        // The deep overlaps of random points would make the dynamics explode, and would mislead the grading.
        let mut configuration = configured(model, &Draft::scattered(&model.instance, &mut random));
        let first = recipe
            .dynamics
            .map(|dynamics| dynamics.squeeze)
            .or(recipe.jamming.map(|jamming| jamming.squeeze));
        let settling = Jamming::rigid(0, [first.map_or(squeeze, |squeezes| squeezes[0]); 2]);
        jamming::run(&mut configuration, &settling, recipe.margin, &mut random, stopped);
        configuration
    };
    jamming::shake_down(&mut configuration, recipe, None, &mut random, stopped);
    let jammed =
        finish(model, &drafted(&configuration), recipe, (squeeze, steps), random.fork(), stopped);
    spread(model, &jammed, &mut random, stopped).unwrap_or(jammed)
}

/// The bodies of a fill as a fluid all through their container, if they have jammed in less.
fn spread(
    model: &Model,
    jammed: &Draft,
    random: &mut Xoshiro256PlusPlus,
    stopped: &dyn Fn() -> bool,
) -> Option<Draft> {
    let (container, draft) = (model.instance.container(), model.inward(jammed));
    let size =
        container.enough().filter(|&size| size > draft.size && container.obstacles().is_empty())?;
    let stretched = draft.positions.iter().map(|&at| container.stretched(at, draft.size, size));
    let loose = draft.moved_to(size, stretched.collect());
    Some(mend::feasible(model, fluid::stirred(model, loose, random, stopped), stopped))
}

/// Releases bodies from a squeeze, as closely as is worth a part of so many steps for each.
pub(crate) fn finish(
    model: &Model,
    jammed: &Draft,
    recipe: &Recipe,
    (squeeze, steps): (f64, u64),
    mut random: Xoshiro256PlusPlus,
    stopped: &dyn Fn() -> bool,
) -> Draft {
    let released = release(model, jammed, squeeze, Finish::After(steps), stopped);
    if released.wedge.is_none() || stopped() {
        released.placement
    } else if model.instance.container().periodic().is_none() {
        let recipe = Recipe { dynamics: None, jamming: None, squeeze: [squeeze; 2], ..*recipe };
        Annealing::new(model, jammed, &recipe, random, stopped).rescue(released, 0.0)
    } else {
        pressed_gently(model, released.placement, steps, &mut random, stopped)
    }
}

/// Hops know no images, so here the placement that was mended from a wedge is pressed again, too gently to
/// wedge anew. Gentle pressing stops at the first jam, so that is loosened and pressed some times more.
fn pressed_gently(
    model: &Model,
    mut lowest: Draft,
    steps: u64,
    random: &mut Xoshiro256PlusPlus,
    stopped: &dyn Fn() -> bool,
) -> Draft {
    let pressings = PRESSINGS[usize::from(model.instance.body_count() > MANY)];
    let each = steps.saturating_mul(model.instance.body_count() as u64) / pressings;
    let jamming = Jamming::rigid(each, [GENTLE_SQUEEZE; 2]);
    let mut start = model.inward(&lowest);
    for _ in (0..pressings).take_while(|_| !stopped()) {
        let mut configuration = configured(model, &start);
        jamming::run(&mut configuration, &jamming, GENTLE_MARGIN, random, stopped);
        let finish = Finish::After(steps);
        let pressed = release(model, &drafted(&configuration), GENTLE_SQUEEZE, finish, stopped);
        if pressed.placement.size < lowest.size {
            lowest = pressed.placement;
        }
        start = scatter::loosened(model, &model.inward(&lowest), random);
    }
    lowest
}

fn drafted(configuration: &Configuration) -> Draft {
    let positions = configuration.positions().iter().map(|at| at.map(f64::from));
    let turns = configuration.objects.iter().map(|&object| configuration.model.is_twin(object));
    Draft::whole(configuration.size, positions.collect()).with_turns(turns.collect())
}

fn configured<'a>(model: &'a Model, draft: &Draft) -> Configuration<'a> {
    let mut configuration = Configuration::new(model, draft.size, None);
    for (body, at) in draft.placed() {
        configuration.add_free(model.posed(draft, body), at.map(|value| value as f32));
    }
    configuration
}
