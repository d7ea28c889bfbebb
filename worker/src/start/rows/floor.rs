//! Sets piles down row by row. Each row is pushed in from the door until it touches, so it can be loaded that way.

use super::lanes::{Lanes, span};
use super::pallets::Pallets;
use super::pile::Pile;
use phipack_common::limits::USUAL_BALANCE;
use phipack_common::{Instance, Object, Separations};

/// Rows aim to use only this share of the balance, since real masses differ from the list's.
const SAFE_SHARE: f64 = 0.8;

pub(super) struct Floor<'a> {
    instance: &'a Instance,
    /// The least and the greatest corner of the base.
    bounds: [[f64; 2]; 2],
    pub spots: Vec<(Pile<'a>, [f64; 2])>,
    /// Whether it has all of every pile that it was given.
    pub is_whole: bool,
    pub nests: bool,
    mass: f64,
    /// No further pile goes behind this x, and so none comes near a pile before this one.
    back: f64,
    first_near: usize,
    /// The greatest reach of any pile, but for the far distances.
    widest_reach: f64,
    separations: Separations<'a>,
    /// The greatest x of the piles of each object that `pair_distances` names. A far distance is kept along x alone.
    fronts: Vec<(&'a Object, f64)>,
}

impl<'a> Floor<'a> {
    /// Where rows may nest, piles that have too few of their like also share a row with others.
    pub fn of(
        instance: &'a Instance,
        piles: &[Pile<'a>],
        nests: bool,
        stopped: &dyn Fn() -> bool,
    ) -> Self {
        let bounds = instance.container().given_base().bounds();
        let separations = Separations::new(instance);
        let reach = |pile: &Pile| {
            separations.near_extent(pile.base, 0.0).across - pile.base.shape.most_half_width()
        };
        let mut floor = Self {
            instance,
            bounds,
            spots: Vec::new(),
            is_whole: true,
            nests,
            mass: 0.0,
            back: bounds[0][0],
            first_near: 0,
            widest_reach: piles.iter().map(reach).fold(0.0, f64::max),
            separations,
            fronts: Vec::new(),
        };
        let mut rest = piles;
        while let Some(first) = rest.first().filter(|_| !stopped()) {
            let like = rest.iter().take_while(|pile| pile.is_like(first)).count();
            let is_few = like < Lanes::square(instance, first).count;
            let taken = match (nests && is_few, first.is_box()) {
                (true, _) => floor.mixed_row(rest),
                (_, true) => floor.pallets(&rest[..like]),
                _ => floor.block(&rest[..like]),
            };
            rest = &rest[taken..];
        }
        floor.is_whole &= floor.spots.len() == piles.len();
        floor
    }

    /// The share of the length by which the centre of mass stays beyond its aim, however far all slide.
    pub fn imbalance(&self) -> f64 {
        let [[near, _], [far, _]] = self.bounds;
        let moment: f64 = self.spots.iter().map(|(pile, [x, _])| pile.mass * (x - near)).sum();
        let end = self.spots.iter().map(|(pile, [x, _])| x + pile.inset(0)).fold(near, f64::max);
        let offset = moment / self.mass / (far - near) - 0.5;
        let least = offset.max(-offset - (far - end) / (far - near));
        (least - SAFE_SHARE * self.instance.spec().balance.unwrap_or(USUAL_BALANCE)).max(0.0)
    }

    fn middle(&self) -> f64 {
        (self.bounds[0][1] + self.bounds[1][1]) / 2.0
    }

    /// Lays as many of some like piles as have room, and gives the number of them all.
    fn block(&mut self, piles: &[Pile<'a>]) -> usize {
        let widest = piles.iter().fold(&piles[0], |a, b| if b.radius > a.radius { b } else { a });
        let lanes = match self.nests {
            true => {
                let length =
                    self.bounds[1][0] - widest.inset(0) - self.least_x(widest, self.middle());
                Lanes::densest(self.instance, widest, piles.len(), length)
            }
            false => Lanes::square(self.instance, widest),
        };
        let mut rest = piles;
        for number in 0.. {
            let row = lanes.row(number, rest.len());
            let spots =
                || rest.iter().zip(&row).map(|(pile, offset)| (pile, self.middle() + offset));
            let x = spots().map(|(pile, y)| self.least_x(pile, y)).fold(f64::MIN, f64::max);
            let (spots, before): (Vec<_>, _) = (spots().collect(), self.spots.len());
            spots.into_iter().for_each(|(pile, y)| self.put(pile, [x, y]));
            if self.spots.len() == before {
                break;
            }
            self.close_row(before);
            rest = &rest[row.len()..];
        }
        piles.len()
    }

    /// The same for boxes. Where rows may nest, they stand in any pattern of turns.
    fn pallets(&mut self, piles: &[Pile<'a>]) -> usize {
        let (first, [low, high]) = (piles[0].posed(false), self.bounds);
        let (gap, margin) = (first.gap(self.instance, &first), first.inset(0) - first.core[0]);
        let front = self.least_x(&first, self.middle()) - first.core[0];
        let room = [high[0] - margin - front, high[1] - low[1] - 2.0 * margin];
        let pallets = Pallets {
            sides: first.core.map(|half| 2.0 * half + gap),
            room: room.map(|side| side + gap + self.instance.tolerance() / 4.0),
            can_turn: piles.iter().all(|pile| pile.can_turn(self.instance)),
        };
        let pattern =
            if self.nests { pallets.densest(piles.len()) } else { pallets.square(piles.len()) };
        let spots = piles
            .iter()
            .zip(pattern)
            .map(|(pile, ([x, y], turned))| (pile.posed(turned), [x, self.middle() + y]));
        let (spots, before): (Vec<_>, _) = (spots.collect(), self.spots.len());
        let from =
            spots.iter().map(|(pile, [x, y])| self.least_x(pile, *y) - x).fold(f64::MIN, f64::max);
        spots.iter().for_each(|(pile, [x, y])| self.put(pile, [from + x, *y]));
        let last = self.spots[before..].iter().map(|(_, [x, _])| *x).fold(f64::MIN, f64::max);
        self.close_row(before + self.spots[before..].partition_point(|(_, [x, _])| *x < last));
        piles.len()
    }

    /// Lays the next piles of one stop side by side, as many as the width takes, and gives their number.
    fn mixed_row(&mut self, piles: &[Pile<'a>]) -> usize {
        let (first, mut offsets) = (&piles[0], vec![0.0]);
        for pair in piles.windows(2).take_while(|pair| pair[1].base.stop == first.base.stop) {
            let offset = offsets[offsets.len() - 1] + pair[0].apart(self.instance, &pair[1]);
            if offset > span(self.instance, first) + first.inset(1) - pair[1].inset(1) {
                break;
            }
            offsets.push(offset);
        }
        let last = offsets.len() - 1;
        let from = self.middle() + (first.inset(1) - piles[last].inset(1) - offsets[last]) / 2.0;
        let before = self.spots.len();
        for (pile, offset) in piles.iter().zip(&offsets) {
            self.put(pile, [self.least_x(pile, from + offset), from + offset]);
        }
        self.close_row(before);
        offsets.len()
    }

    /// Where a pile comes to rest that is pushed in from the door along a line.
    fn least_x(&self, pile: &Pile, y: f64) -> f64 {
        let past = |(other, there): &(Pile, [f64; 2])| {
            let [long, wide] = [0, 1].map(|axis| pile.core[axis] + other.core[axis]);
            let (apart, across) = (pile.gap(self.instance, other), (y - there[1]).abs() - wide);
            let is_met = across < apart - self.instance.tolerance() / 4.0;
            let across = across.max(0.0);
            is_met.then(|| there[0] + long + ((apart - across) * (apart + across)).sqrt())
        };
        let first = f64::max(
            self.bounds[0][0] + pile.inset(0),
            self.back + pile.half(0) - self.instance.tolerance(),
        );
        let far = self.fronts.iter().filter(|(other, _)| self.separations.parts(pile.base, other));
        let far = far
            .map(|(other, x)| x + self.instance.distance_between(pile.base, other) + pile.half(0));
        self.spots[self.first_near..].iter().filter_map(past).chain(far).fold(first, f64::max)
    }

    /// Sets down as much of a pile as the container holds.
    fn put(&mut self, pile: &Pile<'a>, at: [f64; 2]) {
        let is_inside = |axis: usize| {
            let room = f64::min(at[axis] - self.bounds[0][axis], self.bounds[1][axis] - at[axis]);
            room >= pile.inset(axis) - self.instance.tolerance() / 2.0
        };
        let held = pile.clone().within(self.instance, self.instance.max_mass() - self.mass);
        if let Some(held) = held.filter(|_| (0..2).all(is_inside)) {
            self.is_whole &= held.members().len() == pile.members().len();
            self.mass += held.mass;
            match self.fronts.last_mut().filter(|(last, _)| std::ptr::eq(*last, pile.base)) {
                Some((_, front)) => *front = front.max(at[0] + pile.half(0)),
                None if pile.base.is_paired() => {
                    self.fronts.push((pile.base, at[0] + pile.half(0)))
                }
                None => {}
            }
            self.spots.push((held, at));
        }
    }

    fn close_row(&mut self, first: usize) {
        let edges = self.spots[first..].iter().map(|(pile, [x, _])| x - pile.half(0));
        self.back = edges.reduce(f64::min).map_or(self.back, |edge| edge.max(self.back));
        let is_far = |(pile, [x, _]): &&(Pile, [f64; 2])| {
            x + pile.half(0) + 2.0 * self.widest_reach < self.back
        };
        self.first_near += self.spots[self.first_near..].iter().take_while(is_far).count();
    }
}
