//! Starting points on a voxel grid: each body of an ordering goes to the lowest, then frontmost,
//! then leftmost grid point where it fits.
//!
//! Each kind of body has its own grid, through the frontmost corner of the room that its axis
//! may stand in. So a body that fits the base has a grid point, however exact the fit.

mod frontier;
mod layer;
mod room;
mod shelves;
mod tile;

use frontier::Frontier;
use phipack_common::{CellGrid, Container, Draft, Instance, Object, Point, power};
use std::collections::{HashMap, HashSet};
use tile::Scanner;

/// Up to this many bodies, each kind keeps its own frontier. Beyond it, kinds of like size share
/// one, which may pass over a hole but keeps the time in step with the number of bodies.
const EXACT_UP_TO: usize = 1500;

/// The spacing of the grid.
#[derive(Clone, Copy, Debug)]
struct Steps {
    across: f64,
    along: f64,
    /// How many rows a tile has. Large instances revisit tiles often, and gain from small ones.
    tile_rows: i64,
}

impl Steps {
    /// Without a given step, a whole number of steps spans a body of the mean volume.
    fn new(instance: &Instance, given: Option<f64>) -> Self {
        let count = instance.body_count();
        let (divisions, tile_rows) = match count {
            0..=200 => (12.0, 64),
            201..=EXACT_UP_TO => (8.0, 32),
            _ => (6.0, 16),
        };
        let mean = |size: fn(&Object) -> f64| {
            let cubes = instance.bodies().map(|object| power(size(object), 3));
            libm::cbrt(cubes.sum::<f64>() / count as f64)
        };
        let across = given.unwrap_or_else(|| mean(width) / divisions);
        let along = given.unwrap_or_else(|| mean(height) / divisions);
        Self { across, along, tile_rows }
    }
}

fn width(object: &Object) -> f64 {
    2.0 * (object.shape.most_half_width() + object.reach)
}

fn height(object: &Object) -> f64 {
    object.shape.up() + object.shape.down() + 2.0 * object.reach
}

/// The bodies that have their place.
struct Placed<'a> {
    instance: &'a Instance,
    /// The container at one size.
    container: &'a Container,
    /// The ceiling, which may be infinitely high.
    ceiling: f64,
    slots: Vec<Option<Point>>,
    turned: Vec<bool>,
    grid: CellGrid,
}

impl<'a> Placed<'a> {
    fn new(instance: &'a Instance, container: &'a Container, ceiling: f64, draft: &Draft) -> Self {
        let mut grid = CellGrid::new(instance.bodies().map(|object| object.extent(0.0)));
        draft.placed().for_each(|(body, at)| grid.insert(body, at));
        let turned = draft.poses().map(|pose| pose.is_some_and(|pose| pose.turned)).collect();
        Self { instance, container, ceiling, slots: draft.slots().collect(), turned, grid }
    }

    /// The object of a body, as it is turned now.
    fn object(&self, body: usize) -> &'a Object {
        self.instance.body(body).posed(self.turned[body])
    }

    fn into_draft(self, size: f64) -> Draft {
        Draft::partial(size, self.slots).with_turns(self.turned)
    }

    /// Puts in those of an ordering that have no place yet, as far as there are grid points for them.
    fn fill(&mut self, ordering: &[u32], step: Option<f64>, stopped: &dyn Fn() -> bool) {
        let (instance, container) = (self.instance, self.container);
        let steps = Steps::new(instance, step);
        let mut scanner = Scanner::new(steps);
        let mut frontiers: HashMap<([i64; 2], bool), Frontier> = HashMap::new();
        let mut shut_out = HashSet::new();
        for body in ordering.iter().map(|&body| body as usize) {
            let object = instance.body(body);
            if self.slots[body].is_some() || shut_out.contains(&object.kind) || stopped() {
                continue;
            }
            let found = object.turns().find_map(|turned| {
                self.turned[body] = turned;
                let fresh = || Frontier::new(container, object.posed(turned), steps);
                let frontier =
                    frontiers.entry((class(instance, object), turned)).or_insert_with(fresh);
                let found = frontier.first_fit(self, body, &mut scanner, stopped);
                if found.is_some() || self.ceiling.is_finite() {
                    return found;
                }
                // A shared frontier may have no grid point for the widest of its kinds.
                *frontier = fresh();
                frontier.first_fit(self, body, &mut scanner, stopped)
            });
            self.turned[body] &= found.is_some();
            match found {
                Some(at) => self.grid.insert(body, at),
                None => _ = shut_out.insert(object.kind),
            }
            self.slots[body] = found;
        }
    }

    /// All bodies, with those that have no place on shelves above the rest.
    fn with_shelves(mut self) -> Draft {
        let tops = self.slots.iter().zip(self.instance.bodies());
        let tops = tops
            .filter_map(|(at, object)| Some(at.as_ref()?[2] + object.shape.up() + object.reach));
        let top = tops.fold(0.0, f64::max);
        shelves::fill(self.instance, self.container, [top, f64::INFINITY], &mut self.slots);
        self.into_draft(0.0)
    }
}

/// Feasible positions for an ordering around the bodies of a draft, under a ceiling that may rise.
/// If it is stopped, the remaining bodies go on shelves.
pub(crate) fn start(
    instance: &Instance,
    draft: &Draft,
    ordering: &[u32],
    step: Option<f64>,
    stopped: &dyn Fn() -> bool,
) -> Draft {
    let mut placed = Placed::new(instance, instance.container(), f64::INFINITY, draft);
    placed.fill(ordering, step, stopped);
    placed.with_shelves()
}

/// The draft with as many more bodies as there is room for at its size.
pub(crate) fn insert(
    instance: &Instance,
    draft: &Draft,
    ordering: &[u32],
    stopped: &dyn Fn() -> bool,
) -> Draft {
    let container = instance.container().frozen(draft.size);
    let mut placed = Placed::new(instance, &container, container.ceiling(draft.size), draft);
    placed.fill(ordering, None, stopped);
    placed.into_draft(draft.size)
}

/// Feasible positions at once, with all bodies on shelves under a ceiling that may rise.
pub(crate) fn shelve(instance: &Instance) -> Vec<Point> {
    let mut slots = vec![None; instance.body_count()];
    shelves::fill(instance, instance.container(), [0.0, f64::INFINITY], &mut slots);
    slots.into_iter().flatten().collect()
}

/// As many bodies as shelves hold at a size.
pub(crate) fn shelve_within(instance: &Instance, size: f64) -> Draft {
    let (container, mut slots) =
        (instance.container().frozen(size), vec![None; instance.body_count()]);
    shelves::fill(instance, &container, [f64::NEG_INFINITY, container.ceiling(size)], &mut slots);
    Draft::partial(size, slots)
}

/// Bodies of one class share a frontier.
fn class(instance: &Instance, object: &Object) -> [i64; 2] {
    if instance.body_count() <= EXACT_UP_TO {
        return [object.kind as i64, 0];
    }
    [4.0 * libm::log2(width(object)), 2.0 * libm::log2(height(object))]
        .map(|size| size.floor() as i64)
}
