//! Grading, for spheres of many sizes. Their radii give way on springs, and the true sizes are handed
//! out again by rank after every few iterations. One descent then does the work of all swaps at once
//! (after Brito, Lerner and Wyart 2018).

use crate::soft::bodies::SoftBodies;

/// The share of a rank's shortfall that each round makes up for, and the number of bands of ranks
/// over which that is averaged.
const CORRECTION: f64 = 0.7;
const BANDS: usize = 10;
const LEAST_REACH: usize = 10;
/// The overlaps of a jammed sphere of the mean size add up to about this many squeezes, and those of
/// any other grow with its area.
const OVERLAPS: f64 = 10.7;

/// The free spheres but the first, whose radius cannot give way.
pub(super) struct Grading {
    /// By rising radius: each sphere's radius, its object and the slot in which it began.
    spheres: Vec<(f32, u32, usize)>,
    /// By rising radius too: the radius that a slot has come to, and the slot.
    ranked: Vec<(f32, u32)>,
    /// How far out each rank's springs rest, so that its spheres come to their true sizes under load.
    swells: Vec<f64>,
}

impl Grading {
    pub(super) fn new(soft: &SoftBodies<f32>, objects: &[u32]) -> Self {
        let model = soft.model;
        let sphere =
            |slot: usize| (model.object(objects[slot]).shape.radius as f32, objects[slot], slot);
        let mut spheres: Vec<_> = (1..soft.free()).map(sphere).collect();
        spheres.sort_by(|a, b| a.0.total_cmp(&b.0));
        Self {
            ranked: spheres.iter().map(|&(radius, _, slot)| (radius, slot as u32)).collect(),
            swells: vec![OVERLAPS; spheres.len()],
            spheres,
        }
    }

    /// Sets the springs to bear the loads that the spheres have now. A guess that is a tenth off would make all
    /// of them swell or shrink by several squeezes at once, and tear them from the held ones.
    pub(super) fn gauge(&mut self, soft: &SoftBodies<f32>, squeeze: f64) {
        let (model, mut loads) = (soft.model, vec![0.0; soft.free()]);
        soft.each_overlap(|slot, other, overlap| {
            let free = [slot].into_iter().chain(other).filter(|&slot| slot < soft.free());
            free.for_each(|slot| loads[slot] += overlap);
        });
        let swell = |&(_, object, slot): &(f32, u32, usize)| {
            let size = model.sizes[object as usize] / model.mean_size;
            loads[slot] / (squeeze * model.mean_size * size * size)
        };
        self.swells = smoothed(&Vec::from_iter(self.spheres.iter().map(swell)));
    }

    /// Gives each slot the sphere of its rank, on a spring. The load on a sphere grows with its area, so its spring
    /// is as stiff as it is large. All then give way by the same share of their size.
    pub(super) fn hand_out(&mut self, soft: &mut SoftBodies<f32>, squeeze: f64, softness: f64) {
        let model = soft.model;
        let size = |rank: usize| model.sizes[self.spheres[rank].1 as usize] / model.mean_size;
        let give = |rank: usize| softness * squeeze * model.mean_size * size(rank);
        let shortfall = |rank: usize| f64::from(self.spheres[rank].0 - self.ranked[rank].0);
        for (rank, swell) in self.swells.iter_mut().enumerate() {
            *swell += CORRECTION * shortfall(rank) / give(rank);
        }
        self.swells = smoothed(&self.swells);
        let handed = |rank: usize| {
            let spring = [-shortfall(rank), self.swells[rank] * give(rank), size(rank) / softness];
            (self.ranked[rank].1 as usize, self.spheres[rank].1, spring)
        };
        soft.let_radii_give_way((0..self.spheres.len()).map(handed));
    }

    /// Ranks the slots by the radii that they have come to since.
    pub(super) fn rank(&mut self, soft: &SoftBodies<f32>) {
        for ((size, slot), (radius, ..)) in self.ranked.iter_mut().zip(&self.spheres) {
            *size = radius + soft.positions[*slot as usize][3];
        }
        self.ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
    }

    /// For each sphere, the slot in which it began and the slot of its rank.
    pub(super) fn moves(&self) -> impl Iterator<Item = (usize, usize)> {
        self.spheres.iter().zip(&self.ranked).map(|(&(_, _, from), &(_, to))| (from, to as usize))
    }
}

/// The mean of each value's neighbours. The window narrows toward the ends, so that it keeps a slope.
fn smoothed(values: &[f64]) -> Vec<f64> {
    let mut sums = vec![0.0];
    values.iter().for_each(|value| sums.push(sums[sums.len() - 1] + value));
    let mean = |index: usize| {
        let reach =
            (values.len() / BANDS / 2).min(index.min(values.len() - 1 - index).max(LEAST_REACH));
        let (from, to) = (index.saturating_sub(reach), (index + reach + 1).min(values.len()));
        (sums[to] - sums[from]) / (to - from) as f64
    };
    (0..values.len()).map(mean).collect()
}
