//! Refuses a table in which a column that is not read could change the answer.

use super::column::Unread;
use super::columns::Columns;
use super::meaning::{Meaning, QUALIFIED};
use super::profile::Profile;
use super::{joint, poses, shapes, slips};
use crate::error::TableProblem;
use crate::field::{ColumnChoice, Field};
use crate::table::grid::Grid;
use crate::words::{Word, says};
use phipack_common::ShapeName;

/// Doubtful columns that one message names.
const MOST_NAMED: usize = 8;
const WIDTHS: [Field; 2] = [Field::Radius, Field::Diameter];
const HEIGHTS: [Field; 2] = [Field::Height, Field::Length];
const CAPS: [Field; 3] = [Field::CapTop, Field::CapBottom, Field::Caps];

/// The rows must all be objects by now.
pub(super) fn check(grid: &Grid, columns: &Columns) -> Result<(), TableProblem> {
    let profiles = Profile::of_columns(&grid.rows);
    let first = profiles.keys().next().copied();
    let missing = missing_fields(grid, columns);
    let is_cylinder = |row| columns.shape_in(Field::Id, row) == Some(ShapeName::Cylinder);
    let names_cylinders = missing.contains(&Field::Height) && grid.rows.iter().any(is_cylinder);
    let mut doubts = Vec::new();
    let has_three = |column: &&Unread| {
        let mut cells = grid.rows.iter().filter_map(|row| row.get(column.index));
        cells.any(|cell| joint::has_three(cell.words()))
    };
    if missing.contains(&Field::Diameter)
        && let Some(column) = columns.unread.iter().find(has_three)
    {
        return refusal(grid, &[(column, vec![Field::Size])]).map_or(Ok(()), Err);
    }
    for column in &columns.unread {
        let profile = profiles.get(&column.index).copied().unwrap_or_default();
        check_known_trouble(grid, column, &profile, columns)?;
        let mut fields = could_be(column, &profile, first == Some(column.index));
        // Where the names speak of drums, any length may be their height.
        if names_cylinders && !column.heading.units.is_empty() && !fields.contains(&Field::Height) {
            fields.extend(profile.could_be_length().then_some(Field::Height));
        }
        fields.retain(|field| missing.contains(field));
        fields.extend(rivalled(columns, column).filter(|_| profile.could_be_length()));
        if !fields.is_empty() {
            doubts.push((column, fields));
        }
    }
    if missing.contains(&Field::Diameter) {
        // Without a diameter nothing else matters yet.
        doubts.iter_mut().for_each(|(_, fields)| fields.retain(|field| field.is_width()));
        doubts.retain(|(_, fields)| !fields.is_empty());
        if doubts.is_empty() {
            return Err(TableProblem::NoDiameter);
        }
    }
    if let Some(problem) = refusal(grid, &doubts) {
        return Err(problem);
    }
    match CAPS.into_iter().find_map(|field| columns.get(field)) {
        Some(caps) if columns.get(Field::Shape).is_none() => {
            Err(TableProblem::NeedsShape(grid.title(caps.index)))
        }
        _ => Ok(()),
    }
}

/// The fields that have no column, and whose default is a guess.
fn missing_fields(grid: &Grid, columns: &Columns) -> Vec<Field> {
    let lacks = |fields: &[Field]| !columns.has_any(fields);
    let rows = || grid.rows.iter();
    let needs_height = lacks(&HEIGHTS) && rows().any(|row| !columns.says_sphere(row));
    let needs_caps = lacks(&CAPS)
        && (!lacks(&[Field::Length])
            || rows()
                .any(|row| columns.shape_in(Field::Shape, row) == Some(ShapeName::Spherocylinder)));
    // A table of placements has a row for each body.
    let is_placement =
        columns.unread.iter().any(|column| column.heading.key() == "containerheight");
    let fields = [
        (Field::Diameter, lacks(&WIDTHS) && !columns.has_boxes()),
        (Field::Count, lacks(&[Field::Count]) && !is_placement),
        (Field::Height, needs_height),
        (Field::Caps, needs_caps),
        (Field::Clearance, lacks(&[Field::Clearance])),
        (Field::Turns, lacks(&[Field::Turns])),
    ];
    fields.into_iter().filter(|(_, is_missing)| *is_missing).map(|(field, _)| field).collect()
}

/// A size with a noun before it does not outrank another, since a reel's "Barrel diameter" may be
/// less than its "Flange diameter".
fn rivalled(columns: &Columns, column: &Unread) -> Option<Field> {
    let field = match column.meaning {
        Meaning::Rival(field) => return Some(field),
        Meaning::Sure(field, _) | Meaning::Maybe(field) => field,
        _ => return None,
    };
    let is_size = column.heading.sizes() == [field] && !column.heading.has(Word::Limiting);
    (is_size && columns.get(field)?.rank == QUALIFIED).then_some(field)
}

/// The field that stands for all those that give the same thing.
fn family(field: Field) -> Field {
    match field {
        Field::Radius => Field::Diameter,
        Field::Length => Field::Height,
        field => field,
    }
}

fn check_known_trouble(
    grid: &Grid,
    Unread { index, heading, meaning }: &Unread,
    profile: &Profile,
    columns: &Columns,
) -> Result<(), TableProblem> {
    let column = || grid.title(*index);
    let flag = |field| ColumnChoice::flag(&column(), *index, field);
    let is_given = |field| columns.read.iter().any(|it| family(it.field) == family(field));
    let is_basic = |field| matches!(family(field), Field::Diameter | Field::Height | Field::Count);
    let is_legs = poses::names_legs(heading) && columns.get(Field::Legs).is_none();
    let could_give = |field| {
        let mut cells = grid.rows.iter().filter_map(|row| row.get(*index));
        match field {
            Field::Shape => cells.any(|cell| shapes::named(cell.words()) != Ok(None)),
            Field::Count => {
                profile.has_digits || cells.any(|it| says(it.words(), &[Word::Greatest]))
            }
            _ => profile.has_digits,
        }
    };
    match meaning {
        Meaning::Gap
            if profile.has_digits && (profile.could_be_length() || !profile.is_numeric()) =>
        {
            let instead =
                if heading.has(Word::Wall) { "--wall-distance" } else { "--min-distance" };
            let (taken, ignored) = (flag(Some(Field::Clearance)), flag(None));
            Err(TableProblem::Gap { column: column(), instead, taken, ignored })
        }
        _ if profile.could_be_length()
            && is_legs
            && columns.get(Field::Height).is_none()
            && is_given(Field::Height) =>
        {
            Err(TableProblem::Legs {
                column: column(),
                taken: flag(Some(Field::Legs)),
                ignored: flag(None),
            })
        }
        Meaning::Shares if profile.has_digits && !is_given(Field::Count) => {
            Err(TableProblem::Shares { column: column(), ignored: flag(None) })
        }
        Meaning::Unknown => match slips::resembled(heading) {
            // Beside a true height, "Eight" is some other thing. A lost gap is unsafe in any table.
            Some((field, known)) if (!is_given(field) || !is_basic(field)) && could_give(field) => {
                Err(TableProblem::Misspelt { column: column(), known, ignored: flag(None) })
            }
            _ => Ok(()),
        },
        _ => Ok(()),
    }
}

/// The fields that a column could be, to judge by its heading and its cells.
fn could_be(column: &Unread, profile: &Profile, is_first: bool) -> Vec<Field> {
    let has_unit = profile.has_unit || !column.heading.units.is_empty();
    let is_numbering = column.meaning == Meaning::Numbering || column.heading.tokens.is_empty();
    let is_serial = profile.is_serial() || (is_first && is_numbering && profile.rises());
    let is_count =
        profile.could_be_count() && !has_unit && !is_serial && column.heading.as_rank().is_none();
    let is_length = profile.could_be_length() && (has_unit || !is_serial);
    let options = match column.meaning {
        Meaning::Maybe(Field::Count) => vec![(
            Field::Count,
            profile.is_not_all_one || (profile.has_digits && !profile.is_numeric()),
        )],
        Meaning::Maybe(Field::Turns) => vec![(Field::Turns, true)],
        Meaning::Maybe(field) => vec![(family(field), profile.could_be_length())],
        Meaning::Sizes => {
            vec![(Field::Diameter, profile.has_digits), (Field::Height, profile.has_digits)]
        }
        Meaning::Numbering => vec![(Field::Count, is_count)],
        Meaning::Unknown => vec![
            (Field::Count, is_count),
            (Field::Diameter, is_length),
            (Field::Height, is_length),
            (Field::Clearance, is_length && has_unit),
        ],
        _ => Vec::new(),
    };
    options.into_iter().filter(|(_, could)| *could).map(|(field, _)| field).collect()
}

fn refusal(grid: &Grid, doubts: &[(&Unread, Vec<Field>)]) -> Option<TableProblem> {
    let (first, fields) = doubts.first()?;
    let clause = |(column, fields): &(&Unread, Vec<Field>)| {
        let fields: Vec<&str> = fields.iter().map(|field| field.name()).collect();
        format!("column {:?} could be the {}", grid.title(column.index), fields.join(" or the "))
    };
    let clauses: Vec<String> = doubts.iter().take(MOST_NAMED).map(clause).collect();
    let flag = |field| ColumnChoice::flag(&grid.title(first.index), first.index, field);
    let (taken, ignored) = (flag(fields.first().copied()), flag(None));
    Some(TableProblem::Doubt { clauses: clauses.join(", and "), taken, ignored })
}
