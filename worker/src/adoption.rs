//! Turns a user's earlier layout into a placement, though it may be infeasible or lack bodies.

use crate::improve::release::{Finish, release};
use crate::soft::kernel::Kernel;
use crate::soft::model::Model;
use crate::start::{mend, tiers};
use phipack_common::{Draft, Goal, Instance, Placement, Selection, Stowage, Trial, is_feasible};
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use std::sync::Arc;

/// The squeeze from which bodies that overlap are eased apart.
const SQUEEZE: f64 = 0.001;
const PERIODIC_SQUEEZE: f64 = 0.05;

/// A placement that keeps as much of a draft as it can. A fill leaves out what has no room, and any
/// other goal puts in the bodies that the draft lacks. There is none if no body can move.
pub fn adopt(instance: &Arc<Instance>, draft: &Draft) -> Option<Placement> {
    if instance.is_order() {
        return reloaded(instance, draft);
    }
    if instance.is_standing()
        || instance.has_shipping_rules()
        || draft.mass(instance) > instance.max_mass()
    {
        return stood_up(instance, draft);
    }
    let present: Vec<usize> = draft
        .placed()
        .map(|(body, _)| body)
        .filter(|&body| instance.body(body).is_movable())
        .collect();
    if instance.container().periodic().is_some() {
        let kept = Placement::checked(instance, draft.clone().wrapped(instance)).ok();
        return kept.or_else(|| pushed_apart(instance, draft, present));
    }
    let mut draft = draft.clone();
    if !present.is_empty() {
        let trial = Trial::new(instance, Selection::of(present))?;
        draft = trial.outward(instance, &eased(&trial, trial.inward(&draft)));
    }
    if !draft.left_out.is_empty() || !is_feasible(instance, &draft) {
        let trial = Trial::new(instance, Selection::default())?;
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

/// In a periodic box, the bodies that a draft lacks go to random points, and all push each other apart.
fn pushed_apart(instance: &Arc<Instance>, draft: &Draft, present: Vec<usize>) -> Option<Placement> {
    let selection =
        if instance.goal() == Goal::Fill { Selection::of(present) } else { Selection::default() };
    let trial = Trial::new(instance, selection)?;
    let model = Model::new(trial.instance.clone(), Kernel::Vector);
    let (given, mut random) =
        (model.inward(&trial.inward(draft)), Xoshiro256PlusPlus::seed_from_u64(0));
    let whole = given.with_rest_scattered(&model.instance, &mut random).wrapped(&model.instance);
    let released =
        release(&model, &whole, PERIODIC_SQUEEZE, Finish::Beating(0.0), &|| false).placement;
    Placement::checked(instance, trial.outward(instance, &released)).ok()
}

/// Each container of an order keeps what it can, and those beyond its count are emptied.
fn reloaded(order: &Instance, draft: &Draft) -> Option<Placement> {
    let kept = draft.loads(order).filter_map(|load| {
        let stood = Placement::checked(&load.instance, load.draft.clone()).ok();
        let stood = stood.or_else(|| stood_up(&load.instance, &load.draft))?;
        Some(Stowage::of(&load.held(order), &load.instance, &stood))
    });
    let kept: Vec<Stowage> = kept.take(order.most_containers() as usize).collect();
    Placement::checked(order, Draft::of_stowages(order, kept.iter())).ok()
}

/// Keeps the bodies that stand, and finds places for the others. The size grows if it must.
fn stood_up(instance: &Instance, draft: &Draft) -> Option<Placement> {
    let ordering = tiers::widest_first(instance);
    let random = Xoshiro256PlusPlus::seed_from_u64(0);
    [1.0, 1.25, 2.0, 8.0].into_iter().find_map(|growth| {
        let start = Draft { size: growth * draft.size, ..draft.clone() };
        let stood = tiers::build(instance, Some(&start), &ordering, 1, &random, &|| false);
        Placement::checked(instance, stood).ok()
    })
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
        Some(_) => {
            release(&model, &model.inward(&mended), SQUEEZE, Finish::Beating(0.0), &|| false)
                .placement
        }
        None => mended,
    }
}
