//! Tells a draft that compaction or hops could have made from one that they could not.

use super::recipe::{Dynamics, Recipe};
use crate::geometry::{CellGrid, each_where, phi};
use crate::placement::Draft;
use crate::problem::{Halves, Instance, Trial};
use std::ops::ControlFlow;

/// Squeezed bodies overlap by less than this share of their size, in the root mean square.
const SOUND_OVERLAP: f64 = 0.15;
/// Heat adds less than this much to the square of that, times the squeeze and the temperature.
const STRAIN_OF_HEAT: f64 = 50.0;
/// Jamming adds less than this much, times the square of its squeeze. A body that is larger than the mean one
/// bears more load, and gets that again for each further mean body that its face could cover.
const STRAIN_OF_JAMMING: f64 = 20.0;
/// How many bodies are looked at first.
const SAMPLE: usize = 12;
/// Bounds the work on a pile, in which every pair meets.
const MOST_PAIRS_PER_BODY: usize = 500;

/// Whether `after` is neither much higher than `before` nor much more strained. Each has its own bodies.
pub(super) fn is_sound_sequel(
    trial: &Trial,
    [earlier, bodies]: [&[u32]; 2],
    free: usize,
    before: &Draft,
    after: &Draft,
    recipe: &Recipe,
) -> bool {
    let (instance, mean_size, halves) = (&trial.instance, trial.mean_size, &trial.halves().each);
    let heat = recipe.dynamics.map_or(0.0, |Dynamics { squeeze, temperature, .. }| {
        squeeze[0].max(squeeze[1]) * temperature[0].max(temperature[1])
    });
    let squeeze = recipe.jamming.map_or(0.0, |jamming| jamming.squeeze[0].max(jamming.squeeze[1]));
    let temperature = recipe.jamming.and_then(|jamming| jamming.temperature(squeeze));
    let heat = heat.max(squeeze * temperature.unwrap_or(0.0));
    let share = SOUND_OVERLAP * SOUND_OVERLAP
        + STRAIN_OF_HEAT * heat
        + STRAIN_OF_JAMMING * squeeze * squeeze;
    let pressed = squeeze.max(recipe.dynamics.map_or(0.0, |dynamics| dynamics.squeeze[0]));
    let load = STRAIN_OF_JAMMING * pressed * pressed;
    let per_face = 1.0 / square(mean_size);
    let allowance = |&body: &u32| {
        let [across, along] = halves[body as usize];
        // The pressure suits a body of the mean volume, so far smaller ones overlap as deeply as that would.
        let face = square(f64::from(across.max(along)).max(mean_size));
        face * (share + (load * (face * per_face - 1.0)).min(1.0))
    };
    if after.size > 2.0 * before.size || after.size <= 0.0 && instance.container().grows_in_plan() {
        return false;
    }
    // Nearly every honest draft passes by its sample, at a small part of the cost of measuring it whole.
    let sampled = sampled_strain(trial, bodies, free, after).unwrap_or(f64::INFINITY);
    if sampled <= earlier.len() as f64 * square(mean_size) * share {
        return true;
    }
    let allowed: f64 = earlier.iter().map(allowance).sum();
    if sampled <= allowed {
        return true;
    }
    let after = strain(instance, bodies, after).unwrap_or(f64::INFINITY);
    after <= allowed
        || after <= strain(instance, earlier, before).unwrap_or(f64::INFINITY) + allowed
}

/// The strain of some of the free bodies, taken for all, unless they are too few for that. A pair counts twice.
fn sampled_strain(trial: &Trial, bodies: &[u32], free: usize, draft: &Draft) -> Option<f64> {
    let (instance, Halves { each, largest }) = (&trial.instance, trial.halves());
    let (stride, at) = (free.div_ceil(SAMPLE), &draft.positions);
    if stride <= 1 {
        return None;
    }
    let object = |slot: usize| instance.body(bodies[slot] as usize);
    let half = |[across, along]: [f32; 2]| [across, across, along];
    let [xs, ys, zs] =
        [0, 1, 2].map(|axis| Vec::from_iter(at.iter().map(|it| (it[axis] - at[0][axis]) as f32)));
    let (xs, ys, zs) = (&xs[..bodies.len()], &ys[..bodies.len()], &zs[..bodies.len()]);
    let mut strain = 0.0;
    for a in (0..free).step_by(stride) {
        instance
            .container()
            .walls_near(object(a), at[a], draft.size, 0.0, |wall| strain += square(-wall.slack()));
        let ours = half(each[bodies[a] as usize]);
        let meets = |b: usize, theirs: [f32; 3]| {
            let apart = [xs[a] - xs[b], ys[a] - ys[b], zs[a] - zs[b]];
            (0..3).fold(a != b, |all, axis| all & (apart[axis].abs() < ours[axis] + theirs[axis]))
        };
        let add = |b: usize| {
            if meets(b, half(each[bodies[b] as usize])) {
                let distance = phi(&object(a).shape, at[a], &object(b).shape, at[b]).value;
                let required = instance.distance(bodies[a] as usize, bodies[b] as usize);
                strain += square(required - distance);
            }
        };
        each_where(bodies.len(), |b| meets(b, half(*largest)), add);
    }
    Some(strain * stride as f64)
}

fn square(shortfall: f64) -> f64 {
    if shortfall <= 0.0 { 0.0 } else { shortfall * shortfall }
}

/// The sum of the squared shortfalls in distance, unless the bodies are piled up.
fn strain(instance: &Instance, bodies: &[u32], draft: &Draft) -> Option<f64> {
    let object = |slot: usize| instance.body(bodies[slot] as usize);
    let mut grid = CellGrid::new((0..bodies.len()).map(|slot| object(slot).extent(0.0)));
    let mut strain = 0.0;
    for (slot, &at) in draft.positions.iter().enumerate() {
        let container = instance.container();
        container
            .walls_near(object(slot), at, draft.size, 0.0, |wall| strain += square(-wall.slack()));
        grid.insert(slot, at);
    }
    let mut pairs_left = MOST_PAIRS_PER_BODY * bodies.len();
    let counted = grid.pairs(|a, b| {
        let at = &draft.positions;
        let distance = phi(&object(a).shape, at[a], &object(b).shape, at[b]).value;
        strain += square(instance.distance(bodies[a] as usize, bodies[b] as usize) - distance);
        pairs_left -= 1;
        if pairs_left > 0 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    counted.is_continue().then_some(strain)
}
