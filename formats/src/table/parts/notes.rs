//! Says what was assumed of a table's columns and rows.

use super::column::{Column, Part};
use super::columns::Columns;
use super::heading::Heading;
use super::meaning::QUALIFIED;
use super::measure::Measure;
use super::{joint, poses, shapes, sides};
use crate::escape::quoted_list;
use crate::field::{ColumnChoice, Field};
use crate::table::grid::{Cell, Grid, Row};
use phipack_common::{ObjectSpec, ShapeName};
use std::collections::BTreeSet;

/// Says what each doubtful heading was taken for, and names the columns that are not read.
pub(super) fn of_columns(grid: &Grid, columns: &Columns, extras: &[Column]) -> Vec<String> {
    let mut notes = Vec::new();
    for column in columns.read.iter().filter(|column| column.field != Field::Orientation) {
        let title = grid.title(column.index);
        let heading = Heading::new(&title);
        let is_evident = match column.field {
            _ if matches!(column.part, Part::Joint(_)) => true,
            Field::Width | Field::Depth => sides::is_spelt(&heading) || heading.key() == "w",
            Field::Height if sides::of_column(&heading) == Some(Field::Depth) => false,
            Field::Id | Field::Shape => column.rank == 0 || heading.key() == "name",
            _ => column.rank < QUALIFIED && heading.odd_unit().is_none(),
        };
        if !is_evident {
            notes.push(format!("column {title:?} was taken as the {}", column.field));
        }
    }
    notes.extend(of_order(grid, columns));
    notes.extend(of_legs(grid, columns));
    for column in extras {
        let title = grid.title(column.index);
        if Heading::new(&title).key() != column.field.name().replace('_', "") {
            notes.push(format!("column {title:?} was taken as the {}", column.field));
        }
    }
    let rows = grid.rows.iter().chain([&grid.header]);
    let mut unused: BTreeSet<usize> =
        rows.flat_map(|row| &row.cells).map(|(index, _)| *index).collect();
    unused.retain(|index| columns.read.iter().chain(extras).all(|column| column.index != *index));
    let names: Vec<String> = unused.iter().map(|&index| grid.title(index)).collect();
    notes.extend(listed("ignored columns", &names));
    notes
}

/// Says so where neither the heading nor the cells tell which side is the height.
fn of_order(grid: &Grid, columns: &Columns) -> Option<String> {
    let column = columns.all(Field::Height).find(|column| {
        let mut cells = grid.rows.iter().filter_map(|row| column.cell(row));
        matches!(column.part, Part::Joint(order) if order.of_three.is_none())
            && cells.any(|cell| joint::has_bare_three(cell.words()))
    })?;
    Some(format!(
        "column {:?} was taken as length x width x height; name any other order in its heading",
        grid.title(column.index)
    ))
}

fn of_legs(grid: &Grid, columns: &Columns) -> Option<String> {
    let column = columns.unread.iter().find(|column| {
        let mut cells = grid.rows.iter().filter_map(|row| row.get(column.index));
        poses::names_legs(&column.heading) && cells.any(|cell| Measure::length(cell).is_some())
    });
    let index = column.filter(|_| columns.get(Field::Legs).is_none())?.index;
    let flag = ColumnChoice::flag(&grid.title(index), index, Some(Field::Legs));
    Some(format!(
        "each height was taken to include any legs; to stand the bodies on legs, use {flag}"
    ))
}

pub(super) fn of_remarks(remarks: &[Row]) -> Option<String> {
    let rows: Vec<String> =
        remarks.iter().map(|row| format!("{}: {}", row.number, row.excerpt())).collect();
    listed("skipped rows that are no objects", &rows)
}

/// Names the rows whose values a person may not have meant, or may not have seen.
pub(super) fn of_rows(grid: &Grid, columns: &Columns, objects: &[ObjectSpec]) -> Vec<String> {
    let rows = || grid.rows.iter().zip(objects);
    let which = |what: &str, test: &dyn Fn(&Row, &ObjectSpec) -> bool| {
        let name = |(row, object): (&Row, &ObjectSpec)| match &object.id {
            Some(id) => format!("{}: {id}", row.number),
            None => row.number.to_string(),
        };
        let names: Vec<String> =
            rows().filter(|(row, object)| test(row, object)).map(name).collect();
        listed(what, &names)
    };
    let has_count = columns.get(Field::Count).is_some();
    let is_shared = |row: &Row| columns.all(Field::Count).any(|it| row.shared.contains(&it.index));
    let mut notes = vec![
        which("rows left out, as their count is 0", &|_, object| object.count == 0),
        which("hidden rows, which were read like the others", &|row, object| {
            row.is_hidden && object.count > 0
        }),
        which("rows that share a merged count, and each got the whole of it", &|row, _| {
            is_shared(row)
        }),
        which("rows whose blank count was taken as 1", &|row, _| {
            has_count && columns.cell(Field::Count, row).is_none()
        }),
        which(
            "rows that were read as spheres, though their names suggest cylinders",
            &|row, object| {
                object.shape == ShapeName::Sphere
                    && columns.get(Field::Shape).is_none()
                    && columns.shape_in(Field::Id, row) == Some(ShapeName::Cylinder)
            },
        ),
        which(
            "rows that were read as boxes, though their words suggest round bodies",
            &|row, object| {
                object.shape == ShapeName::Box
                    && columns.is_described(row, shapes::names_round)
                    && !columns.is_described(row, shapes::names_box)
            },
        ),
        which(
            "rows without a diameter that were read as round, as their words say",
            &|row, object| {
                object.shape != ShapeName::Box
                    && [Field::Diameter, Field::Radius]
                        .iter()
                        .all(|&it| columns.cell(it, row).is_none())
            },
        ),
    ];
    for column in columns.numeric() {
        let what = format!(
            "rows in which a formula in column {:?} gives 0, which may mean that it was never \
             worked out",
            grid.title(column.index)
        );
        notes.push(which(&what, &|row, _| column.cell(row).is_some_and(Cell::is_zero_formula)));
    }
    let capped = rows().filter(|(_, object)| object.shape == ShapeName::Spherocylinder);
    notes.push(of_caps(grid, columns, &capped.map(|(row, _)| row).collect::<Vec<_>>()));
    notes.push(of_shapes(columns));
    notes.into_iter().flatten().collect()
}

pub(super) fn listed(what: &str, names: &[String]) -> Option<String> {
    (!names.is_empty()).then(|| format!("{what}: {}", quoted_list(names)))
}

fn of_shapes(columns: &Columns) -> Option<String> {
    let rule = match columns.has_any(&[Field::Height, Field::Length]) {
        _ if columns.has_boxes() => return None,
        true => "every object with a height is a cylinder",
        false => "every object is a sphere",
    };
    columns
        .get(Field::Shape)
        .is_none()
        .then(|| format!("there is no column named shape, so {rule}"))
}

/// The height or the length of a capped body may be meant with its caps or without.
fn of_caps(grid: &Grid, columns: &Columns, capped: &[&Row]) -> Option<String> {
    let title = |field| {
        let used =
            columns.all(field).find(|column| capped.iter().any(|row| column.cell(row).is_some()));
        used.map(|column| grid.title(column.index))
    };
    if let Some(title) = title(Field::Height) {
        return Some(format!(
            "column {title:?} was taken as the whole height, caps included; \
             name it \"length\" if it is the straight part alone"
        ));
    }
    // Whoever gives the caps' heights has counted them apart.
    let gives_caps =
        [Field::CapTop, Field::CapBottom, Field::Caps].into_iter().any(|cap| title(cap).is_some());
    let title = title(Field::Length).filter(|_| !gives_caps)?;
    Some(format!(
        "column {title:?} was taken as the straight part alone; \
         name it \"height\" if it includes the caps"
    ))
}
