//! Sets bodies on each other as stacks, in the order that a search chooses.

use super::{Instance, Object, Stands};
use crate::geometry::Shape;
use serde::{Deserialize, Serialize};
use std::collections::VecDeque;

/// A top is offered to this many objects, which bounds the work where all bodies differ.
const LOOK_AHEAD: usize = 64;

/// Decides the stacks of an instance. The first body that is left begins a stack, and each free top
/// takes the first that may stand on it, in as many copies as it has room for.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Stacking {
    /// The height that stacks keep under.
    pub ceiling: f64,
    /// The ordering of the bodies, as runs of an object's number and so many of its copies.
    pub runs: Vec<[u32; 2]>,
}

/// A body in a stack.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Member {
    /// The number of its object.
    pub object: usize,
    /// Its position, with x and y from the stack's axis.
    pub at: [f64; 3],
    /// Whether it has a quarter turn.
    pub turned: bool,
    /// The number of its column.
    column: usize,
    /// How far from its axis those above it may reach, if it has neighbours in the stack.
    room: Option<f64>,
    /// How many more tiers it and those below it allow above it.
    tiers: u32,
}

/// Members that each carry only the next. They all bear what is put on the last, so the one with the
/// least to spare stands for them, and a tall stack is not walked down for each body.
#[derive(Clone, Copy)]
struct Column {
    max_load: f64,
    load: f64,
    /// The column that its weight rests on.
    carrier: Option<usize>,
}

impl Column {
    fn spare(&self) -> f64 {
        self.max_load - self.load
    }
}

/// Bodies that stand on the first of them, or on each other.
#[derive(Clone, Debug, PartialEq)]
pub struct Stack {
    /// Each comes after the one that it stands on.
    pub members: Vec<Member>,
    /// A shape whose outline in the plan is around them all.
    pub outline: Shape,
}

impl Stacking {
    /// The stacking of an ordering of all bodies, of which each object gives its quota.
    pub fn new(instance: &Instance, ordering: &[u32], ceiling: f64) -> Self {
        let quota = |object: &Object| if object.is_movable() { object.quota } else { 0 };
        let mut left: Vec<usize> = instance.objects().iter().map(quota).collect();
        let mut runs: Vec<[u32; 2]> = Vec::new();
        for object in ordering.iter().map(|&body| instance.object_index(body as usize)) {
            let Some(rest) = left[object].checked_sub(1) else { continue };
            left[object] = rest;
            match runs.last_mut() {
                Some([last, copies]) if *last as usize == object => *copies += 1,
                _ => runs.push([object as u32, 1]),
            }
        }
        Self { ceiling, runs }
    }

    /// Whether it is one that a search could make for this instance.
    pub(super) fn fits(&self, instance: &Instance) -> bool {
        let mut counts = vec![0usize; instance.objects().len()];
        let is_allowed = |&[object, copies]: &[u32; 2]| {
            instance.objects().get(object as usize).is_some_and(|row| {
                counts[object as usize] += copies as usize;
                row.is_movable() && copies > 0 && counts[object as usize] <= row.quota
            })
        };
        self.ceiling.is_finite() && !self.runs.is_empty() && self.runs.iter().all(is_allowed)
    }

    /// The stacks. Counted bodies and those with a count of "max" never share one.
    pub fn stacks(&self, instance: &Instance) -> Vec<Stack> {
        let mut waiting = Waiting::new(instance, &self.runs);
        let mut stacks = Vec::new();
        while let Some(&object) = waiting.objects.front() {
            waiting.take(0, 1);
            let base = &instance.objects()[object];
            let at = [0.0, 0.0, base.footroom()];
            let first = Member {
                object,
                at,
                turned: false,
                column: 0,
                room: None,
                tiers: base.max_tiers - 1,
            };
            let mut columns = vec![Column { max_load: base.max_load, load: 0.0, carrier: None }];
            let mut stack = Stack { members: vec![first], outline: base.shape };
            let mut top = 0;
            while top < stack.members.len() {
                stack.build_on(top, instance, self.ceiling, &mut waiting, &mut columns);
                top += 1;
            }
            stacks.push(stack);
        }
        stacks
    }
}

impl Member {
    /// Its position and its turn, where its stack stands at a point with a turn.
    pub fn in_stack(
        &self,
        instance: &Instance,
        [x, y]: [f64; 2],
        turned: bool,
    ) -> ([f64; 3], bool) {
        let (along, across) =
            if turned { (self.at[1], self.at[0]) } else { (self.at[0], self.at[1]) };
        let can_turn = instance.objects()[self.object].can_turn;
        ([x + along, y + across, self.at[2]], can_turn && self.turned != turned)
    }
}

impl Stack {
    /// The least ceiling over it.
    pub fn height(&self, instance: &Instance) -> f64 {
        let top = |member: &Member| member.at[2] + instance.objects()[member.object].headroom();
        self.members.iter().map(top).fold(0.0, f64::max)
    }

    /// The sum of something over its bodies.
    pub fn sum(&self, instance: &Instance, of: impl Fn(&Object) -> f64) -> f64 {
        self.members.iter().map(|member| of(&instance.objects()[member.object])).sum()
    }

    /// The floor that it needs, with its share of the distances.
    pub fn area(&self, instance: &Instance) -> f64 {
        let base = &instance.objects()[self.members[0].object];
        self.outline.padded_area(instance.distances.between(base, base) / 2.0)
    }

    /// Whether it may be given a quarter turn as a whole.
    pub fn can_turn(&self, instance: &Instance) -> bool {
        let allows = |member: &Member| {
            let object = &instance.objects()[member.object];
            object.can_turn || object.shape.core[0] == object.shape.core[1]
        };
        instance.objects()[self.members[0].object].can_turn && self.members.iter().all(allows)
    }

    fn build_on(
        &mut self,
        top: usize,
        instance: &Instance,
        ceiling: f64,
        waiting: &mut Waiting,
        columns: &mut Vec<Column>,
    ) {
        let (objects, under) = (instance.objects(), self.members[top]);
        let lower = objects[under.object].posed(under.turned);
        let chain = std::iter::successors(Some(under.column), |&link| columns[link].carrier);
        let chain: Vec<usize> = chain.collect();
        let spare = chain.iter().map(|&link| columns[link].spare()).fold(f64::INFINITY, f64::min);
        let offer = |(place, &object): (usize, &usize)| {
            let upper = &objects[object];
            let z = under.at[2]
                + lower.shape.up()
                + gap_over(instance, upper, lower)?
                + upper.shape.down();
            let weight = if upper.stands == Stands::Stacked { upper.mass } else { 0.0 };
            let fits = z + upper.headroom() <= ceiling + instance.tolerance() / 4.0
                && z >= upper.footroom()
                && under.tiers > 0
                && under.room.is_none_or(|room| upper.shape.radius <= room);
            if !fits || weight > spare {
                return None;
            }
            let apart = instance.distances.between(upper, upper);
            let bearable = if weight > 0.0 { (spare / weight) as usize } else { usize::MAX };
            let most = waiting.places[object].len().min(bearable);
            let seats =
                |turned| (turned, lower.shape.seats(&upper.posed(turned).shape, apart, most));
            let (turned, spots) =
                upper.turns().rev().map(seats).max_by_key(|(_, spots)| spots.len())?;
            (!spots.is_empty()).then_some((place, object, z, weight, turned, spots))
        };
        let Some((place, object, z, weight, turned, spots)) =
            waiting.objects.iter().enumerate().take(LOOK_AHEAD).find_map(offer)
        else {
            return;
        };
        let (upper, radius) = (&objects[object], objects[object].shape.radius);
        waiting.take(place, spots.len());
        chain.iter().for_each(|&link| columns[link].load += weight * spots.len() as f64);
        let is_hemmed = spots.len() > 1 || lower.shape.is_box();
        let room = if is_hemmed { Some(upper.shape.girth()) } else { under.room };
        let carrier = (upper.stands == Stands::Stacked).then_some(under.column);
        if !self.outline.is_box() {
            self.outline.radius = self.outline.radius.max(radius);
        }
        let fresh = Column { max_load: upper.max_load, load: 0.0, carrier };
        for [x, y] in &spots {
            let column = if spots.len() > 1 || carrier.is_none() {
                columns.push(fresh);
                columns.len() - 1
            } else {
                let joined = &mut columns[under.column];
                if fresh.spare() < joined.spare() {
                    *joined = Column { carrier: joined.carrier, ..fresh };
                }
                under.column
            };
            let at = [under.at[0] + x, under.at[1] + y, z];
            let tiers = under.tiers.min(upper.max_tiers) - 1;
            self.members.push(Member { object, at, turned, column, room, tiers });
        }
    }
}

/// The gap at which one object may be over another in a stack. The members of a stack keep the same
/// distances from all else, so that one disc can stand for them.
fn gap_over(instance: &Instance, upper: &Object, lower: &Object) -> Option<f64> {
    let covered = lower.shape.radius / upper.shape.radius;
    let are_round = !lower.shape.is_box() && !upper.shape.is_box();
    if are_round && covered * covered < instance.support_share()
        || (upper.names, upper.clearance, upper.is_filler)
            != (lower.names, lower.clearance, lower.is_filler)
        || upper.sides != lower.sides
        || upper.stands == Stands::Stacked && !upper.may_rest_on(lower)
    {
        return None;
    }
    let gap = instance.distance_over(upper, lower);
    let rests = upper.may_be_stacked() && lower.may_carry() && gap == 0.0;
    (rests || upper.stands == Stands::Anywhere).then_some(gap)
}

/// The bodies that are in no stack yet.
struct Waiting {
    /// For each object, the places of its copies in the ordering, the first last.
    places: Vec<Vec<u32>>,
    /// The objects that have some, by the first of those places.
    objects: VecDeque<usize>,
}

impl Waiting {
    fn new(instance: &Instance, runs: &[[u32; 2]]) -> Self {
        let (mut places, mut objects) =
            (vec![Vec::new(); instance.objects().len()], VecDeque::new());
        let mut next = 0;
        for &[object, copies] in runs {
            let of_object: &mut Vec<u32> = &mut places[object as usize];
            objects.extend(of_object.is_empty().then_some(object as usize));
            of_object.extend(next..next + copies);
            next += copies;
        }
        places.iter_mut().for_each(|copies| copies.reverse());
        Self { places, objects }
    }

    /// Takes the first copies of the object at a place in `objects`.
    fn take(&mut self, place: usize, copies: usize) {
        let Some(object) = self.objects.remove(place) else { return };
        let left = self.places[object].len() - copies;
        self.places[object].truncate(left);
        if let Some(next) = self.places[object].last() {
            let place =
                self.objects.partition_point(|&other| self.places[other].last() < Some(next));
            self.objects.insert(place, object);
        }
    }
}
