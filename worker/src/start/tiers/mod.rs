//! Tiers: each body in turn goes to the first place at which it stands, on the floor or on others.

mod load;
mod spots;

use load::Load;
use phipack_common::{Draft, Goal, Instance, Object, Point, is_feasible};
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;
use spots::{Find, Spots};
use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

/// A body around which this many kinds in a row have found no place is not looked at again.
const MOST_MISSES: u8 = 24;
/// A size that grows begins where the bodies fill this share, and grows by this factor so many times.
const FIRST_DENSITY: f64 = 0.6;
const GROWTH: f64 = 1.15;
const MOST_GROWTHS: usize = 100;
/// This many bodies take only a moment.
const ALWAYS_FINISHED: usize = 500;
/// Coordinates that agree to this share of the largest radius rank as equal.
const GRAIN: f64 = 1e-5;

/// Which places a kind of body prefers.
#[derive(Clone, Copy)]
struct Style {
    /// Square rows, and not the nooks between them.
    rows: bool,
    /// The middle of a top, or rings around that.
    rings: bool,
    /// The least x before the lowest level.
    far_first: bool,
}

impl Style {
    /// The first eight are the same for every kind.
    fn new(number: u32, goal: Goal, random: &mut Xoshiro256PlusPlus) -> Self {
        let bits = if number < 8 { number } else { random.random() };
        Self {
            rows: bits & 1 == 0,
            rings: bits & 2 == 0,
            far_first: (bits & 4 == 0) == (goal == Goal::Length),
        }
    }

    fn rank(self, [x, y, z]: [i64; 3], find: Find, is_raised: bool) -> [i64; 5] {
        let class = match find {
            Find::Ring => i64::from(!self.rings),
            _ if is_raised && self.rings => 2,
            Find::Nook if self.rows => 2,
            _ => i64::from(is_raised),
        };
        // The tidiest style sets a body off the middle of a top only when nothing else is left.
        let is_untidy = self.rows && self.rings && is_raised && find != Find::Ring;
        let is_loose = i64::from(find == Find::Loose || is_untidy);
        if self.far_first { [is_loose, class / 2, x, z, y] } else { [is_loose, z, class, x, y] }
    }
}

/// What a kind of body may try next.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Lead {
    /// The places around a body that is in. None of them ranks before it.
    Around(usize),
    /// A position, by its bits.
    At([u64; 3]),
}

/// The leads of one kind, the best first. A place that is taken never becomes free again.
struct Leads {
    style: Style,
    heap: BinaryHeap<Reverse<([i64; 5], Lead)>>,
    /// How many of the bodies that are in it knows of.
    known: usize,
}

struct Builder<'a> {
    load: Load<'a>,
    misses: Vec<u8>,
    rounding: f64,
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
    let heights = || instance.bodies().map(|own| own.footroom() + own.headroom() + 2.0 * own.reach);
    let (mut size, growths) = match (instance.goal(), start) {
        (Goal::Fill, _) => (container.ceiling(0.0), 0),
        (_, Some(start)) => (start.size.max(container.least_size()), 0),
        (Goal::Height, None) => {
            let tops =
                container.obstacles().iter().map(|own| own.span[1]).filter(|top| top.is_finite());
            (tops.fold(container.least_size(), f64::max) + heights().sum::<f64>(), 0)
        }
        (_, None) => (instance.size_at_density(FIRST_DENSITY), MOST_GROWTHS),
    };
    let mut draft = within(instance, size, start, ordering, style, random.clone(), stopped);
    for _ in 0..growths {
        if draft.left_out.is_empty() || instance.body_count() > ALWAYS_FINISHED && stopped() {
            break;
        }
        size *= GROWTH;
        draft = within(instance, size, start, ordering, style, random.clone(), stopped);
    }
    let least = Draft { size: draft.least_size(instance), ..draft.clone() };
    if instance.goal() == Goal::Height || is_feasible(instance, &least) { least } else { draft }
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
    for (body, at) in load.rising(start.into_iter().flat_map(Draft::placed)) {
        let object = instance.body(body);
        if object.at.is_none()
            && load.bears(object)
            && load.admits(object, at, instance.tolerance())
        {
            load.put(body, at);
            slots[body] = Some(at);
        }
    }
    let furthest = load
        .container
        .given_base()
        .bounds()
        .as_flattened()
        .iter()
        .fold(0.0, |most, value| value.abs().max(most));
    let rounding = Some(8.0 * f64::EPSILON * furthest).filter(|&own| own > load.allowance / 8.0);
    let mut builder =
        Builder { load, misses: vec![0; slots.len()], rounding: rounding.unwrap_or(0.0) };
    let mut due: Vec<usize> =
        ordering.iter().map(|&body| body as usize).filter(|&body| slots[body].is_none()).collect();
    // Copies past an object's quota get only the mass that is left over.
    due.sort_by_key(|&body| body - instance.body(body).bodies.start >= instance.body(body).quota);
    let last: HashMap<usize, usize> =
        due.iter().map(|&body| (instance.body(body).kind, body)).collect();
    let mut leads: HashMap<usize, Leads> = HashMap::new();
    // A draft that lacks bodies may be of no use, so a small one is finished even after a stop.
    let is_stopped = || instance.body_count() > ALWAYS_FINISHED && stopped();
    for body in due.into_iter().take_while(|_| !is_stopped()) {
        let object = instance.body(body);
        if object.is_movable() && builder.load.bears(object) {
            let first =
                || builder.first_leads(object, Style::new(style, instance.goal(), &mut random));
            let own = leads.entry(object.kind).or_insert_with(first);
            slots[body] = builder.place(object, own);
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
            .for_each(|own| slots[own.bodies.clone()].sort_by_key(Option::is_none));
    }
    Draft::partial(size, slots)
}

impl Builder<'_> {
    fn spots<'a>(&'a self, object: &'a Object) -> Spots<'a> {
        Spots { load: &self.load, object, rounding: self.rounding }
    }

    fn grains(&self, at: Point) -> [i64; 3] {
        at.map(|value| (value / (GRAIN * self.load.instance.largest_radius())).round() as i64)
    }

    /// Keeps a place if the body may stand there now, and tells whether it may.
    fn offer(&self, object: &Object, leads: &mut Leads, at: Point, find: Find) -> bool {
        let is_free = self.load.admits(object, at, self.load.allowance);
        if is_free {
            let rank = leads.style.rank(self.grains(at), find, at[2] > object.footroom());
            leads.heap.push(Reverse((rank, Lead::At(at.map(f64::to_bits)))));
        }
        is_free
    }

    fn first_leads(&self, object: &Object, style: Style) -> Leads {
        let mut leads = Leads { style, heap: BinaryHeap::new(), known: 0 };
        self.spots(object)
            .on_the_floor(&mut |at, find| _ = self.offer(object, &mut leads, at, find));
        leads
    }

    fn place(&mut self, object: &Object, leads: &mut Leads) -> Option<Point> {
        for index in
            (leads.known..self.load.placed.len()).filter(|&own| self.misses[own] < MOST_MISSES)
        {
            let (other, [x, _, z]) = self.load.get(index);
            let (own, theirs) = (object.extent(0.0), other.extent(0.0));
            let lowest = (z - theirs.along - own.along).max(object.footroom());
            let [x, _, z] = self.grains([x - theirs.across - own.across, 0.0, lowest]);
            let rank = if leads.style.far_first { [0, 0, x, 0, 0] } else { [0, z, 0, x, 0] };
            leads.heap.push(Reverse((rank, Lead::Around(index))));
        }
        leads.known = self.load.placed.len();
        loop {
            match leads.heap.pop()?.0.1 {
                Lead::At(bits) => {
                    let at = bits.map(f64::from_bits);
                    if self.load.admits(object, at, self.load.allowance) {
                        return Some(at);
                    }
                }
                Lead::Around(index) => {
                    let mut has_room = false;
                    self.spots(object).around(index, &mut |at, find| {
                        has_room |= self.offer(object, leads, at, find)
                    });
                    self.misses[index] =
                        if has_room { 0 } else { self.misses[index].saturating_add(1) };
                }
            }
        }
    }
}
