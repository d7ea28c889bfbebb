//! Decides what the shares of a table are shares of: which sizes, and mass or number.

use super::cells::Reader;
use super::classes;
use super::column::{Column, Edge, Sum};
use super::columns::{MANY_ROWS, Shares, Sizes, refusal};
use super::header::basis_above;
use super::rows::is_pan;
use crate::number::brief;
use crate::powder::{Basis, Class, SieveChoices};
use crate::table::grid::{Cell, Grid, Row};
use crate::table::{CellFault, TableProblem};

/// Shares may miss their whole by this part of it, for their rounding.
const ROUNDING: f64 = 0.02;
/// An instrument ends its last class at a size such as 1000000, which is over this many times its start.
const ENDLESS: f64 = 100.0;

pub(super) struct Table<'a> {
    pub grid: &'a Grid<'a>,
    pub sizes: &'a Sizes,
    pub shares: &'a Shares,
    pub reader: &'a Reader<'a>,
}

impl Table<'_> {
    /// The classes in rising order, and what their shares measure.
    pub fn classes(
        &self,
        choices: &SieveChoices,
        notes: &mut Vec<String>,
    ) -> Result<(Vec<Class>, Basis), TableProblem> {
        let shares = &self.shares.column;
        let problem = |reason: String| refusal(self.grid, shares, reason);
        let is_sieved = self.sizes.columns().any(Column::names_sieves)
            || shares.is_sifted()
            || self.shares.tare.is_some()
            || self.reader.is_signed
            || self.grid.rows.iter().any(|row| is_pan(row, self.sizes));
        let (rows, shown) = self.rising_rows(is_sieved)?;
        let classes = match self.running_sum(&rows, notes).map_err(problem)? {
            Some(sum) => classes::differences(&rows, shares, sum),
            None => {
                let edge = self.edge(&rows, shown, is_sieved, notes);
                let is_open = is_sieved || choices.largest.is_some();
                classes::between_edges(&rows, edge, is_open, notes)
            }
        };
        let classes = classes.map_err(problem)?;
        let basis = (choices.basis.or(shares.basis()))
            .or_else(|| basis_above(self.grid, notes))
            .or(is_sieved.then_some(Basis::Mass));
        let unsure = "does not say whether its shares are of mass or of number; give --by";
        Ok((classes, basis.ok_or_else(|| problem(unsure.into()))?))
    }

    /// There is one edge more than there are classes. So where the first or the last size has no
    /// share, that shows at which edge the others stand.
    fn rising_rows(&self, is_sieved: bool) -> Result<(Vec<Class>, Option<Edge>), TableProblem> {
        let Self { grid, sizes, shares, reader } = self;
        let has_edges = sizes.upper.is_none()
            && !is_sieved
            && !shares.column.is_cumulative()
            && (grid.rows.len() >= MANY_ROWS || self.named_edge().is_some());
        let ends = [0, grid.rows.len() - 1];
        let is_bare = |at: &usize| has_edges && shares.column.cell(&grid.rows[*at]).is_none();
        let bare = ends.into_iter().find(is_bare);
        let mut rows = Vec::new();
        for (at, row) in grid.rows.iter().enumerate() {
            rows.push(match bare == Some(at) || self.needs_no_share(row) {
                true => Class { ends: reader.ends(row)?, share: 0.0 },
                false => reader.class(row, Some(shares))?,
            });
        }
        let bare = bare.map(|at| (&grid.rows[at], rows[at]));
        classes::sort(&mut rows);
        if let [_, .., last] = &mut rows[..]
            && sizes.upper.is_some()
            && last.ends[1] > ENDLESS * last.ends[0]
        {
            last.ends[1] = f64::INFINITY;
        }
        let Some((row, class)) = bare else { return Ok((rows, None)) };
        let shown = [(rows[ends[1]], Edge::Lower), (rows[0], Edge::Upper)].into_iter().find(
            |(end, edge)| {
                *end == class
                    && !class.is_range()
                    && sizes.column.edge().is_none_or(|named| named == *edge)
            },
        );
        let empty = || grid.fault(row, shares.column.index, CellFault::Empty);
        Ok((rows, Some(shown.ok_or_else(empty)?.1)))
    }

    /// Nothing passes the pan, and a last edge that begins no class has no share.
    fn needs_no_share(&self, row: &Row) -> bool {
        let (shares, upper) = (&self.shares.column, self.sizes.upper.as_ref());
        shares.cell(row).is_none_or(Cell::is_dash)
            && match shares.is_cumulative() {
                true => shares.direction() == Some(Sum::Finer) && is_pan(row, self.sizes),
                false => shares.is_relative() && upper.is_some_and(|it| it.cell(row).is_none()),
            }
    }

    /// What the shares add up, if their heading or else their run makes them a running sum.
    fn running_sum(&self, rows: &[Class], notes: &mut Vec<String>) -> Result<Option<Sum>, String> {
        let shares = &self.shares.column;
        let rises = rows.is_sorted_by(|a, b| a.share <= b.share);
        let falls = rows.is_sorted_by(|a, b| a.share >= b.share);
        let run = if falls && !rises { Sum::Coarser } else { Sum::Finer };
        if shares.is_cumulative() {
            return Ok(Some(shares.direction().unwrap_or(run)));
        }
        let is_near = |value: f64, whole: f64| (value / whole - 1.0).abs() <= ROUNDING;
        let sum: f64 = rows.iter().map(|class| class.share).sum();
        if !shares.is_relative() || is_near(sum, 1.0) || is_near(sum, 100.0) {
            return Ok(None);
        }
        let most = rows.iter().map(|class| class.share).fold(0.0, f64::max);
        if rises == falls || !is_near(most, 100.0) || shares.direction().is_some_and(|it| it != run)
        {
            return Err(format!("adds up to {}, and not to 100 or to 1", brief(sum)));
        }
        let title = self.grid.title(shares.index);
        notes.push(format!("column {title:?} runs to 100, and was taken as a running sum"));
        Ok(Some(run))
    }

    fn named_edge(&self) -> Option<Edge> {
        self.sizes.column.edge().or(self.shares.column.is_within().then_some(Edge::Lower))
    }

    /// Where in its class a row's one size lies. What stays on a sieve is coarser than it.
    fn edge(
        &self,
        rows: &[Class],
        shown: Option<Edge>,
        is_sieved: bool,
        notes: &mut Vec<String>,
    ) -> Edge {
        let edge = shown.or(self.named_edge()).or(is_sieved.then_some(Edge::Lower));
        let is_evident = is_sieved
            || self.sizes.column.edge().is_some()
            || rows.iter().any(Class::is_range)
            || edge.is_none() && rows.len() < 3;
        if !is_evident {
            let taken = match edge {
                Some(Edge::Lower) => "the lower edges of their classes",
                Some(Edge::Upper) => "the upper edges of their classes",
                _ => "the diameters of the grains, and not as edges of classes",
            };
            notes.push(format!(
                "the sizes in {:?} were taken as {taken}; \
                 the word lower, middle or upper in that heading says otherwise",
                self.grid.title(self.sizes.column.index)
            ));
        }
        edge.unwrap_or(Edge::Middle)
    }
}
