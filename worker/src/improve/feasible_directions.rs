//! Local optimisation by feasible directions. Every iterate is feasible, and none is higher than
//! the one before.

use super::linear_programme::LinearProgramme;
use nalgebra::Vector3;
use phipack_common::limits::TOLERANCE;
use phipack_common::{
    Directions, Draft, Gap, Instance, Other, Point, Wall, gaps_below, phi, violations,
};
use std::ops::ControlFlow;

/// The first ε, as a share of the mean radius. More gives longer steps and larger programmes.
const FIRST_EPSILON: f64 = 0.25;
/// τ: the lowering ends when it finds no direction with an ε this small.
const LAST_EPSILON: f64 = 1e-8;
/// A χ below this is the interior-point method's rounding, and counts as zero.
const LEAST_RATE: f64 = 1e-6;
/// A step that lowers the ceiling by less than this share of ε is no progress at that ε.
const LEAST_PROGRESS: f64 = 1e-3;
/// By how much an iterate may fall short of a distance. Exact fits need some.
const ALLOWANCE: f64 = 0.4 * TOLERANCE;
const BISECTIONS: usize = 14;

/// The lowering of a feasible placement of a normalised instance.
pub(crate) struct FeasibleDirections<'a> {
    instance: &'a Instance,
    iterate: Draft,
    directions: Directions,
    epsilon: f64,
    allowance: f64,
}

impl<'a> FeasibleDirections<'a> {
    pub(crate) fn new(instance: &'a Instance, start: Draft, directions: Directions) -> Self {
        let radii: f64 = instance.bodies().map(|object| object.shape.least_half_width()).sum();
        let epsilon = FIRST_EPSILON * radii / instance.body_count() as f64;
        let iterate = tightened(instance, start);
        let worst = violations(instance, &iterate, ALLOWANCE, usize::MAX);
        let allowance = worst.first().map_or(ALLOWANCE, |gap| -gap.slack() * 1.01);
        Self { instance, iterate, directions, epsilon, allowance }
    }

    pub(crate) fn iterate(&self) -> &Draft {
        &self.iterate
    }

    /// Solves one linear programme, then moves or narrows ε. Returns false at a local minimum.
    pub(crate) fn step(&mut self) -> bool {
        let before = self.iterate.size;
        if let Some(direction) = self.direction() {
            self.advance(&direction);
        }
        if before - self.iterate.size < LEAST_PROGRESS * self.epsilon {
            self.epsilon /= match self.directions {
                Directions::Published => 2.0,
                Directions::WithSlack => 16.0,
            };
        }
        self.epsilon > LAST_EPSILON
    }

    /// A move of each body and, last, of the ceiling, that lowers the ceiling.
    fn direction(&self) -> Option<Vec<f64>> {
        let ceiling = 3 * self.instance.body_count();
        let rate = ceiling + 1;
        let mut programme = LinearProgramme::new(rate + 1);
        for variable in 0..=ceiling {
            programme.require(1.0, [(variable, 1.0)]);
            programme.require(1.0, [(variable, -1.0)]);
        }
        programme.require(0.0, [(ceiling, -1.0), (rate, -1.0)]);
        let _ = gaps_below(self.instance, &self.iterate, self.epsilon, |gap| {
            let curved = f64::from(self.wall(&gap).is_none_or(|wall| !wall.is_plane));
            let (slack, share) = match self.directions {
                Directions::Published => (0.0, curved),
                Directions::WithSlack => (gap.slack().max(0.0) / self.full_step(), 0.0),
            };
            programme.require(slack, self.gradient(&gap, ceiling).chain([(rate, -share)]));
            ControlFlow::Continue(())
        });
        programme.minimise(rate, -1.0).filter(|solution| solution[rate] > LEAST_RATE)
    }

    /// The longest step along which no constraint with a slack above ε can be broken.
    fn full_step(&self) -> f64 {
        self.epsilon / 3.5
    }

    /// The wall of a gap that is one to a face.
    fn wall(&self, gap: &Gap) -> Option<Wall> {
        let Other::Face(face) = gap.other else { return None };
        let (object, at) =
            (self.iterate.object(self.instance, gap.body), self.iterate.positions[gap.body]);
        Some(self.instance.container().wall(face, object, at, self.iterate.size))
    }

    /// The entries of a constraint's gradient.
    fn gradient(&self, gap: &Gap, ceiling: usize) -> impl Iterator<Item = (usize, f64)> + use<> {
        let (at, object) =
            (&self.iterate.positions, |body| self.iterate.object(self.instance, body));
        let (normal, motion, other) = match gap.other {
            Other::Body(other) => {
                let apart =
                    phi(&object(other).shape, at[other], &object(gap.body).shape, at[gap.body]);
                (apart.normal, 0.0, Some(other))
            }
            _ => self.wall(gap).map_or_else(Default::default, |wall| {
                (Vector3::from(wall.normal), wall.motion, None)
            }),
        };
        let moves = move |body: usize, sign: f64| {
            (0..3).map(move |axis| (3 * body + axis, sign * normal[axis]))
        };
        moves(gap.body, 1.0)
            .chain(other.into_iter().flat_map(move |other| moves(other, -1.0)))
            .chain([(ceiling, motion)])
    }

    /// Takes the longest feasible step along a direction, found by doubling and then bisection.
    fn advance(&mut self, direction: &[f64]) {
        let (mut feasible, mut infeasible) = (0.0, self.full_step());
        let mut reached = None;
        while let Some(iterate) = self.after(direction, infeasible) {
            (feasible, infeasible, reached) = (infeasible, 2.0 * infeasible, Some(iterate));
        }
        for _ in 0..BISECTIONS {
            let length = (feasible + infeasible) / 2.0;
            match self.after(direction, length) {
                Some(iterate) => (feasible, reached) = (length, Some(iterate)),
                None => infeasible = length,
            }
        }
        let lowered = reached.map(|iterate| tightened(self.instance, iterate));
        if let Some(iterate) = lowered.filter(|iterate| iterate.size < self.iterate.size) {
            self.iterate = iterate;
        }
    }

    /// The placement after a step of this length, if it is feasible.
    fn after(&self, direction: &[f64], length: f64) -> Option<Draft> {
        let from = &self.iterate.positions;
        let lengths =
            [length, length, if self.instance.container().is_flat() { 0.0 } else { length }];
        let moved =
            |(at, by): (&Point, &[f64])| [0, 1, 2].map(|axis| at[axis] + lengths[axis] * by[axis]);
        let iterate = self.iterate.moved_to(
            self.iterate.size + length * direction[3 * from.len()],
            from.iter().zip(direction.chunks(3)).map(moved).collect(),
        );
        let broken =
            gaps_below(self.instance, &iterate, -self.allowance, |_| ControlFlow::Break(()));
        let has_room = iterate.size >= self.instance.container().least_size() && iterate.size > 0.0;
        (has_room && broken.is_continue()).then_some(iterate)
    }
}

/// A ceiling can be brought down to the bodies after each step. Other walls move only with a step.
fn tightened(instance: &Instance, draft: Draft) -> Draft {
    if instance.container().grows_in_plan() { draft } else { draft.lowered(instance) }
}
