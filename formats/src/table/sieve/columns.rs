//! Tells from their headings which columns give the sizes and the shares.

use crate::powder::Basis;
use crate::table::TableProblem;
use crate::table::grid::{Cell, Grid, HeaderRule, Row, Score};
use crate::table::parts::Heading;
use crate::words::Word;

pub(super) const HEADER: HeaderRule = HeaderRule { wanted: "size of the grains", score: &score };
const SIEVE: [&str; 10] = [
    "sieve",
    "mesh",
    "aperture",
    "opening",
    "sieb",
    "siebweite",
    "maschenweite",
    "tamis",
    "tamiz",
    "abertura",
];
const PASSING: [&str; 9] = [
    "passing",
    "finer",
    "undersize",
    "durchgang",
    "durchgangs",
    "passant",
    "tamisat",
    "pasante",
    "pasa",
];
const RETAINED: [&str; 6] =
    ["retained", "oversize", "ruckstand", "ruckstands", "refus", "retenido"];
/// How the words for a running sum begin.
const CUMULATIVE: [&str; 5] = ["cum", "accum", "acum", "kum", "summe"];

/// A column's place in the row, and its heading.
pub(super) struct Column {
    pub index: usize,
    pub heading: Heading,
}

impl Column {
    fn has(&self, texts: &[&str]) -> bool {
        texts.iter().any(|text| self.heading.has_text(text))
    }

    pub fn names_sieves(&self) -> bool {
        self.has(&SIEVE)
    }

    pub fn is_passing(&self) -> bool {
        self.has(&PASSING)
    }

    pub fn is_retained(&self) -> bool {
        self.has(&RETAINED)
    }

    pub fn is_cumulative(&self) -> bool {
        let is_sum = |text: &str| CUMULATIVE.iter().any(|start| text.starts_with(start));
        self.is_passing() || self.heading.tokens.iter().any(|token| is_sum(&token.text))
    }

    /// Whether it says that its shares make 100 or 1.
    pub fn is_relative(&self) -> bool {
        self.heading.has(Word::Percent) || self.heading.has_text("fraction")
    }

    pub fn basis(&self) -> Option<Basis> {
        match self.heading.has_any(&[Word::Mass, Word::Volume]) {
            true => Some(Basis::Mass),
            false => (self.heading.has_any(&[Word::Count, Word::Number, Word::Tally]))
                .then_some(Basis::Number),
        }
    }

    fn is_size(&self) -> bool {
        !self.heading.has(Word::Percent)
            && (!self.heading.units.is_empty()
                || self.heading.has_any(&[Word::Size, Word::Diameter, Word::Radius])
                || self.names_sieves())
    }

    /// Mesh numbers and phi grow as the grains get finer.
    fn is_on_a_scale(&self) -> bool {
        self.heading.units.is_empty()
            && (self.has(&["mesh", "phi"])
                || self.heading.tokens.iter().any(|token| token.is_bracketed && token.text == "φ")
                || self.names_sieves() && self.heading.has_any(&[Word::Number, Word::NumberSign]))
    }

    fn is_share(&self) -> bool {
        !self.is_size()
            && (self.heading.has_any(&[Word::Share, Word::Percent])
                || self.basis().is_some()
                || self.is_passing()
                || self.is_retained())
    }

    /// Whether it only numbers the rows, as `Particle number` does.
    fn is_serial(&self, rows: &[Row]) -> bool {
        let number = |row: &Row| row.get(self.index)?.text().ok()?.trim().parse::<usize>().ok();
        let counts_from =
            |first| rows.iter().zip(first..).all(|(row, serial)| number(row) == Some(serial));
        self.heading.has(Word::Number) && rows.len() > 2 && (counts_from(0) || counts_from(1))
    }
}

fn columns(row: &Row) -> impl Iterator<Item = Column> {
    let column = |(index, cell): &(usize, Cell)| Column {
        index: *index,
        heading: Heading::new(cell.words()),
    };
    row.cells.iter().map(column)
}

fn score(row: &Row) -> Option<Score> {
    let is_text = |(_, cell): &(usize, Cell)| {
        cell.words().starts_with(|c: char| c.is_alphabetic() || c == '%')
    };
    let has_share = columns(row).any(|column| column.is_share());
    (row.cells.iter().all(is_text) && columns(row).any(|column| column.is_size()))
        .then_some(Score { is_complete: has_share, fields: row.cells.len() })
}

/// Whether a header has a column of shares of a whole.
pub(super) fn names_fractions(header: &Row) -> bool {
    columns(header)
        .any(|column| column.is_share() && column.heading.has_any(&[Word::Share, Word::Percent]))
}

pub(super) fn of_sizes(grid: &Grid) -> Result<Column, TableProblem> {
    let (scales, lengths): (Vec<_>, Vec<_>) =
        columns(&grid.header).filter(Column::is_size).partition(Column::is_on_a_scale);
    let mut lengths = lengths.into_iter();
    match (lengths.next(), lengths.next(), scales.first()) {
        (Some(only), None, _) => Ok(only),
        (Some(one), Some(other), _) => {
            Err(TableProblem::SeveralSizes(grid.title(one.index), grid.title(other.index)))
        }
        (None, _, Some(scale)) => Err(TableProblem::Sieve {
            column: grid.title(scale.index),
            reason: "seems to give mesh numbers or phi, which are no lengths; give the openings, \
                     under a heading that names their unit"
                .into(),
        }),
        (None, _, None) => Err(TableProblem::MissingColumn("size")),
    }
}

/// The column that says most plainly that it has the shares, by the basis that was asked for.
pub(super) fn of_shares(
    grid: &Grid,
    basis: Option<Basis>,
    notes: &mut Vec<String>,
) -> Result<Option<Column>, TableProblem> {
    let preference = |column: &Column| {
        let is_other = basis.zip(column.basis()).is_some_and(|(asked, given)| asked != given);
        (is_other, !column.is_passing(), !column.heading.has(Word::Percent), !column.is_retained())
    };
    let share = columns(&grid.header).filter(Column::is_share).min_by_key(preference);
    let Some(share) = share else { return Ok(None) };
    let column = grid.title(share.index);
    if share.is_serial(&grid.rows) {
        let reason =
            "seems only to number the rows; remove it, or name it Count if it counts grains";
        return Err(TableProblem::Sieve { column, reason: reason.into() });
    }
    if grid.header.cells.len() > 2 {
        notes.push(format!("the shares were taken from column {column:?}"));
    }
    Ok(Some(share))
}
