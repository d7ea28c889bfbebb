//! Loose starts, in which the bodies are not jammed.

use crate::soft::compactor::Compactor;
use crate::soft::model::Model;
use phipack_common::limits::TOLERANCE;
use phipack_common::{CellGrid, Draft, Object, Other, Point, gaps_below, jammed_size, phi};
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;
use std::ops::ControlFlow;

/// Loose bodies are eased apart by this share of their thickness, in up to so many iterations.
const GAP: f64 = 1e-3;
const EASING: u32 = 300;
/// How many random points each body tries at one size.
const SOWINGS: usize = 20;
/// The same among coarse spheres, whose voids have room for the centres of fines in about a sixth of the space.
const VOID_SOWINGS: usize = 60;
/// A loosened container grows by up to this many mean sizes, and each body moves by up to so many thicknesses.
const LOOSENING: f64 = 2.0;
const STIR: f64 = 0.5;

/// A feasible draft with those of the bodies that it leaves out which find room at random points. Unlike the
/// voxel grid, this allows for images.
pub(crate) fn sown(
    model: &Model,
    mut draft: Draft,
    random: &mut Xoshiro256PlusPlus,
    stopped: &dyn Fn() -> bool,
) -> Draft {
    for _ in 0..SOWINGS {
        if draft.left_out.is_empty() || stopped() {
            break;
        }
        let tried = draft.with_rest_scattered(&model.instance, random);
        let mut slots: Vec<_> = tried.poses().collect();
        let is_new = |body: usize| draft.left_out.binary_search(&(body as u32)).is_ok();
        let _ = gaps_below(&model.instance, &tried, -TOLERANCE / 2.0, |gap| {
            match gap.other {
                Other::Body(other) if slots[other].is_none() || slots[gap.body].is_none() => {}
                Other::Body(other) if is_new(other) => slots[other] = None,
                _ => slots[gap.body] = None,
            }
            ControlFlow::Continue(())
        });
        draft = Draft::posed(draft.size, slots);
    }
    draft
}

/// The bodies that a draft leaves out go to random points that are clear of those in it, but not of each other.
pub(crate) fn into_voids(model: &Model, draft: Draft, random: &mut Xoshiro256PlusPlus) -> Draft {
    let instance = &model.instance;
    let (periods, bounds) =
        (instance.container().periods(draft.size), instance.container().bounds(draft.size));
    let (draft, mut grid) =
        (draft.wrapped(instance), CellGrid::new(instance.bodies().map(|it| it.extent(0.0))));
    draft.placed().for_each(|(body, at)| grid.insert(body, at));
    let is_clear = |object: &Object, at: Point| {
        let (mut is_clear, extent) = (true, object.extent(0.0));
        let mut look = |at: Point| {
            grid.near(at, [extent.across, extent.across, extent.along], |other| {
                is_clear &=
                    phi(&object.shape, at, &instance.body(other).shape, draft.positions[other])
                        .value
                        > 0.0;
            });
        };
        look(at);
        periods.each_shift(object.extent(model.longest).around(at), bounds, |shift| {
            look(periods.shifted(at, shift))
        });
        is_clear
    };
    let mut sown = draft.clone();
    for _ in 0..VOID_SOWINGS {
        let tried = sown.with_rest_scattered(instance, random);
        let slots = sown.slots().zip(tried.placed());
        let slots = slots.map(|(old, (body, at))| {
            old.or_else(|| is_clear(instance.body(body), at).then_some(at))
        });
        sown = Draft::partial(sown.size, slots);
    }
    sown.with_rest_scattered(instance, random)
}

/// The bodies of a fill spread through the container itself, if they come apart there without jamming.
pub(crate) fn loose(
    model: &Model,
    random: &mut Xoshiro256PlusPlus,
    stopped: &dyn Fn() -> bool,
) -> Option<Draft> {
    let instance = &model.instance;
    let size = instance.container().enough().filter(|&size| size >= jammed_size(instance))?;
    let start =
        Draft::partial(size, instance.bodies().map(|_| None)).with_rest_scattered(instance, random);
    let (mut compactor, gap) =
        (Compactor::<f64>::new(model, &start, stopped), GAP * model.thickness);
    compactor.soft.set_margin(gap);
    compactor.settle(gap / 10.0, EASING);
    (compactor.soft.worst_overlap() <= gap).then(|| compactor.draft())
}

/// A draft in a larger container, with each body moved a little at random.
pub(crate) fn loosened(model: &Model, draft: &Draft, random: &mut Xoshiro256PlusPlus) -> Draft {
    let container = model.instance.container();
    let size = draft.size + LOOSENING * model.mean_size * random.random::<f64>();
    let moved = |&at: &Point| {
        let at = container.stretched(at, draft.size, size).map(|value| value as f32);
        model.scattered(at, (STIR * model.thickness) as f32, random).map(f64::from)
    };
    draft.moved_to(size, draft.positions.iter().map(moved).collect())
}
