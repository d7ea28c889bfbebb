//! Makes a hard fluid in equilibrium of bodies that have room to move: each tries random steps, and takes those
//! that overlap nothing (Metropolis and others 1953).

use crate::soft::model::Model;
use phipack_common::{CellGrid, Draft, Point, phi};
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

/// Each body tries this many steps, or among very many bodies as few as the least, within so many in all.
const SWEEPS: [usize; 2] = [50, 200];
const MOST_TRIES: usize = 40_000_000;
/// The first and the longest step, in mean sizes, and the share of the steps that should be taken.
const FIRST_STEP: f64 = 0.1;
const LONGEST_STEP: f64 = 1.0;
const TAKEN: f64 = 0.35;

/// The draft is at unit size, is feasible, and has every body.
pub(crate) fn stirred(
    model: &Model,
    mut draft: Draft,
    random: &mut Xoshiro256PlusPlus,
    stopped: &dyn Fn() -> bool,
) -> Draft {
    let (instance, container, count) =
        (&model.instance, model.instance.container(), draft.positions.len());
    let (periods, bounds) = (container.periods(draft.size), container.bounds(draft.size));
    let mut grid = CellGrid::new(instance.bodies().map(|object| object.extent(0.0)));
    let mut step = FIRST_STEP * model.mean_size;
    for _ in (0..(MOST_TRIES / count).clamp(SWEEPS[0], SWEEPS[1])).take_while(|_| !stopped()) {
        // The grid has each body where it was before its one step of this sweep.
        draft = draft.wrapped(instance);
        grid.clear();
        draft.placed().for_each(|(body, at)| grid.insert(body, at));
        let mut taken = 0;
        for body in 0..count {
            let (object, from) = (draft.object(instance, body), draft.positions[body]);
            let to: Point = [0, 1, 2].map(|axis| {
                from[axis] + step * f64::from(model.freedom[axis]) * random.random_range(-1.0..1.0)
            });
            let mut is_free = container.slack(object, to, draft.size, 0.0) >= 0.0;
            let mut look = |at: Point| {
                let extent = object.extent(step);
                grid.near(at, [extent.across, extent.across, extent.along], |other| {
                    let theirs = draft.object(instance, other);
                    let gap =
                        || phi(&object.shape, at, &theirs.shape, draft.positions[other]).value;
                    is_free = is_free
                        && (other == body || gap() >= instance.distance_between(object, theirs));
                });
            };
            look(to);
            let around = object.extent(step + model.longest).around(to);
            periods.each_shift(around, bounds, |shift| look(periods.shifted(to, shift)));
            if is_free {
                (draft.positions[body], taken) = (to, taken + 1);
            }
        }
        let ratio = (f64::from(taken) / count as f64 / TAKEN).clamp(0.5, 2.0);
        step = (step * ratio).min(LONGEST_STEP * model.mean_size);
    }
    draft.wrapped(instance)
}
