//! Tells the rows of classes from totals, from the pan, and from what is written below the table.

use super::columns::{Shares, Sizes};
use super::notation::{self, rough_size};
use crate::escape::quoted_list;
use crate::table::grid::{Cell, Grid, Row};
use crate::words::{Word, says};

fn has_digit(cell: &Cell) -> bool {
    cell.text().is_ok_and(|text| text.contains(|c: char| c.is_ascii_digit()))
}

fn has_size(row: &Row, sizes: &Sizes) -> bool {
    sizes.columns().filter_map(|column| column.cell(row)).any(has_digit)
}

/// A row that has a size is no total, whatever a remark in it says.
pub(super) fn is_total(row: &Row, sizes: &Sizes) -> bool {
    let says_total = |cell: &Cell| says(cell.words(), &[Word::Total]);
    sizes.column.cell(row).is_some_and(says_total)
        || !has_size(row, sizes) && row.cells.iter().any(|(_, cell)| says_total(cell))
}

/// The pan may be named in another column, as that of the sieves' numbers.
pub(super) fn is_pan(row: &Row, sizes: &Sizes) -> bool {
    sizes.upper.is_none() && sizes.column.cell(row).is_some_and(notation::is_pan)
        || !has_size(row, sizes) && row.cells.iter().any(|(_, cell)| notation::is_pan(cell))
}

/// Takes out the statistics and the footnotes at the end. Any other row there may be a class that
/// is ill written, and stays to be refused.
pub(super) fn drop_footer(
    grid: &mut Grid,
    sizes: &Sizes,
    shares: Option<&Shares>,
    notes: &mut Vec<String>,
) {
    let is_sized = |row: &Row| {
        let mut cells = sizes.columns().filter_map(|column| column.cell(row));
        cells.next().is_some_and(|cell| rough_size(cell).is_some()) || is_pan(row, sizes)
    };
    let is_remark = |row: &Row| {
        let label = row.cells.first().map_or("", |(_, cell)| cell.words());
        let lacks_share = match shares {
            Some(shares) => !shares.column.cell(row).is_some_and(has_digit),
            None => label.split_whitespace().count() > 2,
        };
        !is_sized(row) && (lacks_share || is_figure(label))
    };
    let kept = grid.rows.len() - grid.rows.iter().rev().take_while(|row| is_remark(row)).count();
    if 0 < kept && kept < grid.rows.len() {
        let name = |row: Row| format!("{}: {}", row.number, row.excerpt());
        let skipped: Vec<String> = grid.rows.drain(kept..).map(name).collect();
        notes.push(format!("skipped rows below the table: {}", quoted_list(&skipped)));
    }
}

/// Whether a label names a figure of the whole sample, as `D50`, `Dv(90)`, `Mean` and `Date:` do.
fn is_figure(label: &str) -> bool {
    let after_letter = label.strip_prefix(['d', 'D', 'x', 'X']).unwrap_or_default();
    let percentile = after_letter.trim_start_matches(['v', 'n', 'x', ' ', '(', '[']);
    percentile.starts_with(|c: char| c.is_ascii_digit())
        || label.starts_with('#') && !label.contains(|c: char| c.is_ascii_digit())
        || label.ends_with(':')
        || ["span", "mode", "cu", "cc"].contains(&&*label.to_lowercase())
        || says(label, &[Word::Statistic, Word::Code])
}
