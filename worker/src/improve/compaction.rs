//! Compaction: all bodies of a draft settle under pressure.

use crate::soft::compactor::Compactor;
use crate::soft::model::Model;
use crate::soft::real::Real;
use phipack_common::{Draft, Recipe};

/// Further from the origin than this many mean sizes, 32 bits are too coarse for the overlaps.
const SINGLE_PRECISION_UP_TO: f64 = 1000.0;

/// Lets a draft settle at the recipe's last squeeze, for about its steps.
pub(crate) fn compact(
    model: &Model,
    from: &Draft,
    recipe: &Recipe,
    stopped: &dyn Fn() -> bool,
) -> Draft {
    fn in_precision<R: Real>(mut compactor: Compactor<R>, recipe: &Recipe) -> Draft {
        let squeeze = recipe.squeeze[1];
        compactor.soft.set_margin(recipe.margin * squeeze * compactor.soft.model.mean_size);
        let iterations = recipe.steps / compactor.soft.evaluation_cost();
        compactor.relax(squeeze, 0.02, iterations.clamp(10, 100_000) as u32);
        compactor.draft()
    }
    let furthest =
        from.positions.as_flattened().iter().fold(0.0, |furthest, value| value.abs().max(furthest));
    if furthest < SINGLE_PRECISION_UP_TO * model.mean_size {
        in_precision(Compactor::<f32>::new(model, from, stopped), recipe)
    } else {
        in_precision(Compactor::<f64>::new(model, from, stopped), recipe)
    }
}
