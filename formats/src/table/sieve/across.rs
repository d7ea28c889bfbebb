//! Turns a table whose sizes run along a row into one whose sizes run down a column.

use super::column::{Column, Sum};
use super::notation::{is_pan, rough_size};
use crate::powder::Basis;
use crate::table::TableProblem;
use crate::table::grid::{Cell, Grid, Row};

/// So many sizes in a row are known by their heading, and so many by their order alone.
const FEWEST_NAMED: usize = 3;
const FEWEST_UNNAMED: usize = 8;
/// The rows of one sample, such as its masses, its shares and their sums.
const MOST_MEASURES: usize = 16;

/// The sizes that a row has after its labels.
struct Run {
    /// The column of the first.
    start: usize,
    count: usize,
}

impl Run {
    /// They rise or fall throughout. They may begin again, for another form of the same result.
    fn of(row: &Row) -> Option<Self> {
        let size = |cell: &Cell| if is_pan(cell) { Some([0.0; 2]) } else { rough_size(cell) };
        let mut sizes = row.cells.iter().filter_map(|(index, cell)| Some((*index, size(cell)?)));
        let (start, first) = sizes.next()?;
        let rest = sizes.take_while(|(_, size)| *size != first);
        let sizes: Vec<_> = [(start, first)].into_iter().chain(rest).collect();
        let is_ordered = |reading: usize| {
            sizes.is_sorted_by(|a, b| a.1[reading] < b.1[reading])
                || sizes.is_sorted_by(|a, b| a.1[reading] > b.1[reading])
        };
        let is_unbroken = sizes.iter().zip(start..).all(|((index, _), next)| *index == next);
        (sizes.len() >= FEWEST_NAMED && is_unbroken && (is_ordered(0) || is_ordered(1)))
            .then_some(Self { start, count: sizes.len() })
    }

    fn has(&self, column: usize) -> bool {
        (self.start..self.start + self.count).contains(&column)
    }

    /// What a row says just before the run.
    fn label<'a>(&self, row: &'a Row) -> &'a str {
        self.start.checked_sub(1).and_then(|index| row.get(index)).map_or("", Cell::words)
    }

    /// What a row above says of the whole run.
    fn caption<'a>(&self, row: &'a Row) -> Option<&'a str> {
        match row.cells.iter().filter(|(index, _)| self.has(*index)).collect::<Vec<_>>()[..] {
            [(index, cell)] if *index == self.start => Some(cell.words()),
            _ => None,
        }
    }
}

pub(super) fn has_sizes(row: &Row) -> bool {
    Run::of(row)
        .is_some_and(|run| run.count >= FEWEST_UNNAMED || Column::new(0, run.label(row)).is_size())
}

/// Returns whether the sizes ran across.
pub(super) fn turn(grid: &mut Grid, notes: &mut Vec<String>) -> Result<bool, TableProblem> {
    let is_captioned =
        |row: &Row| Run::of(row).is_some_and(|run| run.caption(&grid.header).is_some());
    if grid.header.cells.len() > 1 && grid.rows.len() > 1 && is_captioned(&grid.rows[0]) {
        let width = grid.header.width;
        grid.titles.push(std::mem::replace(&mut grid.header, grid.rows.remove(0)));
        grid.header.width = grid.header.width.max(width);
    }
    let Some(run) = Run::of(&grid.header) else { return Ok(false) };
    let is_total = |row: &Row| {
        row.cells.first().is_some_and(|(_, cell)| cell.words().eq_ignore_ascii_case("total"))
    };
    grid.rows.retain(|row| row.cells.iter().any(|(index, _)| run.has(*index)) && !is_total(row));
    grid.rows.iter().try_for_each(|row| grid.check_shape(row))?;
    let titles = titles(grid, &run, notes)?;
    let lines: Vec<&Row> = [&grid.header].into_iter().chain(&grid.rows).collect();
    let turned = |column: usize| Row {
        number: lines[1].number,
        width: lines.len(),
        cells: (lines.iter().enumerate())
            .filter_map(|(index, line)| Some((index, line.get(column)?.clone())))
            .collect(),
        ..Row::default()
    };
    let rows = (run.start..run.start + run.count).map(turned).collect();
    grid.turned_from = lines.iter().map(|line| line.number).collect();
    grid.rows = rows;
    grid.header.width = titles.len();
    grid.header.cells =
        titles.into_iter().map(|title| Cell::Text(title.into())).enumerate().collect();
    Ok(true)
}

/// A heading for the sizes, and one for each row below them.
fn titles(grid: &Grid, run: &Run, notes: &mut Vec<String>) -> Result<Vec<String>, TableProblem> {
    let label = run.label(&grid.header);
    let caption = grid.titles.iter().rev().filter_map(|row| run.caption(row)).find(|text| {
        let caption = Column::new(0, text);
        caption.is_size() || caption.is_share()
    });
    let names_shares = |row: &Row| Column::new(0, run.label(row)).is_share();
    // Among many columns, the last before the sizes is some other figure of the sample.
    let is_label_alone = grid.header.cells.first().is_some_and(|(first, _)| first + 1 >= run.start);
    let name = caption.unwrap_or(if is_label_alone { label } else { "" });
    let heading = Column::new(0, name);
    let sizes = match heading.units.first() {
        _ if heading.is_size() => name.to_owned(),
        Some(unit) if !heading.is_within() => format!("Size ({unit})"),
        _ => "Size".to_owned(),
    };
    match &grid.rows[..] {
        [] => Err(TableProblem::NoRows),
        rows if is_label_alone && rows.len() <= MOST_MEASURES && rows.iter().all(names_shares) => {
            let labels = rows.iter().map(|row| run.label(row).to_owned());
            Ok([sizes].into_iter().chain(labels).collect())
        }
        [_] if heading.is_share() => Ok(vec![sizes, name.to_owned()]),
        [_] => Ok(vec![sizes, share_title(&heading, notes)]),
        [first, .., last] => Err(TableProblem::SeveralSamples(first.number, last.number)),
    }
}

/// The heading of one sample's shares, from what is said of their sizes.
fn share_title(sizes: &Column, notes: &mut Vec<String>) -> String {
    let basis = match sizes.basis() {
        Some(Basis::Mass) => "Mass",
        Some(Basis::Number) => "Number",
        None if sizes.says("result") => {
            notes.push("the result is by volume, as is usual, unless --by says otherwise".into());
            "Volume"
        }
        None => "Share",
    };
    let sum = match sizes.direction() {
        Some(Sum::Finer) => " below",
        Some(Sum::Coarser) if sizes.is_cumulative() => " above",
        Some(Sum::Coarser) => " retained",
        None => "",
    };
    format!("{basis}{sum} (%)")
}
