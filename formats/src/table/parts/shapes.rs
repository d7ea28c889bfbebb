//! What the words of a cell say of a body's shape.

use crate::error::CellFault;
use crate::escape::excerpt;
use crate::field::Field;
use crate::table::grid::Cell;
use crate::words::{Token, Word, says, tokens};
use phipack_common::ShapeName;

/// Things with corners that are no packaging.
const CABINETS: &str = "skid cabinet panel rack tote schrank schaltschrank gitterbox armoire \
    coffret armario gabinete";
/// Unlike a tank or a can, these are never square.
const ALWAYS_ROUND: &str = "cylinder cylindrical drum barrel keg cask pail coil roll reel spool \
    zylinder fass faß fasser trommel rolle spule hobbock cylindre fut tonneau baril touret bobine \
    rouleau cilindro tambor barril bobina carrete rollo";

/// The round shape that a text such as "steel drum" or "spherical tank" names.
pub(super) fn named(text: &str) -> Result<Option<ShapeName>, CellFault> {
    let tokens = tokens(text);
    let has = |word| tokens.iter().any(|token| token.word == word);
    // "Spherical tank" and "Kugeltank" are spheres, and "drum of beads" is not.
    let first = tokens.iter().find(|token| matches!(token.word, Word::Sphere | Word::Cylinder));
    let is_sphere = first.is_some_and(|token| token.word == Word::Sphere);
    Ok(if has(Word::Cuboid) {
        return Err(CellFault::UnknownShape(excerpt(text)));
    } else if has(Word::Capsule) {
        Some(ShapeName::Spherocylinder)
    } else if is_sphere {
        Some(ShapeName::Sphere)
    } else if has(Word::Cylinder) || has(Word::Vertical) || has(Word::Horizontal) {
        Some(ShapeName::Cylinder)
    } else {
        None
    })
}

pub(super) fn names_box(text: &str) -> bool {
    tokens(text).iter().any(|token| token.word == Word::Cuboid || token.is_among(CABINETS))
}

pub(super) fn names_round(text: &str) -> bool {
    says(text, &[Word::Cylinder, Word::Sphere, Word::Capsule])
}

/// Whether the text names a round thing itself, as "oil drum 200 l" does and "drum pump" does not.
pub(super) fn is_surely_round(text: &str) -> bool {
    use Word::*;
    let is_detail = |token: &&Token| {
        matches!(token.word, Digits | BulkUnit | Letter | LengthUnit | Vertical | Horizontal)
    };
    let tokens = tokens(text);
    let last = tokens.iter().rfind(|token| !is_detail(token));
    let is_round = |last: &Token| {
        last.is_among(ALWAYS_ROUND)
            || last.word == Capsule
            || last.is_among("sphere ball") && tokens.len() == 1
    };
    // "4 drums" may be one pallet.
    let is_several = last.is_some_and(|last| last.is_plural) && tokens[0].word == Digits;
    last.is_some_and(is_round) && !is_several && !names_box(text)
}

/// Whether a cell says that the body lies on its side. The surer its column is to be about that,
/// the more words it may take to say so.
pub(super) fn says_lying(cell: &Cell, field: Option<Field>) -> bool {
    let text = cell.words();
    let is_orientation = field == Some(Field::Orientation);
    if is_orientation && ["h", "hor"].contains(&&*text.trim_end_matches('.').to_lowercase()) {
        return true;
    }
    if text.len() <= 4 || !text.contains(char::is_alphabetic) {
        return false;
    }
    let tokens = tokens(text);
    let is_horizontal = |token: &Token| token.word == Word::Horizontal;
    let is_contrary = |token: &Token| matches!(token.word, Word::Vertical | Word::Not);
    let is_denied = |pair: &[Token]| pair[0].text == "no" && is_horizontal(&pair[1]);
    let is_on_side = tokens.last().is_some_and(|last| last.is_among("side sideways"));
    let is_said = match field {
        Some(Field::Orientation) => is_on_side || tokens.iter().any(is_horizontal),
        Some(Field::Shape) => tokens.iter().any(is_horizontal),
        Some(Field::Id) if tokens.last().is_some_and(is_horizontal) => true,
        _ => tokens.iter().take(if tokens.len() <= 3 { 3 } else { 1 }).any(is_horizontal),
    };
    is_said && !tokens.iter().any(is_contrary) && !tokens.windows(2).any(is_denied)
}

/// Whether the body lies or stands, if a cell for this field says either.
pub(super) fn lies(cell: &Cell, field: Field) -> Option<bool> {
    let is_letter = field == Field::Orientation && cell.words().eq_ignore_ascii_case("v");
    let stands = is_letter || says(cell.words(), &[Word::Vertical]);
    if says_lying(cell, Some(field)) { Some(true) } else { stands.then_some(false) }
}
