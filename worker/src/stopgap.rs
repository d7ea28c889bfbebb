//! A loose placement that takes no search, for a run that ends before its tasks have found one.

use crate::soft::kernel::Kernel;
use crate::soft::model::Model;
use crate::start::{mend, tiers};
use phipack_common::{Goal, Instance, Object, Placement, Selection, Stacking, Trial};
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use std::sync::Arc;

/// The share of a container that bodies on shelves are first expected to fill.
const SHELVED_DENSITY: f64 = 0.5;

/// The bodies on shelves, or their stacks in rows. Where those do not serve it builds tiers, until it
/// is stopped. Only bodies that must all stand may be left without a placement.
pub fn stopgap(instance: &Arc<Instance>, stopped: &dyn Fn() -> bool) -> Option<Placement> {
    let ordering = tiers::widest_first(instance);
    let shelved = if instance.is_standing() {
        stack_ceilings(instance).find_map(|ceiling| {
            shelved(instance, Some(Stacking::new(instance, &ordering, ceiling)))
        })
    } else {
        shelved(instance, None)
    };
    shelved.or_else(|| {
        let random = Xoshiro256PlusPlus::seed_from_u64(0);
        let draft = tiers::build(instance, None, &ordering, 0, &random, stopped);
        Placement::checked(instance, draft).ok()
    })
}

/// A ceiling that may rise is doubled, until one stack could hold all bodies.
fn stack_ceilings(instance: &Instance) -> impl Iterator<Item = f64> {
    let height = |object: &Object| object.footroom() + object.headroom() + 2.0 * object.reach;
    let loose = instance.container().ceiling(instance.size_at_density(SHELVED_DENSITY));
    let first = match instance.goal() {
        Goal::Height | Goal::Size => instance.objects().iter().map(height).fold(loose, f64::max),
        _ => loose,
    };
    let ample =
        if instance.goal() == Goal::Height { instance.bodies().map(height).sum() } else { 0.0 };
    std::iter::successors(Some(first), move |&ceiling| (ceiling < ample).then_some(2.0 * ceiling))
}

/// There is none if the shelves take no body at all.
fn shelved(instance: &Arc<Instance>, stacking: Option<Stacking>) -> Option<Placement> {
    let selection = Selection { stacking: stacking.map(Arc::new), ..Selection::default() };
    let trial = Trial::new(instance, selection)?;
    let model = Model::new(trial.instance.clone(), Kernel::Vector);
    let shelved = mend::shelved_fill(&model).unwrap_or_else(|| mend::shelved(&model));
    if shelved.placed_count() == 0 {
        return None;
    }
    trial.unfolded(&shelved, false).stowed(instance)
}
