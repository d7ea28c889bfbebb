//! When to grade spheres of many sizes. Each task is one whole descent, and longer ones end lower, so
//! the tasks grow until that no longer pays.

use super::regions::RELEASE;
use crate::search::context::Context;
use phipack_common::{Instance, Job, Origin, Recipe};
use serde::{Deserialize, Serialize};

/// Radii can only sort themselves where no size is more than this share of the bodies, and the largest
/// is more than this many times the least.
const MOST_ALIKE: f64 = 0.04;
const LEAST_RATIO: f64 = 1.15;
/// Among more bodies, one thread takes minutes for a descent that is long enough to settle them.
const MOST_BODIES: usize = 30_000;
/// The steps for each body of the first task, and the factor by which they grow.
const FIRST_LENGTH: f64 = 15_000.0;
const GROWTH: f64 = 2.5;
/// Among few bodies, annealing soon does better. No task has more steps for each pair of bodies, or in all.
const MOST_PER_PAIR: f64 = 600.0;
const MOST_STEPS: f64 = 2e10;
/// The share of the time that is left which the last task is to take.
const LAST_SHARE: f64 = 0.85;
/// It ends when this many tasks that were longer than any before have gained nothing.
const MOST_FAILURES: u32 = 2;
/// The squeeze at the start of a descent, and at its end.
const SQUEEZE: [f64; 2] = [0.025, 0.0006];

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Grading {
    /// The steps of the last task that was made, and of the longest that is done.
    made: u64,
    done: u64,
    /// The steps of each task under way, and the time at which it was made.
    under_way: Vec<(u64, f64)>,
    /// The seconds that a step has taken.
    pace: Option<f64>,
    failures: u32,
}

impl Grading {
    /// Whether the bodies are spheres whose sizes are spread out, and which differ in nothing else.
    pub(super) fn suits(instance: &Instance) -> bool {
        let objects = instance.objects();
        let mut radii: Vec<f64> = instance.bodies().map(|own| own.shape.radius).collect();
        radii.sort_by(f64::total_cmp);
        let most_alike = radii.chunk_by(|a, b| a == b).map(<[f64]>::len).max().unwrap_or(0);
        !instance.container().is_flat()
            && radii.len() <= MOST_BODIES
            && objects.iter().all(|own| {
                own.shape.is_sphere() && own.reach == objects[0].reach && !own.is_paired()
            })
            && most_alike as f64 <= MOST_ALIKE * radii.len() as f64
            && radii[radii.len() - 1] > LEAST_RATIO * radii[0]
    }

    fn longest(instance: &Instance) -> u64 {
        let count = instance.body_count() as f64;
        (MOST_PER_PAIR * count * count).min(MOST_STEPS) as u64
    }

    /// The next task, unless no longer one is allowed or has the time.
    pub(super) fn propose(&mut self, context: &Context) -> Option<Job> {
        let first = FIRST_LENGTH * context.instance.body_count() as f64;
        let mut steps =
            first.max(GROWTH * self.made as f64).min(Self::longest(context.instance) as f64);
        if let Some((clock, pace)) = context.clock.zip(self.pace) {
            let affordable = LAST_SHARE * (clock.limit - clock.seconds) / pace;
            if affordable < steps * (1.0 + GROWTH) {
                steps = affordable.min(Self::longest(context.instance) as f64);
            }
        }
        (steps as u64 > self.done && self.failures < MOST_FAILURES).then(|| {
            self.made = steps as u64;
            self.under_way.push((self.made, context.clock.map_or(0.0, |clock| clock.seconds)));
            Job::Anneal {
                origin: Origin::Grading,
                recipe: Recipe { steps: self.made, squeeze: SQUEEZE, ..RELEASE },
                bar: Some(0.0),
            }
        })
    }

    pub(super) fn is_under_way(&self) -> bool {
        !self.under_way.is_empty()
    }

    pub(super) fn record(&mut self, context: &Context, steps: u64, is_lowest: bool) {
        let Some(place) = self.under_way.iter().position(|own| own.0 == steps) else { return };
        let (_, began) = self.under_way.remove(place);
        if steps > self.done {
            self.failures += u32::from(!is_lowest);
            self.pace = context.clock.map(|clock| (clock.seconds - began) / steps as f64);
            self.done = steps;
        }
    }
}
