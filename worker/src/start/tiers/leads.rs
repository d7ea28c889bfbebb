//! Finds the best place for each body, and looks at as few others as it can.

use super::load::Load;
use super::spots::{Find, Spots};
use super::style::{Rank, Style};
use phipack_common::{Footprint, Object, Point, Stands};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Where this many kinds in a row have found no place, only one that is narrower by a step looks again.
const MOST_MISSES: u8 = 4;
const NARROWER: f64 = 0.94;
/// A round base counts as having this many corners.
const ROUND_CORNERS: usize = 8;
/// No more corners of obstacles than this are looked at.
const MOST_OBSTACLE_CORNERS: usize = 400;
/// A body in any but a sharp corner is within this many of its insets from the tip.
const CORNER_DEPTH: f64 = 3.0;
/// A rank before that of any loose place, and after all others.
const FIRST_LOOSE: Rank = [1, i64::MIN, 0, 0, 0];
/// Coordinates that agree to this share of the largest radius rank as equal.
const GRAIN: f64 = 1e-5;

/// What a kind of body may try next. None of the places that a lead gives ranks before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Lead {
    /// The places in a corner of the base, or by one of an obstacle.
    Corner(usize),
    /// The places on an obstacle.
    Plinth(usize),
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
    heap: BinaryHeap<Reverse<(Rank, Lead)>>,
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
    /// Those of the base come first.
    corners: Vec<([f64; 2], Misses)>,
    base_corners: usize,
    rounding: f64,
}

impl<'a> Builder<'a> {
    pub fn new(load: Load<'a>) -> Self {
        let bounds = load.container.given_base().bounds();
        let furthest = bounds.as_flattened().iter().fold(0.0, |most, value| value.abs().max(most));
        let rounding =
            Some(8.0 * f64::EPSILON * furthest).filter(|&rounding| rounding > load.allowance / 8.0);
        let rounding = rounding.unwrap_or(0.0);
        let outline = load.container.given_base().drawn(ROUND_CORNERS);
        let of_obstacles =
            load.container.obstacles().iter().flat_map(|obstacle| match &obstacle.footprint {
                Footprint::Polygon(polygon) => polygon.sides(),
                Footprint::Circle(_) => &[],
            });
        let sides = outline.sides().iter().chain(of_obstacles.take(MOST_OBSTACLE_CORNERS));
        Self {
            corners: sides.map(|side| (side.corner, Misses::default())).collect(),
            base_corners: outline.sides().len(),
            misses: vec![Default::default(); load.instance.body_count()],
            load,
            rounding,
        }
    }

    fn spots<'b>(&'b self, object: &'b Object) -> Spots<'b> {
        let rim_gap = if object.shape.is_box() { 0.0 } else { self.load.rim_gap };
        Spots { load: &self.load, object, rounding: self.rounding.max(rim_gap) }
    }

    fn grains(&self, at: Point) -> [i64; 3] {
        at.map(|value| (value / (GRAIN * self.load.instance.largest_radius())).round() as i64)
    }

    /// Keeps a place if the body may stand there now, and tells whether it may.
    fn offer(&self, object: &Object, leads: &mut Leads, at: Point, find: Find) -> bool {
        let is_free = self.load.admits(object, at, self.load.allowance);
        if is_free {
            let rank = leads.style.rank(
                self.grains(leads.style.onward(at, 0.0)),
                find,
                at[2] > object.footroom(),
            );
            leads.heap.push(Reverse((rank, Lead::At(at.map(f64::to_bits)))));
        }
        is_free
    }

    pub fn first_leads(&self, object: &Object, style: Style) -> Leads {
        let sides = 0..self.load.container.side_count();
        let inset =
            sides.map(|side| object.side_distance(side)).fold(0.0, f64::max) + object.shape.girth();
        let mut heap = BinaryHeap::from([Reverse((FIRST_LOOSE, Lead::Loose))]);
        for (index, &([x, y], misses)) in self.corners.iter().enumerate() {
            if !misses.rule_out(object.shape.mean_half_width()) {
                let from =
                    self.grains(style.onward([x, y, object.footroom()], CORNER_DEPTH * inset));
                heap.push(Reverse((style.bound(from), Lead::Corner(index))));
            }
        }
        let obstacles = self.load.container.obstacles().iter().enumerate();
        let plinths = obstacles.filter(|(_, it)| it.is_plinth && object.stands != Stands::Anywhere);
        heap.extend(plinths.map(|(index, _)| Reverse(([i64::MIN; 5], Lead::Plinth(index)))));
        Leads { style, heap, earlier: self.load.placed.len(), known: 0 }
    }

    /// Adds the leads of the bodies that have gone in since it last looked.
    fn catch_up(&self, object: &Object, leads: &mut Leads) {
        let (radius, style) = (object.shape.mean_half_width(), leads.style);
        let has_plinths = self.load.container.has_plinths();
        let mut add = |lead, x, z| {
            leads.heap.push(Reverse((style.bound(self.grains([x, 0.0, z])), lead)));
        };
        for index in leads.known..self.load.placed.len() {
            let ((other, at), [beside, on]) = (self.load.get(index), self.misses[index]);
            let [ours, theirs] = self.load.extents_between(object, other);
            let (x, lowest) = (
                style.onward(at, theirs.across + ours.across)[0],
                at[2] - theirs.along - ours.along,
            );
            if index >= leads.earlier
                || (lowest <= object.footroom() || has_plinths) && !beside.rule_out(radius)
            {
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
                Lead::Corner(index) if index >= self.base_corners => {
                    self.spots(object).at_obstacle(self.corners[index].0, &mut offer);
                    &mut self.corners[index].1
                }
                Lead::Plinth(index) => {
                    self.spots(object)
                        .on_plinth(&self.load.container.obstacles()[index], &mut offer);
                    continue;
                }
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
            *misses = misses.after(has_room, object.shape.mean_half_width());
        }
        None
    }
}
