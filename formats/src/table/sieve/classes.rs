//! Turns the rows of a table into classes of sizes, each with its own share and with two ends.

use super::cells::USUAL;
use super::column::{Column, Edge, Sum};
use crate::length::Unit;
use crate::number::brief;
use crate::powder::{Class, SieveChoices};
use crate::table::TableProblem;
use crate::words::Word;
use crate::{Length, Problem};

/// A running sum that ends within this part of its whole has only been rounded.
const LAST_DIGIT: f64 = 0.0005;

pub(super) fn sort(rows: &mut [Class]) {
    rows.sort_by(|a, b| a.ends.partial_cmp(&b.ends).unwrap_or(std::cmp::Ordering::Equal));
}

fn refuse_repeats(rows: &[Class]) -> Result<(), String> {
    match rows.windows(2).find(|pair| pair[0].ends == pair[1].ends) {
        Some(pair) => Err(format!("has two rows for the size {}", pair[0].ends[0])),
        None => Ok(()),
    }
}

/// The classes of rising rows that each have their own share. Unless its end is to stay open, the
/// class above the last lower edge is as wide as the one before it.
pub(super) fn between_edges(
    rows: &[Class],
    edge: Edge,
    is_open: bool,
    notes: &mut Vec<String>,
) -> Result<Vec<Class>, String> {
    if edge != Edge::Middle {
        refuse_repeats(rows)?;
    }
    if let Some(pair) = rows.windows(2).find(|pair| pair[0].ends[1] > pair[1].ends[0]) {
        return Err(format!("has two ranges that both hold the size {}", pair[1].ends[0]));
    }
    let mut top = f64::INFINITY;
    if let [.., before, last] = rows
        && edge == Edge::Lower
        && !is_open
        && !last.is_range()
        && last.share > 0.0
        && before.ends[0] > 0.0
    {
        top = brief(last.ends[0] * last.ends[0] / before.ends[0]).0;
        notes
            .push(format!("the last class was taken to end at {top}; --largest gives another end"));
    }
    let class = |(at, class): (usize, &Class)| {
        let ends = match edge {
            Edge::Lower => [class.ends[0], rows.get(at + 1).map_or(top, |above| above.ends[0])],
            Edge::Middle => class.ends,
            Edge::Upper => [rows[..at].last().map_or(0.0, |below| below.ends[1]), class.ends[1]],
        };
        if class.is_range() { *class } else { Class { ends, ..*class } }
    };
    Ok(rows.iter().enumerate().map(class).collect())
}

/// The classes between the rows of a running sum, and those below the first and above the last.
pub(super) fn differences(rows: &[Class], shares: &Column, sum: Sum) -> Result<Vec<Class>, String> {
    refuse_repeats(rows)?;
    let is_retained = sum == Sum::Coarser;
    let whole = whole(rows, shares, is_retained)?;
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
fn whole(rows: &[Class], shares: &Column, is_retained: bool) -> Result<f64, String> {
    let most = rows.iter().map(|class| class.share).fold(0.0, f64::max);
    let is_absolute = !shares.is_relative() && shares.has(&[Word::BulkUnit, Word::Count]);
    let usual = if most <= 1.0 + LAST_DIGIT { 1.0 } else { 100.0 };
    match rows.first() {
        _ if !is_absolute && (most / usual - 1.0).abs() <= LAST_DIGIT => Ok(most),
        _ if !is_absolute || most == 100.0 => Ok(usual),
        Some(pan) if is_retained && pan.ends[0] == 0.0 => Ok(most),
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
