//! Finds a box of the draft in which no other task is at work, and keeps it until that task ends.

use crate::search::context::Context;
use phipack_common::{Draft, Instance, Periods, Point, Region, nth_least};
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;
use serde::{Deserialize, Serialize};

/// A box that is hemmed in to less than this share of its aim is not worth a task.
const LEAST_SHARE: f64 = 0.25;
const LEAST_FREE: usize = 8;
/// By how many mean half sizes a free body may stick out of its box.
const OVERHANG: f64 = 1.3;
/// A box grows around the least visited of this many bodies, and so many boxes are tried.
const CANDIDATES: usize = 12;
const TRIES: usize = 12;

/// The least and the greatest corner of a box.
type Bounds = [Point; 2];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Claims {
    /// The boxes at work, which do not meet, each with the first of its free bodies.
    boxes: Vec<(u32, Bounds)>,
    is_claimed: Vec<bool>,
    /// Whether no box was found since the last one was given back.
    is_full: bool,
    /// How often each body has been free.
    visits: Vec<u32>,
    /// Half the size of the mean body's box, and of a box that would hold any.
    mean: Point,
    largest: Point,
}

impl Claims {
    pub(super) fn new(instance: &Instance) -> Self {
        let count = instance.body_count();
        let sum = |axis: usize| (0..count).map(|body| half(instance, body)[axis]).sum::<f64>();
        let mean = [0, 1, 2].map(|axis| sum(axis) / count as f64);
        let largest = [0, 1, 2]
            .map(|axis| (0..count).map(|body| half(instance, body)[axis]).fold(0.0, f64::max));
        Self {
            boxes: Vec::new(),
            is_full: false,
            is_claimed: vec![false; count],
            visits: vec![0; count],
            mean,
            largest,
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.boxes.is_empty()
    }

    /// A region of about `aim` bodies, unless there is none left. In a periodic box it has the images
    /// that are nearest to it.
    pub(super) fn claim(
        &mut self,
        context: &mut Context,
        draft: &Draft,
        aim: usize,
    ) -> Option<Region> {
        // An ordered search must not depend on how often it is asked, as it is once more when it is resumed.
        if self.is_full && context.threads.is_none() {
            return None;
        }
        let (instance, random) = (context.instance, &mut *context.random);
        let periods = instance.container().periods(draft.size);
        let found = (0..TRIES).find_map(|_| {
            let seed = self.seed(draft, periods, random)?;
            let core = self.grow(draft, periods, seed, aim, random)?;
            Some((core, self.region(instance, draft, core)?))
        });
        self.is_full = found.is_none() && !self.is_empty();
        let (core, region) = found?;
        for &body in &region.bodies[..region.free as usize] {
            self.is_claimed[body as usize] = true;
            self.visits[body as usize] = self.visits[body as usize].saturating_add(1);
        }
        self.boxes.push((region.bodies[0], core));
        Some(region)
    }

    pub(super) fn give_back(&mut self, region: &Region) {
        self.is_full = false;
        self.boxes.retain(|&(first, _)| first != region.bodies[0]);
        region.bodies[..region.free as usize]
            .iter()
            .for_each(|&body| self.is_claimed[body as usize] = false);
    }

    /// The position of a body outside all boxes that has seldom been free.
    fn seed(
        &mut self,
        draft: &Draft,
        periods: Periods,
        random: &mut Xoshiro256PlusPlus,
    ) -> Option<Point> {
        let is_outside = |&body: &usize| {
            !self.is_claimed[body]
                && self.boxes.iter().all(|&(_, bounds)| {
                    !is_within(
                        periods.nearest(draft.positions[body], middle(bounds)),
                        bounds,
                        [0.0; 3],
                    )
                })
        };
        let drawn =
            (0..CANDIDATES).map(|_| random.random_range(0..self.visits.len() as u32) as usize);
        let body = drawn.filter(is_outside).min_by_key(|&body| self.visits[body])?;
        // Or a body that is too large for any box would draw all boxes to itself.
        self.visits[body] = self.visits[body].saturating_add(1);
        Some(draft.positions[body])
    }

    /// A box around a point that meets no other, with up to `aim` bodies centred in it.
    fn grow(
        &self,
        draft: &Draft,
        periods: Periods,
        seed: Point,
        aim: usize,
        random: &mut Xoshiro256PlusPlus,
    ) -> Option<Bounds> {
        let scale = self.mean.map(|mean| mean * random.random_range(1.0..1.4));
        let limits = self.limits(periods, seed, scale);
        let distance = |at: Point| {
            (0..3).map(|axis| (at[axis] - seed[axis]).abs() / scale[axis]).fold(0.0, f64::max)
        };
        let images = draft.positions.iter().map(|&at| periods.nearest(at, seed));
        let inside = images.filter(|&at| is_within(at, limits, [0.0; 3]));
        // The bits of positive numbers sort as the numbers do.
        let mut distances: Vec<u64> = inside.map(|at| distance(at).to_bits()).collect();
        if (distances.len() as f64) < LEAST_SHARE * aim as f64 {
            return None;
        }
        let last = aim.min(distances.len() - 1);
        let radius = f64::from_bits(nth_least(&mut distances, last));
        Some([
            [0, 1, 2].map(|axis| limits[0][axis].max(seed[axis] - radius * scale[axis])),
            [0, 1, 2].map(|axis| limits[1][axis].min(seed[axis] + radius * scale[axis])),
        ])
    }

    /// Cuts each box at work away from all space, the nearest first, on the side that costs least.
    fn limits(&self, periods: Periods, seed: Point, scale: Point) -> Bounds {
        let gap = |[low, high]: Bounds| {
            let gap =
                |axis: usize| (low[axis] - seed[axis]).max(seed[axis] - high[axis]) / scale[axis];
            let axis = (0..3).max_by(|&a, &b| gap(a).total_cmp(&gap(b))).unwrap_or(0);
            (gap(axis), axis, [low, high])
        };
        let nearest = |bounds: Bounds| {
            let (from, to) = (middle(bounds), periods.nearest(middle(bounds), seed));
            bounds.map(|corner| [0, 1, 2].map(|axis| corner[axis] + (to[axis] - from[axis])))
        };
        let mut others: Vec<_> =
            self.boxes.iter().map(|&(_, bounds)| gap(nearest(bounds))).collect();
        others.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut limits = [[f64::MIN; 3], [f64::MAX; 3]];
        for (_, axis, [low, high]) in others {
            if (0..3).all(|axis| low[axis] < limits[1][axis] && limits[0][axis] < high[axis]) {
                if low[axis] > seed[axis] {
                    limits[1][axis] = low[axis];
                } else {
                    limits[0][axis] = high[axis];
                }
            }
        }
        limits
    }

    /// The bodies that are free in a box, and those that they may come to touch.
    fn region(&self, instance: &Instance, draft: &Draft, core: Bounds) -> Option<Region> {
        let bounds = [(0, -OVERHANG), (1, OVERHANG)]
            .map(|(end, by)| [0, 1, 2].map(|axis| core[end][axis] + by * self.mean[axis]));
        let (mut bodies, mut held) = (Vec::new(), Vec::new());
        let (periods, middle) = (instance.container().periods(draft.size), middle(core));
        let image = |body: usize| periods.nearest(draft.positions[body], middle);
        for body in 0..draft.positions.len() {
            let at = image(body);
            if !is_within(at, bounds, [0, 1, 2].map(|axis| -self.largest[axis] - self.mean[axis])) {
                continue;
            }
            let half = half(instance, body);
            if !is_within(at, bounds, [0, 1, 2].map(|axis| -half[axis] - self.mean[axis])) {
                continue;
            }
            let is_free = !self.is_claimed[body]
                && is_within(at, core, [0.0; 3])
                && is_within(at, bounds, half);
            if is_free { &mut bodies } else { &mut held }.push(body as u32);
        }
        let free = bodies.len();
        bodies.extend(held);
        let positions = bodies.iter().map(|&body| image(body as usize)).collect();
        let draft = Draft::whole(draft.size, positions);
        (free >= LEAST_FREE).then_some(Region { bodies, free: free as u32, draft, bounds })
    }
}

/// Half the size of a body's box.
fn half(instance: &Instance, body: usize) -> Point {
    let extent = instance.body(body).extent(0.0);
    [extent.across, extent.across, extent.along]
}

fn middle([low, high]: Bounds) -> Point {
    [0, 1, 2].map(|axis| (low[axis] + high[axis]) / 2.0)
}

fn is_within(at: Point, [low, high]: Bounds, inset: Point) -> bool {
    (0..3).all(|axis| (low[axis] + inset[axis]..high[axis] - inset[axis]).contains(&at[axis]))
}

/// Puts in a region's free bodies, and moves the ceiling by their share toward the height that they
/// ask for. All bodies are stretched along with the ceiling, as they were while the region was out.
pub(super) fn merge(instance: &Instance, region: &Region, part: &Draft, draft: &mut Draft) {
    let container = instance.container();
    let share = part.positions.len() as f64 / draft.positions.len() as f64;
    let height = draft.size + share * (part.size - draft.size);
    draft.positions.iter_mut().for_each(|at| *at = container.stretched(*at, draft.size, height));
    let periods = container.periods(height);
    for (&body, &at) in region.bodies.iter().zip(&part.positions) {
        draft.positions[body as usize] =
            periods.wrapped(container.stretched(at, region.draft.size, height));
    }
    draft.size = height;
}

#[cfg(test)]
mod tests {
    use super::*;
    use phipack_common::samples::{over_rectangle, spheres};

    #[test]
    fn a_region_moves_the_ceiling_by_its_share_and_all_bodies_keep_their_place_under_it() {
        let instance = over_rectangle([9.0; 2], vec![spheres(4, 1.0)]);
        let column = |height: f64, x: f64, shares: &[f64]| {
            Draft::whole(height, shares.iter().map(|share| [x, 1.0, share * height]).collect())
        };
        let (went_out, bounds) = (column(20.0, 1.0, &[0.5, 0.25]), [[0.0; 3], [20.0; 3]]);
        let region = Region { bodies: vec![1, 0], free: 1, draft: went_out, bounds };
        let part = Draft { size: 12.0, ..column(20.0, 3.0, &[0.625]) };
        // Other regions have brought the ceiling down to 16 meanwhile.
        let mut draft = column(16.0, 1.0, &[0.25, 0.5, 0.75, 0.875]);
        merge(&instance, &region, &part, &mut draft);
        let mut expected = column(15.0, 1.0, &[0.25, 0.625, 0.75, 0.875]);
        expected.positions[1][0] = 3.0;
        assert_eq!(draft, expected);
    }
}
