//! Finds the columns that give the sides of boxes. Where every row has a diameter there are none,
//! and a width is left to be that of a reel.

use super::column::Unread;
use super::meaning::{Meaning, Rank};
use super::measure::{self, Measure, has_digits};
use super::sides::{self, Order};
use super::{joint, reels, shapes};
use crate::field::Field::{self, Depth, Height, Length, Width};
use crate::table::grid::{Grid, Row};
use crate::words::{Word, says};

/// Columns of one kind that are tested, since each test walks the rows.
const MOST_TESTED: usize = 24;

/// A column that names a side.
#[derive(Clone, Copy)]
struct Side {
    /// Its place among the columns that are reviewed.
    at: usize,
    index: usize,
    field: Field,
    is_letter: bool,
}

/// Removes and returns the columns that have the sides of a box in one cell.
pub(super) fn take_joint(
    grid: &Grid,
    all: &mut Vec<Unread>,
    chosen: &[usize],
) -> Vec<(Unread, Order)> {
    let diameters = diameters(all);
    let is_needed = |index: usize, order: Order| {
        let others: Vec<usize> = diameters.iter().copied().filter(|&it| it != index).collect();
        let is_joint = |text| {
            joint::has_three(text)
                || order.of_three.is_some() && joint::sizes(text, order).is_some()
        };
        without_diameter(grid, &others)
            .filter_map(|row| row.get(index))
            .any(|it| is_joint(it.words()))
    };
    let (mut taken, mut tests) = (Vec::new(), 0..MOST_TESTED);
    for column in std::mem::take(all) {
        let order = sides::order(&column.heading);
        match (column.meaning, order) {
            (Meaning::Sure(Field::Size, _), _) => {
                taken.push((column, order.unwrap_or(Order::UNSTATED)));
            }
            (_, Some(order))
                if !chosen.contains(&column.index)
                    && tests.next().is_some()
                    && is_needed(column.index, order) =>
            {
                taken.push((column, order));
            }
            _ => all.push(column),
        }
    }
    taken
}

/// Gives the columns of sides their fields, and returns those columns. A body that lies has a
/// length beside its height, as a box has.
pub(super) fn review(
    grid: &Grid,
    all: &mut [Unread],
    chosen: &[usize],
    has_lying: bool,
) -> Vec<usize> {
    let mut sides = named_sides(grid, all, chosen);
    let mut diameters = diameters(all);
    let has = |sides: &[Side], field| sides.iter().any(|side| side.field == field);
    let is_complete = [Length, Width, Height].into_iter().all(|field| has(&sides, field));
    let has_depths = !is_complete && is_d_a_depth(grid, &sides, &diameters);
    sides.retain(|side| {
        let is_free = has_depths || !diameters.contains(&side.index);
        side.field != Depth || !side.is_letter || !is_complete && is_free
    });
    diameters.retain(|index| sides.iter().all(|side| side.index != *index));
    if !has(&sides, Height) {
        sides.iter_mut().filter(|side| side.field == Depth).for_each(|side| side.field = Height);
    }
    if !without_diameter(grid, &diameters).any(|row| has_three(&sides, row)) {
        sides.retain(|side| matches!(side.field, Length | Height) && has_lying);
        if !has(&sides, Length) || !has(&sides, Height) {
            return Vec::new();
        }
    }
    let is_given = |field| sides.iter().any(|it| it.field == field && chosen.contains(&it.index));
    for side in sides.iter().filter(|side| !chosen.contains(&side.index)) {
        let column = &mut all[side.at];
        let is_whole = column.heading.has_any(&[Word::Outer, Word::Total]);
        column.meaning = match is_given(side.field) {
            true => Meaning::Measure,
            false => Meaning::Sure(side.field, Rank::from(!is_whole)),
        };
    }
    sides.iter().map(|side| side.index).collect()
}

fn named_sides(grid: &Grid, all: &[Unread], chosen: &[usize]) -> Vec<Side> {
    let side = |(at, Unread { index, heading, meaning }): (usize, &Unread)| {
        let (field, is_letter) = match *meaning {
            _ if !chosen.contains(index) => (sides::of_column(heading)?, !sides::is_spelt(heading)),
            Meaning::Sure(field @ (Length | Width | Depth | Height), _) => (field, false),
            _ => return None,
        };
        Some(Side { at, index: *index, field, is_letter })
    };
    let mut sides: Vec<Side> = all.iter().enumerate().filter_map(side).take(MOST_TESTED).collect();
    sides.retain(|side| grid.rows.iter().any(|row| row.get(side.index).is_some_and(has_digits)));
    // French has L for the length and l for the width.
    let begins = |side: &Side, letter| side.is_letter && grid.title(side.index).starts_with(letter);
    if sides.iter().any(|side| begins(side, 'L')) && sides.iter().all(|side| side.field != Width) {
        sides.iter_mut().filter(|side| begins(side, 'l')).for_each(|side| side.field = Width);
    }
    sides
}

/// The columns in which a row may have a diameter.
fn diameters(all: &[Unread]) -> Vec<usize> {
    let is_diameter = |column: &&Unread| match column.meaning {
        Meaning::Sure(field, _) => field.is_width(),
        Meaning::Sizes => true,
        _ => reels::is_flange(&column.heading),
    };
    all.iter().filter(is_diameter).take(MOST_TESTED).map(|column| column.index).collect()
}

fn size(row: &Row, index: usize) -> Option<f64> {
    Some(Measure::length(row.get(index)?)?.readings()[0]).filter(|&size| size != 0.0)
}

/// The rows that have no diameter and are no totals.
fn without_diameter<'a>(grid: &'a Grid, diameters: &[usize]) -> impl Iterator<Item = &'a Row<'a>> {
    grid.rows.iter().filter(|row| {
        let has_pair = |index| row.get(index).is_some_and(|it| measure::pair(it.words()).is_some());
        !diameters.iter().any(|&index| size(row, index).is_some() || has_pair(index))
            && !row.cells.iter().any(|(_, cell)| is_total(cell.words()))
    })
}

fn is_total(text: &str) -> bool {
    text.split_whitespace().count() <= 2 && says(text, &[Word::Total])
}

fn has_three(sides: &[Side], row: &Row) -> bool {
    let is_given = |side: &&Side| size(row, side.index).is_some();
    let is_filled = |field: &Field| sides.iter().filter(is_given).any(|side| side.field == *field);
    [Length, Width, Depth, Height].into_iter().filter(is_filled).count() >= 3
}

/// Beside two other sides, D is the depth of a cabinet, or else the diameter of a roll.
fn is_d_a_depth(grid: &Grid, sides: &[Side], diameters: &[usize]) -> bool {
    let find = |field| sides.iter().find(|side| side.field == field).map(|side| side.index);
    let Some(depth) = find(Depth).filter(|index| diameters.contains(index)) else { return false };
    let names = |row: &Row, test: fn(&str) -> bool| row.cells.iter().any(|it| test(it.1.words()));
    let mut full = grid.rows.iter().filter(|row| has_three(sides, row));
    let mut all_rows = grid.titles.iter().chain([&grid.header]).chain(&grid.rows);
    let suits_box = |row: &Row| {
        let (Some(width), Some(height)) = (find(Width), find(Height)) else { return false };
        // Nobody lists the width of a roll before its diameter and its height.
        width < depth || ![size(row, depth), size(row, height)].contains(&size(row, width))
    };
    full.clone().any(|row| names(row, shapes::names_box) && !names(row, shapes::names_round))
        || full.any(suits_box) && !all_rows.any(|row| names(row, shapes::names_round))
}
