//! Works on a large instance as one draft, in tiles, on all threads at once. A cycle cools the draft and
//! eases its pressure. One task then makes a placement of a copy, while the next cycle begins.

mod caution;
mod course;
mod cycle;
mod portion;

pub use course::Course;

use super::descents;
use super::ranking::Ranking;
use crate::search::context::Context;
use crate::search::findings::Holdings;
use crate::search::settings::Method;
use crate::search::thresholds::{RANKED_UP_TO, RELEASED_WHOLE_UP_TO};
use caution::Caution;
use cycle::{Cycle, Effort, FIRST_LENGTH, Stage};
use phipack_common::{
    Draft, Found, Instance, Job, Origin, Recipe, Region, Task, Ticket, Tiling, Trade,
};
use portion::Portion;
use serde::{Deserialize, Serialize};
use std::sync::Arc;
use tracing::debug;

/// The last squeeze of an easing, times its steps for each body. Less ends lower, if there is time to settle.
const LAST_SQUEEZE_STEPS: f64 = 2.5;
/// A tile is given up when the others have had this many rounds since it went out.
const OVERDUE_ROUNDS: f64 = 6.0;
/// A cycle of hops has at most this share of all steps before it, and is repeated only after this gain.
const HOP_SHARE: f64 = 0.15;
const HOP_GAIN: f64 = 0.002;
/// A cycle that ends this share above the lowest placement is given up for that.
const ASTRAY: f64 = 0.003;

/// An ordering is ranked after this many steps for each body, and again each time that they double.
const FIRST_RANKING: f64 = 1e7;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tiles {
    /// The first is followed for as long as it gains, and then goes last.
    courses: Vec<Course>,
    /// Where all work begins from random points, no start may take over, and a cooling has at most this many
    /// steps for each body.
    scattered: Option<f64>,
    next: Source,
    tiling: Option<Tiling>,
    cycle: Option<(Course, Cycle)>,
    /// Counts the cycles that have begun.
    number: u32,
    /// The number of the cycle with which the draft was last replaced.
    replaced: u32,
    effort: Effort,
    under_way: usize,
    /// The age at which the next ordering is ranked.
    ranking_due: f64,
    caution: Caution,
}

/// What the next cycle begins from.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Source {
    Scatter,
    Lowest,
    Draft,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Step {
    /// It went out in this stage of a cycle, and is overdue once the draft has this age.
    Tile {
        ticket: Ticket,
        number: u32,
        stage: Stage,
        overdue: f64,
    },
    /// The placement of a cycle's draft, which had this size at this time, when the lowest had that one.
    Clearing {
        course: Course,
        size: f64,
        before: f64,
        began: f64,
    },
    Ranking {
        neighbourhood: Option<usize>,
    },
}

impl Tiles {
    pub fn new(
        instance: &Instance,
        courses: Vec<Course>,
        scattered: Option<f64>,
        first: Source,
        holdings: &Holdings,
    ) -> Self {
        let age = holdings.steps as f64 / instance.body_count() as f64;
        Self {
            courses,
            scattered,
            next: if holdings.draft.is_some() { Source::Draft } else { first },
            tiling: holdings.draft.as_ref().map(|draft| Tiling::new(instance, Draft::clone(draft))),
            cycle: None,
            number: 0,
            replaced: 0,
            effort: Effort { age, pace: holdings.pace, clearing: None },
            under_way: 0,
            ranking_due: FIRST_RANKING.max(2.0 * age),
            caution: Caution::new(instance),
        }
    }

    pub fn holdings(&self, instance: &Instance) -> Holdings {
        let draft = self.tiling.as_ref().map(|tiling| Arc::new(tiling.draft(instance)));
        let (steps, pace) = (self.steps(instance), self.effort.pace);
        Holdings { draft, steps, pace, ..Holdings::default() }
    }

    pub fn steps(&self, instance: &Instance) -> u64 {
        (self.effort.age * instance.body_count() as f64) as u64
    }

    /// Whether its draft has been through a cycle.
    pub fn has_settled(&self) -> bool {
        self.number > 1
    }

    /// How many threads the draft has room for.
    pub fn most_threads(&self, instance: &Instance) -> usize {
        Tiling::most_tasks(instance.body_count(), self.courses[0].tile_bodies()[0])
    }

    pub fn is_overdue(&self, step: Step) -> Option<bool> {
        if let Step::Tile { overdue, .. } = step { Some(self.effort.age > overdue) } else { None }
    }

    /// `has_starts` says whether a start is under way, which may yet be the lowest placement.
    pub fn propose(
        &mut self,
        context: &mut Context,
        ranking: &mut Ranking,
        has_starts: bool,
    ) -> Option<(Job, Step)> {
        if let Some((course, cycle)) = self.cycle.take_if(|(_, cycle)| cycle.stage().is_none()) {
            return self.end_cycle(context, course, &cycle);
        }
        if self.effort.age >= self.ranking_due
            && self.scattered.is_none()
            && context.instance.body_count() <= RANKED_UP_TO
        {
            self.ranking_due = 2.0 * self.effort.age;
            let (neighbourhood, ordering) = ranking.draw(context);
            return Some((release(Origin::Ordering(ordering)), Step::Ranking { neighbourhood }));
        }
        if self.cycle.is_none() && !(has_starts && self.next == Source::Lowest) {
            self.begin_cycle(context);
        }
        self.next_tile(context)
    }

    fn begin_cycle(&mut self, context: &mut Context) {
        let (instance, course) = (context.instance, self.courses[0]);
        let is_pressed = course == Course::Jammed(descents::Course::Pressed);
        let draft = match (std::mem::replace(&mut self.next, Source::Draft), context.lowest) {
            (Source::Draft, _) if !is_pressed => None,
            (Source::Lowest, Some(lowest)) => Some((Draft::clone(lowest), false)),
            _ => Some((Draft::scattered_evenly(instance, context.random), true)),
        };
        let is_scattered = matches!(draft, Some((_, true)));
        self.number += 1;
        if let Some((draft, _)) = draft {
            (self.tiling, self.under_way) = (Some(Tiling::new(instance, draft)), 0);
            self.replaced = self.number;
        }
        let portion = Portion::new(context, course, Stage::Cooling);
        let (threads, least) = (portion.threads, portion.least_length());
        let most = if course == Course::Hops {
            (HOP_SHARE * self.effort.age).max(least).max(FIRST_LENGTH)
        } else {
            self.scattered.unwrap_or(f64::MAX)
        };
        let is_eased = instance.body_count() > RELEASED_WHOLE_UP_TO;
        let cycle =
            Cycle::new(context, &self.effort, threads, [least, most], |stage| match stage {
                Stage::Settling => is_scattered,
                Stage::Cooling => true,
                Stage::Hopping => !is_eased && course == Course::Shaken && self.scattered.is_none(),
                Stage::Easing | Stage::Parting => is_eased,
            });
        let (number, steps_per_body) = (self.number, cycle.lengths[1]);
        debug!(number, ?course, steps_per_body, threads, "a cycle begins");
        self.cycle = Some((course, cycle));
    }

    fn next_tile(&mut self, context: &mut Context) -> Option<(Job, Step)> {
        let ((course, cycle), count) = (self.cycle?, context.instance.body_count());
        let ((stage, share), [_, cooling, _, easing, _]) = (cycle.stage()?, cycle.lengths);
        let course = if stage == Stage::Hopping { Course::Hops } else { course };
        let portion = Portion::new(context, course, stage);
        if self.under_way >= portion.tasks {
            return None;
        }
        let (team, steps, rounds) = portion.task(cycle.lengths[stage as usize]);
        // A market helps kinds to gather, and a random packing is to stay well mixed.
        let is_random = context.settings.method == Method::Random;
        let trades = (stage, course) == (Stage::Cooling, Course::Shaken) && !is_random;
        let trade = if trades { course::trade(share, rounds) } else { Trade::Closed };
        let (ticket, region) =
            self.tiling.as_mut()?.claim(context.instance, portion.tiles, trade, context.random)?;
        self.under_way += 1;
        let cooled = |share: f64| course.cooling(share, steps, self.caution.for_length(cooling));
        let recipe = match stage {
            Stage::Settling => course.easing(&cooled(0.0), 1.0, 0.0, steps),
            Stage::Cooling | Stage::Hopping => cooled(share),
            Stage::Easing => course.easing(&cooled(1.0), last_squeeze(easing), share, steps),
            Stage::Parting => {
                course::parting(course.easing(&cooled(1.0), last_squeeze(easing), 1.0, steps))
            }
        };
        let overdue =
            self.effort.age + OVERDUE_ROUNDS * steps * portion.tasks as f64 / count as f64;
        let step = Step::Tile { ticket, number: self.number, stage, overdue };
        Some((Job::Rework { region, recipe, team }, step))
    }

    fn end_cycle(
        &mut self,
        context: &Context,
        course: Course,
        cycle: &Cycle,
    ) -> Option<(Job, Step)> {
        let draft = Arc::new(self.tiling.as_ref()?.draft(context.instance));
        let before = context.lowest.map_or(f64::MAX, |lowest| lowest.size);
        let step = Step::Clearing { course, size: draft.size, before, began: context.seconds() };
        let job = match cycle.lengths[Stage::Easing as usize] {
            0.0 => release(Origin::Draft(draft)),
            easing => Job::Clear { draft, squeeze: last_squeeze(easing) },
        };
        Some((job, step))
    }

    pub fn record(
        &mut self,
        context: &Context,
        ranking: &mut Ranking,
        task: &Task,
        step: Step,
        found: Option<Found>,
    ) {
        match (step, &task.job) {
            (Step::Tile { ticket, number, stage, .. }, Job::Rework { region, recipe, .. })
                if number >= self.replaced =>
            {
                self.take_back(context, (number, stage), (ticket, region, recipe), found);
            }
            (Step::Clearing { course, size, before, began }, _) => {
                self.effort.clearing = context.clock.map(|clock| clock.seconds - began);
                if let Some(Found::Placement(placement)) = found {
                    self.judge(course, size, placement.size, before);
                }
            }
            (Step::Ranking { neighbourhood }, _) => {
                ranking.record(context, neighbourhood, task, found.as_ref())
            }
            _ => {}
        }
    }

    fn take_back(
        &mut self,
        context: &Context,
        went_out: (u32, Stage),
        (ticket, region, recipe): (Ticket, &Region, &Recipe),
        found: Option<Found>,
    ) {
        let now = self.cycle.and_then(|(_, cycle)| cycle.stage());
        // A warm tile would spoil a draft that has nearly come to rest.
        let is_stale = went_out < (self.number, Stage::Easing)
            && now.is_some_and(|now| now > (Stage::Easing, 0.5));
        let part = match &found {
            Some(Found::Region(part)) if !is_stale => Some(&**part),
            _ => None,
        };
        self.tiling
            .iter_mut()
            .for_each(|tiling| tiling.give_back(context.instance, ticket, region, recipe, part));
        self.under_way -= 1;
        let steps = recipe.all_steps() as f64 / context.instance.body_count() as f64;
        self.effort.age += steps;
        if let Some((_, cycle)) = &mut self.cycle
            && now.is_some_and(|(stage, _)| went_out == (self.number, stage))
        {
            cycle.spend(context, &mut self.effort, steps);
        }
    }

    /// Learns from the size of a cycle's draft, that of its placement, and the lowest before it.
    fn judge(&mut self, course: Course, draft: f64, placement: f64, before: f64) {
        debug!(?course, draft, placement, before, "a cycle has ended");
        if self.caution.learn(placement / draft) && course == Course::Shaken {
            // The cycle that has begun from that draft is stuck too.
            self.next = if self.scattered.is_some() { Source::Scatter } else { Source::Lowest };
            self.cycle = None;
            if draft < before {
                return;
            }
        }
        let is_astray = placement.min(draft) > before * (1.0 + ASTRAY);
        let needed = if course == Course::Hops { 1.0 - HOP_GAIN } else { 1.0 };
        if placement >= needed * before && self.courses[0] == course {
            self.courses.rotate_left(1);
        }
        if self.scattered.is_none() && (is_astray || self.courses[0] == Course::Hops) {
            self.next = Source::Lowest;
        }
    }
}

/// Asks for a feasible placement, with no further search.
pub(super) fn release(origin: Origin) -> Job {
    Job::Anneal { origin, recipe: Recipe::RELEASE, bar: Some(0.0) }
}

fn last_squeeze(easing: f64) -> f64 {
    LAST_SQUEEZE_STEPS / easing
}
