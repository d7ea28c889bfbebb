//! Makes a placement of a draft whose pressure has been eased under a margin. Few of its bodies still overlap,
//! so only those around them move. That takes little more than one look at all distances.

use super::places::Places;
use super::{chains, descent};
use crate::soft::bodies::SoftBodies;
use crate::soft::lbfgs::{Lbfgs, Lists, Until};
use crate::soft::model::Model;
use crate::start::mend;
use phipack_common::{Draft, Recipe};
use rand::rngs::Xoshiro256PlusPlus;

/// The skin of the neighbour lists, in thicknesses.
const SKIN: f64 = 0.1;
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
/// Bodies are pushed this many squeezes further apart than they need be, so that they part in few iterations.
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
    let (mut places, mut overlapping) = Places::survey(model, &draft, stopped);
    for (shells, iterations, growth) in TRIES {
        if overlapping.is_empty() || stopped() {
            break;
        }
        tracing::debug!(bodies = overlapping.len(), shells, "bodies are parted");
        let size = draft.size * (1.0 + growth);
        draft.positions.iter_mut().for_each(|at| *at = container.stretched(*at, draft.size, size));
        draft.size = size;
        // Obstacles stay behind.
        if growth > 0.0 && !container.obstacles().is_empty() {
            (places, overlapping) = Places::survey(model, &draft, stopped);
        }
        if growth > 0.0 {
            overlapping.extend(chains::shorten(&mut places, &mut draft, &overlapping, stopped));
        }
        let (bodies, free) = places.around(&overlapping, shells);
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
    (soft.margin, soft.skin) = (margin, SKIN * model.thickness);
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
