//! Reads a table of sizes: classes, ranges or sieves with their shares, or a list of diameters.

use super::decimals::{Decimals, Marks, Role, Sample};
use super::grid::{Cell, Grid, HeaderRule, Row, Score};
use super::parts::Heading;
use super::{CellFault, Source, TableProblem};
use crate::escape::excerpt;
use crate::length::Unit;
use crate::numeral::Numeral;
use crate::powder::{Basis, Class, Curve, Distribution, SieveChoices};
use crate::words::{Word, says};
use crate::{Length, Problem};

const HEADER: HeaderRule = HeaderRule { wanted: "size of the grains", score: &score };
const SIEVE: [&str; 10] = [
    "sieve",
    "mesh",
    "aperture",
    "opening",
    "sieb",
    "siebweite",
    "maschenweite",
    "tamis",
    "tamiz",
    "abertura",
];
const PASSING: [&str; 8] =
    ["passing", "finer", "undersize", "durchgang", "passant", "tamisat", "pasante", "pasa"];
const RETAINED: [&str; 5] = ["retained", "oversize", "ruckstand", "refus", "retenido"];
const CUMULATIVE: [&str; 6] = ["cumulative", "cum", "kumuliert", "cumule", "cumules", "acumulado"];
const PAN: [&str; 5] = ["pan", "boden", "schale", "fond", "fondo"];
/// Shares may miss their whole by this part of it, for their rounding.
const ROUNDING: f64 = 0.02;

fn has(heading: &Heading, texts: &[&str]) -> bool {
    texts.iter().any(|text| heading.has_text(text))
}

fn is_size(heading: &Heading) -> bool {
    !heading.has(Word::Percent)
        && (!heading.units.is_empty()
            || heading.has_any(&[Word::Size, Word::Diameter, Word::Radius])
            || has(heading, &SIEVE))
}

fn is_share(heading: &Heading) -> bool {
    let words = [
        Word::Share,
        Word::Percent,
        Word::Mass,
        Word::Volume,
        Word::Count,
        Word::Number,
        Word::Tally,
    ];
    !is_size(heading)
        && (heading.has_any(&words) || has(heading, &PASSING) || has(heading, &RETAINED))
}

fn headings(row: &Row) -> impl Iterator<Item = (usize, Heading)> {
    row.cells.iter().map(|(index, cell)| (*index, Heading::new(cell.words())))
}

fn score(row: &Row) -> Option<Score> {
    let is_text = |(_, cell): &(usize, Cell)| {
        cell.words().starts_with(|c: char| c.is_alphabetic() || c == '%')
    };
    let has_share = headings(row).any(|(_, own)| is_share(&own));
    (row.cells.iter().all(is_text) && headings(row).any(|(_, own)| is_size(&own)))
        .then_some(Score { is_complete: has_share, fields: row.cells.len() })
}

/// Whether a table gives sizes with their shares of a whole.
pub(crate) fn has_fractions(source: Source) -> bool {
    let is_fraction =
        |(_, own): (usize, Heading)| is_share(&own) && own.has_any(&[Word::Share, Word::Percent]);
    source
        .grid(&HEADER, None, &mut Vec::new())
        .is_ok_and(|grid| headings(&grid.header).any(is_fraction))
}

/// The two ends of a size as they were written. One that is open is empty.
fn ends(text: &str) -> [&str; 2] {
    let range = || {
        ["–", "—", " to ", " bis ", "…", "..", "-"]
            .iter()
            .find_map(|mark| text.split_once(mark))
            .filter(|(low, _)| !low.ends_with(['e', 'E']))
    };
    let ends = match (text.strip_prefix(['<', '≤']), text.strip_prefix(['>', '≥', '+'])) {
        (Some(high), _) => ("", high),
        (_, Some(low)) => (low, ""),
        _ if PAN.contains(&&*text.to_lowercase()) => ("0", "0"),
        _ => range().unwrap_or((text, text)),
    };
    [ends.0.trim(), ends.1.trim()]
}

fn digits_of_share<'a>(cell: &'a Cell) -> &'a str {
    cell.words().trim_end_matches(['%', ' '])
}

struct Reader<'a> {
    grid: &'a Grid<'a>,
    decimals: Decimals,
    unit: Option<&'static Unit>,
}

impl Reader<'_> {
    fn number(&self, cell: &Cell, digits: &str) -> Result<f64, CellFault> {
        let value = match cell {
            Cell::Number(number) => number.value,
            _ => self.decimals.read(
                digits,
                Numeral::parse(digits)
                    .ok_or_else(|| CellFault::NotANumber(excerpt(cell.words())))?,
            )?,
        };
        let is_sane = value == 0.0 || (1e-15..=1e15).contains(&value);
        is_sane.then_some(value).ok_or_else(|| CellFault::NotOneOf {
            text: value.to_string(),
            expected: "0 or a usual positive number",
        })
    }

    /// An open end is 0 or infinite.
    fn sizes(&self, cell: &Cell) -> Result<[f64; 2], CellFault> {
        let [low, high] = ends(cell.words()).map(Unit::split_off);
        let end = |(digits, unit): (&str, Option<&'static Unit>), open: f64| match cell {
            Cell::Text(_) if digits.is_empty() => Ok(open),
            _ => Length { value: self.number(cell, digits)?, unit: unit.or(high.1) }
                .converted(self.unit)
                .ok_or(CellFault::NoUnit),
        };
        let ends = [end(low, 0.0)?, end(high, f64::INFINITY)?];
        Ok([ends[0].min(ends[1]), ends[0].max(ends[1])])
    }

    fn cell<T>(
        &self,
        row: &Row,
        column: usize,
        read: impl Fn(&Cell) -> Result<T, CellFault>,
    ) -> Result<T, TableProblem> {
        self.grid.check_shape(row)?;
        row.get(column)
            .ok_or(CellFault::Empty)
            .and_then(read)
            .map_err(|fault| self.grid.fault(row, column, fault))
    }
}

pub(crate) fn read_sizes(source: Source, choices: &SieveChoices) -> Result<Distribution, Problem> {
    // A bare list gets a heading, and its rows keep their numbers.
    let is_bare = |text: &&str| {
        text.lines()
            .find(|line| !line.trim().is_empty())
            .is_some_and(|line| Numeral::parse(line.trim()).is_some())
    };
    let headed = if let Source::Text(text) = source {
        Some(text).filter(is_bare).map(|text| format!("diameter\n{text}"))
    } else {
        None
    };
    let mut notes = Vec::new();
    let mut grid =
        headed.as_deref().map_or(source, Source::Text).grid(&HEADER, None, &mut notes)?;
    grid.rows.iter_mut().for_each(|row| row.number -= usize::from(headed.is_some()));
    grid.rows.retain(|row| !row.cells.iter().any(|(_, cell)| says(cell.words(), &[Word::Total])));
    let mut sizes = headings(&grid.header).filter(|(_, own)| is_size(own));
    let (size, of_size) = sizes.next().ok_or(TableProblem::MissingColumn("size"))?;
    if let Some((other, _)) = sizes.next() {
        return Err(TableProblem::SeveralSizes(grid.title(size), grid.title(other)).into());
    }
    let preference = |(_, own): &(usize, Heading)| (!has(own, &PASSING), !own.has(Word::Percent));
    let share = headings(&grid.header).filter(|(_, own)| is_share(own)).min_by_key(preference);
    notes.extend(
        share
            .iter()
            .filter(|_| grid.header.cells.len() > 2)
            .map(|(own, _)| format!("the shares were taken from column {:?}", grid.title(*own))),
    );

    let written = grid
        .rows
        .iter()
        .filter_map(|row| row.get(size))
        .flat_map(|cell| ends(cell.words()))
        .map(Unit::split_off);
    let shares = grid.rows.iter().filter_map(|row| row.get(share.as_ref()?.0)).map(digits_of_share);
    let numbers = written
        .clone()
        .map(|(digits, _)| digits)
        .chain(shares)
        .filter_map(|digits| Some((digits, Numeral::parse(digits)?)));
    let sample = Sample { role: Role::Free, numbers: numbers.collect() };
    let decimals = Decimals::new(
        &[sample],
        Marks::default(),
        grid.separator,
        choices.decimal_mark,
        &mut notes,
    );
    let unit = of_size.units.first().copied().or(written.clone().find_map(|(_, unit)| unit));
    let (reader, factor) =
        (Reader { grid: &grid, decimals, unit }, if of_size.has(Word::Radius) { 2.0 } else { 1.0 });
    let class = |row: &Row| {
        let ends = reader.cell(row, size, |cell| reader.sizes(cell))?.map(|end| factor * end);
        let share = share.as_ref().map(|(column, _)| {
            reader.cell(row, *column, |cell| reader.number(cell, digits_of_share(cell)))
        });
        Ok(Class { ends, share: share.transpose()?.unwrap_or(1.0) })
    };
    let mut classes: Vec<Class> =
        grid.rows.iter().map(class).collect::<Result<_, TableProblem>>()?;
    classes.sort_by(|a, b| a.ends.partial_cmp(&b.ends).unwrap_or(std::cmp::Ordering::Equal));
    let (basis, listed) = match &share {
        None if grid.header.cells.len() > 1 => {
            return Err(TableProblem::MissingColumn("share, passing or retained").into());
        }
        None => (Basis::Number, Some(classes.len())),
        Some((column, heading)) => {
            let problem = |reason| TableProblem::Sieve { column: grid.title(*column), reason };
            let is_sieved =
                has(&of_size, &SIEVE) || has(heading, &PASSING) || has(heading, &RETAINED);
            classes = between_sieves(classes, heading, is_sieved).map_err(problem)?;
            let unsure = || {
                problem(
                    "does not say whether its shares are of mass or of number; give --by".into(),
                )
            };
            (
                choices
                    .basis
                    .or(basis_of(heading))
                    .or(is_sieved.then_some(Basis::Mass))
                    .ok_or_else(unsure)?,
                None,
            )
        }
    };
    classes.retain(|own| own.share > 0.0);
    close_ends(&mut classes, choices, unit, &mut notes)?;
    Ok(Distribution { curve: Curve::new(classes, basis), unit, listed, notes })
}

fn basis_of(heading: &Heading) -> Option<Basis> {
    match (
        heading.has_any(&[Word::Mass, Word::Volume]),
        heading.has_any(&[Word::Count, Word::Number, Word::Tally]),
    ) {
        (true, _) => Some(Basis::Mass),
        (_, is_counted) => is_counted.then_some(Basis::Number),
    }
}

/// The classes that rising rows stand for. A sieve's row is what passes it, or what stays on it.
fn between_sieves(
    rows: Vec<Class>,
    heading: &Heading,
    is_sieved: bool,
) -> Result<Vec<Class>, String> {
    let (sum, most) =
        rows.iter().fold((0.0, 0.0), |(sum, most), own| (sum + own.share, own.share.max(most)));
    if has(heading, &PASSING) || has(heading, &CUMULATIVE) {
        let whole = if most <= 1.0 { 1.0 } else { 100.0 };
        let passing =
            |own: &Class| if has(heading, &RETAINED) { whole - own.share } else { own.share };
        let points = rows.iter().map(|own| (own.ends[1], passing(own)));
        let points: Vec<(f64, f64)> =
            [(0.0, 0.0)].into_iter().chain(points).chain([(f64::INFINITY, whole)]).collect();
        let class = |pair: &[(f64, f64)]| match pair[1].1 - pair[0].1 {
            share @ 0.0.. => Ok(Class { ends: [pair[0].0, pair[1].0], share }),
            _ => Err(format!(
                "has more passing {} than a larger size; it must rise with the size, up to {whole}",
                pair[0].0
            )),
        };
        return points.windows(2).map(class).collect();
    }
    let is_whole = [1.0, 100.0].iter().any(|whole| (sum / whole - 1.0).abs() <= ROUNDING);
    if !is_whole && (heading.has(Word::Percent) || heading.has_text("fraction")) {
        return Err(format!("adds up to {}, and not to 100 or to 1", crate::number::brief(sum)));
    }
    if let Some(pair) = rows.windows(2).find(|pair| pair[0].ends[1] > pair[1].ends[0]) {
        return Err(format!("has two ranges that both hold the size {}", pair[1].ends[0]));
    }
    let above = rows.iter().skip(1).map(|own| own.ends[0]).chain([f64::INFINITY]);
    let retained = |(own, above): (&Class, f64)| match is_sieved && own.ends[0] == own.ends[1] {
        true => Class { ends: [own.ends[0], above], ..*own },
        false => *own,
    };
    Ok(rows.iter().zip(above).map(retained).collect())
}

/// Gives an end to what passes the finest sieve, and to what stays on the coarsest.
fn close_ends(
    classes: &mut [Class],
    choices: &SieveChoices,
    unit: Option<&Unit>,
    notes: &mut Vec<String>,
) -> Result<(), Problem> {
    let given = |flag, size: Option<Length>| {
        size.map(|own| own.converted(unit).ok_or(Problem::NoUnit(flag))).transpose()
    };
    let (smallest, largest) =
        (given("--smallest", choices.smallest)?, given("--largest", choices.largest)?);
    for Class { ends: [low, high], .. } in classes.iter_mut() {
        if high.is_infinite() {
            let unknown = Problem::Flags(
                "some grains stay on the coarsest sieve; say how large they are with a --largest above it",
            );
            *high = largest.filter(|own| own > low).ok_or(unknown)?;
        }
        if *low == 0.0 {
            *low = smallest.unwrap_or(*high / 2.0);
            notes.extend(smallest.is_none().then(|| format!("what is finer than {high} was taken to go down to {low}; --smallest gives another end")));
        }
        if !(*low > 0.0 && low <= high) {
            return Err(Problem::Flags(
                "a diameter must be above zero, and --smallest below the finest sieve",
            ));
        }
    }
    if classes.is_empty() { Err(TableProblem::NoRows.into()) } else { Ok(()) }
}
