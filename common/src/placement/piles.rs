//! Finds what is under a body, in time that does not grow with the height of a stack.

use crate::geometry::{CellGrid, Extent, Point, Shape};
use std::collections::HashMap;

/// A body's position and shape.
pub(super) type Body<'a> = (Point, &'a Shape);

/// Numbered bodies that are taken away from below. Those of one pile are about as wide as each other,
/// and their axes are so near that each is over all the lower ones.
pub(super) struct Piles<'a> {
    bodies: Vec<Body<'a>>,
    /// The pile of each body.
    homes: Vec<usize>,
    piles: Vec<Pile>,
    plan: CellGrid,
    /// Bodies that overlap by no more than this in the plan only touch.
    allowance: f64,
}

struct Pile {
    /// The bodies that are still there, the lowest last.
    left: Vec<usize>,
    /// A circle around them all.
    centre: Point,
    radius: f64,
}

impl<'a> Piles<'a> {
    pub(super) fn new(bodies: Vec<Body<'a>>, allowance: f64) -> Self {
        let (mut piles, mut homes, mut numbers) = (Vec::new(), Vec::new(), HashMap::new());
        for (index, &([x, y, _], shape)) in bodies.iter().enumerate() {
            let radius = shape.girth();
            let cell = libm::exp2(libm::log2(shape.least_half_width()).floor() - 1.0);
            let key = [(x / cell).floor(), (y / cell).floor(), cell].map(f64::to_bits);
            let home = *numbers.entry(key).or_insert(piles.len());
            if home == piles.len() {
                piles.push(Pile { left: Vec::new(), centre: [x, y, 0.0], radius });
            }
            let pile = &mut piles[home];
            pile.radius = pile.radius.max(apart(pile.centre, [x, y, 0.0]) + radius);
            pile.left.push(index);
            homes.push(home);
        }
        let extent = |pile: &Pile| Extent { across: pile.radius, along: pile.radius };
        let mut plan = CellGrid::new(piles.iter().map(extent));
        for (number, pile) in piles.iter_mut().enumerate() {
            pile.left.sort_by(|&a, &b| bodies[b].0[2].total_cmp(&bodies[a].0[2]));
            plan.insert(number, pile.centre);
        }
        Self { bodies, homes, piles, plan, allowance }
    }

    /// A body that is still under this one. Of the lowest in each pile, it is the one with the least number.
    pub(super) fn first_under(&self, index: usize) -> Option<usize> {
        let ((at, shape), mut first) = (self.bodies[index], None::<usize>);
        let radius = shape.girth();
        let meets = |there: Point, theirs: &Shape| {
            shape.gap_in_plan(theirs, [there[0] - at[0], there[1] - at[1]]) < -self.allowance
        };
        self.plan.near([at[0], at[1], 0.0], [radius, radius, 0.0], |number| {
            let pile = &self.piles[number];
            if apart(at, pile.centre) < radius + pile.radius - self.allowance {
                let rising = pile.left.iter().rev().map(|&other| (other, self.bodies[other]));
                let mut lower = rising.take_while(|(_, (there, _))| there[2] < at[2]);
                if let Some((other, _)) = lower.find(|&(_, (there, theirs))| meets(there, theirs)) {
                    first = Some(first.map_or(other, |first| first.min(other)));
                }
            }
        });
        first
    }

    /// Takes a body away that has none under it.
    pub(super) fn take(&mut self, index: usize) {
        let left = &mut self.piles[self.homes[index]].left;
        if let Some(place) = left.iter().rposition(|&other| other == index) {
            left.remove(place);
        }
    }
}

fn apart(a: Point, b: Point) -> f64 {
    let (x, y) = (a[0] - b[0], a[1] - b[1]);
    (x * x + y * y).sqrt()
}
