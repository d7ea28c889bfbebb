//! Finds the first free grid point in a tile. Each placed body forbids one integer run of columns
//! in each row of a layer, and a row's free points are the bits of one word.

use super::layer::{Layer, between};
use super::room::ALLOWANCE;
use super::{Placed, Steps};
use phipack_common::{Face, Object, Profile};
use std::collections::HashMap;

pub(super) const COLUMNS: i64 = 64;
/// Bounds the memory for the masks of rooms that are not convex.
const MOST_MASKS: usize = 4096;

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
struct Neighbour {
    /// Its column and row, and its height above layer 0.
    at: [f64; 3],
    distance: f64,
    /// The sum of the two rectangles, in steps.
    core: [f64; 2],
    /// The outlines for passing above it and below it.
    profiles: [Profile; 2],
}

impl Neighbour {
    /// How far from that rectangle it forbids points at this height, if it forbids any.
    fn spread(&self, z: f64) -> Option<f64> {
        let (profile, rise) =
            (&self.profiles[usize::from(z < self.at[2])], (z - self.at[2]).abs() + ALLOWANCE);
        (rise < profile.top + self.distance)
            .then(|| profile.spread(rise, self.distance) - ALLOWANCE)
    }
}

/// A body's least slack from the obstacles or from a spherical vessel, or `range` if that is less.
fn slack_from_obstacles(placed: &Placed, object: &Object, at: [f64; 3], range: f64) -> f64 {
    let mut least = range;
    placed.container.walls_near(object, at, f64::MAX, range, |wall| {
        if matches!(wall.face, Face::Obstacle(..)) || placed.container.is_ball() {
            least = least.min(wall.slack());
        }
    });
    least
}

/// Scans tiles, and keeps its buffers between them.
pub(super) struct Scanner {
    steps: Steps,
    neighbours: Vec<Neighbour>,
    /// The points inside a room that is not convex, by the kind, its turn and the tile's corner.
    masks: HashMap<(usize, bool, [u64; 2]), Layer>,
}

impl Scanner {
    pub(super) fn new(steps: Steps) -> Self {
        Self { steps, neighbours: Vec::new(), masks: HashMap::new() }
    }

    pub(super) fn scan(&mut self, placed: &Placed, body: usize, tile: Tile) -> Scan {
        let inside = self.inside(placed, body, tile.corner);
        if inside.open == 0 {
            return Scan::Outside;
        }
        self.gather(placed, body, tile, &inside);
        let (object, Steps { across, along, .. }) = (placed.object(body), self.steps);
        let has_ledges = placed.container.room(object).has_ledges();
        let clear_of_ledges = |free: &mut Layer, layer: i64| {
            let [x, y, z] = tile.corner;
            if has_ledges {
                free.retain(across, |[east, north], range| {
                    slack_from_obstacles(
                        placed,
                        object,
                        [x + east, y + north, z + layer as f64 * along],
                        range,
                    )
                });
            }
        };
        self.first_free(inside, tile.first, tile.last, &clear_of_ledges).unwrap_or(Scan::Full)
    }

    /// The points of the tile that keep the body's distance from the sides and columns.
    fn inside(&mut self, placed: &Placed, body: usize, [x, y, _]: [f64; 3]) -> Layer {
        let Steps { across, tile_rows, .. } = self.steps;
        let (right, back) = (x + COLUMNS as f64 * across, y + tile_rows as f64 * across);
        let object = placed.object(body);
        let room = placed.container.room(object);
        if !room.is_convex() {
            if self.masks.len() == MOST_MASKS {
                self.masks.clear();
            }
            return *self
                .masks
                .entry((object.kind, object.is_turned, [x, y].map(f64::to_bits)))
                .or_insert_with(|| {
                    let rows =
                        std::array::from_fn(
                            |row| if (row as i64) < tile_rows { u64::MAX } else { 0 },
                        );
                    let mut layer = Layer { rows, open: 0 };
                    layer.retain(across, |[east, north], range| {
                        room.slack([x + east, y + north], range)
                    });
                    layer
                });
        }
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
        let (object, corner) = (placed.object(body), tile.corner);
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
        self.neighbours.clear();
        placed.grid.near(centre, half, |other| {
            let (Some(at), shape) = (placed.slots[other], &placed.object(other).shape) else {
                return;
            };
            self.neighbours.push(Neighbour {
                at: [(at[0] - corner[0]) / across, (at[1] - corner[1]) / across, at[2] - corner[2]],
                distance: instance.distance(body, other),
                core: [0, 1].map(|axis| (shape.core[axis] + object.shape.core[axis]) / across),
                profiles: [Profile::new(shape, &object.shape), Profile::new(&object.shape, shape)],
            });
        });
    }

    /// A forbidden region is convex, so what it forbids in the first and the last layer it forbids
    /// in all between. That rules out many layers at once, and the rest are halved.
    fn first_free(
        &self,
        mut free: Layer,
        first: i64,
        last: i64,
        clear_of_ledges: &impl Fn(&mut Layer, i64),
    ) -> Option<Scan> {
        let (low, high) = (first as f64 * self.steps.along, last as f64 * self.steps.along);
        for neighbour in &self.neighbours {
            let at_last = |spread: f64| {
                if first < last { Some(neighbour.spread(high)?.min(spread)) } else { Some(spread) }
            };
            if let Some(spread) = neighbour.spread(low).and_then(at_last) {
                free.forbid(
                    [neighbour.at[0], neighbour.at[1]],
                    neighbour.core,
                    spread / self.steps.across,
                );
                if free.open == 0 {
                    return None;
                }
            }
        }
        if first == last {
            clear_of_ledges(&mut free, first);
            let row = Some(free.open).filter(|&open| open != 0)?.trailing_zeros();
            let column = free.rows[row as usize].trailing_zeros();
            return Some(Scan::Free { layer: first, row: row.into(), column: column.into() });
        }
        let middle = first + (last - first) / 2;
        self.first_free(free, first, middle, clear_of_ledges)
            .or_else(|| self.first_free(free, middle + 1, last, clear_of_ledges))
    }
}
