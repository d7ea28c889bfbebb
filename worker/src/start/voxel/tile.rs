//! Finds the first free grid point in a tile. Each placed body forbids one integer run of columns
//! in each row of a layer, and a row's free points are the bits of one word.

use super::room::ALLOWANCE;
use super::{Placed, Steps};
use phipack_common::Profile;

pub(super) const COLUMNS: i64 = 64;

/// Some layers of a tile.
#[derive(Clone, Copy)]
pub(super) struct Tile {
    /// The first grid point of the tile's layer 0.
    pub corner: [f64; 3],
    pub first: i64,
    pub last: i64,
}

pub(super) enum Scan {
    /// The body's sides leave it no grid point in this tile, at any height.
    Outside,
    Full,
    Free {
        layer: i64,
        row: i64,
        column: i64,
    },
}

/// A placed body, as the body that is looking for a place sees it.
struct Obstacle {
    /// Its column and row, and its height above layer 0.
    at: [f64; 3],
    distance: f64,
    /// The outlines for passing above it and below it.
    profiles: [Profile; 2],
}

impl Obstacle {
    /// How far from its axis it forbids points at this height.
    fn spread(&self, z: f64) -> f64 {
        let rise = z - self.at[2];
        self.profiles[usize::from(rise < 0.0)].spread(rise.abs() + ALLOWANCE, self.distance)
            - ALLOWANCE
    }
}

/// The points of a layer that may be free.
#[derive(Clone, Copy)]
struct Layer {
    rows: [u64; 64],
    /// A bit for each row that has any.
    open: u64,
}

impl Layer {
    /// Forbids the points that are nearer than `radius` steps to a column and row.
    fn forbid(&mut self, column: f64, row: f64, radius: f64) {
        let mut rows = self.open & between(row - radius, row + radius);
        while rows != 0 {
            let index = rows.trailing_zeros() as usize;
            rows &= rows - 1;
            let offset = index as f64 - row;
            let half = (radius * radius - offset * offset).max(0.0).sqrt();
            self.rows[index] &= !between(column - half, column + half);
            self.open &= !(u64::from(self.rows[index] == 0) << index);
        }
    }
}

/// The run of bits whose numbers are above `low` and at most `high`.
fn between(low: f64, high: f64) -> u64 {
    let up_to = |value: f64| !u64::MAX.unbounded_shl((value + 1.0) as u32);
    up_to(high) & !up_to(low)
}

/// Scans tiles, and keeps its buffers between them.
pub(super) struct Scanner {
    steps: Steps,
    obstacles: Vec<Obstacle>,
}

impl Scanner {
    pub(super) fn new(steps: Steps) -> Self {
        Self { steps, obstacles: Vec::new() }
    }

    pub(super) fn scan(&mut self, placed: &Placed, body: usize, tile: Tile) -> Scan {
        let inside = self.inside(placed, body, tile.corner);
        if inside.open == 0 {
            return Scan::Outside;
        }
        self.gather(placed, body, tile, &inside);
        self.first_free(inside, tile.first, tile.last).unwrap_or(Scan::Full)
    }

    /// The points of the tile that keep the body's distance from the sides.
    fn inside(&self, placed: &Placed, body: usize, [x, y, _]: [f64; 3]) -> Layer {
        let Steps { across, tile_rows, .. } = self.steps;
        let (right, back) = (x + COLUMNS as f64 * across, y + tile_rows as f64 * across);
        let room = placed.instance.container().room(placed.instance.body(body));
        let rows = (0..tile_rows).map(|row| y + row as f64 * across);
        let (mut layer, mut row) = (Layer { rows: [0; 64], open: 0 }, 0);
        room.spans_in([[x, y], [right, back]], rows, ALLOWANCE, |[low, high]| {
            layer.rows[row] = between((low - x) / across, (high - x) / across);
            layer.open |= u64::from(layer.rows[row] != 0) << row;
            row += 1;
        });
        layer
    }

    fn gather(&mut self, placed: &Placed, body: usize, tile: Tile, inside: &Layer) {
        let (Steps { across, along, .. }, instance) = (self.steps, placed.instance);
        let (object, corner) = (instance.body(body), tile.corner);
        let extent = object.extent(0.0);
        let ends = |bits: u64| {
            [bits.trailing_zeros(), 63 - bits.leading_zeros()].map(|bit| f64::from(bit) * across)
        };
        let columns = inside.rows.iter().fold(0, |all, row| all | row);
        let ranges = [
            ends(columns),
            ends(inside.open),
            [tile.first, tile.last].map(|layer| layer as f64 * along),
        ];
        let centre = std::array::from_fn(|k| corner[k] + (ranges[k][0] + ranges[k][1]) / 2.0);
        let reach = [extent.across, extent.across, extent.along];
        let half = std::array::from_fn(|k| reach[k] + (ranges[k][1] - ranges[k][0]) / 2.0);
        self.obstacles.clear();
        placed.grid.near(centre, half, |other| {
            let (at, shape) = (placed.positions[other], &instance.body(other).shape);
            self.obstacles.push(Obstacle {
                at: [(at[0] - corner[0]) / across, (at[1] - corner[1]) / across, at[2] - corner[2]],
                distance: instance.distance(body, other),
                profiles: [Profile::new(shape, &object.shape), Profile::new(&object.shape, shape)],
            });
        });
    }

    /// A forbidden region is convex, so what it forbids in the first and the last layer it forbids
    /// in all between. That rules out many layers at once, and the rest are halved.
    fn first_free(&self, mut free: Layer, first: i64, last: i64) -> Option<Scan> {
        let (low, high) = (first as f64 * self.steps.along, last as f64 * self.steps.along);
        for obstacle in &self.obstacles {
            let mut spread = obstacle.spread(low);
            if first < last && spread > 0.0 {
                spread = spread.min(obstacle.spread(high));
            }
            if spread > 0.0 {
                free.forbid(obstacle.at[0], obstacle.at[1], spread / self.steps.across);
                if free.open == 0 {
                    return None;
                }
            }
        }
        if first == last {
            let row = free.open.trailing_zeros();
            let column = free.rows[row as usize].trailing_zeros();
            return Some(Scan::Free { layer: first, row: row.into(), column: column.into() });
        }
        let middle = first + (last - first) / 2;
        self.first_free(free, first, middle).or_else(|| self.first_free(free, middle + 1, last))
    }
}
