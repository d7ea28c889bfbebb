//! Anneals a large instance as one draft, on which all threads work at once. Each takes a region
//! that no other has, and nothing waits for anything else. Every region has its say in the height
//! of the ceiling, and at the end of each cycle one task takes the pressure off a copy.

mod cooling;

use super::claims::{Claims, merge};
use super::ranking::Ranking;
use crate::search::context::{Context, RELEASE};
use crate::search::findings::Holdings;
use crate::search::orderings::largest_first;
use cooling::{Cooling, Kind};
use phipack_common::{Draft, Found, Instance, Job, Origin, Recipe, Task};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// The fewest bodies that are aimed for in one box, and the most. More leave fewer held at the cuts
/// and offer better swaps, but make hops dearer and keep fewer threads busy.
const BODIES: [usize; 2] = [110, 1000];
/// A region's task has this share of the cycle's steps, within these limits for each free body.
/// Few bodies soon run out of swaps, so they get no more than this many for each other one.
const TASK_SHARE: f64 = 0.03;
const TASK_STEPS: [f64; 2] = [9_000.0, 15_000.0];
const STEPS_PER_PARTNER: f64 = 30.0;
/// A task also has at least this many steps for each thread, which bounds the coordinator's load.
const STEPS_PER_THREAD: f64 = 45_000.0;
/// A cycle that ends this share above the lowest placement is given up for that.
const ASTRAY: f64 = 0.003;
/// Hops mend a wedge, so a cycle of dynamics is taken to end at most at this share of its draft.
const PROMISE: f64 = 0.99;
/// The squeeze at which a start is compacted.
const FIRST_SQUEEZE: f64 = 0.013;
/// The steps for each body of one compaction of a start.
const COMPACTION_STEPS: u64 = 4_000;
/// No compaction takes more steps, so that a lost one is no great loss.
const MOST_COMPACTION_STEPS: u64 = 400_000_000;
/// A start is compacted again, before any region is worked, for as long as that lowers it by this share.
const STILL_SINKING: f64 = 0.03;
/// Crystals tried at the start, when the bodies are alike. The last is the compacted voxel start.
const LATTICES: u32 = 4;
/// An ordering is ranked after this many steps for each body, and again each time that they double.
const FIRST_RANKING: u64 = 10_000_000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Regions {
    draft: Option<Arc<Draft>>,
    claims: Claims,
    cooling: Cooling,
    /// Whether the last cycle ended well above the lowest placement, which may be another search's.
    is_astray: bool,
    /// The releases under way, each with the height of its draft and the kind of its cycle.
    releasing: Vec<(f64, Kind)>,
    is_unreleased: bool,
    is_sinking: bool,
    /// The steps for each body after which the next ordering is ranked.
    ranking_due: u64,
    lattices: u32,
}

impl Regions {
    pub fn new(instance: &Instance, lattices: bool, holdings: &Holdings) -> Self {
        let cooling = Cooling::new(instance, holdings.steps);
        Self {
            draft: holdings.draft.clone(),
            claims: Claims::new(instance),
            is_astray: false,
            releasing: Vec::new(),
            is_unreleased: holdings.draft.is_none(),
            is_sinking: false,
            ranking_due: FIRST_RANKING.max(2 * cooling.age()),
            lattices: if lattices && holdings.draft.is_none() { LATTICES } else { 0 },
            cooling,
        }
    }

    pub fn holdings(&self) -> Holdings {
        Holdings { draft: self.draft.clone(), steps: self.cooling.steps(), ..Holdings::default() }
    }

    pub fn steps(&self) -> u64 {
        self.cooling.steps()
    }

    /// Whether there is a draft, and its first compaction is over.
    pub fn has_settled(&self) -> bool {
        self.draft.is_some() && !self.is_sinking
    }

    pub fn propose(
        &mut self,
        context: &mut Context,
        ranking: &mut Ranking,
        under_way: usize,
    ) -> Option<(Job, Option<usize>)> {
        let has_no_start = under_way == 0 && self.draft.is_none() && context.lowest.is_none();
        if self.lattices > 0 {
            self.lattices -= 1;
            let origin = match self.lattices {
                0 => Origin::Ordering(largest_first(context.instance)),
                _ => Origin::Lattice,
            };
            return Some((release(origin), None));
        }
        if has_no_start || self.cooling.age() >= self.ranking_due {
            self.ranking_due = self.ranking_due.max(2 * self.cooling.age());
            let (neighbourhood, ordering) = ranking.draw(context);
            return Some((release(Origin::Ordering(ordering)), neighbourhood));
        }
        if let Some(lowest) = context.lowest.filter(|_| self.draft.is_none() || self.is_astray) {
            // What is under way belongs to the old draft, or may be a better start still.
            if under_way > self.releasing.len() {
                return None;
            }
            self.is_sinking = self.draft.is_none();
            (self.draft, self.is_astray) = (Some(lowest.shared()), false);
        }
        let threads = context.width().min(most_regions(context.instance));
        Some((self.next_job(context, threads, under_way)?, None))
    }

    fn next_job(&mut self, context: &mut Context, threads: usize, under_way: usize) -> Option<Job> {
        let draft = self.draft.clone()?;
        if self.is_sinking {
            let steps =
                (COMPACTION_STEPS * draft.positions.len() as u64).min(MOST_COMPACTION_STEPS);
            let recipe = Recipe { steps, squeeze: [FIRST_SQUEEZE; 2], ..RELEASE };
            return (under_way == 0).then_some(Job::Compact { draft, recipe });
        }
        let ended = self.cooling.take_release();
        if std::mem::take(&mut self.is_unreleased) || ended.is_some() {
            tracing::debug!(kind = ?ended, size = draft.size, steps = self.steps(), "a cycle has ended");
            self.releasing.extend(ended.map(|kind| (draft.size, kind)));
            return Some(release(Origin::Draft(draft)));
        }
        let aim = (draft.positions.len() / threads).clamp(BODIES[0], BODIES[1]);
        match self.claims.claim(context, &draft, aim) {
            Some(region) => {
                let recipe = self.recipe(context, region.free as usize, threads);
                Some(Job::Rework { region, recipe })
            }
            // Bodies that are too large for any region can still be worked on all together.
            None if under_way == 0 => {
                let recipe = self.recipe(context, draft.positions.len(), threads);
                self.cooling.spend(recipe.all_steps(), context.clock);
                Some(Job::Anneal { origin: Origin::Draft(draft), recipe, bar: Some(0.0) })
            }
            None => None,
        }
    }

    /// The part of the cycle that falls to this many bodies.
    fn recipe(&mut self, context: &Context, free: usize, threads: usize) -> Recipe {
        let (length, free) = (self.cooling.length(threads, context.clock), free as f64);
        let each =
            (TASK_SHARE * length).min(STEPS_PER_PARTNER * free).clamp(TASK_STEPS[0], TASK_STEPS[1]);
        self.cooling.recipe((free * each).max(STEPS_PER_THREAD * threads as f64))
    }

    pub fn record(&mut self, context: &Context, task: &Task, found: Option<Found>) {
        let Some(draft) = &mut self.draft else { return };
        match (&task.job, found) {
            (Job::Compact { .. }, Some(Found::Draft(after))) => {
                self.is_sinking = after.size < draft.size * (1.0 - STILL_SINKING);
                *draft = after;
            }
            (Job::Compact { .. }, _) => self.is_sinking = false,
            (Job::Rework { region, recipe }, found) => {
                self.claims.give_back(region);
                self.cooling.spend(recipe.all_steps(), context.clock);
                if let Some(Found::Draft(part)) = found {
                    merge(context.instance, region, &part, Arc::make_mut(draft));
                }
            }
            (Job::Anneal { origin: Origin::Draft(before), .. }, found) => {
                let place = self.releasing.iter().position(|&(height, _)| height == before.size);
                let kind = place.map(|place| self.releasing.remove(place).1);
                let Some(Found::Placement(after)) = found else { return };
                let end = match kind {
                    Some(Kind::Dynamics) => after.size.min(PROMISE * before.size),
                    _ => after.size,
                };
                self.is_astray =
                    context.lowest.is_some_and(|lowest| end > lowest.size * (1.0 + ASTRAY));
                // On one thread the draft is as it was, and can keep what the release gained.
                let is_wedged = kind.is_some() && after.size > before.size;
                if Arc::ptr_eq(before, draft) && self.claims.is_empty() && !is_wedged {
                    *draft = after.shared();
                }
                let is_lowest = context.lowest.is_some_and(|lowest| Arc::ptr_eq(lowest, &after));
                kind.inspect(|&kind| {
                    self.cooling.released(kind, after.size / before.size, is_lowest)
                });
            }
            _ => {}
        }
    }
}

/// Asks for a feasible placement, with no further search.
fn release(origin: Origin) -> Job {
    Job::Anneal { origin, recipe: RELEASE, bar: Some(0.0) }
}

/// About how many regions can be at work at once.
pub fn most_regions(instance: &Instance) -> usize {
    instance.body_count().div_ceil(BODIES[0])
}
