//! Finds the unit that a title or a footnote gives, as in "All dimensions in cm".

use crate::error::TableProblem;
use crate::length::Unit;
use crate::table::grid::{Grid, Row};
use crate::words::{Token, Word, tokens};

/// The one unit that the rows around the objects name, and the number of a row that does.
pub(super) fn find(
    grid: &Grid,
    remarks: &[Row],
) -> Result<Option<(&'static Unit, usize)>, TableProblem> {
    let (Some(first), Some(last)) = (grid.rows.first(), grid.rows.last()) else { return Ok(None) };
    let (mut found, mut is_for_all): (Option<(&Unit, usize)>, _) = (None, false);
    for row in grid.titles.iter().chain(remarks) {
        for unit in named_in(row) {
            let (earlier, number) = *found.get_or_insert((unit, row.number));
            if earlier != unit {
                return Err(TableProblem::UnitsInTitles(format!(
                    "row {number} names {earlier} and row {} names {unit}",
                    row.number
                )));
            }
            is_for_all |= row.number < first.number || row.number > last.number;
        }
    }
    match found {
        Some((unit, number)) if !is_for_all => Err(TableProblem::UnitsInTitles(format!(
            "row {number} names {unit} for some rows only"
        ))),
        found => Ok(found),
    }
}

fn named_in(row: &Row) -> Vec<&'static Unit> {
    let cells = row.cells.iter().take(64);
    let words: Vec<Token> =
        cells.flat_map(|(_, cell)| tokens(&cell.text().unwrap_or_default())).collect();
    (0..words.len())
        .filter(|&at| words[at].unit.is_some() && is_for_sizes(&words, at))
        .filter_map(|at| words[at].unit)
        .collect()
}

/// Whether this word is a unit for the list, and not that of one figure such as a room's height.
fn is_for_sizes(words: &[Token], at: usize) -> bool {
    use Word::*;
    let (before, token, next) = (&words[..at], &words[at], words.get(at + 1));
    let is_size =
        |token: &Token| matches!(token.word, Size | Unit | Diameter | Radius | Height | Length);
    let leads_on = |token: &Token| ["in", "en"].contains(&&*token.text);
    let previous = before.last();
    let is_alone = |other: Option<&Token>| other.is_none_or(|other| !other.is_bracketed);
    let in_brackets = token.is_bracketed && is_alone(previous) && is_alone(next);
    let subject = before.iter().rposition(is_size);
    let is_led = previous.is_some_and(|it| leads_on(it) || is_size(it));
    let is_stated = match token.word {
        // A single letter may as well be an initial.
        LengthUnit if token.text.len() == 1 => {
            in_brackets || (is_led && (next.is_none() || subject.is_some()))
        }
        LengthUnit => {
            in_brackets
                || is_led
                || (next.is_none() && previous.is_some_and(|it| it.word != Digits))
        }
        Filler => in_brackets || (next.is_none() && is_led),
        _ => false,
    };
    let is_of_place = subject.is_some_and(|size| {
        let mut near = words[size.saturating_sub(1)..at].iter();
        near.any(|token| matches!(token.word, Place | Cuboid))
    });
    let is_of_figure = next.is_some_and(|next| next.word == Digits)
        && subject.is_none_or(|size| !words[size].is_plural && words[size].word != Unit);
    let is_of_gap = before
        .iter()
        .rev()
        .take(3)
        .any(|token| matches!(token.word, Distance | Extent | Tolerance));
    is_stated && !is_of_place && !is_of_figure && !is_of_gap
}
