//! Compaction: squeeze the soft bodies under the ceiling.

use crate::lbfgs::{Lbfgs, Until};
use crate::model::Model;
use crate::patch::Patch;
use crate::real::Real;
use phipack_common::{Point, Recipe};

/// A long relaxation looks up this often to see whether it was stopped, in bodies × iterations.
const BODIES_BETWEEN_LOOKS: usize = 1_000_000;

/// With more bodies than this, neighbour lists last at least this many iterations.
pub(crate) const MANY: usize = 400;
const LIST_LIFE: u32 = 6;
/// Further from the origin than this many mean sizes, 32 bits are too coarse for the overlaps.
const SINGLE_PRECISION_UP_TO: f64 = 1000.0;

pub(crate) fn iterations_between_looks(bodies: usize) -> u32 {
    (BODIES_BETWEEN_LOOKS / bodies).max(LIST_LIFE as usize + 2) as u32
}

pub(crate) fn list_life(bodies: usize) -> u32 {
    if bodies > MANY { LIST_LIFE } else { 0 }
}

/// Positions that may overlap, and a ceiling that may cut into them.
#[derive(Clone, Debug)]
pub(crate) struct Squeezed {
    pub positions: Vec<Point>,
    pub ceiling: f64,
}

/// All bodies of an instance under the ceiling.
pub(crate) struct Press<'a, R> {
    pub patch: Patch<'a, R>,
    lbfgs: Lbfgs<R>,
    stopped: &'a dyn Fn() -> bool,
}

impl<'a, R: Real> Press<'a, R> {
    pub(crate) fn new(model: &'a Model, from: &Squeezed, stopped: &'a dyn Fn() -> bool) -> Self {
        let mut patch = Patch::new(model);
        let body =
            |(body, at): (usize, &Point)| (model.instance.object_index(body) as u32, at.map(R::of));
        patch.load(from.positions.iter().enumerate().map(body), from.positions.len(), from.ceiling);
        Self { patch, lbfgs: Lbfgs::default(), stopped }
    }

    /// Relaxes at a squeeze, until the net force on a body is about `precision` of a contact's.
    pub(crate) fn relax(&mut self, squeeze: f64, precision: f64, iterations: u32) {
        let (model, bodies) = (self.patch.model, self.patch.free());
        self.patch.pressure = model.pressure(squeeze);
        let force = precision * squeeze * model.mean_size * (bodies as f64).sqrt();
        let stretch = iterations_between_looks(bodies);
        let mut left = iterations;
        while left > 0 && !(self.stopped)() {
            let until = Until {
                iterations: left.min(stretch),
                force,
                needed: f64::NEG_INFINITY,
                patience: 0.0,
                drift: 0.8,
                list_life: list_life(bodies),
                memory: 8,
            };
            left -= until.iterations;
            if self.lbfgs.relax(&mut self.patch, until).at_rest {
                if self.patch.drift() < 0.5 {
                    return;
                }
                self.patch.relist();
                left += until.iterations / 2;
            }
        }
        if self.patch.drift() >= 0.5 {
            self.patch.relist();
            self.patch.evaluate();
        }
    }

    /// Each body's sum of squared overlaps.
    pub(crate) fn strains(&self) -> Vec<f32> {
        let mut strains = vec![0.0; self.patch.free()];
        self.patch.each_overlap(|a, b, overlap| {
            b.into_iter().chain([a]).for_each(|body| strains[body] += (overlap * overlap) as f32)
        });
        strains
    }

    pub(crate) fn squeezed(&self) -> Squeezed {
        Squeezed {
            positions: (0..self.patch.free()).map(|slot| self.patch.point(slot)).collect(),
            ceiling: self.patch.ceiling(),
        }
    }
}

/// Lets a draft settle at the recipe's last squeeze, for about its steps.
pub(crate) fn compact(
    model: &Model,
    from: &Squeezed,
    recipe: &Recipe,
    stopped: &dyn Fn() -> bool,
) -> Squeezed {
    fn in_precision<R: Real>(mut press: Press<R>, recipe: &Recipe) -> Squeezed {
        let squeeze = recipe.squeeze[1];
        press.patch.set_margin(recipe.margin * squeeze * press.patch.model.mean_size);
        let iterations = recipe.steps / press.patch.evaluation_cost();
        press.relax(squeeze, 0.02, iterations.clamp(10, 100_000) as u32);
        press.squeezed()
    }
    let furthest =
        from.positions.as_flattened().iter().fold(0.0, |furthest, value| value.abs().max(furthest));
    if furthest < SINGLE_PRECISION_UP_TO * model.mean_size {
        in_precision(Press::<f32>::new(model, from, stopped), recipe)
    } else {
        in_precision(Press::<f64>::new(model, from, stopped), recipe)
    }
}
