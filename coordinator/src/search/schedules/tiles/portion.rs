//! How a round is shared out among threads, and how long each task is.

use super::course::Course;
use super::cycle::{FIRST_LENGTH, Sharing, Stage};
use crate::search::context::Context;
use phipack_common::{Team, Tiling};

/// For each thread of the run, a task has at least this many steps, and this many more for each of its bodies.
/// That bounds the coordinator's load.
const TASK_STEPS: f64 = 16_000.0;
const BODY_STEPS: f64 = 50.0;
/// A team cuts its region anew up to this many times in one task, as far as the cooling then has so many rounds.
const TEAM_ROUNDS: f64 = 8.0;
const AMPLE_ROUNDS: f64 = 40.0;
/// While bodies settle with no heat, a tile has at least so many, and its task so many steps for each.
const EASING_BODIES: usize = 500;
const EASING_STEPS: f64 = 720.0;
/// The steps for each body of a task that pays debts, which needs only a glance at each place.
const PAYING_STEPS: f64 = 1_000.0;
/// More tasks at once must each be longer, and a small tile has soon done all that its held neighbours allow. So
/// a tile has at least this many bodies, times the root of the number of tasks.
const CROWDED_BODIES: f64 = 31.0;
/// Smaller tiles need more steps for the same gain, by this power of their size. Warm ones need up to this share
/// more as their neighbours are out at the same time.
const SMALLNESS_POWER: f64 = 0.42;
const OVERLAP_LOSS: f64 = 0.35;
/// So do tiles whose cuts stay for longer than the course would have them, by this power of that ratio.
const LINGERING_POWER: f64 = 0.25;
/// Several threads skip the cycles that would take each of them fewer steps than this, and than the first takes
/// one thread. Those would have too few rounds, and end sooner than anybody looks.
const INSTANT_STEPS: f64 = 3e7;

pub(super) struct Portion {
    /// The threads that are used, the tasks that they have at once, and the tiles of a round.
    pub threads: usize,
    pub tasks: usize,
    pub tiles: usize,
    /// The threads at work on this draft and on the other.
    pub busy: usize,
    bodies: f64,
    least_steps: f64,
    pays: bool,
    course: Course,
    stage: Stage,
}

impl Portion {
    /// For a draft that has `room` of the threads.
    pub(super) fn new(context: &Context, room: usize, course: Course, stage: Stage) -> Self {
        Self::of_tiles(context, room, course, stage, fewest_bodies(course, stage))
    }

    /// For one whose tiles pay their debts. Those are as large as can be, even if threads wait meanwhile. A small
    /// tile has so few bodies of a kind that one would have to change where it does not fit.
    pub(super) fn of_paying(context: &Context, room: usize, course: Course) -> Self {
        let [_, most] = course.tile_bodies();
        Self { pays: true, ..Self::of_tiles(context, room, course, Stage::Cooling, most) }
    }

    fn of_tiles(
        context: &Context,
        room: usize,
        course: Course,
        stage: Stage,
        fewest: usize,
    ) -> Self {
        let (count, [_, most]) = (context.instance.body_count(), course.tile_bodies());
        let threads = room.clamp(1, Tiling::most_tasks(count, fewest));
        let team = context.team.min(threads);
        let tasks = (threads / team).min(most_tasks(count));
        let tiles = Tiling::tiles_for(tasks).max(count.div_ceil(most * team));
        let bodies = count as f64 / tiles as f64;
        let busy = context.width().min(tasks * team + context.width() - room);
        let load = (context.load * busy) as f64 / context.width() as f64;
        let least_steps = load * (TASK_STEPS + BODY_STEPS * bodies);
        Self {
            threads: tasks * team,
            tasks,
            tiles,
            busy,
            bodies,
            least_steps,
            pays: false,
            course,
            stage,
        }
    }

    /// For a cooling that has all threads.
    pub(super) fn of_cooling(context: &Context, course: Course) -> Self {
        Self::new(context, context.width(), course, Stage::Cooling)
    }

    /// An ordered search may have any number of threads, so its cycles are those of one.
    pub(super) fn sharing(&self, context: &Context) -> Sharing {
        let (count, threads) = (context.instance.body_count() as f64, self.threads);
        if context.threads.is_none() {
            return Sharing { threads, drag: 1.0, least: 0.0 };
        }
        let instant = (INSTANT_STEPS / count).min(FIRST_LENGTH) * threads as f64;
        Sharing { threads, drag: self.drag(count), least: self.least_length().max(instant) }
    }

    fn drag(&self, count: f64) -> f64 {
        let [_, most] = self.course.tile_bodies();
        let tiles = (self.tiles * self.threads / self.tasks) as f64;
        let smallness = (tiles / (count / most as f64).ceil()).max(1.0);
        let overlap = (self.threads - 1) as f64 / tiles;
        let loss = if matches!(self.course, Course::Jammed(_)) { 0.0 } else { OVERLAP_LOSS };
        let rounds = if self.threads > self.tasks { TEAM_ROUNDS } else { 1.0 };
        let lingering = self.least_steps / self.bodies / rounds / self.course.task_steps(f64::MAX);
        libm::pow(smallness, SMALLNESS_POWER)
            * libm::pow(lingering.max(1.0), LINGERING_POWER)
            * (1.0 + loss * overlap)
    }

    /// The fewest steps for each body in which the stage has enough rounds.
    pub(super) fn least_length(&self) -> f64 {
        self.stage.least_rounds() * self.least_steps / self.bodies
    }

    /// The threads and the steps of a task, and the rounds, in a stage of so many steps for each body.
    pub(super) fn task(&self, length: f64) -> (Team, f64, f64) {
        let each = match self.stage.is_warm() {
            _ if self.pays => PAYING_STEPS,
            true => self.course.task_steps(length),
            false => EASING_STEPS,
        };
        let threads = self.threads / self.tasks;
        let rounds = if threads > 1 {
            (length / each / AMPLE_ROUNDS).clamp(1.0, TEAM_ROUNDS).floor()
        } else {
            1.0
        };
        let most = length * self.bodies / self.stage.least_rounds();
        let steps = (rounds * each * self.bodies).max(self.least_steps.min(most));
        let team = Team { threads: threads as u32, rounds: rounds as u32 };
        (team, steps, length * self.bodies / steps)
    }
}

/// The threads beyond which more would hardly help a draft of so many bodies.
pub(super) fn useful_threads(count: usize, course: Course) -> usize {
    let [cooling, easing] = [Stage::Cooling, Stage::Easing]
        .map(|stage| Tiling::most_tasks(count, fewest_bodies(course, stage)));
    cooling.min(most_tasks(count) + easing)
}

/// The threads that an easing has, if there are enough.
pub(super) fn easing_threads(context: &Context, course: Course) -> usize {
    Portion::new(context, context.width(), course, Stage::Easing).threads
}

fn fewest_bodies(course: Course, stage: Stage) -> usize {
    let [fewest, _] = course.tile_bodies();
    if stage.is_warm() { fewest } else { fewest.max(EASING_BODIES) }
}

fn most_tasks(count: usize) -> usize {
    (libm::pow(count as f64 / CROWDED_BODIES, 2.0 / 3.0) as usize).max(1)
}
