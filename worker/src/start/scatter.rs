//! Starts from random points all over the container. The bodies overlap, and favour no place or order.

use crate::soft::compactor::Compactor;
use crate::soft::model::Model;
use phipack_common::limits::TOLERANCE;
use phipack_common::{Draft, Instance, Object, Other, Point, gaps_below, lower_bound};
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;
use std::ops::ControlFlow;

/// About the density at which bodies jam, in a plane and in space.
const JAMMED_DISCS: f64 = 0.84;
const JAMMED_BODIES: f64 = 0.66;
/// Tries at a random point that is inside the container.
const DRAWS: usize = 40;
/// Loose bodies are eased apart by this share of their thickness, in up to so many iterations.
const GAP: f64 = 1e-3;
const EASING: u32 = 300;
/// How many random points each body tries at one size.
const SOWINGS: usize = 20;
/// A loosened container grows by up to this many mean sizes, and each body moves by up to so many thicknesses.
const LOOSENING: f64 = 2.0;
const STIR: f64 = 0.5;

/// All bodies, in a container at whose size they are about to jam.
pub(crate) fn start(model: &Model, random: &mut Xoshiro256PlusPlus) -> Draft {
    let size = jammed_size(&model.instance).max(lower_bound(&model.instance));
    around(model, &Draft::partial(size, model.instance.bodies().map(|_| None)), random)
}

/// A draft with the bodies that it leaves out at random points.
pub(crate) fn around(model: &Model, draft: &Draft, random: &mut Xoshiro256PlusPlus) -> Draft {
    let (container, size) = (model.instance.container(), draft.size);
    let [low, high] = container.bounds(size);
    let mut point = |object: &Object| -> Point {
        let mut draws = (0..DRAWS).map(|_| {
            [0, 1, 2].map(|axis| low[axis] + random.random::<f64>() * (high[axis] - low[axis]))
        });
        let at =
            draws.find(|&at| container.slack(object, at, size, 0.0) > -0.5 * object.shape.radius);
        container.pushed_inside(object, at.unwrap_or(low), size, 0.0)
    };
    let slots = draft.slots().zip(model.instance.bodies());
    Draft::whole(size, slots.map(|(at, object)| at.unwrap_or_else(|| point(object))).collect())
}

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
        let tried = around(model, &draft, random);
        let mut slots: Vec<Option<Point>> = tried.slots().collect();
        let is_new = |body: usize| draft.left_out.binary_search(&(body as u32)).is_ok();
        let _ = gaps_below(&model.instance, &tried, -TOLERANCE / 2.0, |gap| {
            match gap.other {
                Other::Body(other) if slots[other].is_none() || slots[gap.body].is_none() => {}
                Other::Body(other) if is_new(other) => slots[other] = None,
                _ => slots[gap.body] = None,
            }
            ControlFlow::Continue(())
        });
        draft = Draft::partial(draft.size, slots);
    }
    draft
}

/// The bodies of a fill spread through the container itself, if they come apart there without jamming.
pub(crate) fn loose(
    model: &Model,
    random: &mut Xoshiro256PlusPlus,
    stopped: &dyn Fn() -> bool,
) -> Option<Draft> {
    let instance = &model.instance;
    let size = instance.container().enough().filter(|&size| size >= jammed_size(instance))?;
    let start = around(model, &Draft::partial(size, instance.bodies().map(|_| None)), random);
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
    Draft::whole(size, draft.positions.iter().map(moved).collect())
}

fn jammed_size(instance: &Instance) -> f64 {
    instance.size_at_density(if instance.container().is_flat() {
        JAMMED_DISCS
    } else {
        JAMMED_BODIES
    })
}
