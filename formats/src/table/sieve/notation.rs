//! The ways in which one cell gives a size: `45`, `45 - 75`, `< 45`, `-75+45` or `No. 4 (4.75 mm)`.

use crate::length::Unit;
use crate::numeral::Numeral;
use crate::table::grid::Cell;

const BELOW: [char; 5] = ['<', '≤', '-', '−', '–'];
const ABOVE: [char; 3] = ['>', '≥', '+'];
const BETWEEN: [&str; 8] = ["–", "—", " to ", " bis ", "…", "...", "..", "-"];
const PAN: [&str; 9] =
    ["pan", "receiver", "bottom", "boden", "schale", "auffangschale", "fond", "fondo", "bandeja"];

/// The digits of one end of a size, and its unit. An open end has no digits.
pub(super) type End<'a> = (&'a str, Option<&'static Unit>);

/// The two ends of a size as they were written.
pub(super) fn ends<'a>(cell: &'a Cell) -> [End<'a>; 2] {
    if let Cell::Number(number) = cell {
        return [("", number.label.as_deref().and_then(Unit::named)); 2];
    }
    let text = opening(cell.words());
    let (low, high) = bounds(text).or_else(|| range(text)).unwrap_or((text, text));
    let [low, high] =
        [low, high.trim_start_matches(['<', '≤', '=', ' '])].map(|end| Unit::split_off(end.trim()));
    // A unit at the end of the cell holds for both numbers.
    match text.starts_with(BELOW) {
        true => [(low.0, low.1.or(high.1)), (high.0, high.1.or(low.1))],
        false => [(low.0, low.1.or(high.1)), high],
    }
}

/// Of a sieve's name and its opening, one of which is in brackets, the opening.
fn opening(text: &str) -> &str {
    let Some((before, inside)) = text.strip_suffix(')').and_then(|text| text.split_once('('))
    else {
        return text;
    };
    let has_unit = |part: &&str| Unit::split_off(part).1.is_some();
    let is_metric = |part: &&str| Unit::split_off(part).1 != Some(Unit::inch());
    [inside.trim(), before.trim()].into_iter().filter(has_unit).find(is_metric).unwrap_or(text)
}

/// The lower and the upper end of a size that begins with a sign.
fn bounds(text: &str) -> Option<(&str, &str)> {
    let below = text.strip_prefix(BELOW);
    let rest = below.or(text.strip_prefix(ABOVE))?.trim_start_matches('=');
    let other: &[char] = if below.is_some() { &ABOVE } else { &BELOW };
    let (first, second) = match rest.split_once(other) {
        Some((first, second)) if !first.ends_with(['e', 'E']) => {
            (first.trim_end_matches([' ', '/', ',']), second.trim_start_matches('='))
        }
        _ => (rest, ""),
    };
    Some(if below.is_some() { (second, first) } else { (first, second) })
}

fn range(text: &str) -> Option<(&str, &str)> {
    let halves = BETWEEN.iter().find_map(|mark| text.split_once(mark));
    halves.filter(|(low, _)| !low.ends_with(['e', 'E']))
}

/// Whether it says which sieve the grains pass with a minus, or which they stay on with a plus.
pub(super) fn is_signed(cell: &Cell) -> bool {
    cell.words().starts_with(['-', '−', '–', '+']) && rough_size(cell).is_some()
}

pub(super) fn is_pan(cell: &Cell) -> bool {
    let name = cell.words().split(['(', '<']).next().unwrap_or_default();
    PAN.contains(&&*name.trim().to_lowercase())
}

/// The lower end of a size, under each reading of a doubtful decimal mark. It serves to know sizes
/// and their order before they are read.
pub(super) fn rough_size(cell: &Cell) -> Option<[f64; 2]> {
    if let Cell::Number(number) = cell {
        return Some([number.value; 2]);
    }
    let value = |(digits, unit): End| {
        let readings = match Numeral::parse(digits)? {
            Numeral::Plain(value, _) => [value; 2],
            Numeral::Twofold { fraction, whole, .. } => [fraction, whole],
        };
        Some(readings.map(|value| value * unit.map_or(1.0, Unit::metres)))
    };
    match ends(cell) {
        [("", _), high] => value(high).map(|_| [0.0; 2]),
        [low, ("", _)] => value(low),
        [low, high] => value(high).and(value(low)),
    }
}
