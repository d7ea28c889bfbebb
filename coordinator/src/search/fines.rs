//! Bodies that are far smaller than the rest fit in their voids. The search then works on the coarse
//! ones alone, and fills the fines into each new lowest placement of those.

use super::hybrid::WHOLE_UP_TO;
use phipack_common::{Goal, Instance, Object, Scales, Selection};
use serde::{Deserialize, Serialize};

/// A fine is at most this share of the size of the body that halves the volume.
const FINE: f64 = 0.2;
/// The fines have at most this share of the others' volume, and are at least this share of the bodies.
const MOST_VOLUME: f64 = 0.25;
const LEAST_BODIES: f64 = 0.3;
/// If they need this share more size, the voids are too few, and the search takes all bodies.
pub(super) const OVERFLOW: f64 = 0.005;
/// Filling in takes about this many steps for each body. The coarse ones get as many in between.
const STEPS_PER_BODY: u64 = 20_000;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Fines {
    /// The size of the last placement that went out to be filled.
    filled: Option<f64>,
    last: Filling,
}

/// Where the last filling is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
enum Filling {
    #[default]
    Out,
    /// It is back, since the search had taken these steps.
    Back(u64),
    /// It came back before any search, so the next is due at once.
    Early,
}

impl Fines {
    /// The coarse bodies, if the others are worth leaving out. In an instance that is annealed whole,
    /// each task leaves out what it likes.
    pub(super) fn coarse(instance: &Instance) -> Option<Selection> {
        if instance.goal() == Goal::Fill
            || instance.is_standing()
            || instance.body_count() <= WHOLE_UP_TO
        {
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
    }

    /// Whether to fill the coarse bodies' lowest placement now. If so, it counts as gone out.
    pub(super) fn is_due(&mut self, instance: &Instance, size: f64, steps: u64) -> bool {
        let has_waited = match self.last {
            Filling::Out => false,
            Filling::Back(since) => steps >= since + STEPS_PER_BODY * instance.body_count() as u64,
            Filling::Early => true,
        };
        let is_due = self.filled.is_none_or(|filled| size < filled && has_waited);
        if is_due {
            (self.filled, self.last) = (Some(size), Filling::Out);
        }
        is_due
    }

    /// Takes note that a filling is back after so many steps of the search.
    pub(super) fn record(&mut self, steps: u64) {
        self.last = if steps > 0 { Filling::Back(steps) } else { Filling::Early };
    }

    /// Whether some placement has gone out to be filled.
    pub(super) fn has_begun(&self) -> bool {
        self.filled.is_some()
    }
}
