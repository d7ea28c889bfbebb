//! Starting points on a voxel grid: each body of an ordering goes to the lowest, then frontmost,
//! then leftmost grid point where it fits.
//!
//! Each kind of body has its own grid, through the frontmost corner of the room that its axis
//! may stand in. So a body that fits the base has a grid point, however exact the fit.

mod frontier;
mod room;
mod shelves;
mod tile;

use frontier::Frontier;
use phipack_common::{CellGrid, Instance, Object, Point, power};
use std::collections::HashMap;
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
    2.0 * (object.shape.radius + object.reach)
}

fn height(object: &Object) -> f64 {
    object.shape.up() + object.shape.down() + 2.0 * object.reach
}

/// The bodies that have their place.
struct Placed<'a> {
    instance: &'a Instance,
    positions: Vec<Point>,
    grid: CellGrid,
}

/// Feasible positions for an ordering. If it is stopped, the remaining bodies go on shelves.
pub(crate) fn start(
    instance: &Instance,
    ordering: &[u32],
    step: Option<f64>,
    stopped: &dyn Fn() -> bool,
) -> Vec<Point> {
    let steps = Steps::new(instance, step);
    let mut placed = Placed {
        instance,
        positions: vec![[0.0; 3]; ordering.len()],
        grid: CellGrid::new(instance.bodies().map(|object| object.extent(0.0))),
    };
    let mut scanner = Scanner::new(steps);
    let mut frontiers: HashMap<[i64; 2], Frontier> = HashMap::new();
    let (mut left_over, mut top) = (Vec::new(), 0.0f64);
    for body in ordering.iter().map(|&body| body as usize) {
        if stopped() {
            left_over.push(body);
            continue;
        }
        let object = instance.body(body);
        let fresh = || Frontier::new(instance.container(), object, steps);
        let frontier = frontiers.entry(class(instance, object)).or_insert_with(fresh);
        let found = frontier.first_fit(&placed, body, &mut scanner, stopped).or_else(|| {
            // A shared frontier may have no grid point for the widest of its kinds.
            *frontier = fresh();
            frontier.first_fit(&placed, body, &mut scanner, stopped)
        });
        match found {
            Some(at) => {
                placed.positions[body] = at;
                placed.grid.insert(body, at);
                top = top.max(at[2] + object.shape.up() + object.reach);
            }
            None => left_over.push(body),
        }
    }
    shelves::fill(instance, left_over, top, &mut placed.positions);
    placed.positions
}

/// Feasible positions at once, with all bodies on shelves.
pub(crate) fn shelve(instance: &Instance) -> Vec<Point> {
    let mut positions = vec![[0.0; 3]; instance.body_count()];
    shelves::fill(instance, (0..positions.len()).collect(), 0.0, &mut positions);
    positions
}

/// Bodies of one class share a frontier.
fn class(instance: &Instance, object: &Object) -> [i64; 2] {
    if instance.body_count() <= EXACT_UP_TO {
        return [object.kind as i64, 0];
    }
    [4.0 * libm::log2(width(object)), 2.0 * libm::log2(height(object))]
        .map(|size| size.floor() as i64)
}
