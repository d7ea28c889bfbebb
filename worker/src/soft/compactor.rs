//! Presses the ceiling down on all bodies of an instance.

use super::bodies::SoftBodies;
use super::lbfgs::{Lbfgs, Lists, Until};
use super::model::Model;
use super::real::Real;
use phipack_common::{Draft, Point};

/// All bodies of an instance under the ceiling.
pub(crate) struct Compactor<'a, R> {
    pub soft: SoftBodies<'a, R>,
    lbfgs: Lbfgs<R>,
    stopped: &'a dyn Fn() -> bool,
}

impl<'a, R: Real> Compactor<'a, R> {
    pub(crate) fn new(model: &'a Model, from: &Draft, stopped: &'a dyn Fn() -> bool) -> Self {
        let mut soft = SoftBodies::new(model);
        let body =
            |(body, at): (usize, &Point)| (model.instance.object_index(body) as u32, at.map(R::of));
        soft.load(from.positions.iter().enumerate().map(body), from.positions.len(), from.size);
        Self { soft, lbfgs: Lbfgs::default(), stopped }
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
            memory: 8,
        };
        self.lbfgs.settle(&mut self.soft, until, Lists::Exact, self.stopped);
    }

    /// Each body's sum of squared overlaps.
    pub(crate) fn strains(&self) -> Vec<f32> {
        let mut strains = vec![0.0; self.soft.free()];
        self.soft.each_overlap(|a, b, overlap| {
            b.into_iter().chain([a]).for_each(|body| strains[body] += (overlap * overlap) as f32)
        });
        strains
    }

    pub(crate) fn draft(&self) -> Draft {
        Draft::whole(
            self.soft.ceiling(),
            (0..self.soft.free()).map(|slot| self.soft.point(slot)).collect(),
        )
    }
}
