//! Reads one row of a parts list as an object.

use super::columns::{Column, Columns};
use super::decimals::Decimals;
use super::grid::{Cell, Grid, Row};
use super::heading::Field;
use super::units::Units;
use super::{CellFault, TableProblem};
use crate::escape::{as_in_a_table, excerpt, without_apostrophe};
use crate::length::Unit;
use crate::number::tidy;
use phipack_common::{ObjectSpec, ShapeName};

/// Two cells that give one size may differ by this share of it.
const AGREEMENT: f64 = 1e-9;

/// Whether the cell is a mark for "does not apply".
pub(super) fn is_dash(cell: &Cell) -> bool {
    ["-", "–", "—"].contains(&cell.words())
}

/// The cell, unless it is a dash in place of a length.
pub(super) fn filled<'a>(row: &'a Row, column: &Column) -> Option<&'a Cell<'a>> {
    row.get(column.index).filter(|cell| !column.field.is_length() || !is_dash(cell))
}

/// The numbers in a cell of this column, as text. Only `face_distances` has more than one.
pub(super) fn pieces<'a>(cell: &'a Cell, column: &Column) -> Vec<&'a str> {
    if column.field != Field::FaceDistances {
        return vec![cell.words()];
    }
    let list = cell.words().trim_matches(['[', ']', '(', ')']).trim();
    let is_gap = |c: char| c.is_whitespace() || c == ';' || c == '|';
    // One more than a base can have faces is enough for the count to be refused.
    let most = phipack_common::limits::MAX_CORNERS + 3;
    if list.contains(is_gap) {
        let pieces = list.split(is_gap).map(|piece| piece.trim_end_matches(','));
        pieces.filter(|piece| !piece.is_empty()).take(most).collect()
    } else {
        list.split(',').take(most).collect()
    }
}

pub(super) struct RowReader<'a> {
    pub grid: &'a Grid<'a>,
    pub columns: &'a Columns,
    pub decimals: &'a Decimals,
    pub units: &'a Units,
    pub row: &'a Row<'a>,
}

impl RowReader<'_> {
    pub fn object(&self) -> Result<ObjectSpec, TableProblem> {
        if self.row.cells.len() == 1 && self.columns.get(Field::Shape).is_some() {
            return Err(TableProblem::LoneCell(self.row.number, self.row.excerpt()));
        }
        let id =
            self.read(Field::Id, |cell, _| Ok(as_in_a_table(without_apostrophe(&cell.text()?))))?;
        let mut object = ObjectSpec::new(self.shape()?, self.radius()?, 0.0);
        let caps = self.length(Field::Caps)?;
        object.id = id;
        object.cap_top = self.length(Field::CapTop)?.or(caps);
        object.cap_bottom = self.length(Field::CapBottom)?.or(caps);
        if object.shape == ShapeName::Sphere {
            // Spreadsheets are often filled with zeros where a column does not apply.
            object.cap_top.take_if(|cap| *cap == 0.0);
            object.cap_bottom.take_if(|cap| *cap == 0.0);
        }
        object.length = self.straight_length(&object)?;
        object.count = self.count()?;
        object.clearance = self.length(Field::Clearance)?.unwrap_or(0.0);
        object.face_distances = self.read(Field::FaceDistances, |cell, column| match cell {
            Cell::Text(_) => {
                pieces(cell, column).iter().map(|text| self.measure(text, column)).collect()
            }
            _ => Ok(vec![self.length_in(cell, column)?]),
        })?;
        Ok(object)
    }

    fn shape(&self) -> Result<ShapeName, TableProblem> {
        let shape = self.read(Field::Shape, |cell, _| {
            let text = cell.text()?;
            let key = text.to_lowercase().replace([' ', '-', '_'], "");
            match key.trim().trim_end_matches('s') {
                "sphere" | "ball" => Ok(ShapeName::Sphere),
                "cylinder" => Ok(ShapeName::Cylinder),
                "spherocylinder" | "capsule" => Ok(ShapeName::Spherocylinder),
                _ => Err(CellFault::UnknownShape(excerpt(&text))),
            }
        })?;
        match (shape, self.columns.get(Field::Shape)) {
            (None, Some(_)) => Err(self.fault(&[Field::Shape], CellFault::Empty)),
            _ => Ok(shape.unwrap_or(ShapeName::Sphere)),
        }
    }

    fn radius(&self) -> Result<f64, TableProblem> {
        match (self.length(Field::Radius)?, self.length(Field::Diameter)?) {
            (Some(radius), Some(diameter)) => {
                self.agree(Field::Diameter, diameter, 2.0 * radius).map(|()| radius)
            }
            (Some(radius), None) => Ok(radius),
            (None, Some(diameter)) => Ok(diameter / 2.0),
            (None, None) => Err(self.fault(&[Field::Radius, Field::Diameter], CellFault::Empty)),
        }
    }

    /// A height is that of the whole body, so the caps come off it.
    fn straight_length(&self, object: &ObjectSpec) -> Result<f64, TableProblem> {
        let length = self.length(Field::Length)?;
        let height = self.length(Field::Height)?;
        let Some(height) = height.filter(|&height| height != 0.0) else {
            // A blank would turn a capsule into a sphere, which is shorter than was meant.
            let is_lens = object.cap_top.or(object.cap_bottom).is_some();
            if length.is_none() && object.shape == ShapeName::Spherocylinder && !is_lens {
                return Err(
                    self.fault(&[Field::Length, Field::Height, Field::Shape], CellFault::NoLength)
                );
            }
            return Ok(length.unwrap_or(0.0));
        };
        let usual = if object.shape == ShapeName::Cylinder { 0.0 } else { object.radius };
        let caps = object.cap_top.unwrap_or(usual) + object.cap_bottom.unwrap_or(usual);
        match length.or((object.shape == ShapeName::Sphere).then_some(0.0)) {
            Some(length) => self.agree(Field::Height, height, length + caps).map(|()| length),
            None if caps == 0.0 => Ok(height),
            None => match tidy(height - caps, height) {
                ..0.0 => Err(self.fault(&[Field::Height], CellFault::BelowCaps { height, caps })),
                length => Ok(length),
            },
        }
    }

    fn count(&self) -> Result<u64, TableProblem> {
        let count = self.read(Field::Count, |cell, _| {
            let value = match cell {
                Cell::Number(number) => number.value,
                _ => self.decimals.read(cell.text()?.trim())?,
            };
            if value >= 0.0 && value.fract() == 0.0 {
                Ok(value as u64)
            } else {
                Err(CellFault::NotWhole(value))
            }
        });
        Ok(count?.unwrap_or(1))
    }

    fn agree(&self, field: Field, found: f64, expected: f64) -> Result<(), TableProblem> {
        if (found - expected).abs() <= AGREEMENT * expected.abs() {
            return Ok(());
        }
        Err(self
            .fault(&[field], CellFault::Contradicts { found, expected: tidy(expected, expected) }))
    }

    fn length(&self, field: Field) -> Result<Option<f64>, TableProblem> {
        self.read(field, |cell, column| self.length_in(cell, column))
    }

    fn length_in(&self, cell: &Cell, column: &Column) -> Result<f64, CellFault> {
        match cell {
            Cell::Uncalculated => Err(CellFault::Uncalculated),
            Cell::Number(number) => self.units.convert(number.value, column.unit),
            Cell::Text(_) => self.measure(cell.words(), column),
            Cell::Unusable(what) => Err(CellFault::Unusable(what)),
        }
    }

    fn measure(&self, text: &str, column: &Column) -> Result<f64, CellFault> {
        let (number, unit) = Unit::split_off(text);
        self.units.convert(self.decimals.read(number)?, unit.or(column.unit))
    }

    fn read<T>(
        &self,
        field: Field,
        parse: impl FnOnce(&Cell, &Column) -> Result<T, CellFault>,
    ) -> Result<Option<T>, TableProblem> {
        let Some(column) = self.columns.get(field) else { return Ok(None) };
        let value = filled(self.row, column).map(|cell| parse(cell, column)).transpose();
        value.map_err(|fault| self.fault(&[field], fault))
    }

    /// Blames the first of these fields that has a column.
    fn fault(&self, fields: &[Field], fault: CellFault) -> TableProblem {
        let column = fields.iter().find_map(|&field| self.columns.get(field));
        self.grid.fault(self.row, column.map_or(0, |column| column.index), fault)
    }
}
