//! Finds the best place for each body, and looks at as few others as it can.

use super::load::Load;
use super::spots::{Find, Spots};
use phipack_common::{Object, Point};
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Where this many kinds in a row have found no place, only one that is narrower by a step looks again.
const MOST_MISSES: u8 = 4;
const NARROWER: f64 = 0.94;
/// A round base counts as having this many corners.
const ROUND_CORNERS: usize = 8;
/// A body in any but a sharp corner is within this many of its insets from the tip.
const CORNER_DEPTH: f64 = 3.0;
/// A rank before that of any loose place, and after all others.
const FIRST_LOOSE: [i64; 5] = [1, i64::MIN, 0, 0, 0];
/// Coordinates that agree to this share of the largest radius rank as equal.
const GRAIN: f64 = 1e-5;

/// Which places a kind of body prefers.
#[derive(Clone, Copy)]
pub(super) struct Style {
    /// Square rows, and not the nooks between them.
    rows: bool,
    /// The middle of a top, or rings around that.
    rings: bool,
    /// The least x before the lowest level.
    far_first: bool,
}

impl Style {
    /// The first eight are the same for every kind, and the first four build from the far end if that is wanted.
    pub fn new(number: u32, from_far_end: bool, random: &mut Xoshiro256PlusPlus) -> Self {
        let bits = if number < 8 { number } else { random.random() };
        Self {
            rows: bits & 1 == 0,
            rings: bits & 2 == 0,
            far_first: (bits & 4 == 0) == from_far_end,
        }
    }

    /// A rank before that of any place from this x and this height on.
    fn bound(self, [x, _, z]: [i64; 3]) -> [i64; 5] {
        if self.far_first { [0, 0, x, 0, 0] } else { [0, z, 0, x, 0] }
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

/// What a kind of body may try next. None of the places that a lead gives ranks before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Lead {
    /// The places in a corner of the base.
    Corner(usize),
    /// The loose places on the floor.
    Loose,
    /// The places beside a body that is in.
    Beside(usize),
    /// The places on its top.
    On(usize),
    /// A position, by its bits.
    At([u64; 3]),
}

/// The leads of one kind, the best first. A place that is taken never becomes free again.
pub(super) struct Leads {
    style: Style,
    heap: BinaryHeap<Reverse<([i64; 5], Lead)>>,
    /// How many bodies were in before its first one, and how many it knows of.
    earlier: usize,
    known: usize,
}

/// How many kinds have found no place at a lead, and the radius of the first of them.
#[derive(Clone, Copy, Default)]
struct Misses(u8, f64);

impl Misses {
    fn rule_out(self, radius: f64) -> bool {
        self.0 >= MOST_MISSES && radius > NARROWER * self.1
    }

    fn after(self, has_room: bool, radius: f64) -> Self {
        match self {
            _ if has_room => Self::default(),
            Self(count @ 1.., first) if radius > NARROWER * first => {
                Self(count.saturating_add(1), first)
            }
            _ => Self(1, radius),
        }
    }
}

pub(super) struct Builder<'a> {
    pub load: Load<'a>,
    /// For each body that is in, beside it and on it.
    misses: Vec<[Misses; 2]>,
    corners: Vec<([f64; 2], Misses)>,
    rounding: f64,
}

impl<'a> Builder<'a> {
    pub fn new(load: Load<'a>) -> Self {
        let bounds = load.container.given_base().bounds();
        let furthest = bounds.as_flattened().iter().fold(0.0, |most, value| value.abs().max(most));
        let rounding =
            Some(8.0 * f64::EPSILON * furthest).filter(|&rounding| rounding > load.allowance / 8.0);
        let rounding = rounding.unwrap_or(0.0).max(load.rim_gap);
        let outline = load.container.given_base().drawn(ROUND_CORNERS);
        let corners = outline.sides().iter().map(|side| (side.corner, Misses::default())).collect();
        Self {
            corners,
            misses: vec![Default::default(); load.instance.body_count()],
            load,
            rounding,
        }
    }

    fn spots<'b>(&'b self, object: &'b Object) -> Spots<'b> {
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

    pub fn first_leads(&self, object: &Object, style: Style) -> Leads {
        let sides = 0..self.load.container.side_count();
        let inset =
            sides.map(|side| object.side_distance(side)).fold(0.0, f64::max) + object.shape.radius;
        let mut heap = BinaryHeap::from([Reverse((FIRST_LOOSE, Lead::Loose))]);
        for (index, &([x, _], misses)) in self.corners.iter().enumerate() {
            if !misses.rule_out(object.shape.radius) {
                let from = self.grains([x - CORNER_DEPTH * inset, 0.0, object.footroom()]);
                heap.push(Reverse((style.bound(from), Lead::Corner(index))));
            }
        }
        Leads { style, heap, earlier: self.load.placed.len(), known: 0 }
    }

    /// Adds the leads of the bodies that have gone in since it last looked.
    fn catch_up(&self, object: &Object, leads: &mut Leads) {
        let (radius, style) = (object.shape.radius, leads.style);
        let mut add = |lead, x, z| {
            leads.heap.push(Reverse((style.bound(self.grains([x, 0.0, z])), lead)));
        };
        for index in leads.known..self.load.placed.len() {
            let ((other, [x, _, z]), [beside, on]) = (self.load.get(index), self.misses[index]);
            let [ours, theirs] = self.load.extents_between(object, other);
            let (x, lowest) = (x - theirs.across - ours.across, z - theirs.along - ours.along);
            if index >= leads.earlier || lowest <= object.footroom() && !beside.rule_out(radius) {
                add(Lead::Beside(index), x, lowest.max(object.footroom()));
            }
            if let Some(z) = self.spots(object).over(index).filter(|_| !on.rule_out(radius)) {
                add(Lead::On(index), x, z);
            }
        }
        leads.known = self.load.placed.len();
    }

    pub fn place(
        &mut self,
        object: &Object,
        leads: &mut Leads,
        stopped: &dyn Fn() -> bool,
    ) -> Option<Point> {
        self.catch_up(object, leads);
        while !stopped() {
            let (lead, earlier, mut has_room) = (leads.heap.pop()?.0.1, leads.earlier, false);
            let mut offer = |at, find| has_room |= self.offer(object, leads, at, find);
            let misses = match lead {
                Lead::At(bits) => match bits.map(f64::from_bits) {
                    at if self.load.admits(object, at, self.load.allowance) => return Some(at),
                    _ => continue,
                },
                Lead::Corner(index) => {
                    self.spots(object).in_corner(self.corners[index].0, &mut offer);
                    &mut self.corners[index].1
                }
                Lead::Loose => {
                    self.spots(object).loose(&mut offer);
                    continue;
                }
                // The tops that were there before have leads of their own.
                Lead::Beside(index) => {
                    self.spots(object).beside_body(index, index >= earlier, &mut offer);
                    &mut self.misses[index][0]
                }
                Lead::On(index) => {
                    self.spots(object).on_body(index, &mut offer);
                    &mut self.misses[index][1]
                }
            };
            *misses = misses.after(has_room, object.shape.radius);
        }
        None
    }
}
