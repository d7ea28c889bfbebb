//! One descent of a large draft, on which all threads work at once, each in a region of its own.

use super::course::Course;
use crate::search::context::Context;
use crate::search::schedules::claims::{Claims, merge};
use phipack_common::{Draft, Found, Job, Origin, Recipe, Region};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// The fewest bodies that are aimed for in one region, and the most. More rank their sizes better and
/// leave fewer held at the cuts, but keep fewer threads busy.
const BODIES: [usize; 2] = [1500, 4000];
/// Each body is worked on about this many times, within these limits for the steps of one visit. Each
/// visit must first find how far the radii give way, so few long ones do better than many short ones.
const VISITS: f64 = 8.0;
const VISIT_STEPS: [f64; 2] = [1_800.0, 7_200.0];
/// The last share of the course is gone through on all bodies together, with so many steps for each.
const CLOSING: f64 = 0.25;
const CLOSING_STEPS: f64 = 2_000.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Sweeps {
    pub draft: Arc<Draft>,
    claims: Claims,
    /// The steps for each body that it is to take, and that it has taken.
    length: f64,
    pub spent: f64,
    /// The share of it that is done.
    done: f64,
    /// The time limit that it is drawn out to, as no further descent would fit before that.
    fills: Option<f64>,
    /// The run's seconds when it began.
    pub began: f64,
}

impl Sweeps {
    pub(super) fn new(context: &Context, draft: Arc<Draft>, length: f64, is_last: bool) -> Self {
        Self {
            draft,
            claims: Claims::new(context.instance),
            length,
            spent: 0.0,
            done: 0.0,
            fills: context.clock.filter(|_| is_last).map(|clock| clock.limit),
            began: context.clock.map_or(0.0, |clock| clock.seconds),
        }
    }

    /// The job of another region, unless there is no room for one or the descent is done.
    pub(super) fn propose(
        &mut self,
        context: &mut Context,
        course: Course,
        threads: usize,
    ) -> Option<Job> {
        if self.done >= 1.0 {
            return None;
        }
        let aim = (self.draft.positions.len() / threads).clamp(BODIES[0], BODIES[1]);
        let Some(region) = self.claims.claim(context, &self.draft, aim) else {
            // Bodies that are too large for any region are only ever worked on all together.
            if self.claims.is_empty() {
                self.done = 1.0;
            }
            return None;
        };
        let each = (self.length / VISITS).clamp(VISIT_STEPS[0], VISIT_STEPS[1]);
        let recipe = course.recipe([self.done * (1.0 - CLOSING); 2], each * f64::from(region.free));
        Some(Job::Rework { region, recipe })
    }

    /// Takes in a region. The descent goes on by its steps, or by the time if that runs out faster.
    pub(super) fn record(
        &mut self,
        context: &Context,
        (region, recipe): (&Region, &Recipe),
        found: Option<Found>,
        end: Option<f64>,
    ) {
        self.claims.give_back(region);
        let steps = recipe.all_steps() as f64 / self.draft.positions.len() as f64;
        self.spent += steps;
        if self.fills.is_none() || self.fills != context.clock.map(|clock| clock.limit) {
            self.done += steps / self.length;
        }
        if let Some((clock, end)) = context.clock.zip(end) {
            self.done = self
                .done
                .max((clock.seconds - self.began) / (end - self.began).max(f64::MIN_POSITIVE));
        }
        if let Some(Found::Draft(part)) = found {
            merge(context.instance, region, &part, Arc::make_mut(&mut self.draft));
        }
    }

    /// The job that ends it in a placement, once all regions are back.
    pub(super) fn closing(&self, course: Course) -> Option<Job> {
        (self.done >= 1.0 && self.claims.is_empty()).then(|| {
            let steps = CLOSING_STEPS * self.draft.positions.len() as f64;
            let recipe = course.recipe([1.0 - CLOSING, 1.0], steps);
            Job::Anneal { origin: Origin::Draft(self.draft.clone()), recipe, bar: Some(0.0) }
        })
    }
}
