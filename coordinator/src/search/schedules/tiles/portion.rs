//! How a round is shared out among threads, and how long each task is.

use super::course::Course;
use super::cycle::Stage;
use crate::search::context::Context;
use phipack_common::{Team, Tiling};

/// For each thread of the run, a task has at least this many steps, and this many more for each of its bodies.
/// That bounds the coordinator's load.
const TASK_STEPS: f64 = 14_000.0;
const BODY_STEPS: f64 = 30.0;
/// A team cuts its region anew up to this many times in one task, as far as the cooling then has so many rounds.
const TEAM_ROUNDS: f64 = 8.0;
const AMPLE_ROUNDS: f64 = 40.0;
/// While bodies settle with no heat, a tile has at least so many, and its task so many steps for each.
const EASING_BODIES: usize = 500;
const EASING_STEPS: f64 = 720.0;

pub(super) struct Portion {
    /// The threads that are used, the tasks that they have at once, and the tiles of a round.
    pub threads: usize,
    pub tasks: usize,
    pub tiles: usize,
    bodies: f64,
    least_steps: f64,
    course: Course,
    stage: Stage,
}

impl Portion {
    pub(super) fn new(context: &Context, course: Course, stage: Stage) -> Self {
        let (count, [fewest, most]) = (context.instance.body_count(), course.tile_bodies());
        let fewest = if stage.is_warm() { fewest } else { fewest.max(EASING_BODIES) };
        let threads = context.width().min(Tiling::most_tasks(count, fewest));
        let team = context.team.min(threads);
        let tasks = threads / team;
        let tiles = Tiling::tiles_for(tasks).max(count.div_ceil(most * team));
        let bodies = (count / tiles) as f64;
        let load = (context.load * threads) as f64 / context.width() as f64;
        let least_steps = load * (TASK_STEPS + BODY_STEPS * bodies);
        Self { threads: tasks * team, tasks, tiles, bodies, least_steps, course, stage }
    }

    /// The fewest steps for each body in which the stage has enough rounds.
    pub(super) fn least_length(&self) -> f64 {
        self.stage.least_rounds() * self.least_steps / self.bodies
    }

    /// The threads and the steps of a task, and the rounds, in a stage of so many steps for each body.
    pub(super) fn task(&self, length: f64) -> (Team, f64, f64) {
        let each = if self.stage.is_warm() { self.course.task_steps(length) } else { EASING_STEPS };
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
