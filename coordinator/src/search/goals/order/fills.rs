//! The task that fills one container of an order. It is one of the jobs that fill a single container, on the
//! instance of the bodies that are offered.

use super::wants::Wants;
use crate::search::context::Random;
use crate::search::goals::scene::{Report, Scene};
use phipack_common::{Consignment, Instance, Job, Origin, Recipe, Selection, Stacking, Stowage};
use rand::RngExt;
use std::sync::Arc;

/// The chances of the tactics for a container that has a load.
const TACTICS: [(Tactic, f64); 4] =
    [(Tactic::TopUp, 0.2), (Tactic::Rows, 0.15), (Tactic::Tiers, 0.45), (Tactic::Anneal, 0.2)];
/// A tactic that builds anew changes each object's rank by up to this share.
const WHIM: f64 = 0.7;
/// The steps of an annealing for each body, which grow with the root of the evaluations beyond so many.
const STEPS: f64 = 40_000.0;
const EVALUATIONS: f64 = 2000.0;
/// More stacks or bodies than this are too many for one task to anneal.
const MOST_ANNEALED: usize = 400;
const ANNEALING: Recipe =
    Recipe { squeeze: [0.007, 0.0007], temperature: [0.2, 0.02], freed: 14, ..Recipe::RELEASE };

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Tactic {
    /// Rows with the largest bodies first.
    Tidy,
    Rows,
    Tiers,
    /// Tiers on top of the load that there is.
    TopUp,
    Anneal,
}

impl Tactic {
    pub fn draw(scene: &mut Scene) -> Self {
        let mut left: f64 = scene.random.random();
        let drawn = TACTICS.into_iter().find(|(_, chance)| {
            left -= chance;
            left < 0.0
        });
        match drawn.map_or(Self::Tiers, |(tactic, _)| tactic) {
            Self::Rows if !scene.instance.suits_rows() => Self::Tiers,
            Self::Anneal if scene.instance.has_stops() => Self::Tiers,
            tactic => tactic,
        }
    }

    /// The share of a container that the waiting bodies need which are offered beside the load.
    pub fn extra_need(self, random: &mut Random) -> f64 {
        let most = if self == Self::Anneal { 0.05 } else { 1.0 };
        most * libm::exp(random.random_range(-4.0..0.0))
    }
}

/// `load` is what the container holds now, all of which is in the offer.
pub(super) fn job(
    scene: &mut Scene,
    wants: &Wants,
    offer: Consignment,
    load: &Stowage,
    tactic: Tactic,
) -> Option<(Selection, Job)> {
    let mut rows: Vec<usize> = offer.rows().map(|(row, _)| row).collect();
    let whim = if tactic == Tactic::Tidy { 0.0 } else { WHIM * scene.random.random::<f64>() };
    wants.sort(scene.instance, &mut rows, whim, scene.random);
    let offer = Arc::new(offer);
    let selection = Selection { consignment: Some(offer.clone()), ..Selection::default() };
    let fill = selection.whole(scene.instance)?;
    let ordering = ordering(&fill, &offer, &rows);
    if tactic == Tactic::Anneal
        && let Some(annealing) = annealing(scene, &selection, &fill, &ordering)
    {
        return Some(annealing);
    }
    let style = scene.random.random_range(0..16);
    let job = match tactic {
        Tactic::Tidy | Tactic::Rows => Job::Rows { ordering },
        Tactic::TopUp => {
            Job::Tier { draft: Some(Arc::new(load.within(&offer, &fill))), ordering, style }
        }
        Tactic::Tiers | Tactic::Anneal => Job::Tier { draft: None, ordering, style },
    };
    Some((selection, job))
}

/// The bodies of a fill by falling stop, and otherwise as the order's objects come in `rows`.
fn ordering(fill: &Instance, offer: &Consignment, rows: &[usize]) -> Vec<u32> {
    let object =
        |&row: &usize| &fill.objects()[offer.0.partition_point(|&[it, _]| (it as usize) < row)];
    let mut objects: Vec<_> = rows.iter().map(object).collect();
    objects.sort_by_key(|object| std::cmp::Reverse(object.stop.unwrap_or(u32::MAX)));
    objects.into_iter().flat_map(|object| object.bodies.clone()).map(|body| body as u32).collect()
}

/// Anneals all that is offered, as stacks if the bodies stand. That knows no mass, so it must all be allowed.
fn annealing(
    scene: &Scene,
    whole: &Selection,
    fill: &Instance,
    ordering: &[u32],
) -> Option<(Selection, Job)> {
    if fill.bodies().map(|object| object.mass).sum::<f64>() > fill.max_mass() {
        return None;
    }
    let stacking = || Arc::new(Stacking::new(fill, ordering, fill.container().ceiling(0.0)));
    let selection = Selection { stacking: fill.is_standing().then(stacking), ..whole.clone() };
    let trial = scene.trials.get(&selection).filter(|trial| trial.bodies.len() <= MOST_ANNEALED)?;
    let growth = (1.0 + scene.evaluations as f64 / EVALUATIONS).sqrt();
    let recipe = Recipe { steps: (STEPS * growth) as u64 * trial.bodies.len() as u64, ..ANNEALING };
    let origin = Origin::Ordering((0..trial.bodies.len() as u32).collect());
    let bar = trial.instance.container().enough();
    Some((selection, Job::Anneal { origin, recipe, bar }))
}

/// The load that a task has found, if it keeps every rule.
pub(super) fn stowage(scene: &Scene, report: &Report) -> Option<Stowage> {
    let (selection, placement) = (&report.task.selection, report.placement?);
    let (offer, trial) = (selection.consignment.as_ref()?, scene.trials.get(selection)?);
    if report.task.job.builds_load() {
        return Some(Stowage::of(offer, &trial.whole, placement));
    }
    let stowed = trial.unfolded(placement, true).stowed(&trial.whole)?;
    Some(Stowage::of(offer, &trial.whole, &stowed))
}
