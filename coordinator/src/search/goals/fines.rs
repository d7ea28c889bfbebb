//! Bodies that are far smaller than the rest fit in their voids. The search then works on the coarse
//! ones alone, and fills the fines into each new lowest placement of those.

use super::scene::{Errand, Report, Scene, SideJob, Turn};
use crate::search::findings::Holdings;
use crate::search::orderings::largest_first;
use crate::search::thresholds::WHOLE_UP_TO;
use phipack_common::{Instance, Job, Object, Scales, Selection};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// A fine is at most this share of the size of the body that halves the volume.
const FINE: f64 = 0.2;
/// The fines have at most this share of the others' volume, and are at least this share of the bodies.
const MOST_VOLUME: f64 = 0.25;
const LEAST_BODIES: f64 = 0.3;
/// If they need this share more size, the voids are too few, and the search takes all bodies.
const OVERFLOW: f64 = 0.005;
/// Filling in takes about this many steps for each body. The coarse ones get as many in between.
const STEPS_PER_BODY: u64 = 20_000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fines {
    coarse: Selection,
    /// The size of the last placement that went out to be filled.
    filled: Option<f64>,
    /// The steps of the search after which the next may go out. There are none while one is out.
    due: Option<u64>,
}

impl Fines {
    /// There are none unless they are worth leaving out. In an instance that is annealed whole, each task
    /// leaves out what it likes.
    pub fn of(instance: &Instance) -> Option<Self> {
        if instance.body_count() <= WHOLE_UP_TO {
            return None;
        }
        let volume =
            |object: &Object| object.shape.padded_volume(object.reach) * object.bodies.len() as f64;
        let mut objects: Vec<&Object> =
            instance.objects().iter().filter(|object| object.is_movable()).collect();
        objects.sort_by(|a, b| Scales::size(a).total_cmp(&Scales::size(b)));
        let (all, mut sum) = (objects.iter().map(|object| volume(object)).sum::<f64>(), 0.0);
        let middle = objects.iter().find(|object| {
            sum += volume(object);
            sum >= all / 2.0
        })?;
        let is_fine = |object: &Object| Scales::size(object) <= FINE * Scales::size(middle);
        let fines = || objects.iter().filter(|object| is_fine(object));
        let (bulk, count) = (
            fines().map(|object| volume(object)).sum::<f64>(),
            fines().map(|object| object.bodies.len()).sum::<usize>(),
        );
        let is_coarse =
            |&body: &usize| instance.body(body).is_movable() && !is_fine(instance.body(body));
        (bulk <= MOST_VOLUME * (all - bulk)
            && count as f64 >= LEAST_BODIES * instance.body_count() as f64)
            .then(|| Selection::of((0..instance.body_count()).filter(is_coarse)))
            .map(|coarse| Self { coarse, filled: None, due: Some(0) })
    }

    pub(super) fn begin(&self, scene: &Scene) -> Option<Turn> {
        take_up(scene, &self.coarse)
    }

    /// A job that puts the fines in. The first one sets all bodies on shelves, so that there is a placement.
    pub(super) fn fill_in(&mut self, scene: &Scene) -> Option<SideJob> {
        if self.filled.is_none() && scene.reached.is_none() {
            (self.filled, self.due) = (Some(f64::MAX), None);
            return Some((Selection::default(), Job::Shelve, Errand::Shelves));
        }
        let lowest = scene.lowest.as_ref()?;
        if self.due? > scene.steps() || self.filled.is_some_and(|size| size <= lowest.size) {
            return None;
        }
        (self.filled, self.due) = (Some(lowest.size), None);
        let all = scene.trials.get(&Selection::default())?;
        let draft = Arc::new(all.inward(&scene.trial.outward(scene.instance, lowest)));
        let errand = Errand::Fines(draft.size);
        let job = Job::Insert { draft, ordering: largest_first(&all.instance), grows: true };
        Some((Selection::default(), job, errand))
    }

    /// Gives the trial of all bodies if the fines have overflowed.
    pub(super) fn review(&mut self, scene: &Scene, report: &Report) -> Option<Turn> {
        let (steps, rest) = (scene.steps(), STEPS_PER_BODY * scene.instance.body_count() as u64);
        match report.errand? {
            Errand::Shelves => self.due = Some(0),
            Errand::Fines(size)
                if report.placement.is_some_and(|all| all.size <= size * (1.0 + OVERFLOW)) =>
            {
                self.due = Some(if steps > 0 { steps + rest } else { 0 });
            }
            Errand::Fines(_) => return take_up(scene, &Selection::default()),
            _ => {}
        }
        None
    }
}

/// A trial that begins from what it has of the best placement.
fn take_up(scene: &Scene, selection: &Selection) -> Option<Turn> {
    let trial = scene.trials.get(selection)?;
    let inward = scene.reached.and_then(|best| trial.inward_placement(best));
    let placements = inward.map(|inward| Arc::new(inward.lowered(&trial.instance)));
    Some((trial, Holdings { placements: placements.into_iter().collect(), ..Holdings::default() }))
}
