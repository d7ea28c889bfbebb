//! The changes that a hop can begin with.

use super::choice::{Arm, SIZES};
use super::holes::HoleFinder;
use super::site::Site;
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

/// How many of the most alike kinds a body may be swapped with.
const ALIKE: usize = 12;
/// They are sought among this many kinds on either side, in order of size.
const COMPARED: usize = 200;
/// The mean rank, by likeness, of the kind that is chosen. Higher makes bolder swaps.
const MEAN_RANK: f32 = 2.5;
/// The most strained of this many random bodies counts as strained.
const TOURNAMENT: usize = 12;
/// How many places are searched for a hole in one move.
const HOLE_TRIES: usize = 2;
/// Bodies within this many thicknesses are neighbours.
const NEAR: f64 = 0.3;
/// How far a shake moves bodies, in thicknesses.
const SHAKE: f64 = 1.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Move {
    /// Swap a body with one of the most alike.
    SwapAlike,
    /// Swap a body with one nearby.
    SwapNear,
    /// Move a body to the emptiest of some spots.
    Relocate,
    /// Move a body to a hole beside it.
    Nudge,
    /// Shake the bodies around one.
    Shake,
    /// Move a body to a smaller one's place, and that one to a hole.
    Displace,
}

impl Move {
    pub(crate) const ALL: [Self; 6] =
        [Self::SwapAlike, Self::SwapNear, Self::Relocate, Self::Nudge, Self::Shake, Self::Displace];
}

/// Slots and their new positions.
pub(crate) type Change = Vec<(usize, [f32; 3])>;

pub(crate) struct Mover {
    /// The free slots of each kind that has any.
    kinds: Vec<Vec<u32>>,
    by_size: Vec<u32>,
    /// For each kind, the others in order of likeness.
    alike: Vec<Vec<u32>>,
    kind_of_slot: Vec<u32>,
    pub holes: HoleFinder,
    /// Each slot's sum of squared overlaps, as last measured.
    pub strains: Vec<f32>,
    near: Vec<usize>,
}

impl Mover {
    pub(crate) fn new(site: &Site) -> Self {
        let kind = |slot: u32| site.model.object(site.objects[slot as usize]).kind;
        let mut slots: Vec<u32> = (0..site.free as u32).collect();
        let size = |slot: u32| site.size(slot as usize);
        slots.sort_by(|&a, &b| size(b).total_cmp(&size(a)).then(kind(a).cmp(&kind(b))));
        let kinds: Vec<Vec<u32>> =
            slots.chunk_by(|&a, &b| kind(a) == kind(b)).map(<[u32]>::to_vec).collect();
        let mut kind_of_slot = vec![0; site.free];
        for (index, slots) in kinds.iter().enumerate() {
            slots.iter().for_each(|&slot| kind_of_slot[slot as usize] = index as u32);
        }
        let reaches: Vec<[f64; 4]> =
            kinds.iter().map(|slots| reaches(site, slots[0] as usize)).collect();
        let most_alike = |own: usize| {
            let unlike = |other: usize| {
                (0..4).map(|k| (reaches[own][k] - reaches[other][k]).powi(2)).sum::<f64>()
            };
            let mut others: Vec<(f64, u32)> = (own.saturating_sub(COMPARED)
                ..kinds.len().min(own + COMPARED))
                .filter(|&other| other != own)
                .map(|other| (unlike(other), other as u32))
                .collect();
            let order = |a: &(f64, u32), b: &(f64, u32)| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1));
            if others.len() > ALIKE {
                others.select_nth_unstable_by(ALIKE, order);
                others.truncate(ALIKE);
            }
            others.sort_by(order);
            others.into_iter().map(|(_, other)| other).collect()
        };
        let alike = (0..kinds.len()).map(most_alike).collect();
        Self {
            by_size: slots,
            kinds,
            alike,
            kind_of_slot,
            holes: HoleFinder::default(),
            strains: vec![0.0; site.objects.len()],
            near: Vec::new(),
        }
    }

    /// Whether a move can do anything here. Equal bodies gain nothing by changing places.
    pub(crate) fn can_make(&self, how: Move) -> bool {
        self.kinds.len() > 1 || matches!(how, Move::Relocate | Move::Nudge | Move::Shake)
    }

    /// Fills `change`, or leaves it empty when the move has nothing to do.
    pub(crate) fn propose(
        &mut self,
        site: &Site,
        how: Move,
        slot: usize,
        change: &mut Change,
        random: &mut Xoshiro256PlusPlus,
    ) {
        change.clear();
        let at = site.positions();
        match how {
            Move::SwapAlike => {
                if let Some(other) = self.alike_slot(slot, random) {
                    change.extend([
                        (slot, in_place_of(site, slot, other)),
                        (other, in_place_of(site, other, slot)),
                    ]);
                }
            }
            Move::SwapNear => {
                self.find_near(site, slot);
                self.near.retain(|&other| self.kind_of_slot[other] != self.kind_of_slot[slot]);
                if !self.near.is_empty() {
                    let other = self.near[random.random_range(0..self.near.len() as u32) as usize];
                    change.extend(trade_ends(site, slot, other));
                }
            }
            Move::Relocate => {
                change.push((slot, self.hole(site, site.objects[slot], HOLE_TRIES, random)));
            }
            Move::Nudge => {
                change.push((slot, self.holes.near(site, site.objects[slot], at[slot], random).0))
            }
            Move::Shake => {
                self.find_near(site, slot);
                let reach = (SHAKE * site.model.thickness) as f32;
                change.extend(self.near.iter().map(|&slot| {
                    (slot, at[slot].map(|value| value + reach * random.random_range(-1.0..1.0f32)))
                }));
            }
            Move::Displace => {
                if let Some(other) = self.alike_slot(slot, random) {
                    let (large, small) = if site.size(slot) > site.size(other) {
                        (slot, other)
                    } else {
                        (other, slot)
                    };
                    change.extend([
                        (large, in_place_of(site, large, small)),
                        (small, self.hole(site, site.objects[small], HOLE_TRIES, random)),
                    ]);
                }
            }
        }
    }

    /// A body of the arm's class. Strained bodies are the likelier to be out of place.
    pub(crate) fn pick(&self, site: &Site, arm: Arm, random: &mut Xoshiro256PlusPlus) -> usize {
        let (draws, power) = match (arm.size(), arm.how()) {
            (None, _) => (TOURNAMENT, 2),
            (_, Move::Relocate) => (2, 4),
            _ => (1, 0),
        };
        let draw = |_| {
            let rank = random.random_range(0..site.free as u32) as usize;
            self.by_size[arm.size().map_or(rank, |class| (class * site.free + rank) / SIZES)]
                as usize
        };
        let strain = |slot: usize| f64::from(self.strains[slot]) / site.size(slot).powi(power);
        (0..draws).map(draw).max_by(|&a, &b| strain(a).total_cmp(&strain(b))).unwrap_or(0)
    }

    fn alike_slot(&self, slot: usize, random: &mut Xoshiro256PlusPlus) -> Option<usize> {
        let alike = &self.alike[self.kind_of_slot[slot] as usize];
        let rank = (-libm::logf(1.0 - random.random::<f32>()) * MEAN_RANK) as usize;
        let slots = &self.kinds[*alike.get(rank % alike.len().max(1))? as usize];
        Some(slots[random.random_range(0..slots.len() as u32) as usize] as usize)
    }

    /// The emptiest spot for a body around some free bodies.
    pub(crate) fn hole(
        &mut self,
        site: &Site,
        object: u32,
        tries: usize,
        random: &mut Xoshiro256PlusPlus,
    ) -> [f32; 3] {
        let mut best = (site.positions()[0], f32::INFINITY);
        for _ in 0..tries {
            let around = site.positions()[random.random_range(0..site.free as u32) as usize];
            let around = around.map(|value| {
                value + site.model.mean_size as f32 * random.random_range(-1.0..1.0f32)
            });
            let found = self.holes.near(site, object, around, random);
            if found.1 < best.1 {
                best = found;
            }
        }
        best.0
    }

    /// Lists the free bodies near one, itself among them.
    fn find_near(&mut self, site: &Site, slot: usize) {
        self.near.clear();
        site.hulls.each_within(
            site.hull(slot),
            site.positions()[slot],
            (NEAR * site.model.thickness) as f32,
            0..site.objects.len(),
            |other| self.near.push(other),
        );
        self.near.retain(|&other| other < site.free);
    }
}

/// How far a body reaches from its hull's centre in four directions, weighted by how much of the
/// surface faces that way.
fn reaches(site: &Site, slot: usize) -> [f64; 4] {
    let object = site.model.object(site.objects[slot]);
    let (shape, shift) = (&object.shape, f64::from(site.hull(slot).shift));
    let slanted = |cap: &phipack_common::Cap, shift: f64| {
        let half = std::f64::consts::FRAC_1_SQRT_2;
        let length = shape.half_length + shift;
        if cap.sin > half {
            (length + cap.height) * half + (1.0 - half) / cap.curvature
        } else {
            (shape.radius + length) * half
        }
    };
    let along = shape.up() - shift;
    [
        (shape.radius, 1.5),
        (along, 0.6),
        (slanted(&shape.top, -shift), 0.6),
        (slanted(&shape.bottom, shift), 0.6),
    ]
    .map(|(reach, weight)| (reach + object.reach) * weight)
}

/// The position that puts a body's hull where another's is.
fn in_place_of(site: &Site, slot: usize, other: usize) -> [f32; 3] {
    let [x, y, z] = site.positions()[other];
    [x, y, z + site.hull(other).shift - site.hull(slot).shift]
}

/// Two neighbours change places within the span that they share: each takes the other's far end.
fn trade_ends(site: &Site, a: usize, b: usize) -> [(usize, [f32; 3]); 2] {
    let (mut to_a, mut to_b) = (in_place_of(site, a, b), in_place_of(site, b, a));
    let offset = [0, 1, 2].map(|axis| to_a[axis] - to_b[axis]);
    let length = offset.iter().map(|value| value * value).sum::<f32>().sqrt().max(1e-9);
    let (first, second) = (site.hull(a), site.hull(b));
    let across = first.radius + first.rounding - second.radius - second.rounding;
    let along = first.half_length + first.rounding - second.half_length - second.rounding;
    for (axis, larger) in [across, across, along].into_iter().enumerate() {
        to_a[axis] -= larger * offset[axis] / length;
        to_b[axis] -= larger * offset[axis] / length;
    }
    [(a, to_a), (b, to_b)]
}
