//! `phipack status`: where a run stands, from its coordinator or its folder.

use super::access::ClientFlags;
use super::fetch::{self, FetchError};
use crate::cli::Failure;
use crate::cli::summary::{clock, length, print, table};
use crate::replacing::replace;
use phipack_coordinator::cluster::StatusReport;
use phipack_coordinator::run::{inspect, latest_output};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use thiserror::Error;

#[derive(clap::Args)]
pub struct Status {
    /// A coordinator's URL, with either of its ports, or a run's folder
    #[arg(value_name = "URL|RUN_DIR")]
    run: PathBuf,
    /// Print the status as JSON
    #[arg(long)]
    json: bool,
    /// Also save the best solution so far, as JSON
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    #[command(flatten)]
    client: ClientFlags,
}

#[derive(Debug, Error)]
enum StatusError {
    #[error(transparent)]
    Fetch(#[from] FetchError),
    #[error("the answer is not the status of a phipack coordinator: {0}")]
    Foreign(#[from] serde_json::Error),
    #[error("the run has no solution to save: cannot read {0:?}: {1}")]
    NoSolution(PathBuf, io::Error),
    #[error("cannot write {0:?}: {1}")]
    Write(PathBuf, io::Error),
}

impl From<StatusError> for Failure {
    fn from(error: StatusError) -> Self {
        Self::Run(error.into())
    }
}

impl Status {
    pub fn run(self) -> Result<ExitCode, Failure> {
        let url = self.run.to_str().filter(|text| is_url(text) && !self.run.exists());
        let (report, solution) = match url {
            Some(url) => self.ask(url)?,
            None => self.look()?,
        };
        if let Some((path, solution)) = self.save.as_ref().zip(solution) {
            save(path, &solution).map_err(|error| StatusError::Write(path.clone(), error))?;
        }
        let json = || serde_json::to_string(&report).map_err(StatusError::from);
        print(&if self.json { json()? + "\n" } else { text(&report) })?;
        Ok(ExitCode::SUCCESS)
    }

    fn ask(&self, url: &str) -> Result<(StatusReport, Option<Vec<u8>>), Failure> {
        let address = self.client.address(url)?;
        let get = async |route| fetch::get(&address, route).await.map_err(StatusError::from);
        super::block_on(async {
            let report = serde_json::from_slice(&get("/status").await?);
            let report = report.map_err(StatusError::from)?;
            Ok((report, if self.save.is_some() { Some(get("/solution").await?) } else { None }))
        })
    }

    fn look(&self) -> Result<(StatusReport, Option<Vec<u8>>), Failure> {
        let report = StatusReport::of(&inspect(&self.run)?);
        let path = latest_output(&self.run, "solution.json");
        let solution = self.save.as_ref().map(|_| std::fs::read(&path)).transpose();
        Ok((report, solution.map_err(|error| StatusError::NoSolution(path, error))?))
    }
}

fn is_url(text: &str) -> bool {
    let has_port = text.rsplit_once(':').is_some_and(|(_, port)| port.parse::<u16>().is_ok());
    text.contains("://") || has_port && !text.contains('/')
}

/// An earlier copy is replaced only by a whole one. A pipe or a link is written through.
fn save(path: &Path, contents: &[u8]) -> io::Result<()> {
    if path.symlink_metadata().is_ok_and(|found| !found.is_file()) {
        return std::fs::write(path, contents);
    }
    replace(path, |out| out.write_all(contents))
}

fn text(report: &StatusReport) -> String {
    let StatusReport { evaluations, round, rho, lambda, method, seed, searches, .. } = report;
    let state = match report.stop_reason.as_ref().filter(|&reason| *reason != report.state) {
        Some(reason) => format!("{} ({})", report.state, reason.replace('_', " ")),
        None if report.state == "unfinished" => "unfinished, as of its last checkpoint".to_owned(),
        None => match report.waiting_seconds {
            Some(waited) => format!("waiting; no worker has been connected for {}", clock(waited)),
            None => report.state.clone(),
        },
    };
    let rate = match report.evaluations_per_second.filter(|_| report.state == "running") {
        Some(rate) => format!("{rate:.1} evaluations a second"),
        None => {
            let mean = *evaluations as f64 / report.seconds.max(f64::EPSILON);
            format!("{mean:.1} evaluations a second, over the whole run")
        }
    };
    let workers = report.workers.zip(report.threads).zip(report.busy_threads);
    let workers =
        workers.map(|((all, threads), busy)| format!("{all} ({busy} of {threads} threads busy)"));
    let busy = report.busy_share.map(|share| format!("{:.0}% of the last minute", 100.0 * share));
    let enough = report.useful_threads.filter(|&useful| report.threads >= Some(useful));
    let any = |count: Option<u64>| count.filter(|&count| count > 0);
    let size = |value: f64| {
        length(value) + &report.unit.as_ref().map_or(String::new(), |unit| format!(" {unit}"))
    };
    let is_fill = report.goal.as_deref() == Some("fill");
    let is_scaled = matches!(report.goal.as_deref(), Some("base" | "size"));
    let bound = |value: f64| if is_scaled { length(value) } else { size(value) };
    let rows = [
        ("state", Some(state)),
        ("height", Some(report.height.map_or("no placement yet".to_owned(), size))),
        ("length", report.length.map(size)),
        ("scale", report.scale.map(length)),
        (
            "placed",
            report
                .placed
                .filter(|_| is_fill)
                .map(|placed| format!("{placed} of {} bodies", report.bodies)),
        ),
        (
            "containers",
            report.containers.map(|used| format!("{used}, of at least {}", report.lower_bound)),
        ),
        ("link length", report.link_length.map(size)),
        ("density", report.density.map(|density| format!("{:.2}%", 100.0 * density))),
        ("lower bound", (!is_fill).then(|| bound(report.lower_bound))),
        ("search", Some(format!("{evaluations} evaluations in {}", clock(report.seconds)))),
        ("settings", Some(format!("method {method}, seed {seed}, searches {searches}"))),
        ("rate", Some(rate)),
        ("workers", workers),
        ("busy", busy),
        (
            "enough",
            enough.map(|useful| format!("more than {useful} threads would hardly help this run")),
        ),
        ("round", Some(format!("{round}, ρ = {}, λ = {lambda}", length(*rho)))),
        ("turned away", any(report.workers_refused).map(|count| format!("{count} workers"))),
        ("rejected", any(report.rejected_results).map(|count| format!("{count} results"))),
        ("set aside", any(report.tasks_set_aside).map(|count| format!("{count} tasks"))),
    ];
    table(rows)
}
