//! How long each cycle is, and how far it has come. Slower coolings end lower, so each is a share of all the
//! work before it. A run then needs no end in sight, and loses little when it is stopped. Any number of threads
//! goes through the same series of coolings, each drawn out by as much as its tiles lose.

use crate::search::context::{Clock, Context};
use Stage::{Cooling, Easing, Hopping, Parting, Settling};
use serde::{Deserialize, Serialize};

/// The steps for each body of the first cooling.
pub(super) const FIRST_LENGTH: f64 = 16_000.0;
/// A cooling has this share of all steps before it. More ends lower, but less often.
const SHARE: f64 = 0.6;
/// One that would take fewer steps than this, a few seconds, may have this larger share.
const BRIEF_STEPS: f64 = 5e8;
const BRIEF_SHARE: f64 = 2.0;
/// The steps for each body in which random points come apart.
const SETTLING: f64 = 1_500.0;
/// Those in which eased bodies come apart at the size of the whole draft, and no longer at that of their tile.
const PARTING: f64 = 2_880.0;
/// A cooling that is longer than this may be followed by hops, for a share of its steps.
const HOPS_FROM: f64 = 150_000.0;
const HOP_SHARE: f64 = 0.2;
/// The easing has this share of the cooling's steps, within these limits for each body.
const EASING_SHARE: f64 = 0.15;
const EASING: [f64; 2] = [5_000.0, 50_000.0];
/// Under a time limit, a cycle takes all that is left if that is less than this many times what will have
/// passed at its own end, and less than so many seconds.
const LAST_RATIO: f64 = 3.0;
const LAST_SECONDS: f64 = 600.0;
/// No cycle is skipped that takes this share of the limit, as it tells how long the last one may be.
const SKIPPED_SHARE: f64 = 0.02;
/// A first cycle that takes this many seconds is not drawn out, as a stop would lose all that it has gained.
const LONG_WAIT: f64 = 30.0;
/// A cycle is planned again if it gets this many times the threads before this share of it is done.
const OUTGROWN: f64 = 1.5;
const YOUNG: f64 = 0.25;
/// The last cycle leaves this share of the limit for its placement, and this many times what the one before took.
const SPARE_SHARE: f64 = 0.02;
const SPARE_CLEARINGS: f64 = 4.0;
/// About the seconds of a step, and of making a body's placement, until they have been measured.
const STEP_SECONDS: f64 = 1e-8;
const CLEARING_SECONDS: f64 = 1e-5;

#[derive(Clone, Copy, Debug, PartialEq, PartialOrd, Serialize, Deserialize)]
pub enum Stage {
    Settling,
    Cooling,
    Hopping,
    Easing,
    Parting,
}

const STAGES: [Stage; 5] = [Settling, Cooling, Hopping, Easing, Parting];

impl Stage {
    pub(super) fn is_warm(self) -> bool {
        matches!(self, Cooling | Hopping)
    }

    /// The size follows the pressure, and a body its neighbours in other tiles, only from round to round.
    pub(super) fn least_rounds(self) -> f64 {
        match self {
            Cooling => 14.0,
            Easing => 20.0,
            Settling | Hopping | Parting => 4.0,
        }
    }
}

/// How a cooling is shared out.
#[derive(Clone, Copy)]
pub(super) struct Sharing {
    pub threads: usize,
    /// About how many of its steps gain as much as one of a single thread.
    pub drag: f64,
    /// The fewest steps for each body that are worth a cycle.
    pub least: f64,
}

/// What a search has spent on cycles, and how quickly.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Effort {
    /// The steps for each body, and those that one thread would have taken for the cycles that have begun.
    pub age: f64,
    pub worth: f64,
    /// The seconds of a step for each body in the last cycle, and those of making its placement.
    pub pace: Option<f64>,
    pub clearing: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Cycle {
    /// The steps for each body of each stage.
    pub lengths: [f64; 5],
    /// The share of all those that is done, and the steps that it has really taken.
    done: f64,
    spent: f64,
    began: f64,
    /// The time limit that it is drawn out to, as no further cycle would fit before that.
    fills: Option<f64>,
    /// The threads that it was planned for, and the worth of the cycles before it.
    threads: usize,
    pub earlier_worth: f64,
    /// As in [`Sharing`].
    pub drag: f64,
}

impl Effort {
    /// The steps for each body that one thread would give the next cooling.
    fn next_cooling(&self, count: usize) -> f64 {
        let brief = (BRIEF_SHARE * self.worth).min(BRIEF_STEPS / count as f64);
        (SHARE * self.worth).max(brief).max(FIRST_LENGTH)
    }
}

impl Cycle {
    /// The next cycle, whose cooling is shared out in this way and has at most so many steps for each body.
    pub(super) fn new(
        context: &Context,
        effort: &mut Effort,
        Sharing { threads, drag, least }: Sharing,
        most: f64,
        has_stage: impl Fn(Stage) -> bool,
    ) -> Self {
        let (count, earlier_worth) = (context.instance.body_count(), effort.worth);
        let lengths = |length: f64| {
            let easing = (EASING_SHARE * length).clamp(EASING[0], EASING[1]);
            let hopping = if length > HOPS_FROM { HOP_SHARE * length } else { 0.0 };
            let all = [SETTLING, length, hopping, easing, PARTING];
            STAGES.map(|stage| if has_stage(stage) { all[stage as usize] } else { 0.0 })
        };
        let pace = effort.pace.unwrap_or(STEP_SECONDS * count as f64 / threads as f64);
        let least =
            context.clock.map_or(least, |clock| least.min(SKIPPED_SHARE * clock.limit / pace));
        let length = loop {
            let length = effort.next_cooling(count).min(most);
            effort.worth += lengths(length).iter().sum::<f64>();
            if drag * length >= least || length == most {
                break (drag * length).min(most);
            }
        };
        let began = context.clock.map_or(0.0, |clock| clock.seconds);
        let mut cycle = Self {
            lengths: lengths(length),
            done: 0.0,
            spent: 0.0,
            began,
            fills: None,
            threads,
            earlier_worth,
            drag,
        };
        if let Some(clock) = context.clock {
            let (left, needed) = (end(context, effort, clock) - began, pace * cycle.length());
            let is_awaited = effort.clearing.is_none() && (LONG_WAIT..left).contains(&needed);
            // A fill must hear often how its trial goes.
            let is_fill = context.instance.container().enough().is_some();
            let ample =
                if is_fill { 0.0 } else { (LAST_RATIO * (began + needed)).min(LAST_SECONDS) };
            if left > 0.0
                && left < ample.max(needed * (2.0 + SHARE))
                && left < pace * most
                && !is_awaited
            {
                cycle.lengths = lengths(left / pace / (1.0 + EASING_SHARE));
                cycle.fills = Some(clock.limit);
            }
        }
        cycle
    }

    /// Whether it had better begin again, as when the workers of a fleet have joined one by one.
    pub(super) fn is_outgrown(&self, threads: impl FnOnce() -> usize) -> bool {
        self.done < YOUNG && !self.is_last() && threads() as f64 >= OUTGROWN * self.threads as f64
    }

    /// Whether no further cycle would fit before the time limit.
    pub(super) fn is_last(&self) -> bool {
        self.fills.is_some()
    }

    /// Its stage and the share of that which is done, unless it is over.
    pub(super) fn stage(&self) -> Option<(Stage, f64)> {
        let mut done = self.done * self.length();
        for (stage, length) in STAGES.into_iter().zip(self.lengths) {
            if done < length && self.done < 1.0 {
                return Some((stage, done / length));
            }
            done -= length;
        }
        None
    }

    /// Takes it further by some steps for each body, or by the time, if that is running out faster.
    pub(super) fn spend(&mut self, context: &Context, effort: &mut Effort, steps: f64) {
        self.spent += steps;
        if self.fills.is_none() || self.fills != context.clock.map(|clock| clock.limit) {
            self.done += steps / self.length();
        }
        if let Some(clock) = context.clock {
            let (passed, allowed) =
                (clock.seconds - self.began, end(context, effort, clock) - self.began);
            if allowed > 0.0 {
                self.done = self.done.max(passed / allowed);
            }
            if self.done >= 1.0 && passed > 0.0 {
                effort.pace = Some(passed / self.spent);
            }
        }
    }

    fn length(&self) -> f64 {
        self.lengths.iter().sum()
    }
}

/// When the last cycle must end for its placement to be in time.
fn end(context: &Context, effort: &Effort, clock: Clock) -> f64 {
    let clearing =
        effort.clearing.unwrap_or(CLEARING_SECONDS * context.instance.body_count() as f64);
    clock.limit * (1.0 - SPARE_SHARE) - SPARE_CLEARINGS * clearing - Clock::TICK
}
