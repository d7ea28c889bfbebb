//! Anneals a large instance as one draft. A sweep reworks all its regions at once and then
//! compacts it. A cycle is a run of ever cooler sweeps, after which the pressure is taken off a
//! copy. Each cycle is longer than the one before.

use super::partition;
use super::plan::{Purpose, draw_ordering};
use crate::search::context::Context;
use crate::search::narrowing::Narrowing;
use crate::search::settings::Part;
use phipack_common::{Draft, Found, Job, Origin, Placement, Recipe, Task};
use serde::{Deserialize, Serialize};
use std::collections::VecDeque;
use std::sync::Arc;

/// The first and the last squeeze of a cycle.
const SQUEEZE: [f64; 2] = [0.013, 0.001];
/// A release that ends higher than its draft by this share was wedged. Later cycles are then
/// squeezed less, by this factor, down to the least share.
const WEDGED: f64 = 0.008;
const CAUTION: f64 = 0.6;
const LEAST_SQUEEZE_SHARE: f64 = 0.1;
/// The first margin, and the bodies that relax around a hop. `Recipe` says what they trade.
const MARGIN: f64 = 1.5;
const FREED: u32 = 6;
/// The temperature at which the first cycle of sweeps starts. Longer ones can afford more heat.
const FIRST_HEAT: f64 = 0.04;
const MOST_HEAT: f64 = 0.25;
const LAST_TEMPERATURE: f64 = 0.01;
/// The steps of one sweep for each free body, and of the compaction after it for each body.
const SWEEP_STEPS: u64 = 100_000;
const COMPACTION_STEPS: u64 = 4_000;
/// No compaction takes more steps, so that a lost one is no great loss.
const MOST_COMPACTION_STEPS: u64 = 400_000_000;
/// The first draft is compacted again for as long as that lowers it by this share.
const STILL_SINKING: f64 = 0.03;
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
    draft: Option<Arc<Draft>>,
    /// The height of the lowest placement that came of this draft.
    released: Option<f64>,
    /// The share of the full squeeze that is used.
    squeeze_share: f64,
    /// The sweeps done in this cycle, and all that it has.
    sweep: u32,
    sweeps: u32,
    waiting: VecDeque<(Job, Purpose)>,
}

impl Sweeps {
    pub(super) fn new(lattices: bool, draft: Option<Arc<Draft>>) -> Self {
        let next = if lattices { Next::Lattices } else { Next::Cycle };
        Self {
            next,
            draft,
            released: None,
            squeeze_share: 1.0,
            sweep: 0,
            sweeps: 0,
            waiting: VecDeque::new(),
        }
    }

    pub(super) fn draft(&self) -> Option<Arc<Draft>> {
        self.draft.clone()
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
                (0..LATTICES)
                    .for_each(|_| self.release(context, Origin::Lattice, Purpose::default()));
                self.next = Next::Cycle;
            }
            (Next::Cycle, _) | (_, None) => self.begin_cycle(context, narrowing),
            (Next::Compaction, Some(draft)) => {
                let per_body = COMPACTION_STEPS * if self.sweeps == 0 { 8 } else { 1 };
                let steps = (per_body * draft.positions.len() as u64).min(MOST_COMPACTION_STEPS);
                self.waiting.push_back((
                    Job::Compact { draft, recipe: self.recipe(context, steps) },
                    Purpose::default(),
                ));
                self.next = Next::Sweep;
            }
            (Next::Sweep, Some(draft)) if self.sweep < self.sweeps => {
                for region in partition::regions(context.instance, &draft, context.random) {
                    let recipe = self.recipe(context, SWEEP_STEPS * u64::from(region.free));
                    self.waiting.push_back((Job::Rework { region, recipe }, Purpose::default()));
                }
                (self.sweep, self.next) = (self.sweep + 1, Next::Compaction);
            }
            (Next::Sweep, Some(draft)) => {
                // The release runs beside the next cycle's first sweep, which keeps the cores busy.
                self.release(context, Origin::Draft(draft), Purpose::default());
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
            (self.draft, self.released) = (Some(lowest.shared()), Some(lowest.height));
        }
        if self.draft.is_none() || self.sweeps >= RANKS_FROM {
            let (neighbourhood, ordering) = draw_ordering(narrowing, context);
            self.release(
                context,
                Origin::Ordering(ordering),
                Purpose { neighbourhood, ..Purpose::default() },
            );
        }
        self.next = Next::Compaction;
    }

    /// Asks for a feasible placement without hops.
    fn release(&mut self, context: &Context, origin: Origin, purpose: Purpose) {
        let recipe = self.recipe(context, 0);
        self.waiting.push_back((Job::Anneal { origin, recipe, bar: Some(0.0) }, purpose));
    }

    /// The part of the cycle's recipe that falls to this sweep.
    fn recipe(&self, context: &Context, steps: u64) -> Recipe {
        let length = f64::from(self.sweeps.max(FIRST_SWEEPS)) / f64::from(FIRST_SWEEPS);
        let cycle = Recipe {
            steps,
            squeeze: SQUEEZE.map(|squeeze| squeeze * self.squeeze_share),
            temperature: [(FIRST_HEAT * length.sqrt()).min(MOST_HEAT), LAST_TEMPERATURE],
            margin: MARGIN,
            spared: 0.0,
            freed: if context.settings.has(Part::LocalHops) { FREED } else { u32::MAX },
            learning: context.settings.has(Part::Learning),
        };
        let share = |sweep: u32| {
            if sweep < self.sweeps { f64::from(sweep) / f64::from(self.sweeps) } else { 1.0 }
        };
        let [now, next] = [self.sweep, self.sweep + 1].map(|sweep| cycle.at(share(sweep)));
        Recipe {
            squeeze: [now.squeeze; 2],
            temperature: [now.temperature, next.temperature],
            margin: now.margin,
            ..cycle
        }
    }

    pub(super) fn record(&mut self, task: &Task, found: Option<Found>) {
        match (&task.job, found, &mut self.draft) {
            (Job::Compact { draft: before, recipe }, Some(Found::Draft(draft)), own) => {
                let cut_short = recipe.steps == MOST_COMPACTION_STEPS;
                if cut_short
                    && self.sweeps == 0
                    && draft.height < before.height * (1.0 - STILL_SINKING)
                {
                    self.next = Next::Compaction;
                }
                *own = Some(draft);
            }
            (Job::Rework { region, .. }, Some(Found::Draft(part)), Some(draft)) => {
                let positions = &mut Arc::make_mut(draft).positions;
                for (&body, &at) in region.bodies.iter().zip(&part.positions) {
                    positions[body as usize] = at;
                }
            }
            (
                Job::Anneal { origin: Origin::Draft(draft), .. },
                Some(Found::Placement(placement)),
                _,
            ) => {
                // The first release comes before any hops, and says nothing about them.
                let was_wedged =
                    self.sweeps > FIRST_SWEEPS && placement.height > draft.height * (1.0 + WEDGED);
                self.squeeze_share = (self.squeeze_share
                    * if was_wedged { CAUTION } else { 1.0 / CAUTION.sqrt() })
                .clamp(LEAST_SQUEEZE_SHARE, 1.0);
                self.released = Some(placement.height.min(self.released.unwrap_or(f64::INFINITY)));
            }
            _ => {}
        }
    }
}
