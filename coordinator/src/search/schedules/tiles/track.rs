//! One draft on its way through a cycle: the tiles that go out, and what becomes of those that come back.

use super::caution::Caution;
use super::course::{self, Course};
use super::cycle::{Cycle, Effort, Stage};
use super::portion::Portion;
use crate::search::context::Context;
use phipack_common::{Draft, Instance, Job, Recipe, Region, Reworked, Ticket, Tiling, Trade};
use serde::{Deserialize, Serialize};

/// The last squeeze of an easing, times its steps for each body. Less ends lower, if there is time to settle.
const LAST_SQUEEZE_STEPS: f64 = 2.5;

/// A tile that is out, with the number and the stage of the cycle in which it went.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Loan {
    ticket: Ticket,
    number: u32,
    stage: Stage,
    of_branch: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Track {
    pub tiling: Tiling,
    pub cycle: Option<(Course, Cycle)>,
    /// The numbers of the first cycle of this draft, and of the latest.
    first: u32,
    number: u32,
    is_branch: bool,
    under_way: usize,
}

impl Track {
    /// The draft of the cycle with this number.
    pub(super) fn new(instance: &Instance, draft: &Draft, number: u32) -> Self {
        let tiling = Tiling::new(instance, draft);
        Self { tiling, cycle: None, first: number, number, is_branch: false, under_way: 0 }
    }

    pub(super) fn begin(&mut self, number: u32, course: Course, cycle: Cycle) {
        (self.number, self.cycle) = (number, Some((course, cycle)));
        self.tiling.reopen();
    }

    /// A copy that takes the cycle over.
    pub(super) fn branch(&mut self) -> Self {
        Self { cycle: self.cycle.take(), is_branch: true, ..self.clone() }
    }

    /// The course and the stage of its next tile, and the share of that stage which is done.
    pub(super) fn now(&self) -> Option<(Course, Stage, f64)> {
        let (course, cycle) = self.cycle?;
        let (stage, share) = cycle.stage()?;
        Some((if stage == Stage::Hopping { Course::Hops } else { course }, stage, share))
    }

    /// The next task for some of the threads, if one is ready, and the steps that all threads make in its time.
    pub(super) fn next_tile(
        &mut self,
        context: &mut Context,
        room: usize,
        caution: Caution,
    ) -> Option<(Job, Loan, f64)> {
        let ((course, stage, share), (_, cycle)) = (self.now()?, self.cycle?);
        let [_, cooling, _, easing, _] = cycle.lengths;
        let length = cycle.lengths[stage as usize];
        let mut portion = Portion::new(context, room, course, stage);
        // A market helps kinds to gather, and a random packing is to stay well mixed.
        let is_random = context.settings.method.is_disordered();
        let trades = (stage, course) == (Stage::Cooling, Course::Shaken) && !is_random;
        let (.., rounds) = portion.task(length);
        let trade = if trades { course::trade(share, rounds) } else { Trade::Closed };
        if trade == Trade::Closing && self.tiling.is_in_debt() {
            portion = Portion::of_paying(context, room, course);
        }
        if self.under_way >= portion.tasks {
            return None;
        }
        let (team, steps, _) = portion.task(length);
        let (ticket, region) =
            self.tiling.claim(context.instance, portion.tiles, trade, context.random)?;
        self.under_way += 1;
        let cooled =
            |share: f64| course.cooling(share, steps, caution.for_cooling(cooling, cycle.drag));
        let eased = |share: f64| course.easing(&cooled(1.0), last_squeeze(easing), share, steps);
        let recipe = match stage {
            Stage::Settling => course.easing(&cooled(0.0), 1.0, 0.0, steps),
            Stage::Cooling | Stage::Hopping => cooled(share),
            Stage::Easing => eased(share),
            Stage::Parting => course::parting(eased(1.0)),
        };
        let loan = Loan { ticket, number: self.number, stage, of_branch: self.is_branch };
        Some((
            Job::Rework { region, recipe, team },
            loan,
            steps * portion.busy as f64 / f64::from(team.threads),
        ))
    }

    /// Takes a tile back if it is one of this draft's, and says whether it was.
    pub(super) fn take_back(
        &mut self,
        context: &Context,
        effort: &mut Effort,
        Loan { ticket, number, stage, of_branch }: Loan,
        (region, recipe): (&Region, &Recipe),
        part: Option<&Reworked>,
    ) -> bool {
        // One that was out when the branch was made is a tile of both.
        let is_own = if of_branch {
            self.is_branch && number == self.number
        } else {
            (self.first..=self.number).contains(&number)
        };
        if !is_own {
            return false;
        }
        let now = self.now().map(|(_, stage, share)| (stage, share));
        // A warm tile would spoil a draft that has nearly come to rest.
        let is_stale = (number, stage) < (self.number, Stage::Easing)
            && now.is_some_and(|now| now > (Stage::Easing, 0.5));
        let part = part.filter(|_| !is_stale);
        self.tiling.give_back(context.instance, ticket, region, recipe, part);
        self.under_way -= 1;
        if let Some((_, cycle)) = &mut self.cycle
            && now.is_some_and(|(now, _)| (number, stage) == (self.number, now))
        {
            let steps = recipe.all_steps() as f64 / context.instance.body_count() as f64;
            cycle.spend(context, effort, steps);
        }
        true
    }
}

/// The squeeze at which an easing of so many steps for each body ends.
pub(super) fn last_squeeze(easing: f64) -> f64 {
    LAST_SQUEEZE_STEPS / easing
}
