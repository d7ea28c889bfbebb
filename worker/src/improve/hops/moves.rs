//! The changes that a hop can begin with.

use super::configuration::Configuration;
use super::holes::HoleFinder;
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

/// Bodies fall into this many classes of size.
pub(super) const SIZES: usize = 4;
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
    pub(crate) fn new(configuration: &Configuration) -> Self {
        let kind =
            |slot: u32| configuration.model.object(configuration.objects[slot as usize]).kind;
        let mut slots: Vec<u32> = (0..configuration.free as u32).collect();
        let size = |slot: u32| configuration.size(slot as usize);
        slots.sort_by(|&a, &b| size(b).total_cmp(&size(a)).then(kind(a).cmp(&kind(b))));
        let kinds: Vec<Vec<u32>> =
            slots.chunk_by(|&a, &b| kind(a) == kind(b)).map(<[u32]>::to_vec).collect();
        let mut kind_of_slot = vec![0; configuration.free];
        for (index, slots) in kinds.iter().enumerate() {
            slots.iter().for_each(|&slot| kind_of_slot[slot as usize] = index as u32);
        }
        let reaches: Vec<[f64; 4]> =
            kinds.iter().map(|slots| reaches(configuration, slots[0] as usize)).collect();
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
            strains: vec![0.0; configuration.objects.len()],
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
        configuration: &Configuration,
        how: Move,
        slot: usize,
        change: &mut Change,
        random: &mut Xoshiro256PlusPlus,
    ) {
        change.clear();
        let at = configuration.positions();
        match how {
            Move::SwapAlike => {
                if let Some(other) = self.alike_slot(slot, random) {
                    change.extend([
                        (slot, in_place_of(configuration, slot, other)),
                        (other, in_place_of(configuration, other, slot)),
                    ]);
                }
            }
            Move::SwapNear => {
                self.find_near(configuration, slot);
                self.near.retain(|&other| self.kind_of_slot[other] != self.kind_of_slot[slot]);
                if !self.near.is_empty() {
                    let other = self.near[random.random_range(0..self.near.len() as u32) as usize];
                    change.extend(trade_ends(configuration, slot, other));
                }
            }
            Move::Relocate => {
                change.push((
                    slot,
                    self.hole(configuration, configuration.objects[slot], HOLE_TRIES, random),
                ));
            }
            Move::Nudge => change.push((
                slot,
                self.holes.near(configuration, configuration.objects[slot], at[slot], random).0,
            )),
            Move::Shake => {
                self.find_near(configuration, slot);
                let reach = (SHAKE * configuration.model.thickness) as f32;
                change.extend(self.near.iter().map(|&slot| {
                    (slot, at[slot].map(|value| value + reach * random.random_range(-1.0..1.0f32)))
                }));
            }
            Move::Displace => {
                if let Some(other) = self.alike_slot(slot, random) {
                    let (large, small) = if configuration.size(slot) > configuration.size(other) {
                        (slot, other)
                    } else {
                        (other, slot)
                    };
                    change.extend([
                        (large, in_place_of(configuration, large, small)),
                        (
                            small,
                            self.hole(
                                configuration,
                                configuration.objects[small],
                                HOLE_TRIES,
                                random,
                            ),
                        ),
                    ]);
                }
            }
        }
    }

    /// A body of this class of size, from the largest, or else a strained one. Strained bodies
    /// are the likelier to be out of place.
    pub(crate) fn pick(
        &self,
        configuration: &Configuration,
        how: Move,
        class: Option<usize>,
        random: &mut Xoshiro256PlusPlus,
    ) -> usize {
        let (draws, power) = match (class, how) {
            (None, _) => (TOURNAMENT, 2),
            (_, Move::Relocate) => (2, 4),
            _ => (1, 0),
        };
        let draw = |_| {
            let rank = random.random_range(0..configuration.free as u32) as usize;
            self.by_size[class.map_or(rank, |class| (class * configuration.free + rank) / SIZES)]
                as usize
        };
        let strain =
            |slot: usize| f64::from(self.strains[slot]) / configuration.size(slot).powi(power);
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
        configuration: &Configuration,
        object: u32,
        tries: usize,
        random: &mut Xoshiro256PlusPlus,
    ) -> [f32; 3] {
        let mut best = (configuration.positions()[0], f32::INFINITY);
        for _ in 0..tries {
            let around = configuration.positions()
                [random.random_range(0..configuration.free as u32) as usize];
            let around = around.map(|value| {
                value + configuration.model.mean_size as f32 * random.random_range(-1.0..1.0f32)
            });
            let found = self.holes.near(configuration, object, around, random);
            if found.1 < best.1 {
                best = found;
            }
        }
        best.0
    }

    /// Lists the free bodies near one, itself among them.
    fn find_near(&mut self, configuration: &Configuration, slot: usize) {
        self.near.clear();
        configuration.hulls.each_within(
            configuration.hull(slot),
            configuration.positions()[slot],
            (NEAR * configuration.model.thickness) as f32,
            0..configuration.objects.len(),
            |other| self.near.push(other),
        );
        self.near.retain(|&other| other < configuration.free);
    }
}

/// How far a body reaches from its hull's centre in four directions, weighted by how much of the
/// surface faces that way.
fn reaches(configuration: &Configuration, slot: usize) -> [f64; 4] {
    let object = configuration.model.object(configuration.objects[slot]);
    let (shape, shift) = (&object.shape, f64::from(configuration.hull(slot).shift));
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
fn in_place_of(configuration: &Configuration, slot: usize, other: usize) -> [f32; 3] {
    let [x, y, z] = configuration.positions()[other];
    [x, y, z + configuration.hull(other).shift - configuration.hull(slot).shift]
}

/// Two neighbours change places within the span that they share: each takes the other's far end.
fn trade_ends(configuration: &Configuration, a: usize, b: usize) -> [(usize, [f32; 3]); 2] {
    let (mut to_a, mut to_b) = (in_place_of(configuration, a, b), in_place_of(configuration, b, a));
    let offset = [0, 1, 2].map(|axis| to_a[axis] - to_b[axis]);
    let length = offset.iter().map(|value| value * value).sum::<f32>().sqrt().max(1e-9);
    let (first, second) = (configuration.hull(a), configuration.hull(b));
    let across = first.radius + first.rounding - second.radius - second.rounding;
    let along = first.half_length + first.rounding - second.half_length - second.rounding;
    for (axis, larger) in [across, across, along].into_iter().enumerate() {
        to_a[axis] -= larger * offset[axis] / length;
        to_b[axis] -= larger * offset[axis] / length;
    }
    [(a, to_a), (b, to_b)]
}
