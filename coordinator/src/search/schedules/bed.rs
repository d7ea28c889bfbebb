//! One bed, which is poured or jammed once and is never given up for another. One that is jammed is then
//! pressed again from where it is, for longer each time, until that gains nothing.

use super::descents::{Course, first_length};
use crate::search::context::Context;
use crate::search::findings::Holdings;
use crate::search::settings::Method;
use phipack_common::{Found, Instance, Job, Origin, Placement, Spread, would_crystallise};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// Each pressing has this many times the steps of the one before, and no more than so many in all.
const GROWTH: f64 = 2.0;
const MOST_STEPS: f64 = 1e10;
/// It begins from this share of the first one's squeeze. More makes a mixture denser, but would grow crystals in
/// bodies of one size, which so have a share of their own.
const SQUEEZE_SHARES: [f64; 2] = [0.7, 0.1];
/// The bed is made when a pressing gains less than this share of its volume, or after so many steps for each body.
const LEAST_GAIN: f64 = 5e-4;
const LONGEST: f64 = 1e6;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bed {
    pub placement: Option<Arc<Placement>>,
    /// The steps for each body of the last task that came back.
    length: f64,
    is_awaited: bool,
    pub is_made: bool,
}

impl Bed {
    /// It carries on only from a placement that a bed has left, and not from a start.
    pub fn new(trial: &Instance, method: Method, holdings: &Holdings) -> Self {
        let placement = holdings.placements.first().filter(|_| holdings.steps > 0).cloned();
        let length = if placement.is_some() {
            holdings.steps as f64 / trial.body_count() as f64
        } else {
            0.0
        };
        Self {
            is_made: placement.is_some() && method == Method::Poured,
            placement,
            length,
            is_awaited: false,
        }
    }

    pub fn holdings(&self, trial: &Instance) -> Holdings {
        let steps = (self.length * trial.body_count() as f64) as u64;
        Holdings {
            placements: self.placement.iter().cloned().collect(),
            steps,
            ..Holdings::default()
        }
    }

    pub fn propose(&mut self, context: &Context) -> Option<Job> {
        if self.is_made || std::mem::replace(&mut self.is_awaited, true) {
            return None;
        } else if context.settings.method == Method::Poured {
            return Some(Job::Pour);
        }
        let is_narrow = !Spread::of(context.instance).is_some_and(Spread::is_wide);
        let share = SQUEEZE_SHARES[usize::from(is_narrow && would_crystallise(context.instance))];
        let (origin, course) = match (&self.placement, Course::of(context.instance, Method::Random))
        {
            (Some(placement), Course::Pressed { squeeze: [first, last] }) => (
                Origin::Draft(placement.shared()),
                Course::Pressed { squeeze: [last.max(share * first), last] },
            ),
            (_, course) => (Origin::Scatter, course),
        };
        let steps = self.next_length(context.instance) * context.instance.body_count() as f64;
        Some(Job::Anneal { origin, recipe: course.recipe(steps.min(MOST_STEPS)), bar: Some(0.0) })
    }

    fn next_length(&self, trial: &Instance) -> f64 {
        (GROWTH * self.length).max(first_length(trial.body_count() as f64))
    }

    pub fn record(&mut self, context: &Context, found: Option<Found>) {
        self.is_awaited = false;
        let (Some(Found::Placement(found)), container) = (found, context.instance.container())
        else {
            return;
        };
        let gain = |kept: &Arc<Placement>| {
            1.0 - container.volume(found.size) / container.volume(kept.size)
        };
        let gain = self.placement.as_ref().map_or(1.0, gain);
        self.length = self.next_length(context.instance);
        self.is_made = context.settings.method == Method::Poured
            || container.enough().is_some_and(|enough| found.size <= enough)
            || gain < LEAST_GAIN
            || self.length >= LONGEST;
        if gain > 0.0 {
            self.placement = Some(found);
        }
    }
}
