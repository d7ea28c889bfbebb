//! Decides which column of a parts list gives which field.

use super::column::{Column, Part, Unread};
use super::header::is_named;
use super::heading::Heading;
use super::meaning::{Meaning, QUALIFIED, Rank};
use super::measure;
use super::profile::Profile;
use super::sides::Order;
use super::{boxes, joint, poses, reels, shapes, weak_headings};
use crate::error::TableProblem;
use crate::escape::{excerpt, quoted_list};
use crate::field::{ColumnChoice, Field};
use crate::length::Unit;
use crate::table::grid::{Cell, Grid, Row};
use crate::words::Word;
use phipack_common::ShapeName;
use std::collections::{BTreeMap, BTreeSet};

/// Columns that may give one field together, as a size in inches and in millimetres does.
const MOST_ALIKE: usize = 6;

#[derive(Default)]
pub(super) struct Columns {
    pub read: Vec<Column>,
    pub unread: Vec<Unread>,
    /// The columns to which `--column` gives an extra field.
    pub chosen_extras: Vec<(usize, Field)>,
    /// Whether a heading such as "Ball size" says that the bodies are spheres.
    names_spheres: bool,
}

impl Columns {
    pub fn new(grid: &Grid, choices: &[ColumnChoice]) -> Result<Self, TableProblem> {
        let mut profiles = Profile::of_columns(&grid.rows);
        grid.header.cells.iter().for_each(|(index, _)| _ = profiles.entry(*index).or_default());
        let chosen = chosen_fields(grid, choices, &profiles)?;
        let (mut all, mut chosen_extras) = (Vec::new(), Vec::new());
        for (&index, profile) in &profiles {
            let title = grid.header.get(index).map_or("", Cell::words);
            let heading = Heading::new(title);
            let meaning = match chosen.get(&index) {
                Some(&Some(field)) if field.is_extra() => {
                    chosen_extras.push((index, field));
                    continue;
                }
                Some(&Some(field)) => Meaning::Sure(field, 0),
                Some(None) => continue,
                None if title.starts_with('_') => continue,
                None => match meaning_over(&heading, profile) {
                    Meaning::Sure(field, _) if chosen.values().any(|it| *it == Some(field)) => {
                        continue;
                    }
                    meaning => meaning,
                },
            };
            all.push(Unread { index, heading, meaning });
        }
        let chosen_columns: Vec<usize> = chosen.keys().copied().collect();
        let has_lying = poses::review_lying(grid, &mut all, &chosen_columns);
        let joint = boxes::take_joint(grid, &mut all, &chosen_columns);
        let sides = boxes::review(grid, &mut all, &chosen_columns, has_lying);
        let has_corners = has_lying || !joint.is_empty() || !sides.is_empty();
        reels::review(grid, &mut all, &[&chosen_columns[..], &sides].concat());
        weak_headings::review(grid, &mut all);
        poses::review_turns_and_legs(grid, &mut all, &profiles, &chosen_columns, has_corners);
        let mut columns = Self { chosen_extras, ..Self::default() };
        let mut best: BTreeMap<Field, Rank> = BTreeMap::new();
        for column in &all {
            if let Meaning::Sure(field, rank) = column.meaning {
                best.entry(field).and_modify(|best| *best = rank.min(*best)).or_insert(rank);
            }
        }
        for column in all {
            match column.meaning {
                Meaning::Sure(field, rank) if best[&field] == rank => {
                    columns.take(grid, &column, field, rank, chosen.contains_key(&column.index))?;
                }
                _ => columns.unread.push(column),
            }
        }
        for (column, order) in joint {
            columns.take_joint(grid, &column, order)?;
        }
        columns.take_pairs(grid)?;
        if has_lying {
            columns.take_length_or_height(grid, &profiles)?;
        }
        Ok(columns)
    }

    /// These columns alone, with those that give their units.
    pub fn only(&self, read: impl IntoIterator<Item = Column>) -> Self {
        Self { read: self.all(Field::Unit).copied().chain(read).collect(), ..Self::default() }
    }

    pub fn all(&self, field: Field) -> impl Iterator<Item = &Column> {
        self.read.iter().filter(move |column| column.field == field)
    }

    pub fn get(&self, field: Field) -> Option<&Column> {
        self.all(field).next()
    }

    pub fn numeric(&self) -> impl Iterator<Item = &Column> {
        self.read.iter().filter(|column| column.field.is_numeric())
    }

    pub fn has_any(&self, fields: &[Field]) -> bool {
        self.read.iter().any(|column| fields.contains(&column.field))
    }

    /// Whether a column holds names, descriptions or shapes, be it read or outranked.
    pub fn describes(&self, index: usize) -> bool {
        let is_wording = |field| matches!(field, Field::Id | Field::Shape);
        match self.unread.binary_search_by_key(&index, |column| column.index) {
            Ok(at) => {
                matches!(self.unread[at].meaning, Meaning::Sure(field, _) if is_wording(field))
            }
            Err(_) => {
                self.read.iter().any(|column| column.index == index && is_wording(column.field))
            }
        }
    }

    /// Whether the test holds of any of the row's cells in such columns.
    pub fn is_described(&self, row: &Row, test: fn(&str) -> bool) -> bool {
        row.cells.iter().any(|(index, cell)| self.describes(*index) && test(cell.words()))
    }

    pub fn has_boxes(&self) -> bool {
        self.has_any(&[Field::Width, Field::Depth])
    }

    /// The first cell that a row has for this field.
    pub fn cell<'a>(&self, field: Field, row: &'a Row) -> Option<&'a Cell<'a>> {
        self.all(field).find_map(|column| column.cell(row))
    }

    /// The shape that the row's cell for this field names.
    pub fn shape_in(&self, field: Field, row: &Row) -> Option<ShapeName> {
        shapes::named(self.cell(field, row)?.words()).ok()?
    }

    /// Whether its shape, or else its name or a heading, says so.
    pub fn says_sphere(&self, row: &Row) -> bool {
        let shape = self.shape_in(Field::Shape, row).or_else(|| self.shape_in(Field::Id, row));
        shape.map_or(self.names_spheres, |shape| shape == ShapeName::Sphere)
    }

    /// Whether the user has not set this column aside.
    pub fn heeds(&self, index: usize) -> bool {
        self.unread.binary_search_by_key(&index, |column| column.index).is_ok()
            || self.read.iter().any(|column| column.index == index)
    }

    fn take(
        &mut self,
        grid: &Grid,
        Unread { index, heading, .. }: &Unread,
        field: Field,
        rank: Rank,
        is_chosen: bool,
    ) -> Result<(), TableProblem> {
        let is_single =
            matches!(field, Field::Id | Field::Shape | Field::FaceDistances | Field::Turns);
        // The same heading twice may be two tables side by side.
        let is_repeated =
            |other: &Column| field.is_numeric() && grid.title(other.index) == grid.title(*index);
        if let Some(other) = self.get(field)
            && (is_single || is_repeated(other) || self.all(field).count() == MOST_ALIKE)
        {
            let repeated =
                TableProblem::RepeatedColumn(grid.title(other.index), grid.title(*index));
            return if rank == 0 || field.is_numeric() { Err(repeated) } else { Ok(()) };
        }
        let unit =
            if field.is_length() { unit_of(grid, *index, heading, is_chosen)? } else { None };
        self.names_spheres |= heading.has(Word::Sphere);
        self.read.push(Column { index: *index, field, rank, unit, part: Part::Whole });
        Ok(())
    }

    /// Takes a column of cells like `1200 x 800 x 950`, once for each field that any of them gives.
    fn take_joint(
        &mut self,
        grid: &Grid,
        column: &Unread,
        order: Order,
    ) -> Result<(), TableProblem> {
        let (index, part) = (column.index, Part::Joint(order));
        let unit = unit_of(grid, index, &column.heading, true)?;
        let sizes = grid.rows.iter().filter_map(|row| joint::sizes(row.get(index)?.words(), order));
        let mut fields: BTreeSet<Field> = sizes.flatten().map(|(field, _)| field).collect();
        if fields.is_empty() {
            // Its first cell is then refused by its row.
            fields.insert(Field::Diameter);
        }
        self.read.extend(fields.into_iter().map(|field| Column {
            index,
            field,
            rank: 1,
            unit,
            part,
        }));
        Ok(())
    }

    /// Where some vessels stand and some lie, "Length or height" is the size along the axis.
    fn take_length_or_height(
        &mut self,
        grid: &Grid,
        profiles: &BTreeMap<usize, Profile>,
    ) -> Result<(), TableProblem> {
        let is_either = |Unread { index, heading, .. }: &Unread| {
            let sizes = heading.sizes();
            [[Field::Length, Field::Height], [Field::Height, Field::Length]]
                .iter()
                .any(|it| sizes == it)
                && heading.tokens.iter().all(|token| {
                    matches!(
                        token.word,
                        Word::Length | Word::Height | Word::Letter | Word::Outer | Word::Total
                    ) || token.is_among("or oder ou o bzw")
                })
                && profiles.get(index).is_some_and(Profile::could_be_length)
        };
        if !self.has_any(&[Field::Length, Field::Height])
            && let Some(at) = self.unread.iter().position(is_either)
        {
            let column = self.unread.remove(at);
            self.take(grid, &column, Field::Height, QUALIFIED, false)?;
        }
        Ok(())
    }

    /// Takes a column of cells like `585 x 880`, if its heading or a sign says which is the diameter.
    fn take_pairs(&mut self, grid: &Grid) -> Result<(), TableProblem> {
        let order = |column: &Unread| {
            let pair =
                || grid.rows.iter().find_map(|row| measure::pair(row.get(column.index)?.words()));
            match column.heading.sizes()[..] {
                [Field::Diameter, other @ (Field::Height | Field::Length)] => {
                    Some([Field::Diameter, other])
                }
                [other @ (Field::Height | Field::Length), Field::Diameter] => {
                    Some([other, Field::Diameter])
                }
                [] | [Field::Diameter] => match pair()?.map(|measure| measure.is_diameter) {
                    [true, false] => Some([Field::Diameter, Field::Height]),
                    [false, true] => Some([Field::Height, Field::Diameter]),
                    _ => None,
                },
                _ => None,
            }
        };
        if !self.has_any(&[Field::Radius, Field::Diameter])
            && let Some(at) = self.unread.iter().position(|column| column.meaning == Meaning::Sizes)
            && let Some(fields) = order(&self.unread[at])
        {
            let Unread { index, heading, .. } = self.unread.remove(at);
            let unit = unit_of(grid, index, &heading, false)?;
            let column =
                |(half, field)| Column { index, field, rank: 1, unit, part: Part::Half(half) };
            self.read.extend(fields.into_iter().enumerate().map(column));
        }
        Ok(())
    }
}

/// "Reels" over counts that cannot be read must not pass for a column of names.
fn meaning_over(heading: &Heading, profile: &Profile) -> Meaning {
    match heading.meaning(true) {
        count @ Meaning::Sure(Field::Count, _) if profile.is_meant_as_numbers() => count,
        _ => heading.meaning(profile.is_numeric()),
    }
}

/// The field that `--column` gives to each column that it names.
fn chosen_fields(
    grid: &Grid,
    choices: &[ColumnChoice],
    present: &BTreeMap<usize, Profile>,
) -> Result<BTreeMap<usize, Option<Field>>, TableProblem> {
    let mut chosen = BTreeMap::new();
    for choice in choices {
        let is_meant = |index: &&usize| match choice.index() {
            Some(meant) => meant == **index,
            None => grid
                .header
                .get(**index)
                .is_some_and(|cell| is_named(choice, &cell.text().unwrap_or_default())),
        };
        let meant: Vec<usize> = present.keys().filter(is_meant).copied().collect();
        if meant.is_empty() {
            let titles: Vec<String> = present.keys().map(|&index| grid.title(index)).collect();
            let (name, columns) = (excerpt(&choice.heading), quoted_list(&titles));
            return Err(TableProblem::NoSuchColumn { name, columns });
        }
        for index in meant {
            if chosen.insert(index, choice.field).is_some_and(|earlier| earlier != choice.field) {
                return Err(TableProblem::ChosenTwice(grid.title(index)));
            }
        }
    }
    Ok(chosen)
}

fn unit_of(
    grid: &Grid,
    index: usize,
    heading: &Heading,
    is_chosen: bool,
) -> Result<Option<&'static Unit>, TableProblem> {
    let unknown = |unit: String| Err(TableProblem::UnknownUnit { column: grid.title(index), unit });
    match (&heading.units[..], heading.odd_unit()) {
        ([], Some(odd)) if !is_chosen => unknown(excerpt(odd)),
        ([], _) => Ok(None),
        ([unit], _) => Ok(Some(unit)),
        // Under "ft-in" the cells have their own marks, and a bare number is in feet.
        ([feet, inch], _) if *inch == Unit::inch() && Unit::named("ft") == Some(feet) => {
            Ok(Some(feet))
        }
        ([first, second, ..], _) => unknown(format!("{first} and {second}")),
    }
}
