//! Who is next to whom in an eased draft. Its bodies hardly move, so one look at all distances serves a
//! whole clearing.

use crate::soft::model::Model;
use phipack_common::{Draft, Other, Point, gaps_below, phi};
use std::ops::ControlFlow;

/// Bodies are neighbours within this share of their thickness.
const REACH: f64 = 0.25;

/// Each place is named after the body that had it first.
pub(super) struct Places<'a> {
    pub model: &'a Model,
    /// The places next to each place, one list after another, and where each list begins.
    adjacent: Vec<u32>,
    starts: Vec<usize>,
    /// The body in each place, and the place of each body.
    tenants: Vec<u32>,
    homes: Vec<u32>,
}

impl<'a> Places<'a> {
    /// The places of a draft, and a body of each overlap.
    pub(super) fn survey(
        model: &'a Model,
        draft: &Draft,
        stopped: &dyn Fn() -> bool,
    ) -> (Self, Vec<usize>) {
        let count = draft.positions.len();
        let (mut overlapping, mut pairs) = (Vec::new(), Vec::new());
        let _ = gaps_below(&model.instance, draft, REACH * model.thickness, |gap| {
            if let Other::Body(other) = gap.other {
                pairs.push([gap.body as u32, other as u32]);
            }
            overlapping.extend((gap.slack() < 0.0).then_some(gap.body));
            if stopped() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        let mut starts = vec![0; count + 1];
        pairs.as_flattened().iter().for_each(|&place| starts[place as usize] += 1);
        (0..count).for_each(|place| starts[place + 1] += starts[place]);
        let mut adjacent = vec![0; 2 * pairs.len()];
        for (from, to) in pairs.into_iter().flat_map(|[a, b]| [(a, b), (b, a)]) {
            starts[from as usize] -= 1;
            adjacent[starts[from as usize]] = to;
        }
        let homes = Vec::from_iter(0..count as u32);
        (Self { model, adjacent, starts, tenants: homes.clone(), homes }, overlapping)
    }

    pub(super) fn neighbours(&self, body: usize) -> impl Iterator<Item = usize> {
        let home = self.homes[body] as usize;
        let adjacent = &self.adjacent[self.starts[home]..self.starts[home + 1]];
        adjacent.iter().map(|&place| self.tenants[place as usize] as usize)
    }

    /// The bodies within so many shells of some, then those of the next shell, and how many the first are.
    pub(super) fn around(&self, seeds: &[usize], shells: usize) -> (Vec<usize>, usize) {
        let mut is_in = vec![false; self.homes.len()];
        let mut is_new = |body: &usize| !std::mem::replace(&mut is_in[*body], true);
        let mut bodies: Vec<usize> = seeds.iter().copied().filter(&mut is_new).collect();
        let mut free = 0;
        for _ in 0..=shells {
            for index in std::mem::replace(&mut free, bodies.len())..bodies.len() {
                bodies.extend(self.neighbours(bodies[index]).filter(&mut is_new));
            }
        }
        (bodies, free)
    }

    /// Whether a body could meet none but another's neighbours in the place of that one.
    pub(super) fn suits(&self, body: usize, host: usize) -> bool {
        let hull = |body: usize| &self.model.hulls[self.model.instance.object_index(body)];
        f64::from(hull(body).protrusion(hull(host))) < REACH * self.model.thickness
    }

    /// Visits all that a body would be near in the place of a host, which may be itself, with the slack.
    pub(super) fn each_gap(
        &self,
        draft: &Draft,
        [body, host]: [usize; 2],
        mut visit: impl FnMut(Other, f64),
    ) {
        let (instance, at) = (&self.model.instance, self.centred(draft, body, host));
        let (container, object) = (instance.container(), instance.body(body));
        container.walls_near(object, at, draft.size, REACH * self.model.thickness, |wall| {
            visit(Other::Face(wall.face), wall.slack())
        });
        let periods = container.periods(draft.size);
        for other in self.neighbours(host) {
            let there = periods.nearest(draft.positions[other], at);
            let distance = phi(&object.shape, at, &instance.body(other).shape, there).value;
            visit(Other::Body(other), distance - instance.distance(body, other));
        }
    }

    pub(super) fn trade(&mut self, draft: &mut Draft, [a, b]: [usize; 2]) {
        [draft.positions[a], draft.positions[b]] =
            [self.centred(draft, a, b), self.centred(draft, b, a)];
        self.tenants.swap(self.homes[a] as usize, self.homes[b] as usize);
        self.homes.swap(a, b);
    }

    /// The position that puts a body's hull where a host's is.
    fn centred(&self, draft: &Draft, body: usize, host: usize) -> Point {
        let shift = |body: usize| self.model.hulls[self.model.instance.object_index(body)].shift;
        let [x, y, z] = draft.positions[host];
        [x, y, z + f64::from(shift(host) - shift(body))]
    }
}
