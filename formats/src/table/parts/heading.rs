//! The heading of a column, as words and units.

use crate::field::Field;
use crate::length::Unit;
use crate::words::{Token, Word, tokens};

pub(in crate::table) struct Heading {
    /// Its words, without units of length and fillers.
    pub tokens: Vec<Token>,
    /// The units of length that it names.
    pub units: Vec<&'static Unit>,
}

impl Heading {
    pub fn new(text: &str) -> Self {
        let all = tokens(text);
        let (mut tokens, mut units, mut is_aside) = (Vec::new(), Vec::new(), false);
        for (index, token) in all.iter().enumerate() {
            let is_unit = token.word != Word::Filler || is_inch(token, all.get(index + 1));
            units.extend(token.unit.filter(|unit| is_unit && !units.contains(unit)));
            // What follows "including" only says that the size is the whole of it.
            is_aside |= token.word == Word::Including && index > 0;
            if !is_aside && !matches!(token.word, Word::Filler | Word::LengthUnit) {
                tokens.push(token.clone());
            }
        }
        Self { tokens, units }
    }

    /// The words outside brackets, so that `cap_top`, `Cap top (mm)` and `capTop` are one.
    pub fn key(&self) -> String {
        self.plain().map(|token| &*token.text).collect()
    }

    pub fn plain(&self) -> impl Iterator<Item = &Token> {
        self.tokens.iter().filter(|token| !token.is_bracketed)
    }

    pub fn has(&self, word: Word) -> bool {
        self.tokens.iter().any(|token| token.word == word)
    }

    pub fn has_any(&self, words: &[Word]) -> bool {
        words.iter().any(|&word| self.has(word))
    }

    pub fn has_text(&self, text: &str) -> bool {
        self.tokens.iter().any(|token| token.text == text)
    }

    /// Whether it says no more than these words, and those that only say what is packed.
    pub fn has_only(&self, words: &[Word]) -> bool {
        self.tokens.iter().all(|token| {
            words.contains(&token.word)
                || token.word.is_thing()
                || token.word == Word::Neutral
                || (token.is_bracketed && token.word == Word::Unknown && self.units.is_empty())
        })
    }

    /// What stands in brackets where a length's unit would, and is none.
    pub fn odd_unit(&self) -> Option<&str> {
        let is_odd = |token: &&Token| {
            token.is_bracketed && matches!(token.word, Word::Unknown | Word::BulkUnit)
        };
        self.tokens.iter().find(is_odd).filter(|_| self.units.is_empty()).map(|token| &*token.text)
    }

    /// The sizes that it names, in their order.
    pub fn sizes(&self) -> Vec<Field> {
        let with_letters = !self.spells_size() || self.has_text("x") || self.has_text("×");
        let mut sizes: Vec<Field> = Vec::new();
        for token in &self.tokens {
            let size = size_word(token).or(size_letter(token).filter(|_| with_letters));
            sizes.extend(size.filter(|size| !sizes.contains(size)));
        }
        sizes
    }

    /// Whether it spells out a size, and does not only give its letter.
    pub fn spells_size(&self) -> bool {
        self.tokens.iter().any(|token| size_word(token).is_some())
    }

    /// Whether it has a plural of which the test holds.
    pub fn has_plural(&self, test: impl Fn(Word) -> bool) -> bool {
        self.tokens.iter().any(|token| token.is_plural && test(token.word))
    }

    /// "Parts no." numbers the parts, and "No. of parts" counts them.
    pub fn ends_in_number(&self) -> bool {
        self.plain().last().is_some_and(|last| matches!(last.word, Word::Number | Word::NumberSign))
    }
}

/// "In" is the inch, unless it leads on to something, as in "in mm" and "in stock".
fn is_inch(token: &Token, next: Option<&Token>) -> bool {
    use Word::*;
    next.is_none_or(|next| {
        next.unit.is_none()
            && (next.is_bracketed != token.is_bracketed
                || matches!(next.word, Neutral | Greatest | Outer | Letter)
                || size_word(next).is_some())
    })
}

fn size_word(token: &Token) -> Option<Field> {
    match token.word {
        Word::Radius => Some(Field::Radius),
        Word::Diameter => Some(Field::Diameter),
        Word::Length => Some(Field::Length),
        Word::Height => Some(Field::Height),
        _ => None,
    }
}

fn size_letter(token: &Token) -> Option<Field> {
    match &*token.text {
        "r" => Some(Field::Radius),
        "d" | "od" => Some(Field::Diameter),
        "l" | "len" if !token.is_bracketed => Some(Field::Length),
        "h" | "ht" => Some(Field::Height),
        _ => None,
    }
}
