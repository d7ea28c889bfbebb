//! One column of a parts list, and the numbers in its cells.

use super::heading::Heading;
use super::joint;
use super::meaning::{Meaning, Rank};
use super::measure::{self, Measure};
use super::sides::Order;
use crate::field::Field;
use crate::length::Unit;
use crate::table::grid::{Cell, Row};
use phipack_common::limits::MAX_CORNERS;

/// A column that is read.
#[derive(Clone, Copy)]
pub(super) struct Column {
    pub index: usize,
    pub field: Field,
    pub rank: Rank,
    /// The unit that its heading names.
    pub unit: Option<&'static Unit>,
    pub part: Part,
}

/// How much of each cell a column takes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Part {
    Whole,
    /// The first or the second of two sizes.
    Half(usize),
    /// The size for its field, in the cells that have one.
    Joint(Order),
}

impl Column {
    /// The cell, unless it is a dash in place of a length, or holds only other sizes.
    pub fn cell<'a>(&self, row: &'a Row) -> Option<&'a Cell<'a>> {
        let cell = row.get(self.index).filter(|cell| !self.field.is_length() || !cell.is_dash())?;
        let Part::Joint(order) = self.part else { return Some(cell) };
        let sizes = joint::sizes(cell.words(), order);
        sizes.is_none_or(|sizes| sizes.iter().any(|size| size.0 == self.field)).then_some(cell)
    }

    /// The one number in a cell of this column.
    pub fn measure<'a>(&self, cell: &'a Cell) -> Option<Measure<'a>> {
        match (self.field, self.part) {
            (Field::Count, _) => Measure::count(cell),
            (_, Part::Half(half)) => measure::pair(cell.words()).map(|pair| pair[half]),
            (field, Part::Joint(order)) => {
                let mut sizes = joint::sizes(cell.words(), order)?.into_iter();
                sizes.find(|size| size.0 == field).map(|(_, measure)| measure)
            }
            _ => Measure::length(cell),
        }
    }

    /// The numbers in a cell, with nothing for what is none. Only `face_distances` has several.
    pub fn measures<'a>(&self, cell: &'a Cell) -> Vec<Option<Measure<'a>>> {
        if self.field != Field::FaceDistances || !matches!(cell, Cell::Text(_)) {
            return vec![self.measure(cell)];
        }
        let list = cell.words().trim_matches(['[', ']', '(', ')']).trim();
        let is_gap = |c: char| c.is_whitespace() || c == ';' || c == '|';
        // One more than a base can have faces is enough for the count to be refused.
        let most = MAX_CORNERS + 3;
        if list.contains(is_gap) {
            let pieces = list.split(is_gap).map(|piece| piece.trim_end_matches(','));
            pieces.filter(|piece| !piece.is_empty()).take(most).map(Measure::length_in).collect()
        } else {
            list.split(',').take(most).map(Measure::length_in).collect()
        }
    }
}

/// A column that is not read, and that the user has not set aside.
pub(super) struct Unread {
    pub index: usize,
    pub heading: Heading,
    pub meaning: Meaning,
}
