//! Makes a placement of a draft whose pressure has been eased under a margin. Few of its bodies still overlap,
//! so only those around them move. That takes little more than one look at all distances.

use super::{chains, descent};
use crate::soft::bodies::SoftBodies;
use crate::soft::lbfgs::{Lbfgs, Lists, Until};
use crate::soft::model::Model;
use crate::start::mend;
use phipack_common::{Draft, Other, Recipe, gaps_below};
use rand::rngs::Xoshiro256PlusPlus;
use std::ops::ControlFlow;

/// Bodies are neighbours within this share of their thickness.
const NEAR: f64 = 0.1;
/// At each try: the shells of neighbours that move with those that overlap, their iterations, and the share by
/// which the size first grows to make room.
const TRIES: [(usize, u32, f64); 7] = [
    (1, 30, 0.0),
    (2, 60, 1e-4),
    (3, 100, 2e-4),
    (3, 100, 1e-4),
    (4, 150, 2e-4),
    (6, 200, 4e-4),
    (12, 300, 8e-4),
];
/// Bodies that so many tries have not parted are taken to be wedged.
const PATIENCE: usize = 1;
/// They are pushed this many squeezes further apart than they need be, so that they part in few iterations.
const MARGIN: f64 = 0.5;
/// If the placement is higher than the draft by this share, bodies were wedged. All are then pressed again
/// from this squeeze, and released as if after so many steps for each.
const WEDGED: f64 = 0.004;
const RETRY: (f64, u64) = (0.001, 6_000);

/// A feasible draft of the original instance, from one at unit size.
pub(crate) fn run(
    model: &Model,
    mut draft: Draft,
    squeeze: f64,
    random: Xoshiro256PlusPlus,
    stopped: &dyn Fn() -> bool,
) -> Draft {
    let (container, eased) = (model.instance.container(), draft.size);
    let (mut overlapping, mut pairs) = survey(model, &draft, stopped);
    for (tried, (shells, iterations, growth)) in TRIES.into_iter().enumerate() {
        if overlapping.is_empty() || stopped() {
            break;
        }
        tracing::debug!(bodies = overlapping.len(), shells, "bodies are parted");
        let size = draft.size * (1.0 + growth);
        draft.positions.iter_mut().for_each(|at| *at = container.stretched(*at, draft.size, size));
        draft.size = size;
        if tried >= PATIENCE {
            chains::shorten(model, &mut draft, stopped);
        }
        // Obstacles stay behind, and bodies that have moved far have new neighbours.
        if growth > 0.0 && !container.obstacles().is_empty() || tried >= PATIENCE {
            (overlapping, pairs) = survey(model, &draft, stopped);
        }
        let (bodies, free) = around(&overlapping, &pairs, draft.positions.len(), shells);
        if free > 0 {
            overlapping = part(
                model,
                &mut draft,
                (&bodies, free),
                MARGIN * squeeze * model.mean_size,
                iterations,
                stopped,
            );
        }
    }
    let placement = mend::feasible(model, draft.clone(), stopped);
    if placement.size <= eased * model.frame.unit * (1.0 + WEDGED) || stopped() {
        return placement;
    }
    let released = descent::finish(model, &draft, &Recipe::RELEASE, RETRY, random, stopped);
    if released.size < placement.size { released } else { placement }
}

/// The bodies that overlap something, and all pairs of neighbours.
fn survey(model: &Model, draft: &Draft, stopped: &dyn Fn() -> bool) -> (Vec<usize>, Vec<[u32; 2]>) {
    let (mut overlapping, mut pairs) = (Vec::new(), Vec::new());
    let _ = gaps_below(&model.instance, draft, NEAR * model.thickness, |gap| {
        if let Other::Body(other) = gap.other {
            pairs.push([gap.body as u32, other as u32]);
        }
        overlapping.extend((gap.slack() < 0.0).then_some(gap.body));
        if stopped() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    (overlapping, pairs)
}

/// The bodies within so many shells of some, then those of the next shell, and how many the first are.
fn around(seeds: &[usize], pairs: &[[u32; 2]], count: usize, shells: usize) -> (Vec<usize>, usize) {
    let mut depths = vec![usize::MAX; count];
    seeds.iter().for_each(|&body| depths[body] = 0);
    for depth in 0..=shells {
        for &[a, b] in pairs {
            for (from, to) in [(a, b), (b, a)] {
                if depths[from as usize] == depth {
                    depths[to as usize] = depths[to as usize].min(depth + 1);
                }
            }
        }
    }
    let mut bodies: Vec<usize> = (0..count).filter(|&body| depths[body] <= shells).collect();
    let free = bodies.len();
    bodies.extend((0..count).filter(|&body| depths[body] == shells + 1));
    (bodies, free)
}

/// Relaxes the free ones of some bodies at the draft's size, and gives those that still overlap.
fn part(
    model: &Model,
    draft: &mut Draft,
    (bodies, free): (&[usize], usize),
    margin: f64,
    iterations: u32,
    stopped: &dyn Fn() -> bool,
) -> Vec<usize> {
    let mut soft = SoftBodies::<f64>::new(model);
    (soft.margin, soft.skin) = (margin, NEAR * model.thickness);
    let slots = bodies
        .iter()
        .map(|&body| (model.instance.object_index(body) as u32, draft.positions[body]));
    soft.load(slots, free, draft.size);
    let until = Until {
        iterations,
        force: margin / 2.0,
        needed: f64::NEG_INFINITY,
        patience: 0.0,
        drift: 0.8,
        list_life: 0,
        memory: 4,
    };
    Lbfgs::default().settle(&mut soft, until, Lists::Exact, stopped);
    (0..free).for_each(|slot| draft.positions[bodies[slot]] = soft.point(slot));
    let mut overlapping = Vec::new();
    soft.each_overlap(|slot, _, overlap| {
        overlapping.extend((overlap > margin).then_some(bodies[slot]))
    });
    overlapping
}
