//! Chooses which bodies of a fill to try next. The search brings down the size that they need, and
//! once that is the container's own, it goes on to more bodies or to better ones.

use super::changes::{bulk, by_merit, next_counts, worth};
use super::scene::{Errand, Report, Scene, SideJob, Turn};
use crate::search::context::Random;
use crate::search::findings::Holdings;
use phipack_common::{Draft, Instance, Job, Placement, Selection};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// The first trial adds at most this share to the bulk that is in.
const FIRST_STRIDE: f64 = 0.3;
/// A trial gets this many steps for each body, or this share of all steps before it if that is more.
const LEAST_PATIENCE: f64 = 1_000_000.0;
const PATIENCE_SHARE: f64 = 0.3;
/// Bodies beyond the first `MANY` count for this share of one.
const BULK_DISCOUNT: f64 = 0.1;
/// After this share of its patience, a trial whose bodies need this much more room is given up. One
/// that has succeeded by then doubles the stride.
const FIRST_LOOK: f64 = 0.15;
const HOPELESS: f64 = 1.06;
/// Among more bodies than this, what stands above the ceiling is a small loss. Such a trial goes on,
/// and has at least this share of bulk more than is in.
const MANY: usize = 200;
const SURPLUS: f64 = 0.015;
/// A layer of many bodies gains nothing until all fit. It is given up at once if it shows that this
/// share more than is in would fit, for the number that it shows less a margin.
const SURE_GAIN: f64 = 0.02;
const MARGIN: f64 = 0.003;
/// After a trial that failed, the next adds at most this share of what that one added.
const RETREAT: f64 = 0.8;
/// How many trials that were given up keep their placements, in case they are taken up again.
const SHELVED: usize = 6;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Filling {
    /// How many copies of each object are on trial. There are none before the first placement.
    counts: Vec<usize>,
    /// The bulk that the next trial adds to the best placement. At zero it adds the least that gains.
    stride: Option<f64>,
    /// The steps of all earlier trials.
    spent: u64,
    /// The steps that the present trial had when it was taken up.
    resumed_at: u64,
    /// The trials that were given up, the latest last.
    shelved: Vec<Shelved>,
    /// Whether the voxel grid has been asked to fill the holes of the best placement.
    is_topped_up: bool,
    is_topping_up: bool,
}

/// What a trial had when it was given up.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Shelved {
    selection: Selection,
    placements: Vec<Arc<Placement>>,
    steps: u64,
}

/// How the present trial has gone.
struct Record {
    steps: u64,
    /// The volume that its lowest placement needs, as a share of the container's.
    need: f64,
    /// Whether it is one layer, from which nothing is gained until all bodies fit.
    is_flat: bool,
}

impl Filling {
    pub(super) fn has_begun(&self) -> bool {
        !self.counts.is_empty()
    }

    /// A job that fills the holes of the best placement, or the empty container.
    pub(super) fn top_up(
        &mut self,
        scene: &Scene,
        best: Option<&Arc<Placement>>,
    ) -> Option<SideJob> {
        if self.is_topped_up || self.is_topping_up {
            return None;
        }
        (self.is_topped_up, self.is_topping_up) = (true, true);
        let all =
            scene.trials.get(&Selection { runs: Vec::new(), ..scene.trial.selection.clone() })?;
        let empty = || Draft::partial(0.0, all.instance.bodies().map(|_| None));
        let draft = Arc::new(best.map_or_else(empty, |best| all.inward(best)));
        let ordering = by_merit(all.source(), &all);
        Some((all.selection.clone(), Job::Insert { draft, ordering, grows: false }, Errand::TopUp))
    }

    /// `best` is a placement of the instance or the yard that is being filled.
    pub(super) fn review(
        &mut self,
        scene: &mut Scene,
        best: Option<&Arc<Placement>>,
        report: &Report,
    ) -> Option<Turn> {
        let (present, container) = (scene.trial, scene.trial.instance.container());
        let (source, enough) = (present.source(), container.enough()?);
        let was_top_up = report.errand == Some(Errand::TopUp);
        self.is_topping_up &= !was_top_up;
        let has_holes = report.is_gain && !was_top_up || best.is_none() && !self.is_topping_up;
        self.is_topped_up &= !has_holes;
        let size = scene.lowest.as_ref().map_or(enough, |lowest| lowest.size);
        let need = container.volume(size) / container.volume(enough);
        let record = Record { steps: scene.steps(), need, is_flat: container.is_flat() };
        let counts = self.next_trial(source, best?, record, scene.random)?;
        let stacking = present.selection.stacking.clone();
        let trial =
            scene.trials.get(&Selection { stacking, ..Selection::of_counts(source, counts) })?;
        let Holdings { placements, steps, .. } = scene.holdings();
        let old = Shelved { selection: present.selection.clone(), placements, steps };
        let mut holdings =
            Holdings { partial: Some(Arc::new(trial.inward(best?))), ..Holdings::default() };
        if let Some(earlier) = self.exchange(old, &trial.selection) {
            (holdings.placements, holdings.steps) = (earlier.placements, earlier.steps);
        }
        Some((trial, holdings))
    }

    /// Puts a trial by, and gives back what the next one had, if it was tried before.
    fn exchange(&mut self, old: Shelved, next: &Selection) -> Option<Shelved> {
        let place = self.shelved.iter().position(|trial| trial.selection == *next);
        let earlier = place.map(|place| self.shelved.remove(place));
        self.shelved.extend(Some(old).filter(|old| !old.placements.is_empty()));
        self.shelved.drain(..self.shelved.len().saturating_sub(SHELVED));
        self.resumed_at = earlier.as_ref().map_or(0, |trial| trial.steps);
        earlier
    }

    /// The counts to try in place of the present ones, if their time is up.
    fn next_trial(
        &mut self,
        instance: &Instance,
        best: &Draft,
        record: Record,
        random: &mut Random,
    ) -> Option<&[usize]> {
        let objects = instance.objects();
        let held = best.counts(instance);
        let (bodies, inside) = (self.counts.iter().sum::<usize>(), bulk(objects, &held));
        let weight = bodies.min(MANY) as f64 + BULK_DISCOUNT * bodies.saturating_sub(MANY) as f64;
        let patience = (LEAST_PATIENCE * weight).max(PATIENCE_SHARE * self.spent as f64);
        let steps = record.steps.saturating_sub(self.resumed_at);
        let (age, mut stride) =
            (steps as f64 / patience, self.stride.unwrap_or(FIRST_STRIDE * inside));
        let is_vast = !record.is_flat && best.placed_count() > MANY;
        let (on_trial, mut has_failed) = (bulk(objects, &self.counts), false);
        let is_wide = record.is_flat && best.placed_count() > MANY && steps > 0;
        let sure = on_trial / record.need * (1.0 - MARGIN) - inside;
        if self.has_begun() {
            if worth(objects, &self.counts) <= worth(objects, &held) {
                stride *= if age < FIRST_LOOK { 2.0 } else { 1.0 };
            } else if is_wide && record.need > 1.0 && sure > SURE_GAIN * inside {
                stride = sure;
            } else if age >= FIRST_LOOK && record.need > HOPELESS || age >= 1.0 && !is_vast {
                has_failed = true;
                stride = (on_trial / record.need - inside)
                    .clamp(0.0, RETREAT * (on_trial - inside).max(0.0));
            } else {
                return None;
            }
        }
        stride =
            stride.min(FIRST_STRIDE * inside).max(if is_vast { SURPLUS * inside } else { 0.0 });
        self.stride = Some(stride);
        let counts = next_counts(objects, &held, stride, random)?;
        let is_new = counts != self.counts;
        // With nothing else to try, the same trial gets another turn.
        if is_new || has_failed && age >= 1.0 {
            (self.spent, self.resumed_at) = (self.spent.saturating_add(steps), record.steps);
        }
        self.counts = counts;
        is_new.then_some(&self.counts[..])
    }
}
