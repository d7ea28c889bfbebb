//! A descent on all bodies of an instance.

use super::anneal::Annealing;
use super::configuration::Configuration;
use super::jamming;
use super::release::{Finish, release};
use crate::soft::bodies::MANY;
use crate::soft::model::Model;
use crate::start::{fluid, mend, scatter};
use phipack_common::{
    Draft, Jamming, Object, Periodic, Recipe, Spread, Texture, would_crystallise,
};
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;

/// How often a periodic box that was wedged is pressed again, with few bodies and with many. Among many, one
/// jam is much like another.
const PRESSINGS: [u64; 2] = [12, 1];
/// The squeeze and the margin of that. A harder squeeze would force flat ends over each other's rims, and a
/// softer one jams early.
const GENTLE_SQUEEZE: f64 = 1e-4;
const GENTLE_MARGIN: f64 = 10.0;

/// The first squeeze of coarse spheres that are jammed alone, as a share of their own size, and their steps for each.
const COARSE_SQUEEZE: f64 = 0.1;
const COARSE_STEPS: u64 = 100_000;
/// Now and then, up to so many spheres of one size that are only pressed in a periodic box fall into a crystal.
/// A bed with more than this share of crystal is made anew, up to so many times.
const MAY_CRYSTALLISE_UP_TO: usize = 2000;
const MOST_CRYSTAL: f64 = 0.02;
const TRIES: usize = 5;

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
    let instance = &model.original;
    let is_prone = instance.body_count() <= MAY_CRYSTALLISE_UP_TO
        && instance.container().periodic() == Some(Periodic::Xyz)
        && recipe.dynamics.is_none()
        && would_crystallise(instance);
    let is_ordered =
        |bed: &Draft| Texture::of(instance, bed).is_some_and(|it| it.crystal > MOST_CRYSTAL);
    let mut bed = once(model, from.as_ref(), recipe, squeeze, &mut random, stopped);
    for _ in 1..TRIES {
        if !is_prone || stopped() || !is_ordered(&bed) {
            break;
        }
        bed = match &from {
            Some(from) => return mend::feasible(model, from.clone(), stopped),
            None => once(model, None, recipe, squeeze, &mut random, stopped),
        };
    }
    bed
}

fn once(
    model: &Model,
    from: Option<&Draft>,
    recipe: &Recipe,
    squeeze: f64,
    random: &mut Xoshiro256PlusPlus,
    stopped: &dyn Fn() -> bool,
) -> Draft {
    let steps = recipe.all_steps() / model.instance.body_count() as u64;
    let mut configuration = if let Some(draft) = from {
        configured(model, &draft.with_rest_scattered(&model.instance, random))
    } else if let Some(loose) = scatter::loose(model, random, stopped) {
        return mend::feasible(model, fluid::stirred(model, loose, random, stopped), stopped);
    } else if let Some(sown) = coarse_first(model, recipe, random, stopped) {
        configured(model, &sown)
    } else {
        // The deep overlaps of random points would make the dynamics explode, and would mislead the grading.
        let mut configuration = configured(model, &Draft::scattered(&model.instance, random));
        let first = recipe
            .dynamics
            .map(|dynamics| dynamics.squeeze)
            .or(recipe.jamming.map(|jamming| jamming.squeeze));
        let settling = Jamming::rigid(0, [first.map_or(squeeze, |squeezes| squeezes[0]); 2]);
        jamming::run(&mut configuration, &settling, recipe.margin, random, stopped);
        configuration
    };
    jamming::shake_down(&mut configuration, recipe, None, random, stopped);
    let jammed =
        finish(model, &drafted(&configuration), recipe, (squeeze, steps), random.fork(), stopped);
    spread(model, &jammed, random, stopped).unwrap_or(jammed)
}

/// Coarse spheres that are jammed alone, with the fines at random points in their voids. Among the fines they would
/// hardly move.
fn coarse_first(
    model: &Model,
    recipe: &Recipe,
    random: &mut Xoshiro256PlusPlus,
    stopped: &dyn Fn() -> bool,
) -> Option<Draft> {
    let (Spread { usual, coarse, split }, instance) = (model.spread?, &model.instance);
    let (split, jamming) =
        (split?, recipe.jamming.filter(|it| !it.is_soft() && recipe.dynamics.is_none())?);
    let is_coarse = |object: &Object| object.shape.radius >= split;
    let all = Draft::scattered(instance, random);
    let slots =
        all.slots().zip(instance.bodies()).map(|(at, object)| at.filter(|_| is_coarse(object)));
    let alone = Draft::partial(all.size, slots);
    let mut configuration = configured(model, &alone);
    let scale = model.mean_size / coarse;
    let jamming = Jamming::rigid(
        COARSE_STEPS * alone.placed_count() as u64,
        [COARSE_SQUEEZE * scale, jamming.squeeze[0]],
    );
    let margin = (usual / model.mean_size) * (usual / model.mean_size);
    jamming::run(&mut configuration, &jamming, margin, random, stopped);
    let mut jammed = drafted(&configuration).positions.into_iter();
    let slots = alone.slots().map(|at| at.and_then(|_| jammed.next()));
    Some(scatter::into_voids(model, Draft::partial(configuration.size, slots), random))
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
