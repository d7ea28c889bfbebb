//! Reads a table of sizes: classes, ranges or sieves with their shares, or a list of diameters.

mod cells;
mod classes;
mod columns;

use super::grid::Grid;
use super::{Source, TableProblem};
use crate::Problem;
use crate::numeral::Numeral;
use crate::powder::{Basis, Class, Curve, Distribution, SieveChoices};
use columns::{Column, HEADER};

/// Whether a table gives sizes with their shares of a whole.
pub(crate) fn has_fractions(source: Source) -> bool {
    let grid = source.grid(&HEADER, None, &mut Vec::new());
    grid.is_ok_and(|grid| columns::names_fractions(&grid.header))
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
    let sizes = columns::of_sizes(&grid)?;
    grid.rows.retain(|row| !cells::is_total(row, &sizes));
    if grid.rows.is_empty() {
        return Err(TableProblem::NoRows.into());
    }
    let shares = columns::of_shares(&grid, choices.basis, &mut notes)?;
    let (mut rows, unit) =
        cells::read(&grid, &sizes, shares.as_ref(), choices.decimal_mark, &mut notes)?;
    rows.sort_by(|a, b| a.ends.partial_cmp(&b.ends).unwrap_or(std::cmp::Ordering::Equal));
    if sizes.names_sieves() && unit.is_none() {
        notes.push(format!(
            "column {:?} names no unit; it was taken to give openings, and not mesh numbers",
            grid.title(sizes.index)
        ));
    }
    let listed = shares.is_none().then_some(rows.len());
    let is_list =
        grid.header.cells.len() == 1 && !sizes.names_sieves() && !rows.iter().any(Class::is_range);
    let (mut classes, basis) = match &shares {
        Some(shares) => shared_out(&grid, &rows, [&sizes, shares], choices.basis)?,
        None if is_list => (rows, Basis::Number),
        None if headed.is_some() => {
            return Err(Problem::Flags("a list needs one diameter above zero in each line"));
        }
        None => return Err(TableProblem::MissingColumn("share, passing or retained").into()),
    };
    classes.retain(|class| class.share > 0.0);
    classes::close_ends(&mut classes, choices, unit, &mut notes)?;
    Ok(Distribution { curve: Curve::new(classes, basis), unit, listed, notes })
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

/// The classes of a table that has shares, and what those measure.
fn shared_out(
    grid: &Grid,
    rows: &[Class],
    [sizes, shares]: [&Column; 2],
    basis: Option<Basis>,
) -> Result<(Vec<Class>, Basis), TableProblem> {
    let problem = |reason| TableProblem::Sieve { column: grid.title(shares.index), reason };
    let is_sieved = sizes.names_sieves()
        || shares.is_passing()
        || shares.is_retained()
        || grid.rows.iter().any(|row| cells::is_pan(row, sizes));
    let classes = classes::between_sieves(rows, shares, is_sieved).map_err(problem)?;
    let unsure =
        || problem("does not say whether its shares are of mass or of number; give --by".into());
    let basis = basis.or(shares.basis()).or(is_sieved.then_some(Basis::Mass));
    Ok((classes, basis.ok_or_else(unsure)?))
}
