//! Runs tasks on one instance.

use crate::improve::anneal::Annealing;
use crate::improve::feasible_directions::Descent;
use crate::improve::release::release;
use crate::improve::{compaction, rework};
use crate::soft::compactor::Compactor;
use crate::soft::kernel::Kernel;
use crate::soft::model::Model;
use crate::start::{lattice, voxel};
use phipack_common::{Draft, Instance, Job, Origin, Outcome, Placement, Recipe, Region, Task};
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use thiserror::Error;

/// The share of a task's steps that goes to choosing among lattices.
const LATTICE_SHARE: f64 = 0.25;

/// Runs the tasks of one instance. Any number of threads may share it.
#[derive(Debug)]
pub struct Solver {
    model: Model,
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
        Self { model: Model::new(instance, kernel) }
    }

    /// Runs a task on this thread. Once `stop` is set, it soon hands in the best that it has.
    pub fn run(&self, task: &Task, stop: &AtomicBool) -> Result<Attempt, UnfitTask> {
        let (model, unit) = (&self.model, self.model.frame.unit);
        if !task.fits(&model.original) {
            return Err(UnfitTask(task.id));
        }
        let stopped = || stop.load(Ordering::Relaxed);
        let random = Xoshiro256PlusPlus::seed_from_u64(task.seed);
        let (draft, moves) = match &task.job {
            Job::Voxel { ordering, grid_step } => {
                let step = grid_step.map(|step| step / unit);
                let positions = voxel::start(&model.instance, ordering, step, &stopped);
                (model.placement(positions).into_draft(), 0)
            }
            Job::Shelve => (model.placement(voxel::shelve(&model.instance)).into_draft(), 0),
            Job::Descend { start, directions, programmes } => {
                let mut descent =
                    Descent::new(&model.instance, model.inward(start).positions, *directions);
                let solved = (0..*programmes).take_while(|_| !stopped() && descent.step()).count();
                (model.placement(descent.iterate().positions.clone()).into_draft(), solved as u64)
            }
            Job::Anneal { origin, recipe, bar } => {
                let bar = bar.map_or(f64::INFINITY, |bar| bar / unit);
                let (placement, hops) = self.anneal(origin, *recipe, bar, random, &stopped);
                (placement.into_draft(), hops)
            }
            Job::Compact { draft, recipe } => {
                let draft = compaction::compact(model, &model.inward(draft), recipe, &stopped);
                (model.outward(draft), 0)
            }
            Job::Rework { region, recipe } => {
                let inner = Region {
                    bodies: region.bodies.clone(),
                    free: region.free,
                    draft: model.inward(&region.draft),
                    bounds: region.bounds.map(|corner| model.frame.inward(corner)),
                };
                let (draft, hops) = rework::rework(model, &inner, recipe, random, &stopped);
                (model.outward(draft), hops)
            }
        };
        Ok(Attempt { outcome: Outcome { task: task.id, draft }, complete: !stopped(), moves })
    }

    /// A placement, and the number of hops. Without steps it only compacts.
    fn anneal(
        &self,
        origin: &Origin,
        mut recipe: Recipe,
        bar: f64,
        mut random: Xoshiro256PlusPlus,
        stopped: &dyn Fn() -> bool,
    ) -> (Placement, u64) {
        let (model, unit) = (&self.model, &self.model.instance);
        let on_voxels =
            |ordering: &[u32]| Draft::new(unit, voxel::start(unit, ordering, None, stopped));
        let start = match origin {
            Origin::Ordering(ordering) => on_voxels(ordering),
            Origin::Draft(draft) => model.inward(draft),
            Origin::Lattice => {
                let steps = (LATTICE_SHARE * recipe.steps as f64) as u64;
                recipe.steps -= steps;
                let in_order = || on_voxels(&(0..unit.body_count() as u32).collect::<Vec<u32>>());
                lattice::start(model, &recipe, steps, &mut random, stopped).unwrap_or_else(in_order)
            }
        };
        if recipe.all_steps() > 0 && !stopped() {
            let mut annealing = Annealing::new(model, &start, &recipe, random, stopped);
            return (annealing.run(bar), annealing.hops());
        }
        match release(model, &start, recipe.squeeze[0], bar, stopped) {
            released if released.wedge.is_none() || stopped() => (released.placement, 0),
            released => {
                (Annealing::new(model, &start, &recipe, random, stopped).rescue(released, bar), 0)
            }
        }
    }

    /// For benchmarks: squeezes a placement as hops do, and evaluates the energy of its neighbour
    /// lists this many times. Returns the sum of the energies.
    pub fn exercise_kernel(&self, placement: &Placement, evaluations: u32) -> f64 {
        let mut compactor =
            Compactor::<f32>::new(&self.model, &self.model.inward(placement), &|| false);
        compactor.relax(0.01, 0.1, 50);
        (0..evaluations).map(|_| compactor.soft.evaluate()).sum()
    }
}
