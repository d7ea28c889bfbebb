//! Splits CSV and its kin into cells. The `csv` crate is not used, since it takes a quote that is
//! never closed to hold the rest of the file, and the rows in it would be lost without a word.

use super::TableProblem;
use super::grid::{Cell, Grid, HeaderRule, Row, Tally};
use crate::escape::trimmed;
use crate::limits::{HEADER_ROWS, MAX_COLUMNS};
use std::borrow::Cow;

/// The last wins a tie, so a single column with decimal commas is not split at them.
const SEPARATORS: [char; 4] = [',', '|', ';', '\t'];
/// Bytes at the start of the file in which the separator is sought.
const SAMPLE_BYTES: usize = 1 << 20;

/// Takes the separator under which a header shows best.
pub(super) fn read<'a>(text: &'a str, rule: &HeaderRule) -> Result<Grid<'a>, TableProblem> {
    let end = (0..=SAMPLE_BYTES.min(text.len())).rfind(|&end| text.is_char_boundary(end));
    let score = |&separator: &char| {
        let rows = Rows::new(&text[..end.unwrap_or(0)], separator).map_while(Result::ok);
        let rows: Vec<Row> = rows.take(HEADER_ROWS).collect();
        rule.find(&rows).map(|(index, score)| (score, rows[index].width))
    };
    let separator = SEPARATORS.into_iter().max_by_key(score).unwrap_or(',');
    let (mut rows, mut tally) = (Vec::new(), Tally::default());
    for row in Rows::new(text, if score(&separator).is_some() { separator } else { ',' }) {
        let row = row?;
        tally.add(1, row.cells.len())?;
        rows.push(row);
        if rows.len() == HEADER_ROWS && rule.find(&rows).is_none() {
            break;
        }
    }
    Grid::new(rows, rule, Some(separator))
}

/// The rows that are not empty.
struct Rows<'a> {
    rest: &'a str,
    separator: char,
    number: usize,
}

impl<'a> Rows<'a> {
    fn new(text: &'a str, separator: char) -> Self {
        Self { rest: text, separator, number: 0 }
    }

    fn row(&mut self) -> Result<Row<'a>, TableProblem> {
        self.number += 1;
        let mut row = Row { number: self.number, ..Row::default() };
        loop {
            let text = self.cell()?;
            if !trimmed(&text).is_empty() {
                row.put(row.width, Cell::Text(text))?;
            }
            row.width += 1;
            match self.rest.strip_prefix(self.separator) {
                Some(_) if row.width > MAX_COLUMNS => {
                    return Err(TableProblem::TooMany(MAX_COLUMNS, "columns"));
                }
                Some(rest) => self.rest = rest,
                None => break,
            }
        }
        // A CR LF that was written in text mode on Windows has a second CR.
        let ends = ["\r\r\n", "\r\n", "\r", "\n"];
        self.rest = ends.iter().find_map(|end| self.rest.strip_prefix(end)).unwrap_or_default();
        Ok(row)
    }

    /// Reads up to the next separator or line end.
    fn cell(&mut self) -> Result<Cow<'a, str>, TableProblem> {
        let plain = self.until_cell_end();
        let Some(opened) = plain.trim_start().strip_prefix('"') else {
            self.rest = &self.rest[plain.len()..];
            return Ok(trimmed(plain).into());
        };
        let quoted = &self.rest[plain.len() - opened.len()..];
        let mut end = 0;
        loop {
            end += quoted[end..].find('"').ok_or(TableProblem::OpenQuote(self.number))?;
            if !quoted[end + 1..].starts_with('"') {
                break;
            }
            end += 2;
        }
        let (inside, before) = (&quoted[..end], self.rest);
        self.rest = &quoted[end + 1..];
        let after = self.until_cell_end();
        self.rest = &self.rest[after.len()..];
        if trimmed(after).is_empty() {
            Ok(if inside.contains('"') {
                inside.replace("\"\"", "\"").into()
            } else {
                inside.into()
            })
        } else if before.len() - self.rest.len() == plain.len() {
            // As in `"Big" tank`, the quotes are part of a name that was typed by hand.
            Ok(trimmed(plain).into())
        } else {
            Err(TableProblem::OpenQuote(self.number))
        }
    }

    fn until_cell_end(&self) -> &'a str {
        let is_end = |byte| byte == self.separator as u8 || byte == b'\n' || byte == b'\r';
        &self.rest[..self.rest.bytes().position(is_end).unwrap_or(self.rest.len())]
    }
}

impl<'a> Iterator for Rows<'a> {
    type Item = Result<Row<'a>, TableProblem>;

    fn next(&mut self) -> Option<Self::Item> {
        while !self.rest.is_empty() {
            match self.row() {
                Ok(row) if row.cells.is_empty() => {}
                found => return Some(found),
            }
        }
        None
    }
}
