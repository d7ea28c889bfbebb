//! Tiers: each body in turn goes to the first place at which it stands, on the floor or on others.

mod leads;
mod load;
mod outline;
mod rearranging;
mod spots;
mod style;

pub(crate) use rearranging::rearrange;

use leads::{Builder, Leads};
use load::Load;
use phipack_common::{Draft, Goal, Instance, Placement, Pose, fixed_poses, is_better};
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;
use std::collections::HashMap;
use style::{Heading, Style};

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
        (object.is_filler, std::cmp::Reverse((stop, object.shape.girth().to_bits())))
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
    let styled =
        |random: &mut Xoshiro256PlusPlus| Style::new(style, is_from_far_end(instance), random);
    let within =
        |size: f64| within(instance, size, start, ordering, &styled, &mut random.clone(), stopped);
    let mut draft = within(size);
    for _ in 0..growths {
        if draft.left_out.is_empty() || stopped() {
            break;
        }
        size *= GROWTH;
        draft = within(size);
    }
    let least = Draft { size: draft.least_size(instance), ..draft.clone() };
    let draft = if instance.goal() == Goal::Height { least.clone() } else { draft };
    let stowed = least.stowed(instance).or_else(|| draft.clone().stowed(instance));
    stowed.map_or(draft, Placement::into_draft)
}

/// Square rows over any floor of a fill, along the first axis and with the first turn that take all bodies, or else
/// with those that take most.
pub(crate) fn tidy(
    instance: &Instance,
    ordering: &[u32],
    random: &Xoshiro256PlusPlus,
    stopped: &dyn Fn() -> bool,
) -> Draft {
    let mut best = build(instance, None, ordering, 0, random, stopped);
    for (axis, turning) in [(1, 0.0), (0, 1.0), (1, 1.0)] {
        let is_new =
            (axis == 0 || !instance.has_stops()) && (turning == 0.0 || instance.has_boxes());
        if is_new && instance.goal() == Goal::Fill && !best.left_out.is_empty() {
            let styled = |random: &mut Xoshiro256PlusPlus| Style {
                turning,
                heading: Heading { origin: None, axis },
                ..Style::new(0, is_from_far_end(instance), random)
            };
            let draft =
                within(instance, best.size, None, ordering, &styled, &mut random.clone(), stopped);
            if let Some(stowed) =
                draft.stowed(instance).filter(|it| is_better(instance, it, Some(&best)))
            {
                best = stowed.into_draft();
            }
        }
    }
    best
}

fn is_from_far_end(instance: &Instance) -> bool {
    instance.goal() == Goal::Length || instance.has_stops()
}

/// Each kind gets a style of its own from `styled`.
fn within(
    instance: &Instance,
    size: f64,
    start: Option<&Draft>,
    ordering: &[u32],
    styled: &dyn Fn(&mut Xoshiro256PlusPlus) -> Style,
    random: &mut Xoshiro256PlusPlus,
    stopped: &dyn Fn() -> bool,
) -> Draft {
    let mut load = Load::new(instance, size);
    let mut slots = fixed_poses(instance);
    let given = start
        .into_iter()
        .flat_map(|start| start.placed().map(|(body, _)| (body, start.pose(body))));
    for (body, pose) in load.rising(given).into_iter().take_while(|_| !stopped()) {
        let object = instance.body(body).posed(pose.turned);
        if object.is_movable()
            && load.bears(object)
            && load.admits(object, pose.at, instance.tolerance())
        {
            load.put(body, pose);
            slots[body] = Some(pose);
        }
    }
    let mut builder = Builder::new(load);
    let mut due: Vec<usize> =
        ordering.iter().map(|&body| body as usize).filter(|&body| slots[body].is_none()).collect();
    // Copies past an object's quota get only the mass that is left over.
    due.sort_by_key(|&body| body - instance.body(body).bodies.start >= instance.body(body).quota);
    let last: HashMap<usize, usize> =
        due.iter().map(|&body| (instance.body(body).kind, body)).collect();
    let mut leads: HashMap<usize, (Style, [Option<Leads>; 2])> = HashMap::new();
    for body in due.into_iter().take_while(|_| !stopped()) {
        let object = instance.body(body);
        if object.is_movable() && builder.load.bears(object) {
            let (style, of_kind) =
                leads.entry(object.kind).or_insert_with(|| (styled(random), [None, None]));
            let first = object.can_turn && random.random_bool(style.turning);
            slots[body] = object.turns().map(|other| other != first).find_map(|turned| {
                let posed = object.posed(turned);
                let leads = of_kind[usize::from(turned)]
                    .get_or_insert_with(|| builder.first_leads(posed, *style));
                Some(Pose { at: builder.place(posed, leads, stopped)?, turned })
            });
            slots[body].into_iter().for_each(|pose| builder.load.put(body, pose));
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
    Draft::posed(size, slots)
}
