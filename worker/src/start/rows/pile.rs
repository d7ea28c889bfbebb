//! The stacks that rows are made of.

use phipack_common::{Instance, Member, Object, Stack, Stacking};
use std::cmp::Reverse;
use std::rc::Rc;

/// A stack, or its lower members, as the floor sees it.
#[derive(Clone)]
pub(super) struct Pile<'a> {
    stack: Rc<Stack>,
    count: usize,
    pub base: &'a Object,
    /// Its outline is within the radius of a rectangle with these half sides.
    pub radius: f64,
    pub core: [f64; 2],
    pub is_turned: bool,
    /// How far that rectangle stays from the sides.
    margin: f64,
    pub mass: f64,
}

impl<'a> Pile<'a> {
    fn new(instance: &'a Instance, stack: Stack, rim_gap: f64) -> Self {
        let (base, outline) = (&instance.objects()[stack.members[0].object], stack.outline);
        let wall = (0..instance.container().side_count()).map(|side| base.side_distance(side));
        Self {
            count: stack.members.len(),
            base,
            radius: outline.radius
                + if stack.members.len() > 1 && !outline.is_box() { rim_gap } else { 0.0 },
            core: outline.core,
            is_turned: false,
            margin: outline.radius + wall.fold(0.0, f64::max),
            mass: stack.sum(instance, |object| object.mass),
            stack: Rc::new(stack),
        }
    }

    pub fn is_box(&self) -> bool {
        self.stack.outline.is_box()
    }

    pub fn can_turn(&self, instance: &Instance) -> bool {
        self.stack.can_turn(instance)
    }

    /// The same with a quarter turn from how it was stacked, or with none.
    pub fn posed(&self, is_turned: bool) -> Self {
        let outline = if is_turned { self.stack.outline.turned() } else { self.stack.outline };
        Self { core: outline.core, is_turned, ..self.clone() }
    }

    /// Half of its width along x or y.
    pub fn half(&self, axis: usize) -> f64 {
        self.radius + self.core[axis]
    }

    /// How far its axis stays from the sides, along x or y.
    pub fn inset(&self, axis: usize) -> f64 {
        self.margin + self.core[axis]
    }

    /// The floor that it covers.
    pub fn area(&self) -> f64 {
        self.stack.outline.padded_area(0.0)
    }

    pub fn members(&self) -> &[Member] {
        &self.stack.members[..self.count]
    }

    /// As much of it as has at most this mass, if that is anything.
    pub fn within(mut self, instance: &Instance, mass: f64) -> Option<Self> {
        while self.mass > mass && self.count > 0 {
            self.count -= 1;
            self.mass -= instance.objects()[self.stack.members[self.count].object].mass;
        }
        (self.count > 0).then_some(self)
    }

    /// Whether the two may share a pattern of rows.
    pub fn is_like(&self, other: &Self) -> bool {
        let key = |pile: &Self| {
            let Object { names, clearance, stop, .. } = *pile.base;
            (
                pile.stack.outline.radius,
                pile.stack.outline.core,
                pile.margin,
                pile.base.can_turn,
                names,
                clearance,
                stop,
            )
        };
        key(self) == key(other)
    }

    /// The distance that its rectangle keeps from another's.
    pub fn gap(&self, instance: &Instance, other: &Self) -> f64 {
        self.radius + other.radius + instance.distance_between(self.base, other.base)
    }

    /// The distance between its axis and another's, when they are side by side in a row.
    pub fn apart(&self, instance: &Instance, other: &Self) -> f64 {
        self.gap(instance, other) + self.core[1] + other.core[1]
    }
}

/// One run for each object, by falling stop, and otherwise as they first come.
pub(super) fn gathered(instance: &Instance, runs: &[[u32; 2]]) -> Vec<[u32; 2]> {
    let mut copies = vec![0; instance.objects().len()];
    runs.iter().for_each(|&[object, count]| copies[object as usize] += count);
    let whole = |&[object, _]: &[u32; 2]| [object, std::mem::take(&mut copies[object as usize])];
    let mut runs: Vec<[u32; 2]> = runs.iter().map(whole).filter(|&[_, count]| count > 0).collect();
    runs.sort_by_key(|&[object, _]| {
        Reverse(instance.objects()[object as usize].stop.unwrap_or(u32::MAX))
    });
    runs
}

fn height(object: &Object) -> f64 {
    object.shape.up() + object.shape.down()
}

/// The heights at which some stack of like bodies would end, the lowest first. At 0, all stand on the floor.
pub(super) fn levels(instance: &Instance, runs: &[[u32; 2]]) -> Vec<f64> {
    let ceiling = instance.container().ceiling(0.0) + instance.tolerance();
    let of_run = |&[object, copies]: &[u32; 2]| {
        let height = height(&instance.objects()[object as usize]);
        (2..=copies)
            .map(move |tiers| f64::from(tiers) * height)
            .take_while(move |&top| top <= ceiling)
    };
    let mut levels: Vec<f64> = runs.iter().flat_map(of_run).chain([0.0]).collect();
    levels.sort_by(f64::total_cmp);
    levels
}

/// How many tiers of each run are within a height, or else one.
pub(super) fn tiers_under(instance: &Instance, runs: &[[u32; 2]], level: f64) -> Vec<u32> {
    let tiers = |&[object, copies]: &[u32; 2]| {
        let tiers = (level + instance.tolerance()) / height(&instance.objects()[object as usize]);
        (tiers as u32).clamp(1, copies)
    };
    runs.iter().map(tiers).collect()
}

/// Stacks of one object each, in at most so many tiers for each run.
pub(super) fn alike<'a>(instance: &'a Instance, runs: &[[u32; 2]], tiers: &[u32]) -> Vec<Pile<'a>> {
    let (ceiling, rim_gap) = (instance.container().ceiling(0.0), instance.rim_gap());
    let stacks = runs.iter().zip(tiers).flat_map(|(&run, &tiers)| {
        let object = &instance.objects()[run[0] as usize];
        let top = object.footroom() + object.headroom() + (f64::from(tiers) - 0.5) * height(object);
        Stacking { ceiling: ceiling.min(top), runs: vec![run] }.stacks(instance)
    });
    stacks.map(|stack| Pile::new(instance, stack, rim_gap)).collect()
}

/// Stacks in which any body may stand on another of its stop.
pub(super) fn mixed<'a>(instance: &'a Instance, runs: &[[u32; 2]]) -> Vec<Pile<'a>> {
    let (ceiling, rim_gap) = (instance.container().ceiling(0.0), instance.rim_gap());
    let stop = |&[object, _]: &[u32; 2]| instance.objects()[object as usize].stop;
    let of_stops = runs.chunk_by(|a, b| stop(a) == stop(b));
    let stacks =
        of_stops.flat_map(|runs| Stacking { ceiling, runs: runs.to_vec() }.stacks(instance));
    stacks.map(|stack| Pile::new(instance, stack, rim_gap)).collect()
}
