//! What a run prints at its end, for people or as JSON.

use super::Failure;
use crate::hindrance::Hindrance;
use phipack_common::{Draft, Figures, Fit, Goal, Instance, least_link_length};
use phipack_coordinator::run::{BEDS, Summary, latest_output};
use phipack_formats::{
    Ensemble, balance_words, centre_words, container_words, containers_words, fit_words, hold_word,
    left_out_names, left_out_words, load_words, mass_words, misfit_reason, printable,
    printable_json, texture_rows, unit_suffix,
};
use serde::Serialize;
use std::io::{ErrorKind, Write};
use std::path::Path;

/// Workers that were started along with their coordinator take up to this many seconds to join.
pub const NOTABLE_ABSENCE: f64 = 3.0;
/// So many containers of an order get a line each.
const LISTED_LOADS: usize = 12;

/// The fields of `--json`. Each keeps its name and meaning in every release.
#[derive(Serialize)]
struct Fields {
    height: f64,
    density: f64,
    lower_bound: f64,
    stop_reason: &'static str,
    bodies: usize,
    evaluations: u64,
    seconds: f64,
    method: &'static str,
    seed: u64,
    searches: u32,
    seconds_without_workers: f64,
    out: String,
    solution: String,
    goal: &'static str,
    unit: Option<String>,
    placed: usize,
    length: Option<f64>,
    scale: Option<f64>,
    value: Option<f64>,
    fits: Option<&'static str>,
    reason: Option<String>,
    left_out: Vec<String>,
    kept_out_by: Option<&'static str>,
    target_reached: Option<bool>,
    mass: f64,
    mass_unit: Option<String>,
    centre_of_mass: Option<[f64; 3]>,
    off_balance: bool,
    containers: Option<usize>,
    link_length: Option<f64>,
    hanging: usize,
    texture: Option<serde_json::Value>,
    ensemble: Option<serde_json::Value>,
}

pub fn json(summary: &Summary) -> Result<String, Failure> {
    let (status, folder) = (&summary.status, folder(summary));
    let (instance, figures) = (&*summary.instance, Figures::of(&summary.instance, &summary.best));
    let measure = |name| (instance.goal().measure() == name).then_some(figures.measure);
    let fit = (instance.goal() == Goal::Fill).then(|| Fit::of(instance, &summary.best));
    let mass = summary.best.mass(instance);
    let fields = Fields {
        height: figures.height,
        density: figures.density,
        lower_bound: status.lower_bound,
        stop_reason: summary.ending.name(),
        bodies: status.bodies,
        evaluations: status.progress.evaluations,
        seconds: status.seconds,
        method: status.method_name(),
        seed: status.seed,
        searches: status.searches,
        seconds_without_workers: status.absence.total,
        out: folder.display().to_string(),
        solution: latest_output(folder, "solution.json").display().to_string(),
        goal: instance.goal().word(),
        unit: status.unit.clone(),
        placed: figures.placed,
        length: measure("length"),
        scale: measure("scale"),
        value: measure("value"),
        fits: fit.map(Fit::word),
        reason: if let Some(Fit::No(misfit)) = fit {
            Some(misfit_reason(instance, misfit))
        } else {
            None
        },
        left_out: left_out_names(instance, &summary.best).collect(),
        kept_out_by: Hindrance::of(instance, &summary.best).map(|hindrance| hindrance.rule),
        target_reached: summary.target.map(|target| is_reached(instance, target, figures)),
        mass,
        mass_unit: instance.spec().mass_unit.clone(),
        centre_of_mass: summary.best.centre_of_mass(instance).filter(|_| mass > 0.0),
        off_balance: is_off_balance(instance, &summary.best),
        containers: figures.containers,
        link_length: figures.link_length,
        hanging: summary.best.hanging(instance),
        texture: summary.texture().map(|texture| {
            serde_json::json!({
                "porosity": texture.porosity, "inner_porosity": texture.inner_porosity,
                "coordination": texture.coordination, "rattlers": texture.rattlers,
                "crystal": texture.crystal, "diameters": texture.diameters,
                "hold": hold_word(texture.hold),
            })
        }),
        ensemble: summary.record.ensemble.as_ref().map(Ensemble::json),
    };
    let json = serde_json::to_value(&fields).map_err(|error| Failure::Run(error.into()))?;
    Ok(printable_json(&json) + "\n")
}

/// Whether the run goes on to shorten the links once all bodies are in, so that its target is their length.
fn seeks_short_links(instance: &Instance) -> bool {
    instance.goal() == Goal::Fill && !instance.is_order() && !instance.links().is_empty()
}

fn is_reached(instance: &Instance, target: f64, figures: Figures) -> bool {
    match figures.containers {
        Some(used) => figures.left_out == 0 && used as f64 <= target,
        None if seeks_short_links(instance) => {
            figures.left_out == 0 && figures.link_length.is_some_and(|length| length <= target)
        }
        None => figures.measure <= target,
    }
}

fn is_off_balance(instance: &Instance, best: &Draft) -> bool {
    match best.homes.is_empty() {
        true => best.is_off_balance(instance),
        false => best.loads(instance).any(|load| load.draft.is_off_balance(&load.instance)),
    }
}

/// A row for each of the first containers, if there are several.
fn load_rows(order: &Instance, best: &Draft) -> Vec<(String, Option<String>)> {
    let count = if best.homes.is_empty() { 0 } else { best.homes_in_use().len() };
    let loads = (count > 0).then(|| best.loads(order)).into_iter().flatten().take(LISTED_LOADS);
    let rows = loads.map(|load| (format!("  no. {}", load.home + 1), Some(load_words(&load))));
    let more = (count > LISTED_LOADS)
        .then(|| format!("and {} more, which the report lists", count - LISTED_LOADS));
    rows.chain([(String::new(), more)]).collect()
}

pub fn text(summary: &Summary) -> String {
    let (status, instance, best) = (&summary.status, &*summary.instance, &summary.best);
    let (figures, goal) = (Figures::of(instance, best), instance.goal());
    let file = |name| Some(latest_output(folder(summary), name).display().to_string());
    let (name, is_fill) = (goal.measure(), goal == Goal::Fill);
    let size = |value: f64| {
        length(value) + &if name == "scale" { String::new() } else { unit_suffix(instance) }
    };
    // What the target and the lower bound are of.
    let (sought, found, least) = match figures.link_length.filter(|_| seeks_short_links(instance)) {
        Some(length) => ("link length", length, Some(least_link_length(instance))),
        None => (name, figures.measure, (!is_fill).then_some(status.lower_bound)),
    };
    let above = |other: f64| 100.0 * (found / other - 1.0).max(0.0);
    let target = summary.target.map(|target| match is_reached(instance, target, figures) {
        true if instance.is_order() => format!("{target} was reached"),
        false if instance.is_order() => format!("{target} was not reached"),
        true => format!("{} was reached", size(target)),
        false if is_fill && figures.left_out > 0 => {
            format!("{} was not reached, as not all bodies are in", size(target))
        }
        false => format!(
            "{} was not reached: the {sought} is {} more, or {:.2}%",
            size(target),
            size(found - target),
            above(target)
        ),
    });
    let has_values = instance.spec().objects.iter().any(|row| row.value.is_some());
    let absence = status.absence;
    let effort = format!(
        "{} evaluation{} in {}, method {}, seed {}",
        status.progress.evaluations,
        if status.progress.evaluations == 1 { "" } else { "s" },
        clock(status.seconds),
        status.method_name(),
        status.seed
    );
    let texture = summary.texture().map_or(Vec::new(), |texture| texture_rows(instance, texture));
    let ensemble = summary.record.ensemble.as_ref();
    // Nobody expects the grains of a bed to stand on level tops.
    let is_bed = !texture.is_empty() || instance.container().periodic().is_some();
    let verdict = [
        ("fits", fit_words(instance, best)),
        ("left out", left_out_words(instance, best)),
        ("kept out by", Hindrance::of(instance, best).map(|hindrance| hindrance.words())),
        ("containers", containers_words(instance, best)),
    ];
    let loads = load_rows(instance, best);
    let rows = [
        (
            name,
            if is_fill {
                has_values.then(|| length(figures.measure))
            } else {
                Some(size(figures.measure))
            },
        ),
        ("link length", figures.link_length.map(|links| length(links) + &unit_suffix(instance))),
        ("target", target),
        ("bodies", Some(figures.placed.to_string())),
        ("hanging", hanging_words(best.hanging(instance)).filter(|_| !is_bed)),
        ("mass", mass_words(instance, best)),
        ("its centre", centre_words(instance, best)),
        ("balance", balance_words(instance, best)),
        ("container", Some(container_words(instance, best))),
        ("density", Some(format!("{:.2}%", 100.0 * figures.density))),
    ];
    let of_run = [
        (
            "lower bound",
            least.filter(|&least| !is_fill || least > 0.0).map(|least| {
                format!("{} (the {sought} is {:.2}% above)", size(least), above(least))
            }),
        ),
        ("stopped", Some(summary.ending.explanation().to_owned())),
        ("search", Some(effort)),
        (
            "no workers",
            (absence.total >= NOTABLE_ABSENCE || absence.present.is_some())
                .then(|| format!("for {} of that time", clock(absence.total))),
        ),
        ("solution", file("solution.json")),
        ("placements", file("placements.csv")),
        ("each bed", ensemble.map(|_| folder(summary).join(BEDS).display().to_string())),
        ("report", file("report.html")),
    ];
    let of_beds = texture.into_iter().chain(ensemble.into_iter().flat_map(Ensemble::rows));
    table(
        verdict
            .into_iter()
            .chain(loads.iter().map(|(name, words)| (&name[..], words.clone())))
            .chain(rows)
            .chain(of_beds.map(|(name, words)| (name, Some(words))))
            .chain(of_run),
    )
}

fn hanging_words(count: usize) -> Option<String> {
    let bodies = if count == 1 { "body has" } else { "bodies have" };
    (count > 0).then(|| {
        format!(
            "{count} {bodies} nothing level to stand on; --stands floor or stacked forbids that"
        )
    })
}

/// A line for each row that has a value.
pub fn table<'a>(rows: impl IntoIterator<Item = (&'a str, Option<String>)>) -> String {
    let line =
        |(name, value): (&str, Option<String>)| Some(format!("{name:<13}{}\n", printable(&value?)));
    rows.into_iter().filter_map(line).collect()
}

fn folder(summary: &Summary) -> &Path {
    summary.folder.as_deref().unwrap_or(Path::new(""))
}

/// Writes to standard output. A reader that has left, as `head` does, is no failure.
pub fn print(text: &str) -> Result<(), Failure> {
    let mut out = std::io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::Run(format!("cannot write to standard output: {error}").into()))
        }
        _ => Ok(()),
    }
}

/// A length to eight digits, whatever its unit.
pub fn length(length: f64) -> String {
    match length.log10().floor() {
        magnitude @ -3.0..=7.0 => format!("{length:.*}", (7.0 - magnitude) as usize),
        _ => format!("{length:.7e}"),
    }
}

/// A time such as `7.5s` or `2h 3m 20s`.
pub fn clock(seconds: f64) -> String {
    if seconds < 60.0 {
        return format!("{seconds:.1}s");
    }
    humantime::format_duration(std::time::Duration::from_secs(seconds as u64)).to_string()
}
