//! Reads a length or a count as people write it in a cell: `Ø585`, `2'10"`, `23 1/2`, `4 pcs`.

use crate::length::Unit;
use crate::numeral::Numeral;
use crate::table::grid::Cell;
use crate::words::{Word, says, tokens};
use unicode_normalization::UnicodeNormalization;

const DIAMETER_SIGNS: [&str; 9] = ["ø", "⌀", "∅", "φ", "dia.", "dia", "od", "d=", "d ="];
const ROUGHLY: [&str; 5] = ["~", "≈", "ca.", "approx.", "approx"];
const FRACTIONS: &str = "¼½¾⅛⅜⅝⅞";
/// Bytes of a cell that can still be one number with its words.
const LONGEST: usize = 400;

/// A number in a cell, before the table's decimal mark is known.
#[derive(Clone, Copy, Debug)]
pub(super) struct Measure<'a> {
    pub numeral: Numeral,
    /// The digits as they were typed, or nothing for a number that was not typed as a decimal.
    pub digits: &'a str,
    pub unit: Option<&'static Unit>,
    /// Whether a sign says that it is a diameter.
    pub is_diameter: bool,
    /// Whether it is like `1/2`, which only in inches is no pair of numbers.
    pub needs_inches: bool,
}

impl<'a> Measure<'a> {
    fn exact(value: f64, unit: Option<&'static Unit>) -> Self {
        let numeral = Numeral::Plain(value, None);
        Self { numeral, digits: "", unit, is_diameter: false, needs_inches: false }
    }

    fn typed(digits: &'a str, unit: Option<&'static Unit>) -> Option<Self> {
        Some(Self { numeral: Numeral::parse(digits)?, digits, ..Self::exact(0.0, unit) })
    }

    /// The length in a cell, with the unit that its text or its format shows.
    pub fn length(cell: &'a Cell) -> Option<Self> {
        let Cell::Number(number) = cell else { return Self::length_in(cell.words()) };
        let label = number.label.as_deref().unwrap_or_default();
        let (label, _) = without(label, &DIAMETER_SIGNS);
        (label != "%").then(|| Self::exact(number.value, Unit::named(label)))
    }

    pub fn length_in(text: &'a str) -> Option<Self> {
        if let Some(plain) = Self::typed(text, None) {
            return Some(plain);
        }
        let (text, _) = without(Some(text).filter(|text| text.len() <= LONGEST)?, &ROUGHLY);
        let (text, is_diameter) = without(text, &DIAMETER_SIGNS);
        let (text, unit) = split_unit(text);
        let measure = match text.split_once('±').or_else(|| text.split_once("+/-")) {
            Some((nominal, tolerance)) => {
                Numeral::parse(tolerance.trim())?;
                let (nominal, nominal_unit) = split_unit(nominal.trim());
                Self::typed(nominal, nominal_unit.or(unit))?
            }
            None => (Self::typed(text, unit).or_else(|| Self::fraction(text, unit)))
                .or_else(|| Self::feet_and_inches(text, unit))?,
        };
        Some(Self { is_diameter, ..measure })
    }

    fn fraction(text: &str, unit: Option<&'static Unit>) -> Option<Self> {
        let value = mixed_number(text)?;
        Some(Self { needs_inches: value < 1.0 && text.contains('/'), ..Self::exact(value, unit) })
    }

    /// As in `2'10"`, `12'-6 1/2"` and `5 ft 3 in`.
    fn feet_and_inches(text: &str, unit: Option<&'static Unit>) -> Option<Self> {
        let marks = ["'", "′", "’", "feet", "foot", "ft.", "ft"];
        let (feet, inches) = marks.into_iter().find_map(|mark| text.split_once(mark))?;
        let (feet, inches) = (whole(feet.trim())?, inches.trim_start_matches([' ', '-']));
        let inches = match Numeral::parse(inches) {
            Some(Numeral::Plain(value, _)) => value,
            _ => mixed_number(inches)?,
        };
        ((0.0..12.0).contains(&inches) && unit.is_none_or(|unit| unit == Unit::inch()))
            .then(|| Self::exact(12.0 * feet + inches, Some(Unit::inch())))
    }

    /// The count in a cell, unless what stands beside it is no word for pieces.
    pub fn count(cell: &'a Cell) -> Option<Self> {
        if let Cell::Number(number) = cell {
            let is_bulk = number.label.as_deref().is_some_and(is_bulk);
            return (!is_bulk).then(|| Self::exact(number.value, None));
        }
        let text = cell.words().trim_start_matches(['x', 'X', '×', ' ']);
        let (digits, words) = text.split_at(text.rfind(|c: char| c.is_ascii_digit())? + 1);
        let is_piece = |word: Word| {
            word.is_thing()
                || matches!(
                    word,
                    Word::Pieces | Word::Each | Word::Unit | Word::NumberSign | Word::Axis
                )
        };
        let is_counted = words.is_empty() || tokens(words).iter().all(|token| is_piece(token.word));
        Self::typed(digits, None).filter(|_| is_counted)
    }

    /// What it may mean: the same value twice, unless that depends on the decimal mark.
    pub fn readings(&self) -> [f64; 2] {
        match self.numeral {
            Numeral::Plain(value, _) => [value; 2],
            Numeral::Twofold { fraction, whole, .. } => [fraction, whole],
        }
    }
}

/// Whether a unit measures goods by their mass or volume, or counts what the bodies are packed in.
pub(super) fn is_bulk(unit: &str) -> bool {
    unit.eq_ignore_ascii_case("l")
        || says(unit, &[Word::BulkUnit, Word::Percent, Word::Money, Word::Cuboid])
}

/// Whether a cell holds a number, or text with a digit in it.
pub(super) fn has_digits(cell: &Cell) -> bool {
    !matches!(cell, Cell::Text(_))
        || cell.words().contains(|c: char| c.is_ascii_digit() || FRACTIONS.contains(c))
}

/// The two sizes in a cell such as `Ø585 x 880 mm`. A unit at the end holds for both.
pub(super) fn pair(text: &str) -> Option<[Measure<'_>; 2]> {
    let (first, second) = text.split_once(['x', 'X', '×', '*'])?;
    let second = second.trim().trim_matches(['H', 'h', ' ', '=']);
    let [first, second] = [Measure::length_in(first.trim())?, Measure::length_in(second)?];
    Some([Measure { unit: first.unit.or(second.unit), ..first }, second])
}

/// The text without one of these marks at its start or its end, and whether it had one.
fn without<'a>(text: &'a str, marks: &[&str]) -> (&'a str, bool) {
    let strip = |mark: &&str| {
        let is_mark = |part: &str| part.chars().flat_map(char::to_lowercase).eq(mark.chars());
        let start = text.split_at_checked(mark.len()).filter(|(start, _)| is_mark(start));
        let end = text.split_at_checked(text.len().checked_sub(mark.len())?);
        start.map(|(_, rest)| rest).or(end.filter(|(_, end)| is_mark(end)).map(|(rest, _)| rest))
    };
    marks.iter().find_map(strip).map_or((text, false), |rest| (rest.trim(), true))
}

fn split_unit(text: &str) -> (&str, Option<&'static Unit>) {
    let number = text.trim_end_matches(|c: char| !c.is_ascii_digit() && !FRACTIONS.contains(c));
    match Unit::named(&text[number.len()..]) {
        Some(unit) => (number, Some(unit)),
        None => (text, None),
    }
}

fn whole(text: &str) -> Option<f64> {
    text.bytes().all(|byte| byte.is_ascii_digit()).then(|| text.parse::<u32>().ok())?.map(f64::from)
}

/// As in `23 1/2`, `14-1/2`, `3/8` and `23½`. Only halves, quarters and so on are fractions.
fn mixed_number(text: &str) -> Option<f64> {
    let spaced =
        text.chars().flat_map(|c| FRACTIONS.contains(c).then_some(' ').into_iter().chain([c]));
    let text = spaced.nfkc().collect::<String>().replace('⁄', "/");
    let (before, below) = text.trim().split_once('/')?;
    let (units, above) = before.rsplit_once([' ', '-']).unwrap_or(("0", before));
    let (units, above, below) =
        (whole(units.trim_end_matches([' ', '-']))?, whole(above)?, whole(below)?);
    let is_usual = [2.0, 4.0, 8.0, 16.0, 32.0, 64.0].contains(&below);
    (is_usual && 0.0 < above && above < below).then_some(units + above / below)
}
