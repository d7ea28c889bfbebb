//! What a run prints at its end, for people or as JSON.

use super::Failure;
use phipack_coordinator::run::Summary;
use phipack_formats::printable;
use serde::Serialize;
use std::io::{ErrorKind, Write};
use std::path::Path;

/// Workers that were started along with their coordinator take up to this many seconds to join.
pub const NOTABLE_ABSENCE: f64 = 3.0;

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
}

pub fn json(summary: &Summary) -> Result<String, Failure> {
    let (status, folder) = (&summary.status, folder(summary));
    let fields = Fields {
        height: summary.best.height,
        density: summary.density,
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
        solution: folder.join("solution.json").display().to_string(),
    };
    let json = serde_json::to_string(&fields).map_err(|error| Failure::Run(error.into()))?;
    Ok(json + "\n")
}

pub fn text(summary: &Summary) -> String {
    let (status, height) = (&summary.status, summary.best.height);
    let file = |name| printable(&folder(summary).join(name).display().to_string());
    let above = 100.0 * (height / status.lower_bound - 1.0).max(0.0);
    let effort = format!(
        "{} evaluations in {}, method {}, seed {}",
        status.progress.evaluations,
        clock(status.seconds),
        status.method_name(),
        status.seed
    );
    let rows = [
        ("height", length(height)),
        ("density", format!("{:.2}%", 100.0 * summary.density)),
        (
            "lower bound",
            format!("{} (the height is {above:.2}% above)", length(status.lower_bound)),
        ),
        ("stopped", summary.ending.explanation().to_owned()),
        ("search", effort),
        ("solution", file("solution.json")),
        ("placements", file("placements.csv")),
        ("report", file("report.html")),
    ];
    let mut rows = rows.to_vec();
    let absence = status.absence.total;
    if absence >= NOTABLE_ABSENCE || status.absence.present.is_some() {
        rows.insert(5, ("no workers", format!("for {} of that time", clock(absence))));
    }
    rows.iter().map(|(name, value)| format!("{name:<13}{value}\n")).collect()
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
