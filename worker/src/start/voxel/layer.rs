//! The grid points of one layer of a tile, as a word of bits for each row.

use super::room::ALLOWANCE;

/// The points of a layer that may be free.
#[derive(Clone, Copy)]
pub(super) struct Layer {
    pub rows: [u64; 64],
    /// A bit for each row that has any.
    pub open: u64,
}

impl Layer {
    /// Keeps the points that have slack. That changes no faster than the point moves, so one
    /// measurement settles all points within it. `slack` takes an offset, and a range that will do.
    pub(super) fn retain(&mut self, step: f64, slack: impl Fn([f64; 2], f64) -> f64) {
        let (range, mut unsettled) = (16.0 * step, self.rows);
        for row in 0..unsettled.len() {
            while unsettled[row] != 0 {
                let column = f64::from(unsettled[row].trailing_zeros());
                let slack = slack([column * step, row as f64 * step], range) + ALLOWANCE;
                let radius = slack.abs() / step;
                for (later, up) in (row..unsettled.len())
                    .zip((0..).map(f64::from))
                    .take_while(|&(later, up)| later == row || up < radius)
                {
                    let half = (radius * radius - up * up).max(0.0).sqrt();
                    let settled = unsettled[later]
                        & between(column - half.max(0.5), column + half * (1.0 - 1e-9));
                    unsettled[later] &= !settled;
                    self.rows[later] &= if slack >= 0.0 { u64::MAX } else { !settled };
                }
            }
        }
        self.open =
            (0..self.rows.len()).fold(0, |open, row| open | u64::from(self.rows[row] != 0) << row);
    }

    /// Forbids the points that are nearer than `radius` steps to a rectangle about a column and row.
    pub(super) fn forbid(&mut self, [column, row]: [f64; 2], [wide, deep]: [f64; 2], radius: f64) {
        let mut rows = self.open & between(row - (deep + radius), row + (deep + radius));
        while rows != 0 {
            let index = rows.trailing_zeros() as usize;
            rows &= rows - 1;
            let offset = ((index as f64 - row).abs() - deep).max(0.0);
            let half = wide + (radius * radius - offset * offset).max(0.0).sqrt().copysign(radius);
            self.rows[index] &= !between(column - half, column + half);
            self.open &= !(u64::from(self.rows[index] == 0) << index);
        }
    }
}

/// The run of bits whose numbers are above `low` and at most `high`.
pub(super) fn between(low: f64, high: f64) -> u64 {
    let up_to = |value: f64| !u64::MAX.unbounded_shl((value + 1.0) as u32);
    up_to(high) & !up_to(low)
}
