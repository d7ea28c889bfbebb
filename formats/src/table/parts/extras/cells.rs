//! Reads the cells of the extra fields.

use crate::Overrides;
use crate::error::{CellFault, TableProblem};
use crate::escape::{as_in_a_table, excerpt};
use crate::field::Field;
use crate::mass::MassUnit;
use crate::numeral::Numeral;
use crate::table::decimals::Decimals;
use crate::table::grid::{Cell, Grid, Row};
use crate::table::parts::answers::{is_yes, neither};
use crate::table::parts::column::Column;
use crate::table::parts::heading::Heading;
use crate::table::parts::values::{Values, not_a_number};
use crate::words::{Word, tokens};
use phipack_common::{ObjectSpec, Shape, ShapeName, Stands};

const PLACES: [(Stands, &[&str]); 3] = [
    (Stands::Floor, &["floor", "ground", "boden", "sol", "suelo"]),
    (Stands::Stacked, &["stacked", "stack", "gestapelt", "gerbe", "empile", "apilado"]),
    (Stands::Anywhere, &["anywhere", "any", "beliebig", "partout", "cualquiera"]),
];

/// The cell's one word, in lower case and without accents.
fn word(cell: &Cell) -> Result<String, CellFault> {
    let words = tokens(&cell.text()?).into_iter().map(|token| token.text);
    Ok(words
        .filter(|text| !["on", "the", "am", "au", "en", "el"].contains(&&text[..]))
        .collect::<Vec<_>>()
        .join(" "))
}

fn not_one_of(cell: &Cell, expected: &'static str) -> CellFault {
    CellFault::NotOneOf { text: excerpt(&cell.text().unwrap_or_default()), expected }
}

pub(super) fn stands(cell: &Cell) -> Result<Stands, CellFault> {
    let word = word(cell)?;
    let found = PLACES.iter().find(|(_, words)| words.contains(&&word[..]));
    found.map(|&(stands, _)| stands).ok_or_else(|| not_one_of(cell, "floor, stacked or anywhere"))
}

/// A group takes the spelling that `--group-distance` has for it, so that no body misses its distance.
pub(super) fn group(cell: &Cell, overrides: &Overrides) -> Result<String, CellFault> {
    let text = as_in_a_table(&cell.text()?);
    let parts: Vec<String> =
        text.split([',', ';', '/', '+', '&']).map(|part| part.trim().to_lowercase()).collect();
    let mut named = overrides.group_names();
    if let Some(name) =
        overrides.group_names().find(|name| name.to_lowercase() == text.to_lowercase())
    {
        return Ok(name.to_owned());
    }
    match named.any(|name| parts.contains(&name.to_lowercase())) {
        true => Err(not_one_of(cell, "one group")),
        false => Ok(text),
    }
}

pub(super) fn says_do_not_stack(cell: &Cell) -> bool {
    let words = tokens(cell.words());
    let is_denied = |pair: &[_]| matches!(pair, [crate::words::Token { word, text, .. }, next] if (*word == Word::Not || text == "no") && next.word == Word::Stackable);
    words.windows(2).any(is_denied) || words.iter().any(|word| word.text == "unstackable")
}

pub(super) fn value(cell: &Cell, decimals: &Decimals) -> Result<f64, CellFault> {
    number(cell, cell.words().trim_matches(['$', '€', '£', ' ']), decimals)
}

/// A stop, or a number of tiers.
pub(super) fn rank(cell: &Cell, decimals: &Decimals) -> Result<u64, CellFault> {
    match number(cell, cell.words().trim().trim_end_matches('.'), decimals) {
        Ok(rank) if rank >= 1.0 && rank.fract() == 0.0 => Ok(rank as u64),
        _ => Err(not_one_of(cell, "a whole number from 1 on")),
    }
}

fn number(cell: &Cell, digits: &str, decimals: &Decimals) -> Result<f64, CellFault> {
    let value = match cell {
        Cell::Number(number) => number.value,
        _ => decimals.read(digits, Numeral::parse(digits).ok_or_else(|| not_a_number(cell))?)?,
    };
    if value >= 0.0 { Ok(value) } else { Err(not_one_of(cell, "0 or more")) }
}

/// The text of a mass without its unit, and the unit that the text or the format shows.
fn split_mass<'a>(cell: &'a Cell) -> (&'a str, Option<&'static MassUnit>) {
    match cell {
        Cell::Number(number) => ("", number.label.as_deref().and_then(MassUnit::named)),
        _ => MassUnit::split_off(cell.words().trim_start_matches(['~', '≈', ' '])),
    }
}

fn unit_beside(row: &Row, column: Option<usize>) -> Option<&'static MassUnit> {
    MassUnit::named(row.get(column?)?.words())
}

/// Reads masses in the first unit that the table names.
pub(super) struct Masses {
    /// Each column's number, and the unit of a bare mass in it.
    of_columns: Vec<(usize, Option<&'static MassUnit>)>,
    target: Option<&'static MassUnit>,
    /// A column that has nothing but units of mass.
    unit_column: Option<usize>,
    /// Whether the column of yes and no asks if stacking is forbidden.
    is_inverted: bool,
}

impl Masses {
    pub fn new(
        grid: &Grid,
        columns: &[Column],
        target: &mut Option<&'static MassUnit>,
    ) -> Result<Self, TableProblem> {
        let names_units = |&index: &usize| {
            let mut cells = grid.rows.iter().filter_map(|row| row.get(index)).peekable();
            cells.peek().is_some() && cells.all(|cell| MassUnit::named(cell.words()).is_some())
        };
        let unit_column = grid.header.cells.iter().map(|(index, _)| *index).find(names_units);
        let is_inverted = columns.iter().any(|column| {
            column.field == Field::Stackable
                && Heading::new(&grid.title(column.index)).forbids_stacking()
        });
        let mut of_columns = Vec::new();
        for column in columns.iter().filter(|column| {
            matches!(column.field, Field::Mass | Field::TotalMass | Field::Tare | Field::MaxLoad)
        }) {
            let title = grid.title(column.index);
            let unknown = |unit: &str| TableProblem::UnknownMassUnit {
                column: title.clone(),
                unit: excerpt(unit),
            };
            let named = Heading::new(&title).mass_units().next().transpose().map_err(unknown)?;
            let mut shown = grid.rows.iter().filter_map(|row| {
                split_mass(column.cell(row)?).1.or(unit_beside(row, unit_column))
            });
            let first = shown.next();
            *target = target.or(named).or(first);
            let is_mixed = named.is_none() && shown.any(|unit| Some(unit) != first);
            of_columns
                .push((column.index, if is_mixed { None } else { named.or(first).or(*target) }));
        }
        Ok(Self { of_columns, target: *target, unit_column, is_inverted })
    }

    fn mass(&self, values: &Values, field: Field) -> Result<Option<f64>, TableProblem> {
        values.one(field, |cell, column| {
            if field == Field::MaxLoad && says_do_not_stack(cell) {
                return Ok(0.0);
            }
            let (digits, unit) = split_mass(cell);
            let value = number(cell, digits, values.decimals)?;
            let usual = self
                .of_columns
                .iter()
                .find(|entry| entry.0 == column.index)
                .and_then(|entry| entry.1);
            match (unit.or(usual).or(unit_beside(values.row, self.unit_column)), self.target) {
                (Some(from), Some(to)) => Ok(from.convert(value, to)),
                (None, Some(_)) if value > 0.0 => {
                    Err(not_one_of(cell, "a mass with its unit, like the others"))
                }
                _ => Ok(value),
            }
        })
    }

    pub fn of_one(&self, values: &Values, object: &ObjectSpec) -> Result<f64, TableProblem> {
        let shared = self.mass(values, Field::TotalMass)?.map(|total| total / object.count as f64);
        let tare = self.mass(values, Field::Tare)?.unwrap_or(0.0);
        Ok(self.mass(values, Field::Mass)?.or(shared).unwrap_or(0.0) + tare)
    }

    /// A body that is not stackable may carry nothing.
    pub fn max_load(&self, values: &Values) -> Result<Option<f64>, TableProblem> {
        let is_stackable = values.one(Field::Stackable, |cell, _| is_yes(cell))?;
        let is_stackable =
            if self.is_inverted { Some(is_stackable != Some(true)) } else { is_stackable };
        match (is_stackable, values.columns.get(Field::Stackable)) {
            (Some(false), _) => Ok(Some(0.0)),
            // Beside a column of crosses a blank means no, and beside one of noes it means yes.
            (None, Some(_)) if values.columns.cell(Field::MaxLoad, values.row).is_none() => {
                Err(values.fault(&[Field::Stackable], neither("")))
            }
            _ => self.mass(values, Field::MaxLoad),
        }
    }
}

pub(super) fn shape(object: &ObjectSpec) -> Shape {
    if let Some(sides) = object.size {
        return Shape::cuboid(sides.map(|side| side / 2.0));
    }
    let usual = if object.shape == ShapeName::Cylinder { 0.0 } else { object.radius };
    Shape::new(
        object.radius,
        object.length / 2.0,
        object.cap_top.unwrap_or(usual),
        object.cap_bottom.unwrap_or(usual),
    )
}

/// Gives the object its position, if the row has one. Without a height it stands on the floor.
pub(super) fn fix(values: &Values, object: &mut ObjectSpec) -> Result<(), TableProblem> {
    let (x, y) = match (values.length(Field::X)?, values.length(Field::Y)?) {
        (Some(x), Some(y)) => (x, y),
        (None, None) => return Ok(()),
        (x, _) => {
            return Err(
                values.fault(&[if x.is_none() { Field::X } else { Field::Y }], CellFault::Empty)
            );
        }
    };
    let body = if object.lying { object.radius } else { shape(object).down() };
    let down = body + object.legs.unwrap_or(0.0);
    let raised = object.face_distances.iter().flatten().nth_back(1).copied().unwrap_or(0.0);
    let z = match (values.length(Field::Z)?, values.length(Field::Elevation)?) {
        (Some(z), _) if z < down * (1.0 - 1e-9) => {
            return Err(values.fault(&[Field::Z], CellFault::Sunken(down)));
        }
        (Some(z), _) => z,
        (None, elevation) => down + elevation.unwrap_or(raised),
    };
    if z <= down * (1.0 + 1e-9) {
        object.stands.get_or_insert(Stands::Floor);
    }
    object.at = Some([x, y, z]);
    Ok(())
}
