//! Reads a table of sizes: classes, ranges or sieves with their shares, or a list of diameters.

mod across;
mod cells;
mod classes;
mod column;
mod columns;
mod header;
mod notation;
mod rows;
mod shares;

use super::{Source, TableProblem};
use crate::Problem;
use crate::numeral::Numeral;
use crate::powder::{Basis, Class, Curve, Distribution, SieveChoices};
use cells::Reader;
use column::Edge;
use header::HEADER;

/// Whether a table gives sizes with their shares of a whole.
pub(crate) fn has_fractions(source: Source) -> bool {
    let grid = source.grid(&HEADER, None, &mut Vec::new());
    grid.is_ok_and(|grid| header::names_fractions(&grid.header))
}

pub(crate) fn read_sizes(source: Source, choices: &SieveChoices) -> Result<Distribution, Problem> {
    let mut notes = Vec::new();
    let headed = with_heading(source, &mut notes);
    let mut grid = headed.as_deref().map_or(source, Source::Text).grid(
        &HEADER,
        choices.sheet.as_deref(),
        &mut notes,
    )?;
    grid.rows.iter_mut().for_each(|row| row.number -= usize::from(headed.is_some()));
    if !across::turn(&mut grid, &mut notes)? {
        header::join(&mut grid);
    }
    let sizes = columns::of_sizes(&grid)?;
    grid.rows.retain(|row| !rows::is_total(row, &sizes));
    if grid.rows.is_empty() {
        return Err(TableProblem::NoRows.into());
    }
    let shares = columns::of_shares(&grid, &sizes, choices.basis, &mut notes)?;
    rows::drop_footer(&mut grid, &sizes, shares.as_ref(), &mut notes);
    let reader = Reader::new(&grid, &sizes, shares.as_ref(), choices.decimal_mark, &mut notes);
    if sizes.column.names_sieves() && reader.unit.is_none() {
        notes.push(format!(
            "column {:?} names no unit; it was taken to give openings, and not mesh numbers",
            grid.title(sizes.column.index)
        ));
    }
    let (mut classes, basis) = match &shares {
        Some(shares) => shares::Table { grid: &grid, sizes: &sizes, shares, reader: &reader }
            .classes(choices, &mut notes)?,
        None => {
            let rows = grid.rows.iter().map(|row| reader.class(row, None));
            let mut grains = rows.collect::<Result<Vec<_>, _>>()?;
            let is_list = grid.header.cells.len() == 1
                && !sizes.column.names_sieves()
                && sizes.column.edge().is_none_or(|edge| edge == Edge::Middle)
                && !grains.iter().any(Class::is_range);
            if !is_list {
                return Err(match headed {
                    Some(_) => Problem::Flags("a list needs one diameter above zero in each line"),
                    None => TableProblem::MissingColumn("share, passing or retained").into(),
                });
            }
            classes::sort(&mut grains);
            (grains, Basis::Number)
        }
    };
    let listed = shares.is_none().then_some(classes.len());
    classes.retain(|class| class.share > 0.0);
    classes::close_ends(&mut classes, choices, reader.unit, &mut notes)?;
    Ok(Distribution { curve: Curve::new(classes, basis), unit: reader.unit, listed, notes })
}

/// A bare list with a heading put above it, if the source is one.
fn with_heading(source: Source, notes: &mut Vec<String>) -> Option<String> {
    let Source::Text(text) = source else { return None };
    let first = text.split(['\r', '\n']).map(str::trim).find(|line| !line.is_empty())?;
    Numeral::parse(first)?;
    if first.contains(',') {
        notes.push(format!(
            "each line, such as {:?}, was read as one diameter; two columns need headings",
            crate::escape::excerpt(first)
        ));
    }
    Some(format!("diameter\n{text}"))
}
