//! Descents: bodies at random points are squeezed hard, and jam while the pressure eases. Longer descents
//! end lower, so each is longer than the last. They are all of the dense-random method and of the work in a
//! periodic box, and the first stage of the default method on spheres of many sizes.

mod course;

pub use course::Course;

use crate::search::context::Context;
use crate::search::findings::Holdings;
use crate::search::settings::Settings;
use phipack_common::{Found, Instance, Job, Origin, would_crystallise};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// The steps for each body of the first descent, and the factor by which they grow.
const FIRST_LENGTH: f64 = 15_000.0;
const GROWTH: f64 = 2.5;
/// The first has no more steps in all than this, so that a placement is soon on disk.
const MOST_FIRST_STEPS: f64 = 1.5e8;
const LEAST_LENGTH: f64 = 1_500.0;
/// Among few bodies, many short descents do better, and so does annealing. None has more steps for each
/// pair of bodies, or as one task in all.
const MOST_PER_PAIR: f64 = 600.0;
const MOST_TASK_STEPS: f64 = 2e10;
/// Like bodies would begin to crystallise in a longer descent than this.
const BRIEF: f64 = 60_000.0;
/// The share of the time that is left which the last descent is to take.
const LAST_SHARE: f64 = 0.85;
/// As a first stage, it ends when this many that were longer than any before have gained nothing.
const MOST_FAILURES: u32 = 2;

/// A descent of so many steps for each body, which was begun at this time.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Step {
    length: f64,
    began: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Descents {
    course: Course,
    bodies: f64,
    /// The most steps for each body that a descent gets.
    longest: f64,
    /// Whether other work follows once descents no longer pay.
    is_first_stage: bool,
    /// The length of the last descent that was begun, and of the longest that is done.
    made: f64,
    done: f64,
    under_way: usize,
    /// The seconds that a step for each body has taken.
    pace: Option<f64>,
    failures: u32,
}

impl Descents {
    pub fn new(
        instance: &Instance,
        settings: &Settings,
        holdings: &Holdings,
        is_first_stage: bool,
    ) -> Self {
        let bodies = instance.body_count() as f64;
        let done = holdings.steps as f64 / bodies;
        let most =
            if settings.method.is_disordered() { longest_random(instance) } else { f64::MAX };
        Self {
            course: Course::of(instance, settings.method),
            bodies,
            longest: (MOST_PER_PAIR * bodies).clamp(FIRST_LENGTH, most),
            is_first_stage,
            made: done,
            done,
            under_way: 0,
            pace: holdings.pace,
            failures: 0,
        }
    }

    pub fn holdings(&self) -> Holdings {
        Holdings { steps: (self.done * self.bodies) as u64, pace: self.pace, ..Holdings::default() }
    }

    pub fn is_idle(&self) -> bool {
        self.under_way == 0
    }

    /// The next job, unless the time is too short for any gain, or a first stage no longer pays.
    pub fn propose(&mut self, context: &mut Context) -> Option<(Job, Step)> {
        let wanted = match self.made {
            0.0 => first_length(self.bodies),
            made => (GROWTH * made).max(FIRST_LENGTH),
        };
        let left = context.clock.map(|clock| LAST_SHARE * (clock.limit - clock.seconds));
        let affordable = left.zip(self.pace).map_or(f64::INFINITY, |(left, pace)| left / pace);
        let is_last = affordable < (wanted * (1.0 + GROWTH)).min(self.longest);
        let length = if is_last { affordable.max(LEAST_LENGTH) } else { wanted.min(self.longest) };
        let pays = match self.is_first_stage {
            true => length > self.done && self.failures < MOST_FAILURES,
            false => affordable > self.done.min(FIRST_LENGTH) || context.lowest.is_none(),
        };
        if !pays || self.under_way >= context.width() {
            return None;
        }
        (self.made, self.under_way) = (length.max(self.done), self.under_way + 1);
        let length = length.min(MOST_TASK_STEPS / self.bodies);
        tracing::debug!(steps_per_body = length, "a descent begins");
        let recipe = self.course.recipe(length * self.bodies);
        let job = Job::Anneal { origin: Origin::Scatter, recipe, bar: Some(0.0) };
        Some((job, Step { length, began: context.seconds() }))
    }

    pub fn record(
        &mut self,
        context: &Context,
        Step { length, began }: Step,
        found: Option<Found>,
    ) {
        self.under_way -= 1;
        let placement = found.as_ref().and_then(Found::placement);
        let is_lowest =
            placement.zip(context.lowest).is_some_and(|(found, lowest)| Arc::ptr_eq(found, lowest));
        if length > self.done {
            self.failures += u32::from(!is_lowest);
            self.done = length;
            self.pace = context.clock.map(|clock| (clock.seconds - began) / length);
        }
    }
}

/// The most steps for each body of a cooling that is to leave the bodies disordered.
pub fn longest_random(instance: &Instance) -> f64 {
    if would_crystallise(instance) { BRIEF } else { f64::MAX }
}

/// The steps for each body of a first descent.
pub(super) fn first_length(bodies: f64) -> f64 {
    (MOST_FIRST_STEPS / bodies).clamp(LEAST_LENGTH, FIRST_LENGTH)
}
