//! Tiers: each body in turn goes to the first place at which it stands, on the floor or on others.

mod leads;
mod load;
mod spots;

use leads::{Builder, Leads, Style};
use load::Load;
use phipack_common::{Draft, Goal, Instance, Placement, Point};
use rand::rngs::Xoshiro256PlusPlus;
use std::collections::HashMap;

/// A size that grows begins where the bodies fill this share, and grows by this factor so many times.
const FIRST_DENSITY: f64 = 0.6;
const GROWTH: f64 = 1.15;
const MOST_GROWTHS: usize = 100;

/// The bodies by falling stop and radius, with the fillers last.
pub(crate) fn widest_first(instance: &Instance) -> Vec<u32> {
    let mut ordering: Vec<u32> = (0..instance.body_count() as u32).collect();
    ordering.sort_by_key(|&body| {
        let object = instance.body(body as usize);
        let stop = object.stop.unwrap_or(u32::MAX);
        (object.is_filler, std::cmp::Reverse((stop, object.shape.radius.to_bits())))
    });
    ordering
}

/// A draft of the bodies that found a place, beside those of `start` that may stay. Without a
/// start, a size that is to be minimised grows until all are in.
pub(crate) fn build(
    instance: &Instance,
    start: Option<&Draft>,
    ordering: &[u32],
    style: u32,
    random: &Xoshiro256PlusPlus,
    stopped: &dyn Fn() -> bool,
) -> Draft {
    let container = instance.container();
    let heights = || {
        instance.bodies().map(|object| object.footroom() + object.headroom() + 2.0 * object.reach)
    };
    let (mut size, growths) = match (instance.goal(), start) {
        (Goal::Fill, _) => (container.ceiling(0.0), 0),
        (_, Some(start)) => (start.size.max(container.least_size()), 0),
        (Goal::Height, None) => {
            let tops = container
                .obstacles()
                .iter()
                .map(|obstacle| obstacle.span[1])
                .filter(|top| top.is_finite());
            (tops.fold(container.least_size(), f64::max) + heights().sum::<f64>(), 0)
        }
        (_, None) => (instance.size_at_density(FIRST_DENSITY), MOST_GROWTHS),
    };
    let mut draft = within(instance, size, start, ordering, style, random.clone(), stopped);
    for _ in 0..growths {
        if draft.left_out.is_empty() || stopped() {
            break;
        }
        size *= GROWTH;
        draft = within(instance, size, start, ordering, style, random.clone(), stopped);
    }
    let least = Draft { size: draft.least_size(instance), ..draft.clone() };
    let draft = if instance.goal() == Goal::Height { least.clone() } else { draft };
    let stowed = least.stowed(instance).or_else(|| draft.clone().stowed(instance));
    stowed.map_or(draft, Placement::into_draft)
}

fn within(
    instance: &Instance,
    size: f64,
    start: Option<&Draft>,
    ordering: &[u32],
    style: u32,
    mut random: Xoshiro256PlusPlus,
    stopped: &dyn Fn() -> bool,
) -> Draft {
    let mut load = Load::new(instance, size);
    let mut slots: Vec<Option<Point>> = instance.bodies().map(|object| object.at).collect();
    let given = load.rising(start.into_iter().flat_map(Draft::placed));
    for (body, at) in given.into_iter().take_while(|_| !stopped()) {
        let object = instance.body(body);
        if object.is_movable()
            && load.bears(object)
            && load.admits(object, at, instance.tolerance())
        {
            load.put(body, at);
            slots[body] = Some(at);
        }
    }
    let mut builder = Builder::new(load);
    let mut due: Vec<usize> =
        ordering.iter().map(|&body| body as usize).filter(|&body| slots[body].is_none()).collect();
    // Copies past an object's quota get only the mass that is left over.
    due.sort_by_key(|&body| body - instance.body(body).bodies.start >= instance.body(body).quota);
    let last: HashMap<usize, usize> =
        due.iter().map(|&body| (instance.body(body).kind, body)).collect();
    let mut leads: HashMap<usize, Leads> = HashMap::new();
    let from_far_end = instance.goal() == Goal::Length || instance.has_stops();

    for body in due.into_iter().take_while(|_| !stopped()) {
        let object = instance.body(body);
        if object.is_movable() && builder.load.bears(object) {
            let first =
                || builder.first_leads(object, Style::new(style, from_far_end, &mut random));
            let of_kind = leads.entry(object.kind).or_insert_with(first);
            slots[body] = builder.place(object, of_kind, stopped);
            slots[body].into_iter().for_each(|at| builder.load.put(body, at));
        }
        if last[&object.kind] == body {
            leads.remove(&object.kind);
        }
    }
    if instance.goal() == Goal::Fill && start.is_none() {
        instance
            .objects()
            .iter()
            .for_each(|object| slots[object.bodies.clone()].sort_by_key(Option::is_none));
    }
    Draft::partial(size, slots)
}
