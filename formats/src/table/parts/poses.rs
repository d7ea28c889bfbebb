//! Finds the columns that say whether a body lies, may be turned, or stands on legs.

use super::answers::is_yes;
use super::column::Unread;
use super::heading::Heading;
use super::meaning::Meaning;
use super::profile::Profile;
use super::shapes;
use crate::field::Field;
use crate::table::grid::Grid;
use crate::words::Word;
use std::collections::BTreeMap;

const LEGS: [&str; 9] = ["leg", "legs", "skirt", "fuß", "fuße", "zarge", "pieds", "jupe", "patas"];
/// What a vessel that lies has for legs.
const SADDLES: &str = "saddle sattel berceau cuna";
const MOUNTING: &str = "mounting mounted position installation arrangement lage einbaulage \
    bauart montage pose disposition montaje posicion disposicion";
const TURNING: &str = "turn turned turning turnable rotate rotated rotating rotation rotatable \
    drehbar drehen drehung pivotable pivoter orientable girable girar giro rotable rotacion";
/// Words that only make a question of a heading.
const ASKING: &str = "may can be is do allow allowed permitted ok 90 90° erlaubt zulassig \
    autorisee peut permitido permitida puede se y n yes no ja nein j oui si";

pub(super) fn names_legs(heading: &Heading) -> bool {
    LEGS.iter().any(|text| heading.has_text(text)) && !heading.has(Word::Diameter)
}

/// Whether a yes under it means the opposite, as under "Do not turn".
pub(super) fn is_denial(heading: &Heading) -> bool {
    heading.has(Word::Not) || heading.tokens.first().is_some_and(|first| first.text == "no")
}

/// Whether a heading asks about one of these words, and about nothing else.
fn asks(heading: &Heading, words: &str) -> bool {
    let mut rest = heading.tokens.iter().filter(|it| !it.is_among(ASKING) && it.word != Word::Not);
    rest.next().is_some_and(|only| only.is_among(words)) && rest.next().is_none()
}

/// Gives their fields to the columns that say that a body lies, and tells whether any does.
pub(super) fn review_lying(grid: &Grid, all: &mut [Unread], chosen: &[usize]) -> bool {
    let mut has_lying = false;
    for Unread { index, heading, meaning } in all {
        // A row of one cell is a title.
        let rows = || grid.rows.iter().filter(|row| row.cells.len() > 1);
        let cells = || rows().filter_map(|row| row.get(*index)).filter(|cell| !cell.is_dash());
        let is_free = !chosen.contains(index);
        let word = heading.tokens.iter().find(|token| token.word == Word::Horizontal);
        let is_asked = word.is_some_and(|word| asks(heading, &word.text)) && !is_denial(heading);
        if is_free && is_asked && cells().any(|cell| is_yes(cell) == Ok(true)) {
            *meaning = Meaning::Sure(Field::Lying, 1);
        }
        has_lying |= match *meaning {
            Meaning::Sure(Field::Lying, _) => true,
            Meaning::Sure(field, _) => cells().any(|it| shapes::says_lying(it, Some(field))),
            _ => cells().any(|cell| shapes::says_lying(cell, None)),
        };
        if is_free && asks(heading, MOUNTING) && cells().any(|it| shapes::says_lying(it, None)) {
            *meaning = Meaning::Sure(Field::Orientation, 0);
        }
    }
    has_lying
}

/// Among upright round bodies nothing turns, and a height is taken to include the legs.
pub(super) fn review_turns_and_legs(
    grid: &Grid,
    all: &mut [Unread],
    profiles: &BTreeMap<usize, Profile>,
    chosen: &[usize],
    has_corners: bool,
) {
    let has =
        |field| all.iter().any(|it| matches!(it.meaning, Meaning::Sure(of, _) if of == field));
    let needs_legs = has_corners || has(Field::Length) && !has(Field::Height);
    let is_named = |heading: &Heading, name| matches!(&heading.tokens[..], [it] if it.text == name);
    let has_positions = all.iter().any(|it| is_named(&it.heading, "x"));
    for Unread { index, heading, meaning } in
        all.iter_mut().filter(|it| !chosen.contains(&it.index))
    {
        // Beside a position, it says what was done, and not what may be.
        if has_positions && is_named(heading, "turned") {
            continue;
        }
        let profile = profiles.get(index).copied().unwrap_or_default();
        let has_answers = || {
            let mut cells = grid.rows.iter().filter_map(|row| row.get(*index));
            cells.any(|cell| is_yes(cell).is_ok())
        };
        if has_corners && asks(heading, TURNING) {
            *meaning = Meaning::Sure(Field::Turns, 1);
        } else if has_corners
            && heading.tokens.iter().any(|it| it.is_among(TURNING))
            && has_answers()
        {
            *meaning = Meaning::Maybe(Field::Turns);
        } else if needs_legs && gives_legs(heading, &profile, has_corners) {
            *meaning = Meaning::Sure(Field::Legs, 1);
        }
    }
}

/// A bare number under "Legs" may be how many there are.
fn gives_legs(heading: &Heading, profile: &Profile, with_saddles: bool) -> bool {
    let is_size = |word| matches!(word, Word::Height | Word::Length | Word::Letter);
    let mut rest = heading.tokens.iter().filter(|it| !is_size(it.word) || it.is_among("d r n od"));
    let is_named = rest
        .next()
        .is_some_and(|only| LEGS.contains(&&*only.text) || with_saddles && only.is_among(SADDLES));
    let is_length = heading.tokens.len() > 1 || !heading.units.is_empty() || profile.has_unit;
    is_named && rest.next().is_none() && is_length && profile.could_be_length()
}
