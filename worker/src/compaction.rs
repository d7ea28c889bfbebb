//! Compaction: squeeze the soft bodies under the ceiling, then lower the pressure in steps until
//! nothing overlaps.

use crate::lbfgs::{Lbfgs, Until};
use crate::model::Model;
use crate::patch::Patch;
use crate::real::Real;
use phipack_common::limits::TOLERANCE;
use phipack_common::{Placement, Point, Recipe, repair};

/// An overlap that counts as none. Exact fits need some.
const ALLOWANCE: f64 = 0.4 * TOLERANCE;
/// A long relaxation looks up this often to see whether it was stopped, in bodies × iterations.
const BODIES_BETWEEN_LOOKS: usize = 1_000_000;

/// Further from the origin than this many mean sizes, 32 bits are too coarse for the overlaps.
const SINGLE_PRECISION_UP_TO: f64 = 1000.0;
/// Each stage of a release divides the pressure by this, and has this many iterations.
const RELEASE_RATIO: f64 = 6.0;
const RELEASE_ITERATIONS: u32 = 1000;
/// The squeeze below which a release ends by a margin, for a new best and for any other result.
const FINE: f64 = 3e-8;
const ROUGH: f64 = 3e-4;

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
        let stretch = (BODIES_BETWEEN_LOOKS / bodies).max(5) as u32;
        let mut left = iterations;
        while left > 0 && !(self.stopped)() {
            let until = Until {
                iterations: left.min(stretch),
                force,
                needed: f64::NEG_INFINITY,
                patience: 0.0,
                drift: 0.8,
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

    /// The height to expect without pressure. Springs give back twice the energy that they hold.
    pub(crate) fn released_height(&self) -> f64 {
        self.patch.ceiling() + 2.0 * self.patch.strain / self.patch.pressure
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

/// Lowers the pressure from `squeeze` until nothing overlaps. If the height may come out below
/// `bar` it is found to many digits, and otherwise roughly. It also returns whether bodies were
/// wedged between the sides, which the repair then lifted out at a great cost in height.
pub(crate) fn release(
    model: &Model,
    from: &Squeezed,
    mut squeeze: f64,
    bar: f64,
    stopped: &dyn Fn() -> bool,
) -> (Placement, bool) {
    let mut press = Press::<f64>::new(model, from, stopped);
    let (mut margin, mut before) = (0.0, f64::INFINITY);
    loop {
        squeeze /= RELEASE_RATIO;
        press.relax(squeeze, 0.01, RELEASE_ITERATIONS);
        let worst = press.patch.worst_overlap();
        let overlap = worst - margin;
        let stuck = overlap > 0.7 * before && squeeze < 1e-5 || squeeze < 1e-13;
        if overlap <= ALLOWANCE || stuck || stopped() {
            let placement = repair(&model.instance, press.squeezed().positions);
            let wedged = placement.height > press.patch.ceiling() * (1.0 + 1e-3);
            return (placement, wedged);
        }
        before = overlap;
        // A margin as deep as the next overlaps ends the release, and costs about that much height.
        let promising = press.released_height() < bar * (1.0 + squeeze);
        if squeeze < if promising { FINE } else { ROUGH } {
            let wanted = 1.6 * worst / RELEASE_RATIO;
            margin = if margin > 0.0 { wanted.min(margin / 2.0) } else { wanted };
            press.patch.set_margin(margin);
        }
    }
}
