//! Decides which column of a parts list gives which field, and accounts for all the others.

use super::TableProblem;
use super::grid::{Grid, HeaderRule, Row, Score};
use super::heading::{Field, Heading};
use crate::escape::{excerpt, quoted_list};
use crate::length::Unit;
use std::collections::BTreeSet;

pub(super) const HEADER: HeaderRule =
    HeaderRule { wanted: "shape and radius (or diameter)", score: &score };

/// Columns whose silent loss would leave a layout without the gaps that its author asked for.
const ELSEWHERE: [(&str, &str); 6] = [
    ("mindistance", "--min-distance, or a column named clearance"),
    ("walldistance", "--wall-distance, or a column named face_distances"),
    ("pairdistances", "an instance in JSON"),
    ("gap", "--min-distance, or a column named clearance"),
    ("spacing", "--min-distance, or a column named clearance"),
    ("unit", "a unit in each header, as in \"radius (mm)\", or in each cell"),
];

/// A header with a misspelt radius is still found, so that the message can name the slip.
fn score(row: &Row) -> Option<Score> {
    let meanings = row.cells.iter().filter_map(|(_, cell)| Heading::new(cell.words()).meaning());
    let fields: Vec<(Field, usize)> = meanings.collect();
    let has_size = |(field, rank): &(Field, usize)| {
        matches!(field, Field::Radius | Field::Diameter) && (*rank == 0 || row.cells.len() == 1)
    };
    let kinds: BTreeSet<u8> = fields.iter().map(|(field, _)| *field as u8).collect();
    let is_complete =
        fields.iter().any(|(field, _)| matches!(field, Field::Radius | Field::Diameter));
    (kinds.len() > 1 || fields.iter().any(has_size))
        .then_some(Score { is_complete, fields: kinds.len() })
}

pub(super) struct Column {
    pub index: usize,
    pub field: Field,
    pub unit: Option<&'static Unit>,
    rank: usize,
}

pub(super) struct Columns(pub Vec<Column>);

impl Columns {
    pub fn new(grid: &Grid, notes: &mut Vec<String>) -> Result<Self, TableProblem> {
        let cells = grid.header.cells.iter().filter(|(_, cell)| !cell.words().starts_with('_'));
        let headings: Vec<(usize, Heading)> =
            cells.map(|(index, cell)| (*index, Heading::new(cell.words()))).collect();
        let mut columns = Self(Vec::new());
        for (index, heading) in &headings {
            columns.offer(grid, *index, heading)?;
        }
        for (index, heading) in headings.iter().filter(|(_, heading)| heading.meaning().is_none()) {
            columns.check_unknown(grid, *index, heading)?;
        }
        for column in columns.0.iter_mut().filter(|column| column.field.is_length()) {
            let heading = headings.iter().find(|(index, _)| *index == column.index);
            if let Some(remark) = heading.and_then(|(_, heading)| heading.remark.as_ref()) {
                let unknown = || TableProblem::UnknownUnit {
                    column: grid.title(column.index),
                    unit: excerpt(remark),
                };
                column.unit = Some(Unit::named(remark).ok_or_else(unknown)?);
            }
        }
        columns.check_complete(grid, notes)?;
        columns.account(grid, notes);
        Ok(columns)
    }

    pub fn get(&self, field: Field) -> Option<&Column> {
        self.0.iter().find(|column| column.field == field)
    }

    fn offer(&mut self, grid: &Grid, index: usize, heading: &Heading) -> Result<(), TableProblem> {
        let Some((field, rank)) = heading.meaning() else { return Ok(()) };
        let column = Column { index, field, unit: None, rank };
        match self.0.iter_mut().find(|other| other.field == field) {
            Some(other) if other.rank == rank => {
                return Err(TableProblem::RepeatedColumn(
                    grid.title(other.index),
                    grid.title(index),
                ));
            }
            Some(other) if other.rank > rank => *other = column,
            Some(_) => {}
            None => self.0.push(column),
        }
        Ok(())
    }

    fn check_unknown(
        &self,
        grid: &Grid,
        index: usize,
        heading: &Heading,
    ) -> Result<(), TableProblem> {
        let (column, key) = (grid.title(index), heading.key());
        let is_key = |name: &str| {
            strsim::osa_distance(name, &key) <= name.len() / 6
                || key.strip_suffix('s') == Some(name)
        };
        if let Some(&(name, instead)) = ELSEWHERE.iter().find(|(name, _)| is_key(name)) {
            // In a bill of materials, the unit is that of the quantity: pieces or sets.
            let is_length =
                |row: &Row| row.get(index).and_then(|cell| Unit::named(cell.words())).is_some();
            if name != "unit" || grid.rows.iter().any(is_length) {
                return Err(TableProblem::NotAColumn { column, instead });
            }
        }
        let given = |field| self.get(field).is_some();
        let is_given = |field| match field {
            Field::Radius | Field::Diameter => given(Field::Radius) || given(Field::Diameter),
            Field::Length | Field::Height => given(Field::Length) || given(Field::Height),
            _ => given(field),
        };
        heading
            .resembles(is_given)
            .map_or(Ok(()), |known| Err(TableProblem::Misspelt { column, known }))
    }

    fn check_complete(&self, grid: &Grid, notes: &mut Vec<String>) -> Result<(), TableProblem> {
        if self.get(Field::Radius).or(self.get(Field::Diameter)).is_none() {
            return Err(TableProblem::MissingColumn("radius or diameter"));
        }
        if self.get(Field::Shape).is_none() {
            let others =
                [Field::Length, Field::Height, Field::CapTop, Field::CapBottom, Field::Caps];
            if let Some(column) = others.into_iter().find_map(|field| self.get(field)) {
                return Err(TableProblem::NeedsShape(grid.title(column.index)));
            }
            notes.push("there is no column named shape, so every object is a sphere".to_owned());
        }
        Ok(())
    }

    /// Says what each doubtful name was taken for, and names the columns that are not read.
    fn account(&self, grid: &Grid, notes: &mut Vec<String>) {
        for column in &self.0 {
            let title = grid.title(column.index);
            // As in "Quantity (kg)", a remark may mean that it is no count at all.
            let is_qualified =
                column.field == Field::Count && Heading::new(&title).remark.is_some();
            if is_qualified || (column.rank > 0 && !title.eq_ignore_ascii_case("name")) {
                let field = format!("{:?}", column.field).to_lowercase();
                notes.push(format!("column {title:?} was taken as the {field}"));
            }
        }
        let rows = grid.rows.iter().chain([&grid.header]);
        let mut unused: BTreeSet<usize> =
            rows.flat_map(|row| &row.cells).map(|(index, _)| *index).collect();
        unused.retain(|index| self.0.iter().all(|column| column.index != *index));
        let name = |&index: &usize| match grid.title(index) {
            title if title.is_empty() => format!("(column {}, unnamed)", index + 1),
            title => title,
        };
        if !unused.is_empty() {
            let names: Vec<String> = unused.iter().map(name).collect();
            notes.push(format!("ignored columns: {}", quoted_list(&names)));
        }
    }
}
