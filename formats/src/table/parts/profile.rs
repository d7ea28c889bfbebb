//! What the cells of each column look like, whatever its heading says.

use super::measure::{Measure, has_digits};
use crate::table::grid::{Cell, Row};
use std::collections::BTreeMap;

#[derive(Clone, Copy, Default)]
pub(super) struct Profile {
    /// Cells that are not blank and no dash.
    filled: usize,
    /// Those that are a length or a count, or a formula without a result.
    numbers: usize,
    /// Numbers that could be no count.
    not_whole: usize,
    pub has_digits: bool,
    /// Cells that were meant as numbers and cannot be read, such as `#DIV/0!` or `about 18`.
    spoilt: usize,
    pub has_unit: bool,
    /// Whether any number is not 1, and so would change the answer as a count.
    pub is_not_all_one: bool,
    /// Whether any number is not 0, and so would change the answer as a length.
    is_not_all_zero: bool,
    first: f64,
    last: f64,
    falls: bool,
    /// Whether some number is not 1 more than the one above.
    skips: bool,
}

impl Profile {
    /// The profile of each column that has any cell in these rows.
    pub fn of_columns(rows: &[Row]) -> BTreeMap<usize, Self> {
        let mut profiles: BTreeMap<usize, Self> = BTreeMap::new();
        for (column, cell) in rows.iter().flat_map(|row| &row.cells) {
            let profile = profiles.entry(*column).or_default();
            if !cell.is_dash() {
                profile.add(cell);
            }
        }
        profiles
    }

    fn add(&mut self, cell: &Cell) {
        self.filled += 1;
        self.spoilt += usize::from(is_spoilt(cell));
        if matches!(cell, Cell::Uncalculated) {
            self.numbers += 1;
            (self.is_not_all_one, self.is_not_all_zero) = (true, true);
            (self.has_digits, self.falls, self.skips) = (true, true, true);
        }
        if !matches!(cell, Cell::Text(_) | Cell::Number(_)) || !has_digits(cell) {
            return;
        }
        self.has_digits = true;
        let Some(measure) = Measure::length(cell).or_else(|| Measure::count(cell)) else { return };
        let [_, value] = measure.readings();
        if self.numbers == 0 {
            self.first = value;
        } else {
            self.falls |= value <= self.last;
            self.skips |= value != self.last + 1.0;
        }
        (self.numbers, self.last) = (self.numbers + 1, value);
        self.has_unit |= measure.unit.is_some();
        let is_code = measure.digits.starts_with('0') && measure.digits.len() > 1 && value >= 1.0;
        self.not_whole += usize::from(value < 0.0 || value.fract() != 0.0 || is_code);
        self.is_not_all_one |= value != 1.0;
        self.is_not_all_zero |= value != 0.0;
    }

    /// Whether most of its cells are numbers. An empty column may be anything.
    pub fn is_numeric(&self) -> bool {
        2 * self.numbers >= self.filled
    }

    /// Whether most of its cells are numbers, or were meant to be.
    pub fn is_meant_as_numbers(&self) -> bool {
        2 * (self.numbers + self.spoilt) >= self.filled
    }

    pub fn could_be_count(&self) -> bool {
        self.is_numeric() && self.is_not_all_one && self.not_whole == 0 && !self.has_unit
    }

    pub fn could_be_length(&self) -> bool {
        self.is_numeric() && self.is_not_all_zero
    }

    /// Whether it counts the rows: 1, 2, 3 and so on.
    pub fn is_serial(&self) -> bool {
        self.numbers > 2 && self.first <= 1.0 && !self.skips
    }

    /// Whether it may number the rows, with gaps, or from a round number.
    pub fn rises(&self) -> bool {
        let is_round =
            self.first <= 1.0 || (self.numbers > 2 && (self.first == 10.0 || !self.skips));
        !self.falls && is_round
    }
}

fn is_spoilt(cell: &Cell) -> bool {
    let text = cell.words();
    let (before, last) = text.rsplit_once(' ').unwrap_or(("", text));
    let is_rough = ["about", "approx", "approx.", "ca.", "circa"].contains(&before);
    matches!(cell, Cell::Unusable(_))
        || text.starts_with('#') && (text.ends_with(['!', '?']) || text == "#N/A")
        || text.parse().is_ok_and(|number: f64| !number.is_finite())
        || (is_rough || !text.is_ascii() && before.is_empty()) && last.chars().all(char::is_numeric)
}
