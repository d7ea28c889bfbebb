//! Patterns of like rectangles in a larger one: plain rows, lanes of either turn, and pinwheels. The densest
//! is found by cutting the floor into two blocks or into a wheel of five, and each of those again (after
//! Morabito and Morales 1998).

/// Wheels are tried while the floor has at most this many pairs of places to cut, and straight cuts up to this many.
const MOST_FOR_WHEELS: usize = 500;
const MOST_FOR_CUTS: usize = 10_000;
/// Lengths that differ by this share are equal but for rounding.
const ROUNDING: f64 = 1e-13;

/// The middle of a rectangle, and whether it is turned.
pub(super) type Spot = ([f64; 2], bool);

pub(super) struct Pallets {
    pub sides: [f64; 2],
    pub room: [f64; 2],
    pub can_turn: bool,
}

/// A part of the floor: its least corner, and the numbers of its two sides among the sums.
type Block = ([f64; 2], [usize; 2]);

/// The best known for each size of block.
struct Table<'a> {
    pallets: &'a Pallets,
    /// The sums of the rectangle's sides that are within the room, along x and along y. Only they are worth a cut.
    sums: [Vec<f64>; 2],
    /// How many each holds, and its parts unless it is plain rows.
    best: Vec<(usize, Vec<Block>)>,
}

impl Pallets {
    /// Up to so many in plain rows, with the turn that holds most and then is shortest. Each pattern is by rising x,
    /// and has y from the middle line.
    pub fn square(&self, count: usize) -> Vec<Spot> {
        let cost = |&turned: &bool| {
            let ([rows, lanes], long) = (self.grid(self.room, turned), self.posed(turned)[0]);
            let held = count.min(rows * lanes);
            (count - held, (held.div_ceil(lanes.max(1)) as f64 * long).to_bits())
        };
        let turned = self.turns().min_by_key(cost).unwrap_or(false);
        let ([rows, lanes], [long, wide]) = (self.grid(self.room, turned), self.posed(turned));
        let held = count.min(rows * lanes);
        let spot = |k: usize| {
            let in_row = lanes.min(held - k / lanes * lanes);
            (
                [
                    (k / lanes) as f64 * long,
                    ((k % lanes) as f64 - (in_row - 1) as f64 / 2.0) * wide,
                ],
                turned,
            )
        };
        (0..held).map(spot).collect()
    }

    /// The same in the shortest pattern of any kind that holds as many as can be.
    pub fn densest(&self, count: usize) -> Vec<Spot> {
        if !self.can_turn {
            return self.square(count);
        }
        let mut spots = Vec::new();
        match Table::new(self) {
            Some(table) => {
                let [long, wide] = [0, 1].map(|axis| table.sums[axis].len() - 1);
                let held = count.min(table.held([long, wide]));
                let long = (0..long).find(|&long| table.held([long, wide]) >= held).unwrap_or(long);
                table.lay(([0.0; 2], [long, wide]), &mut spots);
            }
            None => self.lanes(count, &mut spots),
        }
        spots.sort_by(|a, b| a.0[0].total_cmp(&b.0[0]));
        spots.truncate(count);
        let side = |sign: f64| {
            let edge = |&([_, y], turned): &Spot| sign * y + self.posed(turned)[1] / 2.0;
            sign * spots.iter().map(edge).fold(f64::MIN, f64::max)
        };
        let middle = (side(1.0) + side(-1.0)) / 2.0;
        spots.into_iter().map(|([x, y], turned)| ([x, y - middle], turned)).collect()
    }

    /// The mix of lanes of either turn that holds most for its length.
    fn lanes(&self, count: usize, spots: &mut Vec<Spot>) {
        let ([long, wide], [_, most]) = (self.sides, self.grid(self.room, false));
        let others = |plain: usize| self.grid([0.0, self.room[1] - plain as f64 * wide], true)[1];
        let rate = |&plain: &usize| (plain as f64 / long + others(plain) as f64 / wide).to_bits();
        let plain = (0..=most).max_by_key(rate).unwrap_or(0);
        let length = self.room[0].min(count as f64 / f64::from_bits(rate(&plain)) + long + wide);
        self.rows([0.0; 2], [length, plain as f64 * wide], false, spots);
        self.rows([0.0, plain as f64 * wide], [length, others(plain) as f64 * long], true, spots);
    }

    fn rows(&self, [x, y]: [f64; 2], size: [f64; 2], turned: bool, spots: &mut Vec<Spot>) {
        let ([rows, lanes], [long, wide]) = (self.grid(size, turned), self.posed(turned));
        let at = |k: usize| {
            [x + ((k / lanes) as f64 + 0.5) * long, y + ((k % lanes) as f64 + 0.5) * wide]
        };
        spots.extend((0..rows * lanes).map(|k| (at(k), turned)));
    }

    fn turns(&self) -> impl Iterator<Item = bool> {
        [false, true].into_iter().take(1 + usize::from(self.can_turn))
    }

    fn posed(&self, turned: bool) -> [f64; 2] {
        if turned { [self.sides[1], self.sides[0]] } else { self.sides }
    }

    /// How many go side by side along x and along y.
    fn grid(&self, size: [f64; 2], turned: bool) -> [usize; 2] {
        [0, 1].map(|axis| (size[axis] * (1.0 + ROUNDING) / self.posed(turned)[axis]) as usize)
    }

    /// How many plain rows hold, and their turn.
    fn plain(&self, size: [f64; 2]) -> (usize, bool) {
        let held = |turned: bool| (self.grid(size, turned).iter().product(), turned);
        if held(true).0 > held(false).0 { held(true) } else { held(false) }
    }
}

impl<'a> Table<'a> {
    /// There is none for a floor that has too many places to cut.
    fn new(pallets: &'a Pallets) -> Option<Self> {
        let [a, b] = pallets.sides;
        let sums = |room: f64| {
            let after = |first: f64| {
                (0..).map(move |k| first + f64::from(k) * b).take_while(move |&sum| sum <= room)
            };
            let firsts =
                (0..).map(|k| f64::from(k) * a).take_while(|&first| first <= room.max(0.0));
            let mut sums: Vec<f64> =
                firsts.flat_map(after).chain([0.0]).take(MOST_FOR_CUTS).collect();
            let is_whole = sums.len() < MOST_FOR_CUTS;
            sums.sort_by(f64::total_cmp);
            sums.dedup_by(|a, b| *a <= *b * (1.0 + ROUNDING));
            is_whole.then_some(sums)
        };
        let sums = [sums(pallets.room[0])?, sums(pallets.room[1])?];
        let ([long, wide], mut table) =
            ([sums[0].len(), sums[1].len()], Self { pallets, sums, best: Vec::new() });
        for k in (long * wide <= MOST_FOR_CUTS).then_some(0..long * wide)? {
            let best = table.divide([k / wide, k % wide], long * wide <= MOST_FOR_WHEELS);
            table.best.push(best);
        }
        Some(table)
    }

    fn held(&self, [long, wide]: [usize; 2]) -> usize {
        self.best[long * self.sums[1].len() + wide].0
    }

    fn size(&self, block: [usize; 2]) -> [f64; 2] {
        [0, 1].map(|axis| self.sums[axis][block[axis]])
    }

    /// The number of the greatest sum that is within the stretch between two.
    fn between(&self, axis: usize, from: usize, to: usize) -> usize {
        let sums = &self.sums[axis];
        sums.partition_point(|&sum| sum + sums[from] <= sums[to] * (1.0 + ROUNDING)) - 1
    }

    /// The best way to fill a block, from those of all smaller ones. Of equal ways it has the plainest.
    fn divide(&self, [long, wide]: [usize; 2], has_wheels: bool) -> (usize, Vec<Block>) {
        let (size, [a, b]) = (self.size([long, wide]), self.pallets.sides);
        let most = (size[0] * size[1] * (1.0 + 4.0 * ROUNDING) / (a * b)) as usize;
        let mut best = (self.pallets.plain(size).0, Vec::new());
        let mut offer = |parts: &[[usize; 4]]| {
            let block = |&[x, right, y, back]: &[usize; 4]| {
                (self.size([x, y]), [self.between(0, x, right), self.between(1, y, back)])
            };
            let held = parts.iter().map(|part| self.held(block(part).1)).sum();
            if held > best.0 {
                best = (held, parts.iter().map(block).collect());
            }
            best.0 >= most
        };
        let pairs = |end: usize| {
            (1..end).flat_map(move |first| (first + 1..end).map(move |second| (first, second)))
        };
        let _ = (1..wide).any(|y| offer(&[[0, long, 0, y], [0, long, y, wide]]))
            || (1..long).any(|x| offer(&[[0, x, 0, wide], [x, long, 0, wide]]))
            || has_wheels
                && pairs(wide).any(|(y, back)| {
                    pairs(long).any(|(x, right)| {
                        offer(&[
                            [0, right, 0, y],
                            [right, long, 0, back],
                            [x, long, back, wide],
                            [0, x, y, wide],
                            [x, right, y, back],
                        ])
                    })
                });
        best
    }

    fn lay(&self, ([x, y], block): Block, spots: &mut Vec<Spot>) {
        let (parts, size) =
            (&self.best[block[0] * self.sums[1].len() + block[1]].1, self.size(block));
        if parts.is_empty() {
            self.pallets.rows([x, y], size, self.pallets.plain(size).1, spots);
        }
        parts.iter().for_each(|&([u, v], part)| self.lay(([x + u, y + v], part), spots));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_known_patterns_are_found_and_nothing_overlaps() {
        for (sides, room, count) in [
            ([1200.0, 800.0], [5898.0, 2352.0], 11),
            ([1200.0, 800.0], [12032.0, 2352.0], 25),
            ([1200.0, 800.0], [13600.0, 2450.0], 34),
            ([1200.0, 1000.0], [5898.0, 2352.0], 10),
            ([1200.0, 1000.0], [12032.0, 2352.0], 21),
            ([3.0, 2.0], [5.0, 5.0], 4),
            ([31.0, 17.3], [3000.0, 150.0], 826),
        ] {
            let pallets = Pallets { sides, room, can_turn: true };
            let spots = pallets.densest(10_000);
            assert!(spots.len() >= count, "{sides:?} in {room:?}: {}", spots.len());
            for (k, &(at, turned)) in spots.iter().enumerate() {
                let ours = pallets.posed(turned).map(|side| side / 2.0 - 1e-9);
                assert!(at[0] + ours[0] <= room[0] && at[1].abs() + ours[1] <= room[1] / 2.0);
                let is_clear = |&(there, turned): &Spot| {
                    (0..2).any(|k| {
                        (at[k] - there[k]).abs() >= ours[k] + pallets.posed(turned)[k] / 2.0
                    })
                };
                assert!(spots[..k].iter().all(is_clear));
            }
        }
    }
}
