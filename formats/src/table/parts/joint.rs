//! Reads a cell that holds all the sizes of a body, as `1200 x 800 x 950 mm` and `Ø585 x 880` do.

use super::measure::Measure;
use super::sides::{self, Order};
use crate::field::Field::{self, Depth, Diameter, Height, Length, Width};

/// The order of three sides where nothing gives one.
const USUAL: [Field; 3] = [Length, Width, Height];

/// A number, and the side that a letter beside it names.
type Piece<'a> = (Option<Field>, Measure<'a>);

/// Each size in the cell after its field. A unit at the end holds for all.
pub(super) fn sizes(text: &str, order: Order) -> Option<Vec<(Field, Measure<'_>)>> {
    let pieces = pieces(text)?;
    let fields = match pieces[..] {
        [first, second] => of_two([first, second], order)?.to_vec(),
        [first, second, third] => of_three([first.0, second.0, third.0], order)?.to_vec(),
        _ => return None,
    };
    let unit = pieces.last()?.1.unit;
    let measures = pieces.into_iter().map(|(_, it)| Measure { unit: it.unit.or(unit), ..it });
    Some(fields.into_iter().zip(measures).collect())
}

pub(super) fn has_three(text: &str) -> bool {
    pieces(text).is_some_and(|pieces| pieces.len() == 3)
}

/// Whether it has three sides, and does not say which of them is the height.
pub(super) fn has_bare_three(text: &str) -> bool {
    pieces(text).is_some_and(|all| all.len() == 3 && all.iter().all(|it| it.0 != Some(Height)))
}

fn pieces(text: &str) -> Option<Vec<Piece<'_>>> {
    text.split(['x', 'X', '×', '*']).take(4).map(|text| piece(text.trim())).collect()
}

fn piece(text: &str) -> Option<Piece<'_>> {
    if let Some(measure) = Measure::length_in(text) {
        return Some((None, measure));
    }
    let is_letter = |c: char| c.is_ascii_alphabetic();
    let (after, before) = (text.trim_start_matches(is_letter), text.trim_end_matches(is_letter));
    let readings = [(&text[..text.len() - after.len()], after), (&text[before.len()..], before)];
    readings.into_iter().find_map(|(letter, number)| {
        let side = sides::of_letter(&letter.to_lowercase())?;
        Some((Some(side), Measure::length_in(number.trim_matches([' ', '=', ':']))?))
    })
}

/// Two bare numbers may as well be the plan of a box.
fn of_two(pieces: [Piece; 2], order: Order) -> Option<[Field; 2]> {
    let named = |(side, measure): Piece| match side {
        _ if measure.is_diameter => Some(Diameter),
        Some(Depth) => Some(Diameter),
        side => side,
    };
    let along = order.of_two.map_or(Height, |[_, along]| along);
    match pieces.map(named) {
        [Some(Diameter), other @ (None | Some(Height | Length))] => {
            Some([Diameter, other.unwrap_or(along)])
        }
        [other @ (None | Some(Height | Length)), Some(Diameter)] => {
            Some([other.unwrap_or(along), Diameter])
        }
        [None, None] => order.of_two,
        _ => None,
    }
}

fn of_three(letters: [Option<Field>; 3], order: Order) -> Option<[Field; 3]> {
    if let [Some(first), Some(second), Some(third)] = letters {
        return sides::of_a_box([first, second, third]);
    }
    let fields = order.of_three.unwrap_or(USUAL);
    let agrees = |(letter, field): (&Option<Field>, Field)| letter.is_none_or(|it| it == field);
    letters.iter().zip(fields).all(agrees).then_some(fields)
}
