//! Knows the header of a parts list, and joins one that takes several rows.

use super::heading::Heading;
use super::meaning::{Meaning, WEAK};
use super::measure::has_digits;
use super::{reels, sides};
use crate::field::{ColumnChoice, Field};
use crate::table::grid::{Cell, Grid, Region, Row, Score};
use crate::words::Word;
use std::collections::{BTreeMap, BTreeSet};

/// Rows below the main one that may still belong to the header.
const MOST_BELOW: usize = 2;

/// A header with a misspelt radius is still found, so that the message can name the slip.
pub(super) fn score(row: &Row, choices: &[ColumnChoice]) -> Option<Score> {
    let (mut fields, mut is_sure, mut has_numbers) = (BTreeSet::new(), false, false);
    for (_, cell) in &row.cells {
        if is_number(cell) {
            has_numbers = true;
            continue;
        }
        let heading = Heading::new(cell.words());
        let chosen = choices.iter().find(|choice| is_named(choice, cell.words()));
        let meaning = match (chosen.and_then(|choice| choice.field), heading.meaning(true)) {
            (Some(field), _) => Meaning::Sure(field, 0),
            (_, meaning @ Meaning::Sure(..)) => meaning,
            _ => heading.meaning(false),
        };
        match meaning {
            _ if row.cells.len() > 1 && names_three_sides(&heading) => {
                fields.extend([Field::Length, Field::Height]);
            }
            Meaning::Sure(field, rank) => {
                is_sure |= field.is_width()
                    && (rank < WEAK || row.cells.len() == 1 || !heading.units.is_empty());
                fields.insert(field);
            }
            _ if reels::is_flange(&heading)
                && (heading.spells_size() || !heading.units.is_empty()) =>
            {
                fields.insert(Field::Diameter);
            }
            Meaning::Sizes if row.cells.len() > 1 => {
                fields.extend(heading.sizes().into_iter().chain([Field::Length]))
            }
            _ => {}
        }
    }
    let is_complete = !has_numbers && fields.iter().any(|field| field.is_width());
    let is_numbered = choices.iter().any(|choice| choice.index().is_some());
    // A row of names and shapes beside numbers is an object.
    let is_header =
        (fields.len() > 1 || is_sure || (is_numbered && !has_numbers && row.cells.len() > 1))
            && (!has_numbers || fields.iter().any(|field| field.is_numeric()));
    let numbers = row.cells.iter().filter(|(_, cell)| is_number(cell)).count();
    (is_header && numbers < 2 * fields.len().max(1))
        .then_some(Score { is_complete, fields: fields.len() })
}

/// Whether a row names a size and a count, so that the rows below it must be objects.
pub(super) fn heads_a_list(row: &Row) -> bool {
    let is_count = |(_, cell): &(usize, Cell)| Heading::new(cell.words()).has(Word::Count);
    row.cells.iter().any(is_count)
        && (score(row, &[]).is_some_and(|score| score.is_complete) || heads_boxes(row))
}

/// Whether a row names the three sides of something that is not the container.
pub(super) fn heads_boxes(row: &Row) -> bool {
    let headings: Vec<Heading> = row.cells.iter().map(|it| Heading::new(it.1.words())).collect();
    let sides: BTreeSet<Field> = headings.iter().filter_map(sides::of_column).collect();
    (sides.len() >= 3 || headings.iter().any(names_three_sides))
        && !headings.iter().any(|heading| heading.has(Word::Place))
        && !row.cells.iter().any(|(_, cell)| is_number(cell))
}

fn names_three_sides(heading: &Heading) -> bool {
    sides::order(heading).is_some_and(|order| order.of_three.is_some())
}

/// Whether `--column` names this heading, with its unit or without.
pub(super) fn is_named(choice: &ColumnChoice, title: &str) -> bool {
    fn spelling(text: &str) -> impl Iterator<Item = char> {
        text.chars().filter(|c| !c.is_whitespace()).flat_map(char::to_lowercase)
    }
    let bare = title.split(['(', '[']).next().unwrap_or_default();
    [title, bare].iter().any(|title| spelling(title).eq(spelling(&choice.heading)))
}

fn is_number(cell: &Cell) -> bool {
    let text = cell.words().trim_start_matches(['Ø', 'ø', '⌀', ' ', '.', ',', '-', '+']);
    !matches!(cell, Cell::Text(_)) || text.starts_with(|c: char| c.is_ascii_digit())
}

/// Joins the header with a row of groups above it, and with rows of details or units below it.
/// Returns those rows as they were written.
pub(super) fn join<'a>(grid: &mut Grid<'a>) -> Vec<Row<'a>> {
    let mut rows = vec![grid.header.clone()];
    while rows.len() <= MOST_BELOW && grid.rows.first().is_some_and(|row| continues(row, &rows[0]))
    {
        let mut row = grid.rows.remove(0);
        // A heading that is merged over both rows is not said twice.
        row.cells.retain(|(column, _)| !row.shared.contains(column));
        rows.push(row);
    }
    let mut titles: BTreeMap<usize, String> = BTreeMap::new();
    for row in rows.iter().rev() {
        for (column, upper) in spread(row, &titles, &grid.merged) {
            let title = titles.entry(column).or_default();
            *title = format!("{upper} {title}").trim_end().to_owned();
        }
    }
    if let Some(groups) = grid.titles.last().filter(|row| is_groups(row, &rows[0])).cloned() {
        for (column, group) in spread(&groups, &titles, &grid.merged) {
            let title = titles.entry(column).or_default();
            *title = under_group(&group, title);
        }
        rows.push(groups);
    }
    if rows.len() > 1 {
        let cells = titles.into_iter().map(|(column, title)| (column, Cell::Text(title.into())));
        grid.header.cells = cells.collect();
        grid.header.width = rows.iter().map(|row| row.width).max().unwrap_or(0);
    }
    rows
}

/// Whether a row below the header holds units or the rest of the headings.
fn continues(row: &Row, header: &Row) -> bool {
    let adds = |(column, cell): &(usize, Cell)| {
        let heading = Heading::new(cell.words());
        let is_unit = heading.tokens.is_empty() && !heading.units.is_empty();
        let is_detail =
            |word| matches!(word, Word::Outer | Word::Limiting | Word::Top | Word::Bottom);
        let is_new = header.get(*column).is_none_or(|above| above.words() != cell.words());
        let is_size = matches!(heading.meaning(true), Meaning::Sure(field, _) if field.is_length());
        let is_heading = is_size
            || (!heading.tokens.is_empty()
                && heading.tokens.iter().all(|token| is_detail(token.word)));
        is_new && (is_unit || (is_heading && row.cells.len() > 1))
    };
    !row.cells.iter().any(|(_, cell)| is_number(cell)) && row.cells.iter().any(adds)
}

/// Whether a row above the header names groups of columns, and is no title and no form.
fn is_groups(row: &Row, header: &Row) -> bool {
    let is_label = |cell: &Cell| !has_digits(cell) && !cell.words().ends_with(':');
    let first = header.cells.first().map_or(0, |(column, _)| *column);
    row.number + 1 == header.number
        && row.cells.iter().all(|(_, cell)| is_label(cell))
        && row.cells.iter().any(|(column, _)| *column > first)
}

/// The text of an upper row for each column. A cell reaches as far as it is merged, or in a row
/// without merged cells over the headings that follow below it.
fn spread(row: &Row, below: &BTreeMap<usize, String>, merged: &[Region]) -> Vec<(usize, String)> {
    let regions = merged.iter().filter(|region| region.rows.start == row.number);
    let ends: BTreeMap<usize, usize> =
        regions.map(|it| (it.columns.start, it.columns.end)).collect();
    let mut found = Vec::new();
    for (at, (start, cell)) in row.cells.iter().enumerate() {
        let text: String = cell.text().unwrap_or_default().trim().chars().take(100).collect();
        let next = row.cells.get(at + 1).map_or(usize::MAX, |(column, _)| *column);
        let end =
            if ends.is_empty() { next } else { ends.get(start).map_or(0, |&end| end.min(next)) };
        let covered = (start + 1..end)
            .take_while(|column| below.contains_key(column) && below.contains_key(start));
        found.extend([*start].into_iter().chain(covered).map(|column| (column, text.clone())));
    }
    found
}

/// A heading that is clear on its own takes from its group only a unit, or a word such as "inner".
fn under_group(group: &str, title: &str) -> String {
    let (above, below) = (Heading::new(group), Heading::new(title));
    let joined = format!("{group} {title}").trim_end().to_owned();
    match below.meaning(true) {
        Meaning::Sure(field, _) if field.is_length() => {
            let limits = [Word::Place, Word::Cuboid, Word::Cap, Word::Volume, Word::Outer];
            // "Size per package" is no limit, as "Inside" is.
            let is_inner =
                above.has(Word::Limiting) && !above.tokens.iter().any(|it| it.word.is_thing());
            let is_of_other_size = above.spells_size() && !above.sizes().contains(&field);
            match above.units[..] {
                _ if (is_inner || above.has_any(&limits)) && !above.has(Word::Unknown) => joined,
                [unit] if below.units.is_empty() && !is_of_other_size => {
                    format!("{title} ({unit})")
                }
                _ => title.to_owned(),
            }
        }
        Meaning::Unknown | Meaning::Numbering if below.as_rank().is_none() => joined,
        _ => title.to_owned(),
    }
}
