//! Chooses the bodies of a fill whose work begins from random points. All counted bodies are tried first. If
//! they do not fit, or if there are fillers, each descent shows about how much would.

use super::changes::{room, rows_by_merit};
use super::scene::{Report, Scene, Turn};
use crate::search::findings::Holdings;
use phipack_common::{Instance, Selection};
use serde::{Deserialize, Serialize};

/// The first trial has all counted bodies unless they would be denser than this. Otherwise, and with
/// fillers, it has bodies up to the second density.
const HOPELESS_DENSITY: f64 = 0.9;
const FIRST_DENSITY: f64 = 0.55;
/// Every other trial has all counted bodies, if they need at most this share more room than there is.
const HOPE: f64 = 0.03;
/// Bodies that fit may not have jammed, so this share more follows them. Each failure quarters it.
const FIRST_STRIDE: f64 = 0.06;
/// The step of a sequence that spreads evenly, however soon it is cut off.
const GOLDEN: f64 = 0.618_033_988_749_894_9;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Thinning {
    /// The most bodies of the ordering that have fitted.
    fitted: usize,
    stride: f64,
}

impl Thinning {
    pub fn new() -> Self {
        Self { fitted: 0, stride: FIRST_STRIDE }
    }

    pub(super) fn review(&mut self, scene: &Scene, report: &Report) -> Option<Turn> {
        let is_news = report.task.selection == scene.trial.selection && report.placement.is_some();
        // The beds of an ensemble all have the same bodies.
        if is_news && !scene.settings.is_ensemble() { self.turn(scene) } else { None }
    }

    /// The bodies that should be tried next, if they are others.
    pub(super) fn turn(&mut self, scene: &Scene) -> Option<Turn> {
        let (present, lowest) = (scene.trial, scene.lowest.as_ref().map(|lowest| lowest.size));
        let selection = self.choose(scene.instance, &present.instance, lowest);
        let trial =
            scene.trials.get(&selection).filter(|trial| trial.selection != present.selection)?;
        let Holdings { steps, pace, .. } = scene.holdings();
        let ratio = trial.bodies.len() as f64 / present.bodies.len() as f64;
        let (steps, pace) = ((steps as f64 * ratio) as u64, pace.map(|pace| pace * ratio));
        Some((trial, Holdings { steps, pace, ..Holdings::default() }))
    }

    /// The next selection, given the present trial and the lowest size that it has come to.
    fn choose(&mut self, instance: &Instance, trial: &Instance, lowest: Option<f64>) -> Selection {
        let (ordering, container) = (ordering(instance), trial.container());
        let mut sum = 0.0;
        let sums: Vec<f64> = ordering
            .iter()
            .map(|&body| {
                sum += room(instance.body(body));
                sum
            })
            .collect();
        let within = |bulk: f64| sums.partition_point(|&sum| sum <= bulk);
        let counted = ordering.partition_point(|&body| !instance.body(body).is_filler);
        let (volume, on_trial) = (instance.container().volume(0.0), trial.body_count());
        let count = match lowest.zip(container.enough()) {
            None if counted <= within(HOPELESS_DENSITY * volume) => {
                counted.max(within(FIRST_DENSITY * volume))
            }
            None => within(FIRST_DENSITY * volume),
            Some((size, enough)) => {
                let mut capacity =
                    sums[on_trial - 1] * container.volume(enough) / container.volume(size);
                if size <= enough {
                    self.fitted = self.fitted.max(on_trial);
                    capacity *= 1.0 + self.stride;
                } else {
                    self.stride /= 4.0;
                }
                let has_hope = on_trial < counted && counted <= within(capacity * (1.0 + HOPE));
                within(capacity).max(if has_hope { counted } else { 0 })
            }
        };
        let mut counts = vec![0; instance.objects().len()];
        for &body in ordering.iter().take(count.max(self.fitted + 1)) {
            counts[instance.object_index(body)] += 1;
        }
        Selection::of_counts(instance, &counts)
    }
}

/// The bodies that can move, the counted ones first. They go by their value for the room that they take if
/// the instance gives values, and otherwise so that any first part has the same mix as the whole.
fn ordering(instance: &Instance) -> Vec<usize> {
    let objects = instance.objects();
    let rows = rows_by_merit(objects)
        .into_iter()
        .map(|row| &objects[row])
        .filter(|object| object.is_movable());
    let mut bodies: Vec<(usize, usize)> =
        rows.flat_map(|object| object.bodies.clone().take(object.quota)).enumerate().collect();
    if instance.spec().objects.iter().all(|row| row.value.is_none()) {
        bodies.sort_by_cached_key(|&(rank, body)| {
            (instance.body(body).is_filler, (rank as f64 * GOLDEN).fract().to_bits())
        });
    }
    bodies.into_iter().map(|(_, body)| body).collect()
}
