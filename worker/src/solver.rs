//! Runs tasks on one instance.

use crate::improve::anneal::Annealing;
use crate::improve::feasible_directions::FeasibleDirections;
use crate::improve::release::{Finish, release};
use crate::improve::{block, clearing, compaction, descent, piping, rework};
use crate::soft::compactor::Compactor;
use crate::soft::kernel::Kernel;
use crate::soft::model::Model;
use crate::start::{lattice, mend, pouring, rows, tiers, voxel};
use phipack_common::{
    Draft, Instance, Job, Origin, Outcome, Placement, Recipe, Region, Reworked, Selection, Task,
    Trial, Trials,
};
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use thiserror::Error;

/// The share of a task's steps that goes to choosing among lattices.
const LATTICE_SHARE: f64 = 0.25;

/// Runs the tasks of one instance. Any number of threads may share it.
#[derive(Debug)]
pub struct Solver {
    models: Trials<Model>,
    /// The instance itself, which is no trial.
    whole: OnceLock<Model>,
    kernel: Kernel,
}

/// What came of running a task.
#[derive(Clone, Debug)]
pub struct Attempt {
    /// The best that the task had when it ended.
    pub outcome: Outcome,
    /// Whether the task ran to its end. If not, the outcome is not the task's own result, and may
    /// only be offered as a best placement.
    pub complete: bool,
    /// How many hops were relaxed, or how many linear programmes were solved.
    pub moves: u64,
}

/// A task that was not made for this instance.
#[derive(Clone, Copy, Debug, Error)]
#[error("task {0} does not fit the instance")]
pub struct UnfitTask(pub u64);

impl Solver {
    /// Prepares for the tasks of an instance.
    pub fn new(instance: Arc<Instance>) -> Self {
        Self::with_kernel(instance, Kernel::Vector)
    }

    /// The same, with a choice of kernel, to measure one against the other.
    pub fn with_kernel(instance: Arc<Instance>, kernel: Kernel) -> Self {
        Self { models: Trials::new(instance), whole: OnceLock::new(), kernel }
    }

    fn model(&self, selection: &Selection) -> Option<Arc<Model>> {
        self.models.get_or_make(selection, |trial| Model::new(trial.instance, self.kernel))
    }

    /// Runs a task on this thread. Once `stop` is set, it soon hands in the best that it has.
    pub fn run(&self, task: &Task, stop: &AtomicBool) -> Result<Attempt, UnfitTask> {
        self.run_until(task, &|| stop.load(Ordering::Relaxed))
    }

    /// The same, with a function that tells whether to stop. Once it says so, it must go on saying so.
    pub fn run_until(&self, task: &Task, stopped: &dyn Fn() -> bool) -> Result<Attempt, UnfitTask> {
        let done = match task.job {
            Job::Rework { .. } => self.rework(task, stopped),
            _ => self.work(task, stopped).map(|(draft, moves)| (draft, Vec::new(), moves)),
        };
        let (draft, bodies, moves) = done.ok_or(UnfitTask(task.id))?;
        Ok(Attempt {
            outcome: Outcome { task: task.id, draft, bodies },
            complete: !stopped(),
            moves,
        })
    }

    /// A region's draft, its bodies and its number of hops, if the task fits.
    fn rework(&self, task: &Task, stopped: &dyn Fn() -> bool) -> Option<(Draft, Vec<u32>, u64)> {
        let Job::Rework { region, recipe, team } = &task.job else { return None };
        let model = &*self.model(&task.selection).filter(|model| task.fits(&model.original))?;
        if let Some(terms) = &region.terms {
            model.relatives().filter(|relatives| terms.fit(&relatives.kinship))?;
        }
        let inner = Region {
            bodies: region.bodies.clone(),
            free: region.free,
            draft: model.inward(&region.draft),
            bounds: region.bounds.map(|corner| model.frame.inward(corner)),
            terms: region.terms.clone(),
        };
        let random = Xoshiro256PlusPlus::seed_from_u64(task.seed);
        let (Reworked { draft, bodies }, hops) = match team.threads {
            1 => rework::rework(model, &inner, recipe, random, stopped),
            _ => block::run(model, &inner, recipe, *team, random, stopped),
        };
        Some((model.outward(draft), bodies, hops))
    }

    /// Any other task's draft and its number of moves, if the task fits.
    fn work(&self, task: &Task, stopped: &dyn Fn() -> bool) -> Option<(Draft, u64)> {
        let random = Xoshiro256PlusPlus::seed_from_u64(task.seed);
        if task.job.builds_load() {
            let whole =
                task.selection.whole(self.models.instance()).filter(|whole| task.fits(whole))?;
            let draft = match &task.job {
                Job::Rows { ordering } => rows::build(&whole, ordering, stopped)
                    .unwrap_or_else(|| tiers::tidy(&whole, ordering, &random, stopped)),
                Job::Tier { draft, ordering, style } => {
                    tiers::build(&whole, draft.as_deref(), ordering, *style, &random, stopped)
                }
                Job::Rearrange { draft, rounds } => {
                    tiers::rearrange(&whole, draft, *rounds, random, stopped)
                }
                Job::Shorten { draft, steps } if task.selection.consignment.is_none() => {
                    let model = self.whole.get_or_init(|| Model::new(whole, self.kernel));
                    piping::shorten(model, draft, *steps, random, stopped)
                }
                _ => return None,
            };
            return Some((draft, 0));
        }
        let model = &*self.model(&task.selection).filter(|model| task.fits(&model.original))?;
        let unit = model.frame.unit;
        Some(match &task.job {
            Job::Tier { .. }
            | Job::Rows { .. }
            | Job::Rearrange { .. }
            | Job::Shorten { .. }
            | Job::Rework { .. } => return None,
            Job::Voxel { ordering, .. } if model.instance.container().grows_in_plan() => {
                (mend::complete(model, mend::empty(model), ordering, stopped), 0)
            }
            Job::Voxel { ordering, grid_step } => {
                let step = grid_step.map(|step| step / unit);
                let start =
                    voxel::start(&model.instance, &mend::empty(model), ordering, step, stopped);
                (mend::feasible(model, start, stopped), 0)
            }
            Job::Pour => {
                let trial = Trial::new(self.models.instance(), task.selection.clone())?;
                let is_filler =
                    |body: usize| trial.source().body(trial.bodies[body] as usize).is_filler;
                (pouring::pour(model, is_filler, random, stopped), 0)
            }
            Job::Shelve => (mend::shelved(model), 0),
            Job::Insert { draft, ordering, grows: true } => {
                (mend::complete(model, model.inward(draft), ordering, stopped), 0)
            }
            Job::Insert { draft, ordering, grows: false } => {
                (mend::topped_up(model, draft, ordering, stopped), 0)
            }
            Job::Lower { start, directions, programmes } => {
                let mut lowering =
                    FeasibleDirections::new(&model.instance, model.inward(start), *directions);
                let solved = (0..*programmes).take_while(|_| !stopped() && lowering.step()).count();
                (mend::feasible(model, lowering.iterate().clone(), stopped), solved as u64)
            }
            Job::Anneal {
                origin, recipe: recipe @ Recipe { jamming: Some(jamming), .. }, ..
            } => {
                let from = if let Origin::Draft(draft) = origin {
                    Some(model.inward(draft))
                } else {
                    None
                };
                (descent::run(model, from, recipe, jamming.squeeze[1], random, stopped), 0)
            }
            Job::Anneal { origin, recipe, bar } => {
                let bar = bar.map_or(f64::INFINITY, |bar| bar / unit);
                anneal(model, origin, *recipe, bar, random, stopped)
            }
            Job::Clear { draft, squeeze } => {
                (clearing::run(model, model.inward(draft), *squeeze, random, stopped), 0)
            }
            Job::Compact { draft, recipe } => {
                let draft = compaction::compact(model, &model.inward(draft), recipe, stopped);
                (model.outward(draft), 0)
            }
        })
    }

    /// For benchmarks: squeezes a placement as hops do, and evaluates the energy of its neighbour
    /// lists this many times. Returns the sum of the energies.
    pub fn exercise_kernel(&self, placement: &Placement, evaluations: u32) -> f64 {
        let Some(model) = self.model(&Selection::default()) else { return 0.0 };
        let mut compactor = Compactor::<f32>::new(&model, &model.inward(placement), &|| false);
        compactor.relax(0.01, 0.1, 50);
        (0..evaluations).map(|_| compactor.soft.evaluate()).sum()
    }
}

/// A placement, and the number of hops. Without steps it only compacts.
fn anneal(
    model: &Model,
    origin: &Origin,
    mut recipe: Recipe,
    bar: f64,
    mut random: Xoshiro256PlusPlus,
    stopped: &dyn Fn() -> bool,
) -> (Draft, u64) {
    let start = match origin {
        Origin::Ordering(ordering) => mend::crowded(model, None, ordering, &mut random, stopped),
        Origin::Draft(draft) if draft.left_out.is_empty() => model.inward(draft),
        Origin::Draft(draft) => mend::crowded(
            model,
            Some(model.inward(draft)),
            &mend::largest_first(model),
            &mut random,
            stopped,
        ),
        Origin::Scatter => Draft::scattered(&model.instance, &mut random),
        Origin::Lattice => {
            let steps = (LATTICE_SHARE * recipe.steps as f64) as u64;
            recipe.steps -= steps;
            let in_order: Vec<u32> = (0..model.instance.body_count() as u32).collect();
            lattice::start(model, &recipe, steps, &mut random, stopped)
                .unwrap_or_else(|| mend::crowded(model, None, &in_order, &mut random, stopped))
        }
    };
    if recipe.all_steps() > 0 && !stopped() {
        let mut annealing = Annealing::new(model, &start, &recipe, random, stopped);
        return (annealing.run(bar), annealing.hops());
    }
    match release(model, &start, recipe.squeeze[0], Finish::Beating(bar), stopped) {
        released if released.wedge.is_none() || stopped() => (released.placement, 0),
        released => {
            (Annealing::new(model, &start, &recipe, random, stopped).rescue(released, bar), 0)
        }
    }
}
