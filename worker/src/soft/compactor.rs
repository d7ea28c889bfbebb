//! Presses the walls that move on all bodies of an instance.

use super::bodies::SoftBodies;
use super::groups::{Member, sort_into_groups};
use super::lbfgs::{Lbfgs, Lists, Until};
use super::model::Model;
use super::real::Real;
use phipack_common::Draft;

/// Beyond this many bodies, near ones are put in near slots, since the cache cannot hold them all. For
/// the same reason the minimiser then remembers less.
const SORTED_FROM: usize = 2000;

/// All bodies of an instance under pressure.
pub(crate) struct Compactor<'a, R> {
    pub soft: SoftBodies<'a, R>,
    /// The body in each slot.
    bodies: Vec<usize>,
    turned: Vec<bool>,
    lbfgs: Lbfgs<R>,
    stopped: &'a dyn Fn() -> bool,
}

impl<'a, R: Real> Compactor<'a, R> {
    pub(crate) fn new(model: &'a Model, from: &Draft, stopped: &'a dyn Fn() -> bool) -> Self {
        let mut soft = SoftBodies::new(model);
        let member =
            |(at, body): (&[f64; 3], u32)| (Default::default(), at.map(|value| value as f32), body);
        let mut members: Vec<Member> = from.positions.iter().zip(0..).map(member).collect();
        if members.len() > SORTED_FROM {
            sort_into_groups(&mut members, &mut Vec::new());
        }
        let bodies: Vec<usize> = members.iter().map(|&(_, _, body)| body as usize).collect();
        let slot = |&body: &usize| (model.posed(from, body), from.positions[body].map(R::of));
        soft.load(bodies.iter().map(slot), bodies.len(), from.size);
        if bodies.len() > SORTED_FROM {
            soft.weigh();
        }
        Self { soft, bodies, turned: from.turned.clone(), lbfgs: Lbfgs::default(), stopped }
    }

    /// Relaxes at a squeeze, until the net force on a body is about `precision` of a contact's.
    pub(crate) fn relax(&mut self, squeeze: f64, precision: f64, iterations: u32) {
        let (model, bodies) = (self.soft.model, self.soft.free());
        self.soft.press(model.pressure(squeeze));
        self.settle(precision * squeeze * model.mean_size * (bodies as f64).sqrt(), iterations);
    }

    /// Relaxes under the present pressure, until the whole gradient is no longer than `force`.
    pub(crate) fn settle(&mut self, force: f64, iterations: u32) {
        let until = Until {
            iterations,
            force,
            needed: f64::NEG_INFINITY,
            patience: 0.0,
            drift: 0.8,
            list_life: 0,
            memory: if self.bodies.len() > SORTED_FROM { 4 } else { 8 },
        };
        self.lbfgs.settle(&mut self.soft, until, Lists::Exact, self.stopped);
    }

    /// Each body's sum of squared overlaps.
    pub(crate) fn strains(&self) -> Vec<f32> {
        let mut strains = vec![0.0; self.soft.free()];
        self.soft.each_overlap(|a, b, overlap| {
            b.into_iter()
                .chain([a])
                .for_each(|slot| strains[self.bodies[slot]] += (overlap * overlap) as f32)
        });
        strains
    }

    pub(crate) fn draft(&self) -> Draft {
        let mut positions = vec![[0.0; 3]; self.bodies.len()];
        self.bodies
            .iter()
            .enumerate()
            .for_each(|(slot, &body)| positions[body] = self.soft.point(slot));
        Draft::whole(self.soft.size(), positions).with_turns(self.turned.clone())
    }
}
