//! Reads what the bodies weigh, carry and are worth, and where they may be. A column is held to the
//! rules only where it can change the answer. Anywhere else, one that cannot be read is passed over.

mod cells;
mod headings;

use super::column::{Column, Part};
use super::columns::Columns;
use super::heading::Heading;
use super::meaning::{Meaning, Rank};
use super::notes::listed;
use super::profile::Profile;
use super::units::Units;
use super::values::Values;
use crate::Overrides;
use crate::error::{CellFault, TableProblem};
use crate::field::{ColumnChoice, Field};
use crate::mass::MassUnit;
use crate::table::decimals::Decimals;
use crate::table::grid::{Grid, Row};
use phipack_common::{ObjectSpec, Stands};
use std::f64::consts::PI;

/// In kilograms for a cubic metre: few packages are denser than the first, and nothing is denser than the second.
const DENSITIES: [f64; 2] = [3000.0, 23_000.0];

/// A parts list whose shapes and counts have been read.
pub(super) struct Table<'a> {
    pub grid: &'a Grid<'a>,
    pub columns: &'a Columns,
    pub decimals: &'a Decimals,
    pub units: &'a Units,
}

/// The columns that were read.
#[derive(Default)]
pub(super) struct Extras {
    pub columns: Vec<Column>,
    pub mass_unit: Option<&'static MassUnit>,
}

/// A column that gives an extra field, or may. One that the user chose has no rank.
struct Candidate {
    index: usize,
    heading: Heading,
    field: Field,
    is_sure: bool,
    rank: Option<Rank>,
}

/// Fields that are read together.
#[derive(Clone, Copy, PartialEq)]
enum Topic {
    Stands,
    Mass,
    Load,
    Tiers,
    Stop,
    Group,
    Value,
    Position,
}

impl Topic {
    const ALL: [Self; 8] = [
        Self::Stands,
        Self::Mass,
        Self::Load,
        Self::Tiers,
        Self::Stop,
        Self::Group,
        Self::Value,
        Self::Position,
    ];

    fn fields(self) -> &'static [Field] {
        match self {
            Self::Stands => &[Field::Stands],
            Self::Mass => &[Field::Mass, Field::TotalMass, Field::Tare],
            Self::Load => &[Field::MaxLoad, Field::Stackable],
            Self::Tiers => &[Field::MaxTiers],
            Self::Stop => &[Field::Stop],
            Self::Group => &[Field::Group],
            Self::Value => &[Field::Value],
            Self::Position => &[Field::X, Field::Y, Field::Z, Field::Elevation],
        }
    }

    fn matters(self, overrides: &Overrides, objects: &[ObjectSpec]) -> bool {
        let is_stacked = objects
            .iter()
            .any(|object| object.stands.or(overrides.standing()) == Some(Stands::Stacked));
        match self {
            Self::Stands | Self::Position => true,
            Self::Mass => {
                is_stacked || overrides.payload().is_some() || overrides.shipping.weighs()
            }
            Self::Load | Self::Tiers => is_stacked,
            Self::Stop => is_stacked || overrides.standing() == Some(Stands::Floor),
            Self::Group => !overrides.group_distances.is_empty(),
            Self::Value => overrides.is_fill(),
        }
    }
}

impl Table<'_> {
    /// There is an object for each row.
    pub fn read_extras(
        &self,
        overrides: &Overrides,
        objects: &mut Vec<ObjectSpec>,
        notes: &mut Vec<String>,
    ) -> Result<Extras, TableProblem> {
        let (candidates, mut extras) = (self.candidates(), Extras::default());
        for topic in Topic::ALL {
            let of_topic: Vec<&Candidate> = candidates
                .iter()
                .filter(|candidate| topic.fields().contains(&candidate.field))
                .collect();
            let is_chosen = of_topic.iter().any(|candidate| candidate.rank.is_none());
            let matters = is_chosen || topic.matters(overrides, objects);
            if of_topic.is_empty()
                || !is_chosen && self.is_about_something_else(topic, &of_topic, matters)
            {
                continue;
            }
            let (mut changed, mut unit) = (objects.clone(), extras.mass_unit);
            let read = self.choose(topic, &of_topic).and_then(|taken| {
                let columns = self.read(topic, &taken, overrides, &mut changed, &mut unit)?;
                taken.iter().try_for_each(|candidate| {
                    self.check_density(
                        candidate,
                        &changed,
                        unit.or(overrides.payload().and_then(|payload| payload.unit)),
                    )
                })?;
                Ok(columns)
            });
            match read {
                Ok(columns) => {
                    notes.extend(self.blanks(&columns).filter(|_| matters));
                    extras.columns.extend(columns);
                    (*objects, extras.mass_unit) = (changed, unit);
                }
                Err(problem) if matters => return Err(problem),
                Err(_) => {}
            }
        }
        if Topic::Load.matters(overrides, objects) {
            notes.extend(self.heed_remarks(objects));
        }
        Ok(extras)
    }

    /// Nothing goes on a body whose row says "do not stack", in whichever column.
    fn heed_remarks(&self, objects: &mut [ObjectSpec]) -> Option<String> {
        let mut rows = Vec::new();
        for (row, object) in
            self.grid.rows.iter().zip(objects).filter(|(_, object)| object.max_load != Some(0.0))
        {
            let mut cells = row.cells.iter().filter(|(index, _)| self.columns.heeds(*index));
            if cells.any(|(_, cell)| cells::says_do_not_stack(cell)) {
                object.max_load = Some(0.0);
                rows.push(row.number.to_string());
            }
        }
        listed("rows that say not to stack, so that nothing is put on their bodies", &rows)
    }

    fn candidates(&self) -> Vec<Candidate> {
        let profiles = Profile::of_columns(&self.grid.rows);
        let heading = |index| Heading::new(&self.grid.title(index));
        let chosen = self.columns.chosen_extras.iter();
        let chosen = chosen.map(|&(index, field)| Candidate {
            index,
            heading: heading(index),
            field,
            is_sure: true,
            rank: None,
        });
        let found = self.columns.unread.iter().filter_map(|column| {
            let (index, profile) = (column.index, profiles.get(&column.index)?);
            let (field, is_sure, rank) =
                match column.heading.extra(profile.is_numeric() || profile.has_digits)? {
                    Meaning::Sure(field, rank) => (field, true, rank),
                    Meaning::Maybe(field) => (field, false, Rank::MAX),
                    _ => return None,
                };
            Some(Candidate { index, heading: heading(index), field, is_sure, rank: Some(rank) })
        });
        chosen.chain(found).collect()
    }

    /// A position in every row leaves nothing to place, so such a table is an earlier placement.
    fn is_about_something_else(
        &self,
        topic: Topic,
        of_topic: &[&Candidate],
        matters: bool,
    ) -> bool {
        let cells = |field| {
            let column = of_topic
                .iter()
                .find(|candidate| candidate.field == field)
                .map(|candidate| candidate.index);
            self.grid
                .rows
                .iter()
                .filter_map(move |row| row.get(column?))
                .filter(|cell| !cell.is_dash())
        };
        match topic {
            Topic::Position => [0, self.grid.rows.len()]
                .contains(&cells(Field::X).count().min(cells(Field::Y).count())),
            Topic::Stands => cells(Field::Stands).all(super::measure::has_digits),
            Topic::Value | Topic::Tiers | Topic::Stop => !matters,
            _ => false,
        }
    }

    /// The best column for each field. It refuses two that are as good, and a mere maybe.
    fn choose<'a>(
        &self,
        topic: Topic,
        of_topic: &[&'a Candidate],
    ) -> Result<Vec<&'a Candidate>, TableProblem> {
        let mut taken: Vec<&Candidate> = Vec::new();
        let (tare, of_topic): (Vec<&Candidate>, Vec<&Candidate>) =
            of_topic.iter().partition(|candidate| candidate.field == Field::Tare);
        let is_net = |candidate: &&&Candidate| {
            candidate.field == Field::Mass && candidate.heading.is_net_of_one()
        };
        let net = of_topic.iter().find(is_net).filter(|net| {
            of_topic.iter().all(|candidate| !candidate.is_sure || candidate.index == net.index)
        });
        match (
            tare.first(),
            net.or(of_topic.iter().find(|candidate| {
                candidate.rank.is_none() && tare.iter().any(|candidate| candidate.rank.is_none())
            })),
        ) {
            (Some(&tare), Some(&net)) => return Ok(vec![net, tare]),
            (Some(tare), _) if of_topic.is_empty() => {
                return Err(self.doubt(tare.index, "could be the mass", Field::Mass, None));
            }
            _ => {}
        }
        // The mass of one and that of all say the same, so only one of them is read.
        let rivals = |a: Field, b: Field| a == b || topic == Topic::Mass;
        let rank = |candidate: &Candidate| {
            (candidate.rank, candidate.field, !candidate.heading.is_for_one())
        };
        let mut sure: Vec<&Candidate> =
            of_topic.iter().copied().filter(|candidate| candidate.is_sure).collect();
        sure.sort_by_key(|candidate| rank(candidate));
        for next in sure {
            match taken.iter().find(|candidate| rivals(candidate.field, next.field)) {
                None => taken.push(next),
                // As a mass in kilograms and in pounds.
                Some(candidate) if candidate.heading.mass_units().ne(next.heading.mass_units()) => {
                }
                Some(candidate) if rank(candidate) == rank(next) => {
                    return Err(TableProblem::RepeatedColumn(
                        self.grid.title(candidate.index),
                        self.grid.title(next.index),
                    ));
                }
                Some(_) => {}
            }
        }
        let Some(maybe) = of_topic.iter().find(|candidate| {
            !candidate.is_sure && !taken.iter().any(|it| rivals(it.field, candidate.field))
        }) else {
            return Ok(taken);
        };
        Err(self.doubt(maybe.index, &format!("could be the {}", maybe.field), maybe.field, None))
    }

    fn doubt(
        &self,
        index: usize,
        clause: &str,
        field: Field,
        other: Option<Field>,
    ) -> TableProblem {
        let title = self.grid.title(index);
        let flag = |field| ColumnChoice::flag(&title, index, field);
        let taken = flag(Some(field))
            + &other.map_or(String::new(), |other| format!(" or {}", flag(Some(other))));
        TableProblem::Doubt {
            clauses: format!("column {title:?} {clause}"),
            taken,
            ignored: flag(None),
        }
    }

    fn read(
        &self,
        topic: Topic,
        taken: &[&Candidate],
        overrides: &Overrides,
        objects: &mut [ObjectSpec],
        unit: &mut Option<&'static MassUnit>,
    ) -> Result<Vec<Column>, TableProblem> {
        let column = |candidate: &&Candidate| Column {
            index: candidate.index,
            field: candidate.field,
            rank: 0,
            unit: candidate.heading.units.first().copied(),
            part: Part::Whole,
        };
        let read: Vec<Column> = taken.iter().map(column).collect();
        let (columns, Self { grid, decimals, units, .. }) = (self.columns.only(read.clone()), self);
        let masses = cells::Masses::new(grid, &read, unit)?;
        for (row, object) in grid.rows.iter().zip(objects).filter(|(_, object)| object.count > 0) {
            let values = Values { grid, columns: &columns, decimals, units, row };
            match topic {
                Topic::Stands => {
                    object.stands = values.one(Field::Stands, |cell, _| cells::stands(cell))?
                }
                Topic::Mass => object.mass = masses.of_one(&values, object)?,
                Topic::Load => object.max_load = masses.max_load(&values)?,
                Topic::Tiers => {
                    object.max_tiers =
                        values.one(Field::MaxTiers, |cell, _| cells::rank(cell, decimals))?
                }
                Topic::Stop => {
                    object.stop = values.one(Field::Stop, |cell, _| cells::rank(cell, decimals))?
                }
                Topic::Group => {
                    object.group =
                        values.one(Field::Group, |cell, _| cells::group(cell, overrides))?
                }
                Topic::Value => {
                    object.value =
                        values.one(Field::Value, |cell, _| cells::value(cell, decimals))?
                }
                Topic::Position => cells::fix(&values, object)?,
            }
        }
        Ok(read)
    }

    /// A packing list often gives the mass of a whole row under a heading that does not say so.
    fn check_density(
        &self,
        candidate: &Candidate,
        objects: &[ObjectSpec],
        unit: Option<&MassUnit>,
    ) -> Result<(), TableProblem> {
        let (Field::Mass, Some(unit), Some(length), Some(_)) =
            (candidate.field, unit, self.units.target, candidate.rank)
        else {
            return Ok(());
        };
        for (row, object) in self.grid.rows.iter().zip(objects).filter(|(_, spec)| spec.count > 0) {
            let shape = cells::shape(object);
            let around = match object.size {
                Some(sides) => sides.iter().product(),
                None => PI * shape.radius * shape.radius * (shape.up() + shape.down()),
            } * phipack_common::power(length.metres(), 3);
            let density = unit.convert(object.mass, MassUnit::kilogram()) / around;
            if density > DENSITIES[0]
                && object.count > 1
                && !candidate.heading.is_for_one()
                && candidate.heading.key() != "mass"
            {
                let clause = format!(
                    "makes row {} very dense, so it could be the mass of all its copies",
                    row.number
                );
                return Err(self.doubt(
                    candidate.index,
                    &clause,
                    Field::TotalMass,
                    Some(Field::Mass),
                ));
            } else if density > DENSITIES[1] {
                return Err(self.grid.fault(row, candidate.index, CellFault::TooDense));
            }
        }
        Ok(())
    }

    fn blanks(&self, columns: &[Column]) -> Option<String> {
        let (column, what) = columns.iter().find_map(|column| match column.field {
            Field::Mass | Field::TotalMass => {
                Some((column, "rows whose blank mass was taken as 0"))
            }
            Field::MaxLoad if columns.len() == 1 => {
                Some((column, "rows whose blank max_load was taken as no limit"))
            }
            Field::Stop => Some((column, "rows that have no stop, and so are in nobody's way")),
            Field::Value => Some((column, "rows whose blank value was taken as their volume")),
            _ => None,
        })?;
        let is_blank = |row: &&Row| {
            column
                .cell(row)
                .is_none_or(|cell| cell.is_zero_formula() && column.field != Field::MaxLoad)
        };
        let rows: Vec<String> =
            self.grid.rows.iter().filter(is_blank).map(|row| row.number.to_string()).collect();
        listed(what, &rows)
    }
}
