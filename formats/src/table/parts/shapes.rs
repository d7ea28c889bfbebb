//! What the words of a cell say of a body's shape.

use crate::error::CellFault;
use crate::escape::excerpt;
use crate::table::grid::Cell;
use crate::words::{Token, Word, tokens};
use phipack_common::ShapeName;

/// The shape that a text such as "steel drum" or "spherical tank" names.
pub(super) fn named(text: &str) -> Result<Option<ShapeName>, CellFault> {
    let tokens = tokens(text);
    let has = |word| tokens.iter().any(|token| token.word == word);
    // "Spherical tank" and "Kugeltank" are spheres, and "drum of beads" is not.
    let first = tokens.iter().find(|token| matches!(token.word, Word::Sphere | Word::Cylinder));
    let is_sphere = first.is_some_and(|token| token.word == Word::Sphere);
    Ok(if has(Word::Horizontal) && !has(Word::Sphere) {
        return Err(CellFault::Lying(excerpt(text)));
    } else if has(Word::Cuboid) {
        return Err(CellFault::UnknownShape(excerpt(text)));
    } else if has(Word::Capsule) {
        Some(ShapeName::Spherocylinder)
    } else if is_sphere {
        Some(ShapeName::Sphere)
    } else if has(Word::Cylinder) || has(Word::Vertical) {
        Some(ShapeName::Cylinder)
    } else {
        None
    })
}

/// Refuses a cell that says in a few words that the body lies on its side.
pub(super) fn check_upright(cell: &Cell, is_orientation: bool) -> Result<(), CellFault> {
    let text = cell.words();
    let is_letter =
        is_orientation && ["h", "hor"].contains(&&*text.trim_end_matches('.').to_lowercase());
    let is_lying = || {
        let is_horizontal = |token: &Token| token.word == Word::Horizontal;
        let tokens = tokens(text);
        tokens.iter().any(is_horizontal)
            && tokens.iter().all(|token| token.word != Word::Vertical)
            && (tokens.len() <= 3 || is_horizontal(&tokens[0]))
    };
    if is_letter || (text.len() > 4 && text.contains(char::is_alphabetic) && is_lying()) {
        return Err(CellFault::Lying(excerpt(text)));
    }
    Ok(())
}
