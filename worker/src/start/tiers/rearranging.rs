//! Clears some zones of a floor and fills them anew, again and again. Bodies cannot drift through a wall or across
//! a long distance between groups, but this moves whole rows and groups at once.

use super::style::{Heading, Style};
use super::within;
use phipack_common::{Draft, Instance, Point, Score, is_full};
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::{IndexedRandom, SliceRandom};

/// Up to this many zones are cleared at once, each of up to this share of the floor's extent either way.
const MOST_ZONES: u32 = 3;
const WIDEST_ZONE: f64 = 0.3;
/// The chance that a kind keeps to square rows.
const ROWS: f64 = 0.75;
/// A round may lose about this share of a mean body's value.
const HEAT: f64 = 0.15;

/// The best placement of a fill that so many rounds meet, which may be the one that they begin from.
pub(crate) fn rearrange(
    instance: &Instance,
    placement: &Draft,
    rounds: u32,
    mut random: Xoshiro256PlusPlus,
    stopped: &dyn Fn() -> bool,
) -> Draft {
    let value = |draft: &Draft| draft.bodies(instance).iter().map(|body| body.0.value).sum::<f64>();
    let heat = HEAT * value(placement) / placement.placed_count().max(1) as f64;
    let (mut best, mut present) = (placement.clone(), placement.clone());
    let [low, high] = instance.container().given_base().bounds();
    let styled = |random: &mut Xoshiro256PlusPlus| {
        let style = Style {
            rows: random.random_bool(ROWS),
            ..Style::new(u32::MAX, instance.has_stops(), random)
        };
        let origin = [0, 1]
            .map(|axis| low[axis] + (high[axis] - low[axis]) * random.random_range(-0.5..1.5));
        let heading = Heading { origin: Some(origin), axis: usize::from(random.random::<bool>()) };
        if instance.has_stops() { style } else { Style { heading, ..style } }
    };
    for _ in (0..rounds).take_while(|_| !stopped()) {
        let (cleared, ordering) =
            (cleared(instance, &present, &mut random), ordering(instance, &mut random));
        let next = within(
            instance,
            placement.size,
            Some(&cleared),
            &ordering,
            &styled,
            &mut random,
            stopped,
        );
        if Score::of(instance, &next) < Score::of(instance, &best)
            && let Some(stowed) = next.clone().stowed(instance)
            && Score::of(instance, &stowed) < Score::of(instance, &best)
        {
            best = stowed.into_draft();
        }
        if is_full(instance, &best) {
            break;
        }
        if value(&next) >= value(&present) + heat * libm::log(1.0 - random.random::<f64>()) {
            present = next;
        }
    }
    let mut poses: Vec<_> = best.poses().collect();
    instance
        .objects()
        .iter()
        .for_each(|object| poses[object.bodies.clone()].sort_by_key(Option::is_none));
    Draft::posed(best.size, poses)
}

/// A zone is a band across the floor, a patch of it, or all copies of one object.
fn cleared(instance: &Instance, draft: &Draft, random: &mut Xoshiro256PlusPlus) -> Draft {
    let [low, high] = instance.container().given_base().bounds();
    let placed: Vec<(usize, Point)> = draft.placed().collect();
    let mut poses: Vec<_> = draft.poses().collect();
    for _ in 0..random.random_range(1..=MOST_ZONES) {
        let Some(&(chosen, centre)) = placed.choose(random) else { break };
        let (form, share) = (random.random_range(0..4), WIDEST_ZONE * random.random::<f64>());
        let is_near = |at: Point, axis: usize| {
            (at[axis] - centre[axis]).abs() <= share * (high[axis] - low[axis])
        };
        let is_in = |&&(body, at): &&(usize, Point)| match form {
            0 | 1 => is_near(at, form),
            2 => is_near(at, 0) && is_near(at, 1),
            _ => instance.body(body).kind == instance.body(chosen).kind,
        };
        placed.iter().filter(is_in).for_each(|&(body, _)| poses[body] = None);
    }
    Draft::posed(draft.size, poses)
}

/// The objects in any order, or roughly the widest first. Fillers come last, and the last stop first.
fn ordering(instance: &Instance, random: &mut Xoshiro256PlusPlus) -> Vec<u32> {
    let mut objects: Vec<_> = instance.objects().iter().collect();
    objects.shuffle(random);
    if random.random() {
        objects.sort_by_cached_key(|it| {
            std::cmp::Reverse((it.shape.girth() * random.random_range(1.0..1.5)).to_bits())
        });
    }
    objects.sort_by_key(|it| (it.is_filler, std::cmp::Reverse(it.stop.unwrap_or(u32::MAX))));
    objects.iter().flat_map(|object| object.bodies.clone()).map(|body| body as u32).collect()
}
