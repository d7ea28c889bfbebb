//! Gathers the numbers from which a parts list's decimal mark is judged.

use super::columns::Columns;
use super::meaning::Meaning;
use super::units;
use crate::field::Field;
use crate::length::Unit;
use crate::numeral::Numeral;
use crate::table::decimals::{Marks, Role, Sample};
use crate::table::grid::{Grid, Row};
use std::collections::BTreeSet;

/// The numbers of the columns that are read, by column and unit.
pub(super) fn of_read_columns<'a>(grid: &'a Grid, columns: &Columns) -> Vec<Sample<'a>> {
    let mut samples: Vec<Sample> = Vec::new();
    for column in columns.numeric() {
        let start = samples.len();
        for (row, cell) in grid.rows.iter().filter_map(|row| Some((row, column.cell(row)?))) {
            for measure in column.measures(cell).into_iter().flatten() {
                let role = match column.field {
                    Field::Count => Role::Count,
                    Field::Radius
                    | Field::Diameter
                    | Field::Length
                    | Field::Width
                    | Field::Depth
                    | Field::Height => Role::Size(
                        units::stated(columns, column, row, &measure).map_or("", Unit::symbol),
                    ),
                    _ => Role::Free,
                };
                let number = (measure.digits, measure.numeral);
                match samples[start..].iter_mut().find(|sample| sample.role == role) {
                    Some(sample) => sample.numbers.push(number),
                    None => samples.push(Sample { role, numbers: vec![number] }),
                }
            }
        }
    }
    samples
}

/// The marks in weights, prices and totals. A class 6.1 or an item 1.2 says nothing of them.
pub(super) fn marks_elsewhere(grid: &Grid, columns: &Columns, remarks: &[Row]) -> Marks {
    let is_code = |meaning| {
        matches!(meaning, Meaning::Code | Meaning::Numbering | Meaning::Sure(Field::Id, _))
    };
    let measured = columns.unread.iter().filter(|column| !is_code(column.meaning));
    let measured: BTreeSet<usize> = measured.map(|column| column.index).collect();
    let mut marks = Marks::default();
    for (index, cell) in grid.rows.iter().chain(remarks).flat_map(|row| &row.cells) {
        let text = cell.words().trim_start_matches(['$', '€', '£', ' ']);
        let digits = text.trim_end_matches(|c: char| !c.is_ascii_digit());
        if digits.contains(['.', ',']) && text.len() <= digits.len() + 8 && measured.contains(index)
        {
            Numeral::parse(digits).into_iter().for_each(|numeral| marks.see(numeral));
        }
    }
    marks
}
