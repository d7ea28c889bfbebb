//! The changes that a hop can begin with.

use super::holes::HoleFinder;
use crate::improve::configuration::Configuration;
use crate::improve::likeness::Likeness;
use phipack_common::power;
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

/// Bodies fall into this many classes of size.
pub(super) const SIZES: usize = 4;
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
    /// Give a box a quarter turn.
    Turn,
}

impl Move {
    pub(crate) const ALL: [Self; 7] = [
        Self::SwapAlike,
        Self::SwapNear,
        Self::Relocate,
        Self::Nudge,
        Self::Shake,
        Self::Displace,
        Self::Turn,
    ];
}

/// Slots and their new positions.
pub(crate) type Change = Vec<(usize, [f32; 3])>;

pub(crate) struct Mover {
    likeness: Likeness,
    pub holes: HoleFinder,
    /// Each slot's sum of squared overlaps, as last measured.
    pub strains: Vec<f32>,
    /// The slots that the last proposal also turns.
    pub turns: Vec<usize>,
    can_turn: bool,
    near: Vec<usize>,
}

impl Mover {
    pub(crate) fn new(configuration: &Configuration) -> Self {
        Self {
            likeness: Likeness::new(configuration),
            holes: HoleFinder::default(),
            strains: vec![0.0; configuration.objects.len()],
            turns: Vec::new(),
            can_turn: (0..configuration.free).any(|slot| configuration.can_turn(slot)),
            near: Vec::new(),
        }
    }

    /// Whether a move can do anything here. Equal bodies gain nothing by changing places.
    pub(crate) fn can_make(&self, how: Move) -> bool {
        match how {
            Move::Relocate | Move::Nudge | Move::Shake => true,
            Move::Turn => self.can_turn,
            _ => self.likeness.has_several_kinds(),
        }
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
                if let Some(other) = self.likeness.alike_slot(slot, random) {
                    change.extend([
                        (slot, configuration.in_place_of(slot, other)),
                        (other, configuration.in_place_of(other, slot)),
                    ]);
                }
            }
            Move::SwapNear => {
                self.find_near(configuration, slot);
                self.near.retain(|&other| {
                    self.likeness.kind_of_slot[other] != self.likeness.kind_of_slot[slot]
                });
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
                change.extend(
                    self.near.iter().map(|&slot| {
                        (slot, configuration.model.scattered(at[slot], reach, random))
                    }),
                );
            }
            Move::Turn => change.extend(configuration.can_turn(slot).then_some((slot, at[slot]))),
            Move::Displace => {
                if let Some(other) = self.likeness.alike_slot(slot, random) {
                    let (large, small) =
                        if configuration.body_size(slot) > configuration.body_size(other) {
                            (slot, other)
                        } else {
                            (other, slot)
                        };
                    change.extend([
                        (large, configuration.in_place_of(large, small)),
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
        self.turns.clear();
        // A box that goes elsewhere may fit there either way round.
        if self.can_turn && !matches!(how, Move::Nudge | Move::Shake) {
            let moved =
                change.iter().map(|&(slot, _)| slot).filter(|&slot| configuration.can_turn(slot));
            self.turns.extend(moved.filter(|_| how == Move::Turn || random.random()));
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
        let (draws, exponent) = match (class, how) {
            (None, _) => (TOURNAMENT, 2),
            (_, Move::Relocate) => (2, 4),
            _ => (1, 0),
        };
        let draw = |_| {
            let rank = random.random_range(0..configuration.free as u32) as usize;
            self.likeness.by_size
                [class.map_or(rank, |class| (class * configuration.free + rank) / SIZES)]
                as usize
        };
        let strain = |slot: usize| {
            f64::from(self.strains[slot]) / power(configuration.body_size(slot), exponent)
        };
        (0..draws).map(draw).max_by(|&a, &b| strain(a).total_cmp(&strain(b))).unwrap_or(0)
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
            let around =
                configuration.model.scattered(around, configuration.model.mean_size as f32, random);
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

/// Two neighbours change places within the span that they share: each takes the other's far end.
fn trade_ends(configuration: &Configuration, a: usize, b: usize) -> [(usize, [f32; 3]); 2] {
    let (mut to_a, mut to_b) = (configuration.in_place_of(a, b), configuration.in_place_of(b, a));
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
