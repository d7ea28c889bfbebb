//! Descents: bodies at random points are squeezed hard, and jam while the pressure eases. Longer descents
//! end lower, so each is longer than the last. They are all of the random method and of the work in a
//! periodic box, and the first stage of the default method on spheres of many sizes.

mod course;
mod sweeps;

pub use course::can_be_graded;

use crate::search::context::Context;
use crate::search::findings::Holdings;
use crate::search::settings::{Method, Settings};
use crate::search::thresholds::{SHARED_DESCENTS_FROM, WHOLE_DESCENTS_UP_TO};
use course::{Course, would_crystallise};
use phipack_common::{Draft, Found, Instance, Job, Origin, Task};
use serde::{Deserialize, Serialize};
use std::sync::Arc;
use sweeps::Sweeps;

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
/// A shared one is ready for its last task by this share of the time, less so many times what that took before.
const SHARED_SHARE: f64 = 0.98;
const CLOSING_SPARE: f64 = 1.4;
/// As a first stage, it ends when this many that were longer than any before have gained nothing.
const MOST_FAILURES: u32 = 2;
/// The threads that an ordered search makes its regions for.
const ORDERED_THREADS: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Step {
    Region,
    /// It ends a descent of so many steps for each body in a placement, and was made at this time.
    Ending {
        length: f64,
        began: f64,
    },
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
    /// The seconds that a step for each body has taken on one thread, and on all of them by regions.
    pace: Option<f64>,
    shared_pace: Option<f64>,
    /// The seconds that the last task took which ended a shared descent, or else the first descent.
    closing: f64,
    failures: u32,
    sweeps: Option<Sweeps>,
    /// The draft that the next shared descent begins from, in place of the lowest placement.
    draft: Option<Arc<Draft>>,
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
        let must_be_brief = settings.method == Method::Random && would_crystallise(instance);
        Self {
            course: Course::of(instance, settings.method),
            bodies,
            longest: (MOST_PER_PAIR * bodies)
                .clamp(FIRST_LENGTH, if must_be_brief { BRIEF } else { f64::MAX }),
            is_first_stage,
            made: done,
            done,
            under_way: 0,
            pace: holdings.pace,
            shared_pace: None,
            closing: 0.0,
            failures: 0,
            sweeps: None,
            draft: holdings.draft.clone(),
        }
    }

    pub fn holdings(&self) -> Holdings {
        let draft = self.sweeps.as_ref().map(|sweeps| sweeps.draft.clone()).or(self.draft.clone());
        Holdings {
            draft,
            steps: (self.done * self.bodies) as u64,
            pace: self.pace,
            ..Holdings::default()
        }
    }

    /// Whether no task is under way, and no descent is half done.
    pub fn is_idle(&self) -> bool {
        self.under_way == 0 && self.sweeps.is_none()
    }

    /// The next job, if there is any.
    pub fn propose(&mut self, context: &mut Context) -> Option<(Job, Step)> {
        if self.under_way >= context.width() {
            return None;
        }
        self.next(context).inspect(|_| self.under_way += 1)
    }

    fn next(&mut self, context: &mut Context) -> Option<(Job, Step)> {
        let threads = context.threads.unwrap_or(ORDERED_THREADS);
        let count = context.instance.body_count();
        let is_shared = count > WHOLE_DESCENTS_UP_TO
            || count > SHARED_DESCENTS_FROM && threads > 1 && self.course != Course::Pressed;
        if is_shared && self.sweeps.is_none() && self.done > 0.0 {
            let draft = self.draft.clone().or(context.lowest.map(|lowest| lowest.shared()));
            if let Some(draft) = draft {
                let pace = self.shared_pace.or(self.pace.map(|pace| pace / threads as f64));
                let (length, is_last) = self.next_length(context, pace, self.end(context))?;
                self.sweeps = Some(Sweeps::new(context, draft, length, is_last));
            }
        }
        if let Some(sweeps) = &mut self.sweeps {
            let region = sweeps.propose(context, self.course, threads);
            let Some(job) = sweeps.closing(self.course) else {
                return region.map(|job| (job, Step::Region));
            };
            let length = sweeps.spent.max(LEAST_LENGTH);
            self.shared_pace = context.clock.map(|clock| (clock.seconds - sweeps.began) / length);
            self.draft = self.sweeps.take().map(|sweeps| sweeps.draft);
            return Some((job, ending(context, length)));
        }
        if is_shared && self.under_way > 0 {
            return None;
        }
        let end =
            context.clock.map(|clock| clock.seconds + LAST_SHARE * (clock.limit - clock.seconds));
        let length = match is_shared {
            true => self.first_length(),
            false => {
                self.next_length(context, self.pace, end)?.0.min(MOST_TASK_STEPS / self.bodies)
            }
        };
        self.made = self.made.max(length);
        let recipe = self.course.recipe([0.0, 1.0], length * count as f64);
        Some((
            Job::Anneal { origin: Origin::Scatter, recipe, bar: Some(0.0) },
            ending(context, length),
        ))
    }

    /// The time by which a shared descent must be ready for its last task.
    fn end(&self, context: &Context) -> Option<f64> {
        context.clock.map(|clock| clock.limit * SHARED_SHARE - CLOSING_SPARE * self.closing)
    }

    fn first_length(&self) -> f64 {
        (MOST_FIRST_STEPS / self.bodies).clamp(LEAST_LENGTH, FIRST_LENGTH)
    }

    /// The steps for each body of the next descent, and whether it is to take all the time that is left. There
    /// is none if that time is too short for any gain, or if a first stage no longer pays.
    fn next_length(
        &mut self,
        context: &Context,
        pace: Option<f64>,
        end: Option<f64>,
    ) -> Option<(f64, bool)> {
        let wanted = if self.made == 0.0 {
            self.first_length()
        } else {
            (GROWTH * self.made).max(FIRST_LENGTH)
        };
        let affordable =
            end.zip(pace).map_or(f64::INFINITY, |(end, pace)| (end - seconds(context)) / pace);
        let is_last = affordable < (wanted * (1.0 + GROWTH)).min(self.longest);
        let length = if is_last { affordable.max(LEAST_LENGTH) } else { wanted.min(self.longest) };
        let pays = match self.is_first_stage {
            true => length > self.done && self.failures < MOST_FAILURES,
            false => affordable > self.done.min(FIRST_LENGTH) || context.lowest.is_none(),
        };
        pays.then(|| {
            self.made = length.max(self.done);
            (length, is_last)
        })
    }

    pub fn record(&mut self, context: &Context, task: &Task, step: Step, found: Option<Found>) {
        self.under_way -= 1;
        let end = self.end(context);
        match (step, &task.job, &mut self.sweeps) {
            (Step::Region, Job::Rework { region, recipe }, Some(sweeps)) => {
                sweeps.record(context, (region, recipe), found, end)
            }
            (Step::Ending { length, began }, Job::Anneal { origin, .. }, _) => {
                let (placement, took) =
                    (found.as_ref().and_then(Found::placement), seconds(context) - began);
                let is_lowest = placement
                    .zip(context.lowest)
                    .is_some_and(|(found, lowest)| Arc::ptr_eq(found, lowest));
                if *origin != Origin::Scatter || self.done == 0.0 {
                    self.closing = took;
                }
                if length > self.done {
                    self.failures += u32::from(!is_lowest);
                    self.done = length;
                    if *origin == Origin::Scatter {
                        self.pace = context.clock.map(|_| took / length);
                    }
                }
            }
            _ => {}
        }
    }
}

fn ending(context: &Context, length: f64) -> Step {
    tracing::debug!(steps_per_body = length, "a descent goes to its end");
    Step::Ending { length, began: seconds(context) }
}

fn seconds(context: &Context) -> f64 {
    context.clock.map_or(0.0, |clock| clock.seconds)
}
