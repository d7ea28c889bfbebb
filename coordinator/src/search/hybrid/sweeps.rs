//! Anneals a large instance as one draft. A sweep reworks all its regions at once and then
//! compacts it. A cycle is a run of ever cooler sweeps, after which the pressure is taken off a
//! copy. Each cycle is longer than the one before.

use super::{Picks, Plan, draw_ordering, partition};
use crate::search::Part;
use crate::search::narrowing::Narrowing;
use crate::search::strategy::{Context, Purpose};
use phipack_common::{Found, Job, Origin, Placement, Recipe, Task};
use serde::{Deserialize, Serialize};
use std::collections::VecDeque;
use std::sync::Arc;

/// The first and the last squeeze of a cycle.
const SQUEEZE: [f64; 2] = [0.02, 0.003];
/// The temperature at which the first cycle of sweeps starts. Longer ones can afford more heat.
const FIRST_HEAT: f64 = 0.02;
const MOST_HEAT: f64 = 0.12;
const LAST_TEMPERATURE: f64 = 0.005;
/// The steps of one sweep for each free body, and of the compaction after it for each body.
const SWEEP_STEPS: u64 = 100_000;
const COMPACTION_STEPS: u64 = 4_000;
/// No compaction takes more steps, so that a stop never has long to wait for a placement.
const MOST_COMPACTION_STEPS: u64 = 400_000_000;
/// The sweeps of the first cycle that has any, and the most that doubling leads to.
const FIRST_SWEEPS: u32 = 3;
const MOST_SWEEPS: u32 = 3 << 10;
/// From this many sweeps on, a cycle also ranks an ordering, which is then a small part of it.
const RANKS_FROM: u32 = 48;
/// Lattices tried at the start, when the bodies are alike.
const LATTICES: usize = 3;

/// What comes once all tasks under way have ended.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
enum Next {
    Lattices,
    Cycle,
    Compaction,
    Sweep,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Sweeps {
    next: Next,
    draft: Option<Arc<Placement>>,
    /// The height of the lowest placement that came of this draft.
    released: Option<f64>,
    /// The sweeps done in this cycle, and all that it has.
    sweep: u32,
    sweeps: u32,
    waiting: VecDeque<(Job, Purpose)>,
}

impl Sweeps {
    pub(super) fn new(lattices: bool) -> Self {
        let next = if lattices { Next::Lattices } else { Next::Cycle };
        Self { next, draft: None, released: None, sweep: 0, sweeps: 0, waiting: VecDeque::new() }
    }

    pub(super) fn propose(
        &mut self,
        context: &mut Context,
        narrowing: &mut Narrowing,
        under_way: usize,
    ) -> Option<(Job, Purpose)> {
        while self.waiting.is_empty() && (under_way == 0 || self.next == Next::Lattices) {
            self.plan(context, narrowing);
        }
        self.waiting.pop_front()
    }

    fn plan(&mut self, context: &mut Context, narrowing: &mut Narrowing) {
        match (self.next, self.draft.clone()) {
            (Next::Lattices, _) => {
                (0..LATTICES).for_each(|_| self.release(context, Origin::Lattice, Purpose::Plain));
                self.next = Next::Cycle;
            }
            (Next::Cycle, _) | (_, None) => self.begin_cycle(context, narrowing),
            (Next::Compaction, Some(draft)) => {
                let per_body = COMPACTION_STEPS * if self.sweeps == 0 { 8 } else { 1 };
                let steps = (per_body * draft.positions.len() as u64).min(MOST_COMPACTION_STEPS);
                self.waiting.push_back((
                    Job::Compact { draft, recipe: self.recipe(context, steps) },
                    Purpose::Plain,
                ));
                self.next = Next::Sweep;
            }
            (Next::Sweep, Some(draft)) if self.sweep < self.sweeps => {
                for region in partition::regions(context.instance, &draft, context.random) {
                    let recipe = self.recipe(context, SWEEP_STEPS * u64::from(region.free));
                    self.waiting.push_back((Job::Rework { region, recipe }, Purpose::Plain));
                }
                (self.sweep, self.next) = (self.sweep + 1, Next::Compaction);
            }
            (Next::Sweep, Some(draft)) => {
                // The release runs beside the next cycle's first sweep, which keeps the cores busy.
                self.release(context, Origin::Layout(draft), Purpose::Plain);
                self.begin_cycle(context, narrowing);
                self.next = Next::Sweep;
                self.plan(context, narrowing);
            }
        }
    }

    /// Carries on with the draft, unless the run has a lower placement from elsewhere.
    fn begin_cycle(&mut self, context: &mut Context, narrowing: &mut Narrowing) {
        if self.draft.is_some() {
            (self.sweep, self.sweeps) = (0, (2 * self.sweeps).clamp(FIRST_SWEEPS, MOST_SWEEPS));
        }
        let is_lower = |lowest: &&Arc<Placement>| {
            self.draft.as_ref().is_none_or(|draft| {
                lowest.height < draft.height && self.released.is_some_and(|own| lowest.height < own)
            })
        };
        if let Some(lowest) = context.lowest.filter(is_lower) {
            (self.draft, self.released) = (Some(lowest.clone()), Some(lowest.height));
        }
        if self.draft.is_none() || self.sweeps >= RANKS_FROM {
            let (neighbourhood, ordering) = draw_ordering(narrowing, context);
            self.release(
                context,
                Origin::Ordering(ordering),
                Purpose::Anneal(Plan::Ordering(neighbourhood), Picks::default()),
            );
        }
        self.next = Next::Compaction;
    }

    /// Asks for a feasible placement without hops.
    fn release(&mut self, context: &Context, origin: Origin, purpose: Purpose) {
        let recipe = Recipe { squeeze: [SQUEEZE[1]; 2], ..self.recipe(context, 0) };
        self.waiting.push_back((Job::Anneal { origin, recipe, bar: Some(0.0) }, purpose));
    }

    fn recipe(&self, context: &Context, steps: u64) -> Recipe {
        let share = |sweep: u32| {
            if self.sweeps == 0 {
                1.0
            } else {
                (f64::from(sweep) / f64::from(self.sweeps)).min(1.0)
            }
        };
        let between = |[first, last]: [f64; 2], share: f64| first * libm::pow(last / first, share);
        let heat = (FIRST_HEAT
            * (f64::from(self.sweeps.max(FIRST_SWEEPS)) / f64::from(FIRST_SWEEPS)).sqrt())
        .min(MOST_HEAT);
        let squeeze = between([SQUEEZE[0], SQUEEZE[1]], share(self.sweep).powi(3));
        Recipe {
            steps,
            squeeze: [squeeze; 2],
            temperature: [self.sweep, self.sweep + 1]
                .map(|sweep| between([heat, LAST_TEMPERATURE], share(sweep))),
            margin: 2.0,
            spared: 0.0,
            freed: 6,
            learning: context.settings.has(Part::Learning),
        }
    }

    pub(super) fn record(&mut self, task: &Task, found: Option<Found>) {
        match (&task.job, found, &mut self.draft) {
            (Job::Compact { .. }, Some(Found::Draft(draft)), own) => *own = Some(draft),
            (Job::Rework { region, .. }, Some(Found::Draft(part)), Some(draft)) => {
                let positions = &mut Arc::make_mut(draft).positions;
                for (&body, &at) in region.bodies.iter().zip(&part.positions) {
                    positions[body as usize] = at;
                }
            }
            (
                Job::Anneal { origin: Origin::Layout(_), .. },
                Some(Found::Placement(placement)),
                _,
            ) => {
                self.released = Some(placement.height.min(self.released.unwrap_or(f64::INFINITY)));
            }
            _ => {}
        }
    }
}
