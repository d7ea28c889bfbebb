//! Splits a heading, a title or a cell into words, and says what each of them means.

mod vocabulary;

use crate::length::Unit;
use std::collections::HashMap;
use std::sync::LazyLock;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;
pub(crate) use vocabulary::Word;

/// Characters of a text that are looked at.
const LONGEST: usize = 160;
/// Signs that are words on their own.
const SIGNS: &str = "#№%\"″”′$€£⌀∅±×";
/// German words that keep their meaning at the end of any compound.
const COMPOUND_ENDS: &str = "durchmesser hohe hoehe lange breite abstand menge anzahl zahl gewicht \
    preis nummer volumen summe bezeichnung anteil fass flasche kugel kugeln tank dicke starke";

static MEANINGS: LazyLock<HashMap<&str, Word>> = LazyLock::new(|| {
    let each = |&(word, list): &(Word, &'static str)| list.split(' ').map(move |text| (text, word));
    vocabulary::WORDS.iter().flat_map(each).collect()
});

#[derive(Clone, Debug)]
pub(crate) struct Token {
    /// In lower case and without accents.
    pub text: String,
    pub word: Word,
    pub unit: Option<&'static Unit>,
    pub is_plural: bool,
    pub is_bracketed: bool,
}

impl Token {
    /// Whether it is one of these words, or the plural of one.
    pub fn is_among(&self, words: &str) -> bool {
        let is_form = |word| {
            self.text.strip_prefix(word).is_some_and(|end| ["", "s", "n", "x"].contains(&end))
        };
        words.split_whitespace().any(is_form)
    }
}

/// The words of a text, with compounds such as `capTop` and `Außendurchmesser` taken apart.
pub(crate) fn tokens(text: &str) -> Vec<Token> {
    let mut tokens = Vec::new();
    for (piece, is_bracketed) in pieces(text) {
        let start = tokens.len();
        push_word(&piece, &mut tokens);
        tokens[start..].iter_mut().for_each(|token| token.is_bracketed = is_bracketed);
        // As in O.D. and T/T.
        if let [.., first, second] = &tokens[..]
            && let joined @ ("od" | "id" | "tt" | "oa") = &*format!("{}{}", first.text, second.text)
        {
            let joined = Token { is_bracketed, ..token(joined) };
            tokens.splice(tokens.len() - 2.., [joined]);
        }
    }
    tokens
}

/// Whether the text has any of these words.
pub(crate) fn says(text: &str, words: &[Word]) -> bool {
    tokens(text).iter().any(|token| words.contains(&token.word))
}

/// Whether the text is made of words that parts lists use.
pub(crate) fn is_known(text: &str) -> bool {
    let tokens = tokens(text);
    !tokens.is_empty() && tokens.iter().all(|token| token.word != Word::Unknown)
}

/// The runs of letters and digits, and the signs, each with whether it stands in brackets.
fn pieces(text: &str) -> Vec<(String, bool)> {
    let (mut pieces, mut piece, mut depth) = (Vec::new(), String::new(), 0usize);
    for c in text.chars().take(LONGEST).nfc().chain([' ']) {
        let is_apostrophe = matches!(c, '\'' | '’');
        if is_apostrophe && !piece.is_empty() {
            // French drops a vowel in d'unités, and English a few letters in req'd.
            if ["d", "l"].contains(&&*piece.to_lowercase()) {
                piece.clear();
            }
        } else if c.is_alphanumeric() || c == '°' {
            piece.push(c);
        } else {
            pieces.extend((!piece.is_empty()).then(|| (std::mem::take(&mut piece), depth > 0)));
            match c {
                '(' | '[' | '{' => depth += 1,
                ')' | ']' | '}' => depth = depth.saturating_sub(1),
                _ if is_apostrophe && depth > 0 => pieces.push(("′".to_owned(), true)),
                _ if SIGNS.contains(c) => pieces.push((c.to_string(), depth > 0)),
                _ => {}
            }
        }
    }
    pieces
}

fn push_word(piece: &str, tokens: &mut Vec<Token>) {
    let whole = token(piece);
    if whole.word != Word::Unknown {
        return tokens.push(whole);
    }
    let mut pairs = piece.chars().zip(piece.char_indices().skip(1));
    let is_seam = |a: char, b: char| (a.is_lowercase() && b.is_uppercase()) || a == 'Ø';
    if let Some((_, (at, _))) = pairs.find(|&(a, (_, b))| is_seam(a, b)) {
        push_word(&piece[..at], tokens);
        return push_word(&piece[at..], tokens);
    }
    let mut halves = whole.text.char_indices().skip(3).map(|(at, _)| whole.text.split_at(at));
    let is_compound = |&(start, end): &(&str, &str)| {
        MEANINGS.contains_key(end)
            && (end.len() > 2 || ["ø", "nr", "no", "id"].contains(&end))
            && (meaning(start).is_some() || COMPOUND_ENDS.split(' ').any(|known| known == end))
    };
    match halves.find(is_compound) {
        Some((start, end)) => tokens.extend([token(start), token(end)]),
        None => tokens.push(whole),
    }
}

fn token(piece: &str) -> Token {
    let mut text = piece.to_lowercase();
    if !text.is_ascii() {
        text = text.nfd().filter(|&letter| !is_combining_mark(letter)).collect();
    }
    let found = meaning(&text);
    // Of the known words only "in" is also a unit.
    let unit =
        found.is_none_or(|(word, _)| word == Word::Filler).then(|| Unit::named(piece)).flatten();
    let (word, is_plural) = match found {
        Some(found) => found,
        None if unit.is_some() => (Word::LengthUnit, false),
        None if text.starts_with(|c: char| c.is_ascii_digit()) => (Word::Digits, false),
        None => (Word::Unknown, false),
    };
    Token { text, word, unit, is_plural, is_bracketed: false }
}

/// The meaning of a word or of its singular, and whether it is a plural.
fn meaning(text: &str) -> Option<(Word, bool)> {
    if let Some(&word) = MEANINGS.get(text) {
        return Some((word, ["fasser", "bodies", "colis", "kolli", "colli"].contains(&text)));
    }
    ["s", "es", "x", "n", "e"].into_iter().find_map(|end| {
        let is_german = matches!(end, "n" | "e");
        let stem = text.strip_suffix(end).filter(|stem| stem.len() > 2 + usize::from(is_german))?;
        let word = *MEANINGS.get(stem)?;
        (!is_german || word.is_thing()).then_some((word, true))
    })
}

impl Word {
    /// Whether it names what is packed.
    pub fn is_thing(self) -> bool {
        matches!(self, Self::Item | Self::Package | Self::Sphere | Self::Cylinder | Self::Capsule)
    }
}

#[cfg(test)]
mod tests {
    use super::{MEANINGS, vocabulary};

    #[test]
    fn no_word_has_two_meanings() {
        for (word, list) in vocabulary::WORDS {
            for text in list.split(' ') {
                assert_eq!(MEANINGS[text], *word, "{text:?}");
            }
        }
    }
}
