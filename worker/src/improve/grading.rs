//! Grading, for spheres of many sizes. Their radii give way on springs, and the true sizes are handed
//! out again by rank after every few iterations. One descent then does the work of all swaps at once
//! (after Brito, Lerner and Wyart 2018).

use crate::soft::bodies::SoftBodies;

/// The number of bands of ranks over which loads and shortfalls are averaged, and the least half width of one.
const BANDS: usize = 10;
const LEAST_REACH: usize = 10;
/// The overlaps of a jammed sphere of the mean size add up to about this many squeezes, and those of
/// any other grow with its area.
const OVERLAPS: f64 = 10.7;
/// Radii that give way by more than they differ would change ranks faster than the springs can follow. So where the
/// quartiles are less than this share of the mean size apart, the springs are stiffer, down to this share of their softness.
const AMPLE_SPREAD: f64 = 0.2;
const LEAST_PLIANCY: f64 = 0.1;

#[derive(Clone, Copy)]
struct Sphere {
    radius: f32,
    /// Its size as a share of the mean one.
    size: f32,
    object: u32,
    /// The slot in which it began.
    origin: u32,
}

/// The free spheres but the first, whose radius cannot give way.
pub(super) struct Grading {
    /// By rising radius.
    spheres: Vec<Sphere>,
    /// By rising radius too: the radius that a slot has come to, and the slot.
    ranked: Vec<(f32, u32)>,
    /// How far out each rank's springs rest, so that its spheres come to their true sizes under load.
    swells: Vec<f64>,
    /// The radius of the sphere that each slot is listed with.
    listed: Vec<f32>,
    /// The size of the sphere in the first slot, as a share of the mean one.
    pub first_size: f32,
    /// The share of a recipe's softness that their springs have.
    pliancy: f64,
}

impl Grading {
    pub(super) fn new(soft: &SoftBodies<f32>, objects: &[u32]) -> Self {
        let (model, objects) = (soft.model, &objects[..soft.free()]);
        let listed: Vec<f32> =
            objects.iter().map(|&object| model.object(object).shape.radius as f32).collect();
        let sphere = |slot: usize| Sphere {
            radius: listed[slot],
            size: (model.sizes[objects[slot] as usize] / model.mean_size) as f32,
            object: objects[slot],
            origin: slot as u32,
        };
        let mut spheres: Vec<_> = (1..objects.len()).map(sphere).collect();
        spheres.sort_by(|a, b| a.radius.total_cmp(&b.radius));
        let quartile = |k: usize| spheres.get(k * spheres.len() / 4).map_or(0.0, |it| it.size);
        let spread = f64::from(quartile(3) - quartile(1));
        Self {
            pliancy: (spread / AMPLE_SPREAD).clamp(LEAST_PLIANCY, 1.0),
            ranked: spheres.iter().map(|sphere| (sphere.radius, sphere.origin)).collect(),
            swells: vec![OVERLAPS; spheres.len()],
            spheres,
            first_size: sphere(0).size,
            listed,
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
        let swell = |&Sphere { size, origin, .. }: &Sphere| {
            loads[origin as usize] / (squeeze * model.mean_size * f64::from(size * size))
        };
        self.swells = smoothed(self.spheres.iter().map(swell));
    }

    /// Moves the springs to make up for a share of what the radii lack, where a sphere of the mean size gives way
    /// by so much for each unit of swell.
    pub(super) fn correct(&mut self, share: f64, give: f64) {
        let ranks = self.spheres.iter().zip(&self.ranked).zip(&self.swells);
        self.swells = smoothed(ranks.map(|((sphere, (radius, _)), swell)| {
            swell
                + share / (give * self.pliancy) * f64::from((sphere.radius - radius) / sphere.size)
        }));
        self.keep_in_order(give * self.pliancy);
    }

    /// No spring may rest further in than that of a lower rank. The two would only trade ranks again and again,
    /// and the corrections would grow without end.
    fn keep_in_order(&mut self, give: f64) {
        let (spheres, swells) = (&self.spheres, &mut self.swells);
        let level = |rank: usize, with: usize, swell: f64| {
            let (ours, theirs) = (spheres[rank], spheres[with]);
            (f64::from(theirs.radius - ours.radius) / give + swell * f64::from(theirs.size))
                / f64::from(ours.size)
        };
        let middle = spheres.len() / 2;
        for rank in middle + 1..spheres.len() {
            swells[rank] = swells[rank].max(level(rank, rank - 1, swells[rank - 1]));
        }
        for rank in (0..middle).rev() {
            swells[rank] = swells[rank].min(level(rank, rank + 1, swells[rank + 1]));
        }
    }

    /// [Corrects](Self::correct) the springs, and at once gives the radii what those of about their rank lack.
    /// Radii that fly would otherwise swing to and fro all together, and the size with them.
    pub(super) fn even_out(&mut self, share: f64, give: f64) {
        self.correct(share, give);
        let ranks = self.spheres.iter().zip(&self.ranked);
        let lacks = smoothed(ranks.map(|(sphere, (radius, _))| f64::from(sphere.radius - radius)));
        self.ranked.iter_mut().zip(lacks).for_each(|((radius, _), lack)| *radius += lack as f32);
    }

    /// Gives each slot the sphere of its rank, and builds the lists.
    pub(super) fn hand_out(&mut self, soft: &mut SoftBodies<f32>) {
        let ranks = self.ranked.iter().zip(&self.spheres);
        soft.replace(ranks.map(|(&(_, slot), sphere)| {
            self.listed[slot as usize] = sphere.radius;
            (slot as usize, sphere.object)
        }));
    }

    /// Puts each slot's radius on the spring of its rank. The load on a sphere grows with its area, so its spring
    /// is as stiff as it is large. All then give way by the same share of their size.
    pub(super) fn set_springs(&self, soft: &mut SoftBodies<f32>, squeeze: f64, softness: f64) {
        let softness = softness * self.pliancy;
        let (give, hardness) = (softness * squeeze * soft.model.mean_size, (1.0 / softness) as f32);
        let ranks = self.ranked.iter().zip(&self.spheres).zip(&self.swells);
        soft.let_radii_give_way(ranks.map(|((&(radius, slot), sphere), swell)| {
            let listed = self.listed[slot as usize];
            let rest = sphere.radius - listed + (swell * give) as f32 * sphere.size;
            (slot as usize, [radius - listed, rest, sphere.size * hardness])
        }));
    }

    /// Ranks the slots by the radii that they have come to since.
    pub(super) fn rank(&mut self, soft: &SoftBodies<f32>) {
        // The bits of positive numbers sort as the numbers do, and the slot settles ties.
        let key = |slot: usize| {
            let radius = (self.listed[slot] + soft.positions[slot][3]).max(f32::MIN_POSITIVE);
            u64::from(radius.to_bits()) << 32 | slot as u64
        };
        let mut keys: Vec<u64> = (1..self.listed.len()).map(key).collect();
        keys.sort_unstable();
        self.ranked =
            keys.iter().map(|&key| (f32::from_bits((key >> 32) as u32), key as u32)).collect();
    }

    /// Each slot with the size of its rank, as a share of the mean one.
    pub(super) fn sizes(&self) -> impl Iterator<Item = (usize, f32)> {
        self.ranked.iter().zip(&self.spheres).map(|(&(_, slot), it)| (slot as usize, it.size))
    }

    /// For each sphere, the slot in which it began and the slot of its rank.
    pub(super) fn moves(&self) -> impl Iterator<Item = (usize, usize)> {
        let ranks = self.spheres.iter().zip(&self.ranked);
        ranks.map(|(sphere, &(_, to))| (sphere.origin as usize, to as usize))
    }
}

/// The mean of each value's neighbours. The window narrows toward the ends, so that it keeps a slope.
fn smoothed(values: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut sum = 0.0;
    let sums = [0.0].into_iter().chain(values).map(|value| {
        sum += value;
        sum
    });
    let sums = Vec::from_iter(sums);
    let count = sums.len() - 1;
    let mean = |index: usize| {
        let reach = (count / BANDS / 2).min(index.min(count - 1 - index).max(LEAST_REACH));
        let (from, to) = (index.saturating_sub(reach), (index + reach + 1).min(count));
        (sums[to] - sums[from]) / (to - from) as f64
    };
    (0..count).map(mean).collect()
}
