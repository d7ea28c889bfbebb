//! The squeezed bodies that a task moves about, with a way to take a hop back.

use crate::soft::groups::{Member, sort_into_groups};
use crate::soft::hull::{Hull, Hulls};
use crate::soft::model::Model;

/// The least and the greatest corner of a box.
pub(crate) type Bounds = [[f32; 3]; 2];

/// Where the bodies of a configuration were at one time.
#[derive(Clone, Default)]
pub(crate) struct Snapshot {
    pub positions: Vec<[f32; 3]>,
    objects: Vec<u32>,
    pub size: f64,
}

pub(crate) struct Configuration<'a> {
    pub model: &'a Model,
    /// The object in each slot. The first `free` may move, and the rest are held.
    pub objects: Vec<u32>,
    pub free: usize,
    positions: Vec<[f32; 3]>,
    pub hulls: Hulls,
    pub size: f64,
    /// The box that the free bodies stay in, if the configuration is a region. Its size is then held.
    pub bounds: Option<Bounds>,
    /// What each move since the last commit replaced.
    journal: Vec<(u32, [f32; 3])>,
    /// The slots that have been turned since then.
    turned: Vec<usize>,
    committed_size: f64,
}

impl<'a> Configuration<'a> {
    pub(crate) fn new(model: &'a Model, size: f64, bounds: Option<Bounds>) -> Self {
        Self {
            model,
            objects: Vec::new(),
            free: 0,
            positions: Vec::new(),
            hulls: Hulls::default(),
            size,
            bounds,
            journal: Vec::new(),
            turned: Vec::new(),
            committed_size: size,
        }
    }

    /// The same bodies with near ones in near slots, and the slot that each of them had.
    pub(crate) fn sorted_by_place(&self) -> (Self, Vec<usize>) {
        let member = |slot: usize| (*self.hull(slot), self.positions()[slot], slot as u32);
        let mut members: Vec<Member> = (0..self.objects.len()).map(member).collect();
        let (free, held) = members.split_at_mut(self.free);
        [free, held].into_iter().for_each(|part| sort_into_groups(part, &mut Vec::new()));
        let mut sorted = Self::new(self.model, self.size, self.bounds);
        for &(_, at, slot) in &members {
            let object = self.objects[slot as usize];
            if (slot as usize) < self.free {
                sorted.add_free(object, at)
            } else {
                sorted.add_held(object, at)
            }
        }
        (sorted, members.iter().map(|&(_, _, slot)| slot as usize).collect())
    }

    /// The free bodies' share of the bulk of all bodies.
    pub(crate) fn share(&self) -> f64 {
        let bulk: f64 = (0..self.free).map(|slot| self.model.bulk(self.body_size(slot))).sum();
        bulk / self.model.instance.body_count() as f64
    }

    /// Adds a free body. All of them come before the held ones.
    pub(crate) fn add_free(&mut self, object: u32, at: [f32; 3]) {
        self.free += 1;
        self.add_held(object, at);
    }

    pub(crate) fn add_held(&mut self, object: u32, at: [f32; 3]) {
        self.hulls.grow(self.objects.len() + 1);
        self.hulls.set(self.objects.len(), &self.model.hulls[object as usize], at);
        self.objects.push(object);
        self.positions.push(at);
    }

    #[inline(always)]
    pub(crate) fn hull(&self, slot: usize) -> &'a Hull {
        &self.model.hulls[self.objects[slot] as usize]
    }

    pub(crate) fn body_size(&self, slot: usize) -> f64 {
        self.model.sizes[self.objects[slot] as usize]
    }

    #[inline(always)]
    pub(crate) fn positions(&self) -> &[[f32; 3]] {
        &self.positions
    }

    /// Whether a body is inside the bounds, give or take what relaxing moves it by.
    pub(crate) fn holds(&self, slot: usize) -> bool {
        self.would_hold(self.hull(slot), self.positions[slot])
    }

    pub(crate) fn would_hold(&self, hull: &Hull, [x, y, z]: [f32; 3]) -> bool {
        let Some([low, high]) = self.bounds else { return true };
        let inner = 0.6 * hull.rounding;
        let half = [hull.radius + inner, hull.radius + inner, hull.half_length + inner];
        let centre = [x, y, z + hull.shift];
        (0..3).all(|axis| {
            low[axis] <= centre[axis] - half[axis] && centre[axis] + half[axis] <= high[axis]
        })
    }

    #[inline(always)]
    pub(crate) fn put(&mut self, slot: usize, at: [f32; 3]) {
        self.journal.push((slot as u32, std::mem::replace(&mut self.positions[slot], at)));
        self.hulls.set(slot, self.hull(slot), at);
    }

    /// Whether a body may be given a quarter turn. A region has no way to hand one back.
    pub(crate) fn can_turn(&self, slot: usize) -> bool {
        self.bounds.is_none() && self.model.object(self.objects[slot]).can_turn
    }

    /// Gives it one, which leaves its hull as it is.
    pub(crate) fn turn(&mut self, slot: usize) {
        self.objects[slot] = self.model.twin(self.objects[slot]);
        self.turned.push(slot);
    }

    /// The position that puts a body's hull where another's is.
    #[inline(always)]
    pub(crate) fn in_place_of(&self, slot: usize, other: usize) -> [f32; 3] {
        self.centred_on(self.hull(slot), other)
    }

    /// The same for any hull.
    #[inline(always)]
    pub(crate) fn centred_on(&self, hull: &Hull, other: usize) -> [f32; 3] {
        let [x, y, z] = self.positions[other];
        [x, y, z + self.hull(other).shift - hull.shift]
    }

    /// A body of another object takes a slot, for good.
    pub(crate) fn change(&mut self, slot: usize, object: u32) {
        let hull = &self.model.hulls[object as usize];
        (self.positions[slot], self.objects[slot]) = (self.centred_on(hull, slot), object);
        self.hulls.set(slot, hull, self.positions[slot]);
    }

    /// Two bodies trade places and slots, for good.
    pub(crate) fn trade(&mut self, a: usize, b: usize) {
        (self.positions[a], self.positions[b]) = (self.in_place_of(b, a), self.in_place_of(a, b));
        self.objects.swap(a, b);
        [a, b]
            .into_iter()
            .for_each(|slot| self.hulls.set(slot, self.hull(slot), self.positions[slot]));
    }

    /// Moves the free bodies for good, and keeps their positions in the bounds or the periodic box.
    pub(crate) fn move_free(&mut self, to: impl Fn(usize) -> [f32; 3]) {
        let [low, high] = self.bounds.unwrap_or([[f32::MIN; 3], [f32::MAX; 3]]);
        let container = self.model.instance.container();
        let periods = container
            .periodic()
            .filter(|_| self.bounds.is_none())
            .map(|_| container.periods(self.size));
        for slot in 0..self.free {
            let mut at = to(slot);
            if let Some(periods) = periods {
                at = periods.wrapped(at.map(f64::from)).map(|value| value as f32);
            }
            self.positions[slot] = [0, 1, 2].map(|axis| at[axis].max(low[axis]).min(high[axis]));
        }
        self.hulls.reset(self.objects.len());
        (0..self.objects.len())
            .for_each(|slot| self.hulls.set(slot, self.hull(slot), self.positions[slot]));
    }

    /// Stretches all bodies and the bounds evenly, to another size. The hulls follow with the
    /// next [`move_free`](Self::move_free).
    pub(crate) fn stretch_to(&mut self, size: f64) {
        let container = self.model.instance.container();
        for at in self.positions.iter_mut().chain(self.bounds.iter_mut().flatten()) {
            *at = container.stretched(at.map(f64::from), self.size, size).map(|value| value as f32);
        }
        (self.size, self.committed_size) = (size, size);
    }

    /// Where the first body that was moved since the last commit came from.
    pub(crate) fn vacated(&self) -> Option<[f32; 3]> {
        self.journal.first().map(|&(_, at)| at)
    }

    pub(crate) fn commit(&mut self) {
        self.journal.clear();
        self.turned.clear();
        self.committed_size = self.size;
    }

    pub(crate) fn roll_back(&mut self) {
        while let Some((slot, at)) = self.journal.pop() {
            self.positions[slot as usize] = at;
            self.hulls.set(slot as usize, self.hull(slot as usize), at);
        }
        for slot in self.turned.drain(..) {
            self.objects[slot] = self.model.twin(self.objects[slot]);
        }
        self.size = self.committed_size;
    }

    pub(crate) fn save(&self, snapshot: &mut Snapshot) {
        snapshot.positions.clone_from(&self.positions);
        snapshot.objects.clone_from(&self.objects);
        snapshot.size = self.size;
    }

    pub(crate) fn restore(&mut self, snapshot: &Snapshot) {
        self.objects[..snapshot.objects.len()].copy_from_slice(&snapshot.objects);
        snapshot.positions.iter().enumerate().for_each(|(slot, &at)| self.put(slot, at));
        self.size = snapshot.size;
        self.commit();
    }
}
