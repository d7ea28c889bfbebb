//! The squeezed bodies among which hops are made, with a way to take a hop back.

use crate::soft::hull::{Hull, Hulls};
use crate::soft::model::Model;

/// The least and the greatest corner of a box.
pub(crate) type Bounds = [[f32; 3]; 2];

/// Where the bodies of a configuration were at one time.
#[derive(Clone, Default)]
pub(crate) struct Snapshot {
    pub positions: Vec<[f32; 3]>,
    pub ceiling: f64,
}

pub(crate) struct Configuration<'a> {
    pub model: &'a Model,
    /// The object in each slot. The first `free` may move, and the rest are held.
    pub objects: Vec<u32>,
    pub free: usize,
    positions: Vec<[f32; 3]>,
    pub hulls: Hulls,
    pub ceiling: f64,
    /// The box that the free bodies stay in, if the configuration is a region. Its ceiling is then held.
    pub bounds: Option<Bounds>,
    /// What each move since the last commit replaced.
    journal: Vec<(u32, [f32; 3])>,
    committed_ceiling: f64,
}

impl<'a> Configuration<'a> {
    pub(crate) fn new(model: &'a Model, ceiling: f64, bounds: Option<Bounds>) -> Self {
        Self {
            model,
            objects: Vec::new(),
            free: 0,
            positions: Vec::new(),
            hulls: Hulls::default(),
            ceiling,
            bounds,
            journal: Vec::new(),
            committed_ceiling: ceiling,
        }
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

    pub(crate) fn size(&self, slot: usize) -> f64 {
        self.model.sizes[self.objects[slot] as usize]
    }

    #[inline(always)]
    pub(crate) fn positions(&self) -> &[[f32; 3]] {
        &self.positions
    }

    /// Whether a body is inside the bounds, give or take what relaxing moves it by.
    pub(crate) fn holds(&self, slot: usize) -> bool {
        let Some([low, high]) = self.bounds else { return true };
        let (hull, [x, y, z]) = (self.hull(slot), self.positions[slot]);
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

    /// Where the first body that was moved since the last commit came from.
    pub(crate) fn vacated(&self) -> Option<[f32; 3]> {
        self.journal.first().map(|&(_, at)| at)
    }

    pub(crate) fn commit(&mut self) {
        self.journal.clear();
        self.committed_ceiling = self.ceiling;
    }

    pub(crate) fn roll_back(&mut self) {
        while let Some((slot, at)) = self.journal.pop() {
            self.positions[slot as usize] = at;
            self.hulls.set(slot as usize, self.hull(slot as usize), at);
        }
        self.ceiling = self.committed_ceiling;
    }

    pub(crate) fn save(&self, snapshot: &mut Snapshot) {
        snapshot.positions.clone_from(&self.positions);
        snapshot.ceiling = self.ceiling;
    }

    pub(crate) fn restore(&mut self, snapshot: &Snapshot) {
        snapshot.positions.iter().enumerate().for_each(|(slot, &at)| self.put(slot, at));
        self.ceiling = snapshot.ceiling;
        self.commit();
    }
}
