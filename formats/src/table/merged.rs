//! Copies the value of a merged cell, which a workbook holds once, to the cells that it covers.

use super::TableProblem;
use super::grid::{Cell, Grid, Region, Row, Tally};
use crate::limits::MAX_UNPACKED_BYTES;

/// A cell that is merged over several rows holds for each of them.
pub(super) fn fill_down(grid: &mut Grid) -> Result<(), TableProblem> {
    let mut copies = Copies::default();
    for region in &grid.merged {
        let column = region.columns.start;
        if let [first, below @ ..] = rows_in(&mut grid.rows, region)
            && first.number == region.rows.start
            && let Some(cell) = first.get(column).cloned()
            && !below.is_empty()
        {
            first.shared.push(column);
            for row in below {
                copies.put(row, column, &cell)?;
                row.shared.push(column);
            }
        }
    }
    Ok(())
}

/// A cell that is merged across columns holds for each of them that has a heading.
pub(super) fn fill_across(grid: &mut Grid) -> Result<(), TableProblem> {
    let mut copies = Copies::default();
    let headed: Vec<usize> = grid.header.cells.iter().map(|(column, _)| *column).collect();
    for region in &grid.merged {
        let Region { columns, .. } = region;
        let covered = &headed[headed.partition_point(|&column| column <= columns.start)..];
        let covered = &covered[..covered.partition_point(|&column| column < columns.end)];
        for row in rows_in(&mut grid.rows, region).iter_mut().take_while(|_| !covered.is_empty()) {
            let Some(cell) = row.get(columns.start).cloned() else { break };
            covered.iter().try_for_each(|&column| copies.put(row, column, &cell))?;
        }
    }
    Ok(())
}

fn rows_in<'a, 'b>(rows: &'a mut [Row<'b>], region: &Region) -> &'a mut [Row<'b>] {
    let start = rows.partition_point(|row| row.number < region.rows.start);
    let count = rows[start..].partition_point(|row| row.number < region.rows.end);
    &mut rows[start..start + count]
}

/// Counts the copies, since a few regions can ask for any number of them.
#[derive(Default)]
struct Copies {
    tally: Tally,
    bytes: u64,
}

impl Copies {
    fn put<'a>(
        &mut self,
        row: &mut Row<'a>,
        column: usize,
        cell: &Cell<'a>,
    ) -> Result<(), TableProblem> {
        self.tally.add(0, 1)?;
        self.bytes += cell.words().len() as u64;
        if self.bytes > MAX_UNPACKED_BYTES {
            return Err(TableProblem::UnpacksTooLarge);
        }
        row.put(column, cell.clone())
    }
}
