//! Turns the rows of a table into classes of sizes, each with its own share and with two ends.

use super::cells::USUAL;
use super::columns::Column;
use crate::length::Unit;
use crate::number::brief;
use crate::powder::{Class, SieveChoices};
use crate::table::TableProblem;
use crate::words::Word;
use crate::{Length, Problem};

/// Shares may miss their whole by this part of it, for their rounding.
const ROUNDING: f64 = 0.02;

/// The classes that rising rows stand for. A sieve's row is what passes it, or what stays on it.
pub(super) fn between_sieves(
    rows: &[Class],
    shares: &Column,
    is_sieved: bool,
) -> Result<Vec<Class>, String> {
    if let Some(pair) = rows.windows(2).find(|pair| pair[0].ends == pair[1].ends)
        && (is_sieved || shares.is_cumulative())
    {
        return Err(format!("has two rows for the size {}", pair[0].ends[0]));
    }
    if shares.is_cumulative() {
        return differences(rows, shares);
    }
    let sum: f64 = rows.iter().map(|class| class.share).sum();
    let is_whole = [1.0, 100.0].iter().any(|whole| (sum / whole - 1.0).abs() <= ROUNDING);
    if !is_whole && shares.is_relative() {
        return Err(format!("adds up to {}, and not to 100 or to 1", brief(sum)));
    }
    if let Some(pair) = rows.windows(2).find(|pair| pair[0].ends[1] > pair[1].ends[0]) {
        return Err(format!("has two ranges that both hold the size {}", pair[1].ends[0]));
    }
    let above = rows.iter().skip(1).map(|class| class.ends[0]).chain([f64::INFINITY]);
    let retained = |(class, above): (&Class, f64)| match is_sieved && !class.is_range() {
        true => Class { ends: [class.ends[0], above], ..*class },
        false => *class,
    };
    Ok(rows.iter().zip(above).map(retained).collect())
}

/// The classes between the rows of a running sum, and those below the first and above the last.
fn differences(rows: &[Class], shares: &Column) -> Result<Vec<Class>, String> {
    let (whole, is_retained) = (whole(rows, shares)?, shares.is_retained());
    // A range's sum includes the range: it passes the upper end, or stays on the lower.
    let point = |class: &Class| match is_retained {
        true => (class.ends[0], whole - class.share),
        false => (class.ends[1], class.share),
    };
    let points: Vec<(f64, f64)> = [(0.0, 0.0)]
        .into_iter()
        .chain(rows.iter().map(point))
        .chain([(f64::INFINITY, whole)])
        .collect();
    let class = |pair: &[(f64, f64)]| match pair[1].1 - pair[0].1 {
        share @ 0.0.. => Ok(Class { ends: [pair[0].0, pair[1].0], share }),
        _ => Err(format!(
            "has more passing {} than a larger size; it must rise with the size, up to {whole}",
            pair[0].0
        )),
    };
    let mut classes: Vec<Class> = points.windows(2).map(class).collect::<Result<_, _>>()?;
    for (class, row) in classes[usize::from(is_retained)..].iter_mut().zip(rows) {
        // Ranges such as "< 2" and "< 4" lie within each other, and leave the classes as they are.
        if row.is_range() {
            class.ends = [class.ends[0].max(row.ends[0]), class.ends[1].min(row.ends[1])];
        }
    }
    Ok(classes)
}

/// What a running sum comes to. In grams, only the pan can tell.
fn whole(rows: &[Class], shares: &Column) -> Result<f64, String> {
    let most = rows.iter().map(|class| class.share).fold(0.0, f64::max);
    let is_absolute =
        !shares.is_relative() && shares.heading.has_any(&[Word::BulkUnit, Word::Count]);
    match rows.first() {
        _ if !is_absolute || most == 100.0 => Ok(if most <= 1.0 { 1.0 } else { 100.0 }),
        Some(pan) if shares.is_retained() && pan.ends[0] == 0.0 => Ok(most),
        _ => Err("is a running sum whose whole is not known; give it in per cent".into()),
    }
}

/// Gives an end to what passes the finest sieve, and to what stays on the coarsest.
pub(super) fn close_ends(
    classes: &mut [Class],
    choices: &SieveChoices,
    unit: Option<&Unit>,
    notes: &mut Vec<String>,
) -> Result<(), Problem> {
    let given = |flag, size: Option<Length>| match size {
        Some(length) if !USUAL.contains(&length.value) => Err(Problem::Size {
            field: flag,
            reason: "must be above zero, and of a usual size".into(),
        }),
        _ => size.map(|length| length.converted(unit).ok_or(Problem::NoUnit(flag))).transpose(),
    };
    let (smallest, largest) =
        (given("--smallest", choices.smallest)?, given("--largest", choices.largest)?);
    for Class { ends: [low, high], .. } in classes.iter_mut() {
        if high.is_infinite() {
            let unknown = Problem::Flags(
                "some grains stay on the coarsest sieve; say how large they are with a --largest above it",
            );
            *high = largest.filter(|size| size > low).ok_or(unknown)?;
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
