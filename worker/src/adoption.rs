//! Turns a user's earlier layout into a placement, though it may be infeasible or lack bodies.

use crate::improve::release::release;
use crate::soft::kernel::Kernel;
use crate::soft::model::Model;
use crate::start::mend;
use phipack_common::{Draft, Goal, Instance, Placement, Selection, Trial, is_feasible};
use std::sync::Arc;

/// The squeeze from which bodies that overlap are eased apart.
const SQUEEZE: f64 = 0.001;

/// A placement that keeps as much of a draft as it can. A fill leaves out what has no room, and any
/// other goal puts in the bodies that the draft lacks. There is none if no body can move.
pub fn adopt(instance: &Arc<Instance>, draft: &Draft) -> Option<Placement> {
    let mut draft = draft.clone();
    let present: Vec<usize> = draft
        .placed()
        .map(|(body, _)| body)
        .filter(|&body| instance.body(body).is_movable())
        .collect();
    if !present.is_empty() {
        let trial = Trial::new(instance, Selection::of(present));
        draft = trial.outward(instance, &eased(&trial, trial.inward(&draft)));
    }
    if !draft.left_out.is_empty() || !is_feasible(instance, &draft) {
        let trial =
            Trial::new(instance, Some(Selection::default()).filter(|all| all.fits(instance))?);
        let (model, inner) =
            (Model::new(trial.instance.clone(), Kernel::Vector), trial.inward(&draft));
        let inner = match instance.goal() {
            Goal::Fill => mend::topped_up(&model, &inner, &[], &|| false),
            _ => {
                mend::complete(&model, model.inward(&inner), &mend::largest_first(&model), &|| {
                    false
                })
            }
        };
        draft = trial.outward(instance, &inner);
    }
    Placement::checked(instance, draft).ok()
}

/// The bodies of a trial, moved as little as makes them feasible.
fn eased(trial: &Trial, draft: Draft) -> Draft {
    if is_feasible(&trial.instance, &draft) {
        return draft;
    }
    let model = Model::new(trial.instance.clone(), Kernel::Vector);
    let (container, draft) = (model.instance.container(), model.inward(&draft));
    let mended = mend::feasible(&model, draft.clone(), &|| false);
    match container.enough() {
        // The bodies of a fill cannot just be spread, but they may settle.
        Some(_) => release(&model, &model.inward(&mended), SQUEEZE, 0.0, &|| false).placement,
        None => mended,
    }
}
