//! Narrowing neighbourhoods in the default method, where an ordering is ranked by its annealed height.

use crate::search::context::Context;
use crate::search::findings::Rounds;
use crate::search::orderings::{Narrowing, Tuning, random_ordering};
use crate::search::settings::Part;
use phipack_common::{Found, Job, Origin, Task};
use serde::{Deserialize, Serialize};

/// An annealed ordering is dear, so rounds are short and the radius shrinks fast.
const ROUNDS: Tuning = Tuning {
    first_samples: 4,
    least_samples: 2,
    most_samples: 4,
    samples_step: 1,
    mu: 0.6,
    eta: 2.0,
};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Ranking {
    pub narrowing: Narrowing,
}

impl Ranking {
    pub fn new(rounds: Option<Rounds>) -> Self {
        Self { narrowing: Narrowing::carry_on(ROUNDS, rounds) }
    }

    /// The round's next ordering with its neighbourhood, or a random one while the round waits for results.
    pub fn draw(&mut self, context: &mut Context) -> (Option<usize>, Vec<u32>) {
        if context.settings.has(Part::Narrowing)
            && let Some((neighbourhood, ordering)) =
                self.narrowing.draw(context.instance, context.metric, context.random)
        {
            return (Some(neighbourhood), ordering);
        }
        (None, random_ordering(context.instance, context.random))
    }

    pub fn record(
        &mut self,
        context: &Context,
        neighbourhood: Option<usize>,
        task: &Task,
        found: Option<&Found>,
    ) {
        if let (Some(neighbourhood), Job::Anneal { origin: Origin::Ordering(ordering), .. }) =
            (neighbourhood, &task.job)
        {
            let height = found.and_then(Found::placement).map(|placement| placement.size);
            self.narrowing.record(context.metric, neighbourhood, ordering, height);
            if self.narrowing.has_stopped() {
                self.narrowing.restart();
            }
        }
    }
}
