//! Works on a large instance as one draft, in tiles, on all threads at once. A cycle cools the draft and
//! eases its pressure. One task then makes a placement of a copy, while the next cycle begins. Where there are
//! more threads than an easing can use, the copy is made before that.

mod caution;
mod course;
mod cycle;
mod level;
mod portion;
mod track;

pub use course::Course;

use super::descents;
use super::ranking::Ranking;
use crate::search::context::Context;
use crate::search::findings::Holdings;
use crate::search::thresholds::{RANKED_UP_TO, RELEASED_WHOLE_UP_TO};
use caution::Caution;
use cycle::{Cycle, Effort, FIRST_LENGTH, Stage};
use phipack_common::{Draft, Found, Instance, Job, Origin, Recipe, Task};
use portion::Portion;
use serde::{Deserialize, Serialize};
use std::sync::Arc;
use tracing::debug;
use track::{Loan, Track, last_squeeze};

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
    /// How many cycles of it in a row have gained nothing.
    misses: u32,
    /// Where all work begins from random points, no start may take over, and a cooling has at most this many
    /// steps for each body.
    scattered: Option<f64>,
    next: Source,
    main: Option<Track>,
    /// A copy of the main draft, which is eased while that goes on to the next.
    branch: Option<Track>,
    /// Counts the cycles that have begun.
    number: u32,
    effort: Effort,
    /// The age at which the next ordering is ranked.
    ranking_due: f64,
    caution: Caution,
}

/// What the next cycle begins from.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Source {
    Scatter,
    /// The plain start, unless the tiles are so many that it would hardly settle in their few rounds.
    Start,
    Lowest,
    Draft,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Step {
    /// It is overdue once the search has this age.
    Tile {
        loan: Loan,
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
            misses: 0,
            scattered,
            next: if holdings.draft.is_some() { Source::Draft } else { first },
            main: holdings.draft.as_ref().map(|draft| Track::new(instance, draft, 0)),
            branch: None,
            number: 0,
            effort: Effort { age, worth: age, pace: holdings.pace, clearing: None },
            ranking_due: FIRST_RANKING.max(2.0 * age),
            caution: Caution::new(instance),
        }
    }

    pub fn holdings(&self, instance: &Instance) -> Holdings {
        let draft = self.main.as_ref().map(|main| Arc::new(main.tiling.draft(instance)));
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

    /// How many threads the draft and its branch have room for.
    pub fn most_threads(&self, instance: &Instance) -> usize {
        portion::useful_threads(instance.body_count(), self.courses[0])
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
        let mut tracks = self.branch.iter_mut().chain(&mut self.main);
        if let Some(clearing) = tracks.find_map(|track| end_cycle(context, track)) {
            self.branch.take_if(|branch| branch.cycle.is_none());
            return Some(clearing);
        }
        if self.effort.age >= self.ranking_due
            && self.scattered.is_none()
            && context.instance.body_count() <= RANKED_UP_TO
        {
            self.ranking_due = 2.0 * self.effort.age;
            let (neighbourhood, ordering) = ranking.draw(context);
            return Some((release(Origin::Ordering(ordering)), Step::Ranking { neighbourhood }));
        }
        self.branch_off(context);
        let is_between_cycles = self.main.as_ref().is_none_or(|main| main.cycle.is_none());
        if is_between_cycles && !(has_starts && self.source(context) == Source::Lowest) {
            self.begin_cycle(context);
        }
        self.follow_threads(context);
        self.next_tile(context)
    }

    fn branch_off(&mut self, context: &Context) {
        if let (Some(main), None) = (&mut self.main, &self.branch)
            && let Some((course, stage, _)) = main.now()
            && stage == Stage::Easing
            && main.cycle.is_some_and(|(_, cycle)| !cycle.is_last())
            && context.threads >= Some(2 * portion::easing_threads(context, course))
        {
            self.branch = Some(main.branch());
        }
    }

    fn follow_threads(&mut self, context: &Context) {
        let Some((course, cycle)) = self.main.as_ref().and_then(|main| main.cycle) else { return };
        if cycle.is_outgrown(|| Portion::of_cooling(context, course).threads) {
            self.effort.worth = cycle.earlier_worth;
            self.plan_cycle(context, course, matches!(cycle.stage(), Some((Stage::Settling, _))));
        }
    }

    fn source(&self, context: &Context) -> Source {
        let least_length = || Portion::of_cooling(context, self.courses[0]).least_length();
        match self.next {
            Source::Start if least_length() > FIRST_LENGTH => Source::Scatter,
            Source::Start => Source::Lowest,
            next => next,
        }
    }

    fn begin_cycle(&mut self, context: &mut Context) {
        let (instance, course) = (context.instance, self.courses[0]);
        let is_pressed = matches!(course, Course::Jammed(descents::Course::Pressed { .. }));
        let (source, mut is_scattered) = (self.source(context), false);
        (self.number, self.next) = (self.number + 1, Source::Draft);
        match (source, context.lowest) {
            (Source::Draft, _) if !is_pressed => {}
            (Source::Lowest, Some(lowest)) => {
                self.main = Some(Track::new(instance, lowest, self.number))
            }
            _ => {
                let draft = Draft::scattered_evenly(instance, context.random);
                (self.main, is_scattered) = (Some(Track::new(instance, &draft, self.number)), true);
            }
        }
        self.plan_cycle(context, course, is_scattered);
    }

    fn plan_cycle(&mut self, context: &Context, course: Course, is_scattered: bool) {
        let portion = Portion::of_cooling(context, course);
        let (sharing, least) = (portion.sharing(context), portion.least_length());
        let most = if course == Course::Hops {
            (HOP_SHARE * self.effort.age).max(least).max(FIRST_LENGTH)
        } else {
            self.scattered.unwrap_or(f64::MAX)
        };
        let is_eased = context.instance.body_count() > RELEASED_WHOLE_UP_TO;
        let cycle = Cycle::new(context, &mut self.effort, sharing, most, |stage| match stage {
            Stage::Settling => is_scattered,
            Stage::Cooling => true,
            Stage::Hopping => !is_eased && course == Course::Shaken && self.scattered.is_none(),
            Stage::Easing | Stage::Parting => is_eased,
        });
        let (number, steps_per_body) = (self.number, cycle.lengths[1]);
        debug!(number, ?course, steps_per_body, threads = sharing.threads, "a cycle begins");
        self.main.iter_mut().for_each(|main| main.begin(number, course, cycle));
    }

    /// The branch is nearer to a placement, so it is asked first.
    fn next_tile(&mut self, context: &mut Context) -> Option<(Job, Step)> {
        let now = self.branch.as_ref().and_then(Track::now);
        let aside = now.map_or(0, |(course, ..)| portion::easing_threads(context, course));
        let rest = context.width().saturating_sub(aside);
        let tracks = [(&mut self.branch, aside), (&mut self.main, rest)];
        tracks.into_iter().find_map(|(track, room)| {
            let (job, loan, steps) = track.as_mut()?.next_tile(context, room, self.caution)?;
            let round = steps / context.instance.body_count() as f64;
            let overdue = self.effort.age + OVERDUE_ROUNDS * round;
            Some((job, Step::Tile { loan, overdue }))
        })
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
            (Step::Tile { loan, .. }, Job::Rework { region, recipe, .. }) => {
                let part =
                    if let Some(Found::Region(part)) = &found { Some(&**part) } else { None };
                let mut is_taken = false;
                for track in self.branch.iter_mut().chain(&mut self.main) {
                    is_taken |=
                        track.take_back(context, &mut self.effort, loan, (region, recipe), part);
                }
                if is_taken {
                    self.effort.age +=
                        recipe.all_steps() as f64 / context.instance.body_count() as f64;
                    self.keep_level(context.instance, recipe);
                }
            }
            (Step::Clearing { course, size, before, began }, _) => {
                self.effort.clearing = context.clock.map(|clock| clock.seconds - began);
                if let Some(Found::Placement(placement)) = found {
                    self.judge(context.instance, course, size, placement.size, before);
                }
            }
            (Step::Ranking { neighbourhood }, _) => {
                ranking.record(context, neighbourhood, task, found.as_ref())
            }
            _ => {}
        }
    }

    /// Learns from the size of a shaken draft, after one of its tiles has come back.
    fn keep_level(&mut self, instance: &Instance, recipe: &Recipe) {
        if let (Some(main), Some(dynamics)) = (&self.main, recipe.dynamics)
            && let Some((Course::Shaken, Stage::Cooling, done)) = main.now()
        {
            let axes = instance.container().stretched_axes();
            self.caution.level.note(done, main.tiling.size(), dynamics.squeeze[0], axes);
        }
    }

    /// Learns from the size of a cycle's draft, that of its placement, and the lowest before it.
    fn judge(
        &mut self,
        instance: &Instance,
        course: Course,
        draft: f64,
        placement: f64,
        before: f64,
    ) {
        debug!(?course, draft, placement, before, "a cycle has ended");
        if self.caution.learn(placement / draft) && course == Course::Shaken {
            // The cycle that has begun from that draft is stuck too.
            self.next = if self.scattered.is_some() { Source::Scatter } else { Source::Lowest };
            self.main.iter_mut().for_each(|main| main.cycle = None);
            self.branch = None;
            if draft < before {
                return;
            }
        }
        let is_astray = placement.min(draft) > before * (1.0 + ASTRAY);
        // Among many bodies a cooling misses now and then by chance, and hops would only hold the next one up.
        let are_many = instance.body_count() > RELEASED_WHOLE_UP_TO;
        let (needed, forgiven) =
            if course == Course::Hops { (1.0 - HOP_GAIN, 0) } else { (1.0, u32::from(are_many)) };
        if self.courses[0] == course {
            self.misses = if placement >= needed * before { self.misses + 1 } else { 0 };
            if self.misses > forgiven {
                self.misses = 0;
                self.courses.rotate_left(1);
            }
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

/// The task that makes a placement of a draft, if its cycle has just ended.
fn end_cycle(context: &Context, track: &mut Track) -> Option<(Job, Step)> {
    let (course, cycle) = track.cycle.take_if(|(_, cycle)| cycle.stage().is_none())?;
    let draft = Arc::new(track.tiling.draft(context.instance));
    let before = context.lowest.map_or(f64::MAX, |lowest| lowest.size);
    let step = Step::Clearing { course, size: draft.size, before, began: context.seconds() };
    let job = match cycle.lengths[Stage::Easing as usize] {
        0.0 => release(Origin::Draft(draft)),
        easing => Job::Clear { draft, squeeze: last_squeeze(easing) },
    };
    Some((job, step))
}

#[cfg(test)]
mod tests {
    use super::*;
    use phipack_common::samples::{over_rectangle, spheres};

    #[test]
    fn many_bodies_turn_to_hops_only_after_two_misses_in_a_row() {
        let next = |count: u64, sizes: &[f64]| {
            let instance = over_rectangle([30.0; 2], vec![spheres(count, 1.0)]);
            let (courses, holdings) = (vec![Course::Shaken, Course::Hops], Holdings::default());
            let mut tiles = Tiles::new(&instance, courses, None, Source::Scatter, &holdings);
            sizes
                .iter()
                .for_each(|&size| tiles.judge(&instance, Course::Shaken, size, size, 100.0));
            tiles.courses[0]
        };
        assert_eq!(next(300, &[100.1]), Course::Hops);
        assert_eq!(next(3000, &[100.1, 99.0, 100.1]), Course::Shaken);
        assert_eq!(next(3000, &[100.1, 100.1]), Course::Hops);
    }
}
