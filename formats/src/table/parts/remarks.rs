//! Takes out the rows that are no objects: totals, section titles, footnotes and repeated headers.

use super::columns::Columns;
use super::header;
use super::measure::has_digits;
use crate::error::TableProblem;
use crate::field::Field;
use crate::table::grid::{Cell, Grid, Row};
use crate::words::{Token, Word, says, tokens};

/// Removes and returns the rows that are no objects. Any other row must be one.
pub(super) fn take<'a>(
    grid: &mut Grid<'a>,
    columns: &Columns,
    header_rows: &[Row],
) -> Result<Vec<Row<'a>>, TableProblem> {
    if !columns.has_any(WIDTHS) {
        return Ok(Vec::new());
    }
    if grid
        .titles
        .iter()
        .any(|row| row.number + 1 < grid.header.number && header::heads_a_list(row))
    {
        return Err(TableProblem::SecondHeader(grid.header.number));
    }
    let last_sized = grid.rows.iter().rposition(|row| has_size(columns, row));
    let end = last_sized.map_or(0, |index| grid.rows[index].number);
    let mut judge = Judge {
        columns,
        header_rows,
        is_narrow: header_rows.iter().all(|row| row.cells.len() < 3),
        in_footer: false,
        sums: Default::default(),
    };
    let (mut remarks, mut previous) = (Vec::new(), grid.header.number);
    let statistics = statistics_start(&grid.rows[..last_sized.map_or(0, |last| last + 1)], columns);
    for (index, row) in std::mem::take(&mut grid.rows).into_iter().enumerate() {
        let is_apart = row.number > previous + 1;
        judge.in_footer |= row.number > end && (is_apart || is_marked(&row));
        previous = row.number;
        let is_statistic = index >= statistics && row.number <= end;
        if is_statistic || (is_apart && is_figure(columns, &row)) || judge.is_remark(&row)? {
            remarks.push(row);
        } else {
            judge.sums.iter_mut().for_each(|sums| sums.add(columns, &row));
            grid.rows.push(row);
        }
    }
    Ok(remarks)
}

/// Whether a row has a diameter, a radius or a width, be it well written or not.
fn has_size(columns: &Columns, row: &Row) -> bool {
    let mut widths = columns.read.iter().filter(|column| WIDTHS.contains(&column.field));
    widths.any(|column| {
        column.cell(row).is_some_and(|cell| {
            has_digits(cell) && (column.measure(cell).is_some() || !is_prose(cell.words()))
        })
    })
}

fn is_prose(text: &str) -> bool {
    text.split_whitespace().filter(|word| word.contains(char::is_alphabetic)).nth(2).is_some()
}

/// Whether a row begins as a comment, a footnote or the line of a form does.
fn is_marked(row: &Row) -> bool {
    let first = row.cells.first().map_or("", |(_, cell)| cell.words());
    let label = first.split_once(':').map(|(label, _)| label);
    first.starts_with("# ")
        || first.starts_with(['*', '†', '¹', '²'])
        || first.ends_with(':')
        || (first.starts_with('#') && row.cells.len() == 1)
        || label.is_some_and(|label| says(label, &[Word::Code]))
}

/// The cells of a row that hold words.
fn labels<'a>(row: &'a Row) -> impl Iterator<Item = &'a str> {
    let texts = row.cells.iter().map(|(_, cell)| cell.words());
    texts.filter(|text| {
        text.contains(char::is_alphabetic) && !text.starts_with(|c: char| c.is_ascii_digit())
    })
}

/// Whether a row's label is made of words such as these, and of nothing else.
fn is_labelled(row: &Row, words: &[Word]) -> bool {
    let Some(tokens) = labels(row).next().map(tokens) else { return false };
    let is_allowed = |word| words.contains(&word) || [Word::Filler, Word::Letter].contains(&word);
    tokens.iter().any(|token| words.contains(&token.word))
        && tokens.iter().all(|token| {
            is_allowed(token.word)
                || ["grand", "sub", "sous", "general", "standard"].contains(&&*token.text)
        })
}

/// Whether a row without a count gives a figure of the whole load, such as its gross weight.
fn is_figure(columns: &Columns, row: &Row) -> bool {
    use Word::*;
    columns.get(Field::Count).is_some()
        && [Field::Count, Field::Shape].iter().all(|&field| columns.cell(field, row).is_none())
        && is_labelled(row, &[Mass, Volume, Money, BulkUnit, Place, Total])
}

/// The index from which the last rows with a size are a sum, a mean and the like of those above.
fn statistics_start(rows: &[Row], columns: &Columns) -> usize {
    let is_statistic = |row: &&Row| {
        is_labelled(row, &[Word::Total, Word::Statistic, Word::Least, Word::Greatest, Word::Count])
            && columns.cell(Field::Shape, row).is_none()
    };
    let start = rows.len() - rows.iter().rev().take_while(is_statistic).count();
    // On their own, "min" and "max" may as well be the names of two sizes.
    let is_sure = |row: &Row| is_labelled(row, &[Word::Total, Word::Statistic]);
    if start >= 2 && rows[start..].iter().any(is_sure) { start } else { usize::MAX }
}

/// What some objects add up to, under each reading of a doubtful decimal mark.
#[derive(Default)]
struct Sums {
    rows: usize,
    counts: [f64; 2],
    widths: [f64; 2],
}

fn readings(columns: &Columns, fields: &[Field], row: &Row) -> Option<[f64; 2]> {
    let mut columns = columns.read.iter().filter(|column| fields.contains(&column.field));
    columns.find_map(|column| Some(column.measure(column.cell(row)?)?.readings()))
}

const COUNTS: &[Field] = &[Field::Count];
const WIDTHS: &[Field] = &[Field::Radius, Field::Diameter, Field::Width, Field::Depth];

impl Sums {
    fn add(&mut self, columns: &Columns, row: &Row) {
        self.rows += 1;
        for (sums, fields, blank) in
            [(&mut self.counts, COUNTS, 1.0), (&mut self.widths, WIDTHS, 0.0)]
        {
            let values = readings(columns, fields, row).unwrap_or([blank; 2]);
            *sums = [sums[0] + values[0], sums[1] + values[1]];
        }
    }
}

fn is_sum(sums: [f64; 2], values: Option<[f64; 2]>) -> bool {
    let is_near = |value: &f64| sums.iter().any(|sum| (sum - value).abs() <= 1e-9 * sum.abs());
    values.is_some_and(|values| values.iter().any(is_near))
}

struct Judge<'a> {
    columns: &'a Columns,
    header_rows: &'a [Row<'a>],
    /// Whether the table has so few columns that a lone word may be an object without its size.
    is_narrow: bool,
    /// Whether the objects have ended, and a blank row or a footnote has come since.
    in_footer: bool,
    /// Of the objects since the last title or total, and of all.
    sums: [Sums; 2],
}

impl Judge<'_> {
    fn is_remark(&mut self, row: &Row) -> Result<bool, TableProblem> {
        let is_remark = if has_size(self.columns, row) {
            self.is_total_of_sizes(row)
        } else {
            self.is_repeated_header(row)? || self.is_total(row) || self.is_text(row)
        };
        if is_remark {
            self.sums[0] = Sums::default();
        }
        Ok(is_remark)
    }

    /// Whether it is the sum of every column, sizes included.
    fn is_total_of_sizes(&self, row: &Row) -> bool {
        let is_sum_of = |sums: &Sums, counts: bool| {
            let (sum, fields) = if counts { (sums.counts, COUNTS) } else { (sums.widths, WIDTHS) };
            is_sum(sum, readings(self.columns, fields, row))
        };
        let of_several = || self.sums.iter().filter(|sums| sums.rows > 1);
        if self.columns.cell(Field::Shape, row).is_some() {
            return false;
        }
        if is_labelled(row, &[Word::Total]) {
            return self.columns.get(Field::Shape).is_some()
                || of_several().any(|sums| is_sum_of(sums, true))
                || self.sums.iter().any(|sums| sums.rows > 0 && is_sum_of(sums, false));
        }
        self.columns.get(Field::Id).is_some()
            && self.columns.cell(Field::Id, row).is_none()
            && of_several().any(|sums| is_sum_of(sums, true) && is_sum_of(sums, false))
    }

    /// The columns of a second table may differ in order or in unit, so it is refused.
    fn is_repeated_header(&self, row: &Row) -> Result<bool, TableProblem> {
        let words =
            |row: &Row, index: usize| row.get(index).map(|cell| cell.words().to_lowercase());
        let repeats = |header: &Row| {
            self.columns
                .read
                .iter()
                .all(|column| words(row, column.index) == words(header, column.index))
        };
        if self.columns.read.iter().any(|column| row.get(column.index).is_some())
            && self.header_rows.iter().any(repeats)
        {
            return Ok(true);
        }
        match header::score(row, &[]) {
            _ if self.columns.has_boxes() && header::heads_boxes(row) => {
                Err(TableProblem::SecondHeader(row.number))
            }
            Some(score) if score.is_complete && row.cells.len() > 1 => {
                Err(TableProblem::SecondHeader(row.number))
            }
            _ => Ok(false),
        }
    }

    /// A total says so, or else its count is the sum of those above.
    fn is_total(&self, row: &Row) -> bool {
        if labels(row).any(|label| says(label, &[Word::Total])) {
            return true;
        }
        let count = readings(self.columns, COUNTS, row);
        let has_more =
            [Field::Height, Field::Length].iter().any(|&it| self.columns.cell(it, row).is_some());
        let is_formula = matches!(self.columns.cell(Field::Count, row), Some(Cell::Uncalculated));
        // An object that lacks its size has a name, and may have the same count as the one above.
        let is_of_a_name = |token: Token| {
            token.word == Word::Digits || (token.word.is_thing() && !token.is_plural)
        };
        let fewest_rows = match labels(row).count() {
            0 => 1,
            1 if !labels(row).flat_map(tokens).any(is_of_a_name) => 2,
            _ => usize::MAX,
        };
        let is_sum_of =
            |sums: &Sums| sums.rows >= fewest_rows && (is_formula || is_sum(sums.counts, count));
        count == Some([0.0; 2]) || (!has_more && self.sums.iter().any(is_sum_of))
    }

    /// Whether it is a section title, a footnote or a line of dashes.
    fn is_text(&self, row: &Row) -> bool {
        let filled = || row.cells.iter().filter(|(_, cell)| !cell.is_dash());
        let numeric = || {
            self.columns.numeric().filter_map(|column| {
                column.cell(row).filter(|cell| !cell.is_dash()).map(|cell| (column, cell))
            })
        };
        let first = row.cells.first().map_or("", |(_, cell)| cell.words());
        let has_number = numeric()
            .any(|(column, cell)| !matches!(cell, Cell::Text(_)) || column.measure(cell).is_some());
        let has_length = numeric().any(|(column, _)| column.field.is_length());
        if filled().next().is_none() || first.starts_with("# ") {
            return true;
        }
        if has_number {
            return self.in_footer && is_marked(row) && !has_length;
        }
        if self.in_footer || is_marked(row) {
            return true;
        }
        if filled().count() == 1 {
            return !self.is_narrow || is_prose(first);
        }
        // With several cells it could be an object, unless it also lacks the count or the name.
        let lacks =
            |field| self.columns.get(field).is_some() && self.columns.cell(field, row).is_none();
        numeric().next().is_none()
            && self.columns.cell(Field::Shape, row).is_none()
            && (lacks(Field::Count) || lacks(Field::Id))
    }
}
