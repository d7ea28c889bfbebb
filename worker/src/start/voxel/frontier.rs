//! Remembers how far the grid is known to be full for one kind of body. Bodies are only ever
//! added, so a point that was blocked stays blocked and no part of the grid is scanned twice.

use super::tile::{COLUMNS, Scan, Scanner, Tile};
use super::{Placed, Steps, room};
use phipack_common::{Container, Object, Point};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// How many layers are scanned at once in a tile that last had room, and in one that had none.
const LAYERS_AFTER_A_FIT: i64 = 2;
const LAYERS_WHEN_FULL: i64 = 16;

/// The first grid point of a tile that may still be free. Cursors sort in the order of choice.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Cursor {
    layer: i64,
    row: i64,
    column: i64,
    layers: i64,
}

pub(super) struct Frontier {
    steps: Steps,
    /// The corners of the room that the grid covers. The first is its origin.
    corners: Vec<[f64; 2]>,
    cursors: BinaryHeap<Reverse<Cursor>>,
    /// The next tile that has no cursor yet. Tiles open only when needed, as a base may be vast.
    unopened: Option<Band>,
}

/// What is left of one band of tiles.
#[derive(Clone, Copy)]
struct Band {
    row: i64,
    column: i64,
    last_column: i64,
}

impl Frontier {
    pub(super) fn new(container: &Container, object: &Object, steps: Steps) -> Self {
        let corners = room::corners(container, object, steps.across);
        let mut frontier = Self { steps, corners, cursors: BinaryHeap::new(), unopened: None };
        frontier.unopened = frontier.band(0);
        frontier
    }

    /// The first grid point at which the body fits.
    pub(super) fn first_fit(
        &mut self,
        placed: &Placed,
        body: usize,
        scanner: &mut Scanner,
        stopped: &dyn Fn() -> bool,
    ) -> Option<Point> {
        let [x, y] = self.corners[0];
        let origin = [x, y, placed.object(body).footroom()];
        let (Steps { across, along, tile_rows }, mut best) = (self.steps, None::<Cursor>);
        let play = placed.ceiling - placed.object(body).headroom() - origin[2];
        let top = ((play + room::ALLOWANCE) / along).floor() as i64;
        while top >= 0 && !stopped() {
            self.open_tiles();
            let Reverse(cursor) = self.cursors.pop()?;
            if best == Some(cursor) {
                self.cursors.push(Reverse(cursor));
                let offset = [
                    cursor.column as f64 * across,
                    cursor.row as f64 * across,
                    cursor.layer as f64 * along,
                ];
                return Some(std::array::from_fn(|axis| origin[axis] + offset[axis]));
            }
            if cursor.layer > top {
                self.cursors.push(Reverse(cursor));
                return None;
            }
            let row = cursor.row - cursor.row.rem_euclid(tile_rows);
            let column = cursor.column - cursor.column.rem_euclid(COLUMNS);
            let corner = [x + column as f64 * across, y + row as f64 * across, origin[2]];
            let last = (cursor.layer + cursor.layers - 1).min(top);
            let next = match scanner.scan(placed, body, Tile { corner, first: cursor.layer, last })
            {
                Scan::Outside => continue,
                Scan::Full => Cursor { layer: last + 1, row, column, layers: LAYERS_WHEN_FULL },
                Scan::Free { layer, row: down, column: along } => {
                    let free = Cursor {
                        layer,
                        row: row + down,
                        column: column + along,
                        layers: LAYERS_AFTER_A_FIT,
                    };
                    best = Some(best.map_or(free, |best| best.min(free)));
                    free
                }
            };
            self.cursors.push(Reverse(next));
        }
        None
    }

    /// Opens tiles until the first cursor comes before all that are still closed.
    fn open_tiles(&mut self) {
        while let Some(band) = self.unopened {
            let cursor = Cursor { layer: 0, row: band.row, column: band.column, layers: 1 };
            if self.cursors.peek().is_some_and(|first| first.0 < cursor) {
                return;
            }
            self.cursors.push(Reverse(cursor));
            self.unopened = match band.column + COLUMNS {
                column if column <= band.last_column => Some(Band { column, ..band }),
                _ => self.band(band.row + self.steps.tile_rows),
            };
        }
    }

    /// The tiles from this row on that the room reaches, unless it ends before them.
    fn band(&self, row: i64) -> Option<Band> {
        let (origin, step) = (self.corners[0], self.steps.across);
        let in_steps = |corner: &[f64; 2]| [0, 1].map(|axis| (corner[axis] - origin[axis]) / step);
        let (front, back) = (row as f64 - 0.5, (row + self.steps.tile_rows) as f64);
        let (mut left, mut right) = (f64::INFINITY, f64::NEG_INFINITY);
        let following = self.corners.iter().cycle().skip(1);
        for (from, to) in self.corners.iter().map(in_steps).zip(following.map(in_steps)) {
            if from[1].max(to[1]) < front || from[1].min(to[1]) > back {
                continue;
            }
            for (end, other) in [(from, to), (to, from)] {
                let cut = end[1].clamp(front, back) - end[1];
                let share = if cut == 0.0 { 0.0 } else { cut / (other[1] - end[1]) };
                let x = end[0] + share * (other[0] - end[0]);
                (left, right) = (left.min(x), right.max(x));
            }
        }
        let first = (left - 0.5).ceil() as i64;
        (left <= right).then(|| Band {
            row,
            column: first - first.rem_euclid(COLUMNS),
            last_column: (right + 0.5).floor() as i64,
        })
    }
}
