//! Makes any draft whole and feasible, for every goal. A ceiling can always rise. Any other size
//! grows, and takes the bodies apart with it.

use super::{scatter, voxel};
use crate::soft::model::Model;
use phipack_common::limits::TOLERANCE;
use phipack_common::{Draft, Instance, Object, Point, Pose, gaps_below, repair, without_clashes};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use std::ops::ControlFlow;

/// By how much a distance may be short. Exact fits need some.
const ALLOWANCE: f64 = TOLERANCE / 2.0;
/// Bodies that overlap are spread apart by a share that rises by this factor up to the most.
const SPREADING: f64 = 4.0;
const MOST_SPREAD: f64 = 0.02;
/// The voxel grid knows no images, so in a periodic box they are spread further.
const MOST_PERIODIC_SPREAD: f64 = 0.5;
/// When some do not fit, the size grows by at least this share, and by more each time.
const LEAST_GROWTH: f64 = 0.02;
const MOST_GROWINGS: u32 = 400;
/// A loose start's size is drawn from within this share of the usual one.
const VARIETY: f64 = 0.04;

/// A feasible draft of the original instance that is near a complete one at unit size.
pub(crate) fn feasible(model: &Model, draft: Draft, stopped: &dyn Fn() -> bool) -> Draft {
    let (instance, is_periodic) =
        (&model.instance, model.instance.container().periodic().is_some());
    if !instance.container().grows_in_plan() && !is_periodic {
        // The repair comes last, so that it covers rounding too.
        return repair(&model.original, model.outward(draft)).into_draft();
    }
    let is_usable = draft.is_complete(instance) && draft.size > 0.0;
    let size = draft.size.max(instance.container().least_size());
    let draft = if is_usable { Draft { size, ..draft } } else { empty(model) };
    let shares = std::iter::successors(Some(TOLERANCE), |share| Some(SPREADING * share));
    let most = if is_periodic { MOST_PERIODIC_SPREAD } else { MOST_SPREAD };
    let shares = [0.0].into_iter().chain(shares.take_while(|&share| share < most));
    let mut spread =
        shares.filter(|_| is_usable).map(|share| resized(instance, &draft, size * (1.0 + share)));
    let is_clear = |draft: &Draft| {
        gaps_below(instance, draft, -ALLOWANCE, |_| ControlFlow::Break(())).is_continue()
    };
    match spread.find(is_clear) {
        Some(spread) => outward(model, spread),
        None if is_periodic => reseated(model, &draft, stopped),
        None => complete(
            model,
            resized(instance, &draft, draft.size * (1.0 + MOST_SPREAD)),
            &largest_first(model),
            stopped,
        ),
    }
}

/// The same in a periodic box that no spreading clears. The bodies that are in another's way go to random
/// points, and the size grows until all have room.
fn reseated(model: &Model, draft: &Draft, stopped: &dyn Fn() -> bool) -> Draft {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(draft.size.to_bits());
    let draft = grown(model, draft.clone(), stopped, |draft| {
        scatter::sown(model, without_clashes(&model.instance, &draft), &mut random, stopped)
    });
    draft.map_or_else(|| shelved(model), |draft| outward(model, draft))
}

/// The same for a draft that lacks bodies. Those go on the voxel grid in the given order, and so do
/// those that are in another's way.
pub(crate) fn complete(
    model: &Model,
    draft: Draft,
    ordering: &[u32],
    stopped: &dyn Fn() -> bool,
) -> Draft {
    let instance = &model.instance;
    if !instance.container().grows_in_plan() {
        let start =
            voxel::start(instance, &without_clashes(instance, &draft), ordering, None, stopped);
        return feasible(model, start, stopped);
    }
    let size = if draft.size > 0.0 {
        draft.size.max(instance.container().least_size())
    } else {
        model.loose_size
    };
    let draft = grown(model, Draft { size, ..draft }, stopped, |draft| {
        top_up(instance, draft, ordering, stopped)
    });
    draft.map_or_else(|| shelved(model), |draft| outward(model, draft))
}

/// A feasible draft of the original instance at once, with all bodies on shelves.
pub(crate) fn shelved(model: &Model) -> Draft {
    let instance = &model.instance;
    if !instance.container().grows_in_plan() {
        let draft = Draft::new(instance, voxel::shelve(instance));
        return match instance.container().periodic() {
            Some(_) => outward(model, draft),
            None => feasible(model, draft, &|| false),
        };
    }
    let draft =
        grown(model, empty(model), &|| false, |draft| voxel::shelve_within(instance, draft.size));
    outward(model, draft.unwrap_or_else(|| empty(model)))
}

/// As many bodies as the shelves of a fill's own container hold. Any other goal has no such draft.
pub(crate) fn shelved_fill(model: &Model) -> Option<Draft> {
    let size = model.instance.container().enough()?;
    Some(outward(model, voxel::shelve_within(&model.instance, size)))
}

/// A draft of a fill's original instance, with as many more bodies as there is room for.
pub(crate) fn topped_up(
    model: &Model,
    draft: &Draft,
    ordering: &[u32],
    stopped: &dyn Fn() -> bool,
) -> Draft {
    let size = model.instance.container().enough().unwrap_or_default();
    outward(
        model,
        top_up(&model.instance, Draft { size, ..model.inward(draft) }, ordering, stopped),
    )
}

/// As many bodies as the voxel grid has room for at the draft's size, around those that it has.
fn top_up(
    instance: &Instance,
    draft: Draft,
    ordering: &[u32],
    stopped: &dyn Fn() -> bool,
) -> Draft {
    voxel::insert(instance, &without_clashes(instance, &draft), ordering, stopped)
}

/// A start for annealing, which may overlap: the bodies that the voxel grid has no room for go
/// beside random others.
pub(crate) fn crowded(
    model: &Model,
    from: Option<Draft>,
    ordering: &[u32],
    random: &mut Xoshiro256PlusPlus,
    stopped: &dyn Fn() -> bool,
) -> Draft {
    let (instance, container) = (&model.instance, model.instance.container());
    if !container.grows_in_plan() {
        let from = from.unwrap_or_else(|| empty(model));
        return voxel::start(instance, &from, ordering, None, stopped).lowered(instance);
    }
    let size = (model.loose_size * (1.0 + VARIETY * random.random_range(-1.0..1.0)))
        .max(container.least_size());
    let mut draft =
        voxel::insert(instance, &from.unwrap_or(Draft { size, ..empty(model) }), ordering, stopped);
    let placed: Vec<Point> = draft.placed().map(|(_, at)| at).collect();
    if placed.len() < draft.left_out.len() {
        return model.inward(&complete(model, draft, ordering, stopped));
    }
    for body in std::mem::take(&mut draft.left_out).into_iter().map(|body| body as usize) {
        let beside =
            placed[random.random_range(0..placed.len() as u32) as usize].map(|value| value as f32);
        let at = model.scattered(beside, 1.5 * model.mean_size as f32, random).map(f64::from);
        draft.positions[body] =
            container.pushed_inside(instance.body(body), at, draft.size, ALLOWANCE);
    }
    draft
}

/// A draft of a loose size with nothing in it.
pub(crate) fn empty(model: &Model) -> Draft {
    Draft::partial(model.loose_size, model.instance.bodies().map(|_| None))
}

/// The bodies by falling size.
pub(crate) fn largest_first(model: &Model) -> Vec<u32> {
    let mut bodies: Vec<u32> = (0..model.instance.body_count() as u32).collect();
    bodies.sort_by(|&a, &b| model.size_of(b as usize).total_cmp(&model.size_of(a as usize)));
    bodies
}

/// Fills the draft and grows it in turn, until it has all bodies, unless that is stopped.
fn grown(
    model: &Model,
    mut draft: Draft,
    stopped: &dyn Fn() -> bool,
    mut fill: impl FnMut(Draft) -> Draft,
) -> Option<Draft> {
    let (instance, axes) = (&model.instance, model.instance.container().stretched_axes());
    for growings in 1..=MOST_GROWINGS {
        draft = fill(draft);
        if draft.left_out.is_empty() || stopped() {
            break;
        }
        let out: f64 =
            draft.left_out.iter().map(|&body| model.bulk(model.size_of(body as usize))).sum();
        let share = out / instance.body_count() as f64 / axes + LEAST_GROWTH * f64::from(growings);
        draft = resized(instance, &draft, draft.size * (1.0 + share.min(1.0)));
    }
    Some(draft).filter(|draft| draft.left_out.is_empty())
}

/// The draft stretched to another size, with each body pushed inside the walls.
fn resized(instance: &Instance, draft: &Draft, size: f64) -> Draft {
    let container = instance.container();
    let moved = |(pose, object): (Option<Pose>, &Object)| {
        let Pose { at, turned } = pose?;
        let at = container.stretched(at, draft.size, size);
        Some(Pose {
            at: container.pushed_inside(object.posed(turned), at, size, ALLOWANCE),
            turned,
        })
    };
    Draft::posed(size, draft.poses().zip(instance.bodies()).map(moved))
}

/// The draft in the original instance. Its size must not be rounded below the least, or a fill's above what is enough.
pub(super) fn outward(model: &Model, draft: Draft) -> Draft {
    let (container, is_enough) =
        (model.original.container(), model.instance.container().enough() == Some(draft.size));
    let draft = model.outward(draft);
    let size =
        container.enough().filter(|_| is_enough).unwrap_or(draft.size.max(container.least_size()));
    let draft = Draft { size, ..draft }.wrapped(&model.original);
    if container.has_resting_ceiling() { draft.lowered(&model.original) } else { draft }
}
