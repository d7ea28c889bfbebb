//! Bodies that stand: rows and tiers give a first plan, and then one yard of stacks after another is packed.

use super::filling::Filling;
use super::scene::{Errand, Report, Scene, SideJob, Turn};
use super::stacker::Stacker;
use super::tiering::Tiering;
use crate::search::context::keep_better;
use crate::search::findings::Holdings;
use phipack_common::{Goal, Instance, Placement, Selection, Stacking, is_full};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// A task that has no recipe counts as this many steps.
const LEAST_STEPS: u64 = 100_000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Stacks {
    tiers: Tiering,
    stacker: Stacker,
    /// Where the present yard is to be filled: that fill, and its best placement.
    fill: Option<(Filling, Option<Arc<Placement>>)>,
}

impl Stacks {
    pub fn new(instance: &Instance) -> Self {
        Self { tiers: Tiering::after_rows(instance), stacker: Stacker::new(instance), fill: None }
    }

    /// A yard that has all its stacks in is annealed on, since the load may still lack its balance.
    pub(super) fn is_ready(&self) -> bool {
        let has_trial = |(filling, laid): &(Filling, Option<Arc<Placement>>)| {
            filling.has_begun() || laid.as_ref().is_some_and(|laid| laid.left_out.is_empty())
        };
        !self.tiers.awaits_rows() && self.fill.as_ref().is_none_or(has_trial)
    }

    pub(super) fn begin(&mut self, scene: &mut Scene) -> Option<Turn> {
        self.stacker.review(scene).and_then(|stacking| self.begin_yard(scene, stacking))
    }

    pub(super) fn side_job(&mut self, scene: &mut Scene) -> Option<SideJob> {
        self.tiers.propose(scene).or_else(|| {
            let (filling, laid) = self.fill.as_mut().filter(|_| !self.tiers.awaits_rows())?;
            filling.top_up(scene, laid.as_ref())
        })
    }

    pub(super) fn review(&mut self, scene: &mut Scene, report: &Report) -> Option<Turn> {
        self.tiers.review(report);
        let is_of_yard = !report.errand.is_some_and(Errand::builds_tiers)
            && report.task.selection.stacking == scene.trial.selection.stacking;
        let is_gain = is_of_yard && self.lay(scene, report).is_some();
        let laid = self.fill.as_ref().and_then(|(_, laid)| laid.as_ref());
        let is_done = scene.instance.goal() == Goal::Height
            && laid.is_some_and(|laid| is_full(scene.trial.source(), laid));
        let stacking =
            self.stacker.advance(scene, report.task.job.steps().max(LEAST_STEPS), is_done);
        stacking.and_then(|stacking| self.begin_yard(scene, stacking)).or_else(|| {
            let (filling, laid) = self.fill.as_mut()?;
            let errand = if is_of_yard { report.errand } else { None };
            filling.review(scene, laid.as_ref(), &Report { errand, is_gain, ..*report })
        })
    }

    /// Keeps a placement of the yard if it is better than any before. What it leaves out may still find
    /// room on top.
    fn lay(&mut self, scene: &Scene, report: &Report) -> Option<()> {
        let ((_, best), trial) = (self.fill.as_mut()?, scene.trials.get(&report.task.selection)?);
        let yard = trial.yard.as_ref()?;
        let laid = trial.outward(&yard.instance, report.placement?);
        let laid = Arc::new(Placement::checked(&yard.instance, laid).ok()?);
        keep_better(&yard.instance, best, &laid)
            .then(|| self.tiers.complete(yard.unstacked(scene.instance, &laid)))
    }

    fn begin_yard(&mut self, scene: &Scene, stacking: Stacking) -> Option<Turn> {
        let trial = scene
            .trials
            .get(&Selection { stacking: Some(Arc::new(stacking)), ..Selection::default() })?;
        self.fill = (trial.source().goal() == Goal::Fill).then(|| (Filling::default(), None));
        Some((trial, Holdings::default()))
    }
}
