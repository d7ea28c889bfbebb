//! Chooses which bodies of a fill to try next. The search brings down the size that they need, and
//! once that is the container's own, it goes on to more bodies or to better ones.

use super::context::Random;
use phipack_common::{Draft, Instance, Object, Placement, Selection, Trial};
use rand::RngExt;
use rand::seq::SliceRandom;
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
/// How many selections are drawn for each that is tried.
const DRAWS: usize = 6;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Filling {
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
    /// Whether the best placement may have holes that the voxel grid would fill.
    pub has_holes: bool,
    pub is_topping_up: bool,
}

/// What a trial had when it was given up.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Shelved {
    pub selection: Selection,
    pub placements: Vec<Arc<Placement>>,
    pub steps: u64,
}

/// How the present trial has gone.
pub(super) struct Record {
    pub steps: u64,
    /// The volume that its lowest placement needs, as a share of the container's.
    pub need: f64,
    /// Whether it is one layer, from which nothing is gained until all bodies fit.
    pub is_flat: bool,
}

impl Filling {
    pub(super) fn new() -> Self {
        Self {
            counts: Vec::new(),
            stride: None,
            spent: 0,
            resumed_at: 0,
            shelved: Vec::new(),
            has_holes: true,
            is_topping_up: false,
        }
    }

    pub(super) fn has_begun(&self) -> bool {
        !self.counts.is_empty()
    }

    /// Puts a trial by, and gives back what the next one had, if it was tried before.
    pub(super) fn exchange(&mut self, old: Shelved, next: &Selection) -> Option<Shelved> {
        let place = self.shelved.iter().position(|trial| trial.selection == *next);
        let earlier = place.map(|place| self.shelved.remove(place));
        self.shelved.extend(Some(old).filter(|old| !old.placements.is_empty()));
        self.shelved.drain(..self.shelved.len().saturating_sub(SHELVED));
        self.resumed_at = earlier.as_ref().map_or(0, |trial| trial.steps);
        earlier
    }

    /// The counts to try in place of the present ones, if their time is up.
    pub(super) fn review(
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

/// The bodies of a trial in the order in which a fill wants them: the counted ones first, then by
/// their value for the room that they take, then the largest first.
pub(super) fn by_merit(instance: &Instance, trial: &Trial) -> Vec<u32> {
    let bodies = rows_by_merit(instance.objects())
        .into_iter()
        .flat_map(|row| instance.objects()[row].bodies.clone());
    bodies
        .filter_map(|body| trial.bodies.binary_search(&(body as u32)).ok())
        .map(|body| body as u32)
        .collect()
}

pub(super) fn rows_by_merit(objects: &[Object]) -> Vec<usize> {
    let key = |object: &Object| {
        [
            f64::from(!object.is_filler),
            f64::from((object.value / object.shape.volume()) as f32),
            room(object),
        ]
    };
    let keys: Vec<[f64; 3]> = objects.iter().map(key).collect();
    let mut rows: Vec<usize> = (0..objects.len()).collect();
    rows.sort_by(|&a, &b| keys[b].partial_cmp(&keys[a]).unwrap_or(std::cmp::Ordering::Equal));
    rows
}

/// Counts that are worth more than those that are held, and add about `stride` to their bulk.
fn next_counts(
    objects: &[Object],
    held: &[usize],
    stride: f64,
    random: &mut Random,
) -> Option<Vec<usize>> {
    let lacks = |row: usize| objects[row].is_movable() && held[row] < objects[row].quota;
    let wants_fillers = !(0..objects.len()).any(|row| lacks(row) && !objects[row].is_filler);
    let mut rows = rows_by_merit(objects);
    rows.retain(|&row| objects[row].is_movable() && objects[row].is_filler == wants_fillers);
    let kept = |(object, &count): (&Object, &usize)| {
        if object.is_movable() && (wants_fillers || !object.is_filler) { count } else { 0 }
    };
    let kept: Vec<usize> = objects.iter().zip(held).map(kept).collect();
    let is_least = rows.iter().any(|&row| stride < room(&objects[row]));
    let drawn = (0..DRAWS).filter_map(|draw| {
        let may_drop = draw > 0 && is_least;
        let change = Change::draw(objects, &kept, &rows, stride, may_drop, random);
        rows.shuffle(random);
        change
    });
    // What adds less than a little bulk is no surer to fit for that.
    let promise = |change: &Change| change.gain / change.bulk.max(change.moved / 4.0);
    let drawn: Vec<Change> = drawn.collect();
    let pick = if random.random() { random.random_range(0..DRAWS as u32) as usize } else { DRAWS };
    let best = drawn.iter().rev().max_by(|a, b| promise(a).total_cmp(&promise(b)));
    drawn.get(pick).filter(|_| is_least).or(best).map(|change| change.counts.clone())
}

/// Some bodies more, and perhaps some of less worth fewer.
struct Change {
    counts: Vec<usize>,
    gain: f64,
    bulk: f64,
    /// The bulk of those that are added.
    moved: f64,
}

impl Change {
    fn draw(
        objects: &[Object],
        kept: &[usize],
        rows: &[usize],
        stride: f64,
        may_drop: bool,
        random: &mut Random,
    ) -> Option<Self> {
        let mut change = Self { counts: kept.to_vec(), gain: 0.0, bulk: 0.0, moved: 0.0 };
        let dropped = rows
            .iter()
            .rev()
            .copied()
            .find(|&row| kept[row] > 0)
            .filter(|_| may_drop && random.random());
        dropped.into_iter().for_each(|row| change.shift(objects, row, -1));
        let is_done =
            |change: &Self| change.moved > 0.0 && (change.gain > 0.0 || dropped.is_none());
        for &row in rows.iter().filter(|&&row| Some(row) != dropped) {
            while change.counts[row] < objects[row].quota
                && (!is_done(&change) || change.bulk + room(&objects[row]) <= stride)
            {
                change.shift(objects, row, 1);
            }
        }
        for &row in rows.iter().rev().filter(|_| may_drop) {
            while (1..=kept[row]).contains(&change.counts[row])
                && change.gain > 1.001 * objects[row].value
                && objects[row].value > 0.0
                && random.random_bool(0.8)
            {
                change.shift(objects, row, -1);
            }
        }
        is_done(&change).then_some(change)
    }

    fn shift(&mut self, objects: &[Object], row: usize, by: isize) {
        self.counts[row] = self.counts[row].saturating_add_signed(by);
        self.gain += by as f64 * objects[row].value;
        self.bulk += by as f64 * room(&objects[row]);
        self.moved += by.max(0) as f64 * room(&objects[row]);
    }
}

pub(super) fn room(object: &Object) -> f64 {
    object.shape.padded_volume(object.reach)
}

fn bulk(objects: &[Object], counts: &[usize]) -> f64 {
    let movable = objects.iter().zip(counts).filter(|(object, _)| object.is_movable());
    movable.map(|(object, &count)| room(object) * count as f64).sum()
}

/// The value and the number of the counted bodies that can move, and then the same for fillers.
fn worth(objects: &[Object], counts: &[usize]) -> [[f64; 2]; 2] {
    let mut worth = [[0.0; 2]; 2];
    for (object, &count) in objects.iter().zip(counts).filter(|(object, _)| object.is_movable()) {
        let [value, number] = &mut worth[usize::from(object.is_filler)];
        (*value, *number) = (*value + object.value * count as f64, *number + count as f64);
    }
    worth
}
