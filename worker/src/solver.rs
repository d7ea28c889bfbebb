//! Runs tasks on one instance.

use crate::anneal::Annealing;
use crate::compaction::{self, Press, Squeezed};
use crate::feasible_directions::Descent;
use crate::model::Model;
use crate::release::release;
use crate::{Kernel, lattice, rework, voxel};
use phipack_common::{
    Frame, Instance, Job, Origin, Outcome, Placement, Point, Recipe, Region, Task, repair,
};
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
    instance: Arc<Instance>,
    /// The instance at unit size, in which all computing is done.
    model: Model,
    frame: Frame,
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
        let (unit, frame) = instance.normalised();
        Self { instance, model: Model::new(unit, kernel), frame }
    }

    /// Runs a task on this thread. Once `stop` is set, it soon hands in the best that it has.
    pub fn run(&self, task: &Task, stop: &AtomicBool) -> Result<Attempt, UnfitTask> {
        if !task.fits(&self.instance) {
            return Err(UnfitTask(task.id));
        }
        let stopped = || stop.load(Ordering::Relaxed);
        let random = Xoshiro256PlusPlus::seed_from_u64(task.seed);
        let (placement, moves) = match &task.job {
            Job::Voxel { ordering, grid_step } => {
                let step = grid_step.map(|step| step / self.frame.unit);
                (self.feasible(voxel::start(&self.model.instance, ordering, step, &stopped)), 0)
            }
            Job::Descend { placement, directions, programmes } => {
                let mut descent = Descent::new(
                    &self.model.instance,
                    self.inward(placement).positions,
                    *directions,
                );
                let solved = (0..*programmes).take_while(|_| !stopped() && descent.step()).count();
                (self.feasible(descent.placement().positions.clone()), solved as u64)
            }
            Job::Anneal { origin, recipe, bar } => {
                let bar = bar.map_or(f64::INFINITY, |bar| bar / self.frame.unit);
                let (placement, hops) = self.anneal(origin, *recipe, bar, random, &stopped);
                (self.feasible(placement.positions), hops)
            }
            Job::Compact { draft, recipe } => {
                let draft = compaction::compact(&self.model, &self.inward(draft), recipe, &stopped);
                (
                    Placement {
                        height: draft.ceiling * self.frame.unit,
                        positions: self.outward(draft.positions),
                    },
                    0,
                )
            }
            Job::Rework { region, recipe } => {
                let Squeezed { positions, ceiling: height } = self.inward(&region.layout);
                let bounds = region.bounds.map(|corner| self.frame.inward(corner));
                let inner = Region {
                    bodies: region.bodies.clone(),
                    free: region.free,
                    layout: Placement { height, positions },
                    bounds,
                };
                let (positions, hops) =
                    rework::rework(&self.model, &inner, recipe, random, &stopped);
                (
                    Placement { height: region.layout.height, positions: self.outward(positions) },
                    hops,
                )
            }
        };
        Ok(Attempt { outcome: Outcome { task: task.id, placement }, complete: !stopped(), moves })
    }

    /// A placement at unit size, and the number of hops. Without steps it only compacts.
    fn anneal(
        &self,
        origin: &Origin,
        mut recipe: Recipe,
        bar: f64,
        mut random: Xoshiro256PlusPlus,
        stopped: &dyn Fn() -> bool,
    ) -> (Placement, u64) {
        let (model, unit) = (&self.model, &self.model.instance);
        let on_voxels = |ordering: &[u32]| {
            let start = Placement::new(unit, voxel::start(unit, ordering, None, stopped));
            Squeezed { ceiling: start.height, positions: start.positions }
        };
        let start = match origin {
            Origin::Ordering(ordering) => on_voxels(ordering),
            Origin::Layout(layout) => self.inward(layout),
            Origin::Lattice => {
                let steps = (LATTICE_SHARE * recipe.steps as f64) as u64;
                recipe.steps -= steps;
                let in_order = || on_voxels(&(0..unit.body_count() as u32).collect::<Vec<u32>>());
                lattice::start(model, &recipe, steps, &mut random, stopped).unwrap_or_else(in_order)
            }
        };
        if recipe.steps > 0 && !stopped() {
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
        let mut press = Press::<f32>::new(&self.model, &self.inward(placement), &|| false);
        press.relax(0.01, 0.1, 50);
        (0..evaluations).map(|_| press.patch.evaluate()).sum()
    }

    fn inward(&self, placement: &Placement) -> Squeezed {
        let positions = placement.positions.iter().map(|&at| self.frame.inward(at)).collect();
        Squeezed { positions, ceiling: placement.height / self.frame.unit }
    }

    fn outward(&self, positions: Vec<Point>) -> Vec<Point> {
        positions.into_iter().map(|at| self.frame.outward(at)).collect()
    }

    /// The repair comes last, in the instance's own coordinates, so that it covers rounding too.
    fn feasible(&self, positions: Vec<Point>) -> Placement {
        repair(&self.instance, self.outward(positions))
    }
}
