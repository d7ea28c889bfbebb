//! The words and letters by which a heading names the sides of a box.

use super::heading::Heading;
use crate::field::Field::{self, Depth, Diameter, Height, Length, Width};
use crate::words::{Token, Word};

const WIDTHS: &str = "width wide breadth breite largeur ancho anchura";
const DEPTHS: &str = "depth deep tiefe profondeur profundidad fondo";
const LETTERS: [(Field, &str); 4] = [
    (Length, "l len lg"),
    (Width, "w b a an larg"),
    (Depth, "d t p prof"),
    (Height, "h ht al alt"),
];

/// What the numbers in a cell are, one after the other.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Order {
    pub of_three: Option<[Field; 3]>,
    pub of_two: Option<[Field; 2]>,
}

impl Order {
    pub const UNSTATED: Self = Self { of_three: None, of_two: None };
}

fn of_word(token: &Token) -> Option<Field> {
    match token.word {
        Word::Length => Some(Length),
        Word::Height => Some(Height),
        Word::Diameter => Some(Diameter),
        _ if token.is_among(WIDTHS) => Some(Width),
        _ if token.is_among(DEPTHS) => Some(Depth),
        _ => None,
    }
}

/// The side that a letter in lower case stands for.
pub(super) fn of_letter(text: &str) -> Option<Field> {
    let found = LETTERS.iter().find(|(_, letters)| letters.split(' ').any(|it| it == text));
    found.map(|(side, _)| *side)
}

/// The sides in a word such as `lxwxh` or `lwh`.
fn of_letters(token: &Token) -> Option<Vec<Field>> {
    let parted = token.text.split(['x', '×']).filter(|piece| !piece.is_empty());
    let side = |piece| if piece == "ø" { Some(Diameter) } else { of_letter(piece) };
    let is_run = token.word == Word::Unknown && token.text.len() == 3 && token.text.contains('h');
    let run = || token.text.split_inclusive(|_| true).map(of_letter).collect();
    parted.map(side).collect::<Option<_>>().or_else(|| is_run.then(run)?)
}

/// Whether it leaves a side that of the body itself.
fn is_idle(token: &Token) -> bool {
    use Word::*;
    token.word.is_thing()
        || matches!(token.word, Size | Outer | Total | Greatest | Neutral | Unit | Each | Cuboid)
        || token.is_among("per pro je par por or oder ou o skid cabinet")
}

/// The one side that a heading names.
pub(super) fn of_column(heading: &Heading) -> Option<Field> {
    let is_spelt = is_spelt(heading);
    let is_echo = |token: &Token| is_spelt && of_letter(&token.text).is_some();
    let mut named = heading.tokens.iter().filter(|token| !is_idle(token) && !is_echo(token));
    let only = named.next().filter(|_| named.next().is_none())?;
    let letter = of_letter(&only.text).filter(|_| !only.is_bracketed || heading.has(Word::Size));
    of_word(only).or(letter).filter(|&side| side != Diameter)
}

pub(super) fn is_spelt(heading: &Heading) -> bool {
    heading.tokens.iter().any(|token| of_word(token).is_some())
}

/// The order that a heading such as "Size (W×H×D)" gives, unless it is about something else.
pub(super) fn order(heading: &Heading) -> Option<Order> {
    let is_spelt = heading.tokens.iter().filter_map(of_word).count() >= 3;
    let mut sides = Vec::new();
    for token in &heading.tokens {
        match (of_word(token), of_letters(token)) {
            (Some(side), _) => sides.push(side),
            (_, Some(letters)) => sides.extend(letters.into_iter().filter(|_| !is_spelt)),
            _ if is_idle(token) => {}
            _ => return None,
        }
    }
    // As in "L×W×H or Ø×H".
    let is_round = |at: &usize| {
        matches!(sides.get(*at..*at + 2), Some([Diameter | Depth, Height | Length]))
            && [2, 5].contains(&sides.len())
    };
    let of_two = [3, 0].into_iter().find(is_round).map(|at| {
        let other = sides.remove(at + 1);
        sides.remove(at);
        [Diameter, other]
    });
    match sides[..] {
        [] if heading.has(Word::Size) || of_two.is_some() => Some(Order { of_three: None, of_two }),
        [first, second, third] => {
            Some(Order { of_three: Some(of_a_box([first, second, third])?), of_two })
        }
        _ => None,
    }
}

/// Three sides that differ, of which one is the height.
pub(super) fn of_a_box(mut sides: [Field; 3]) -> Option<[Field; 3]> {
    // French has L for the length and l for the width.
    if let Some(second) = (0..3).filter(|&at| sides[at] == Length).nth(1) {
        sides[second] = Width;
    }
    // The depth of a carton is measured down from its opening.
    if !sides.contains(&Height) {
        sides = sides.map(|side| if side == Depth { Height } else { side });
    }
    let [a, b, c] = sides;
    let is_box = sides.contains(&Height) && !sides.contains(&Diameter);
    (is_box && a != b && b != c && a != c).then_some(sides)
}
