//! What the dispatcher publishes of the run, and its form in JSON.

use super::leases::Census;
use crate::run::{Ending, Run, Status};
use phipack_common::Placement;
use serde::{Deserialize, Serialize};
use std::sync::Arc;
use std::time::Instant;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Phase {
    Running,
    /// The search has stopped, but its files are not all written.
    Closing,
    Over,
}

#[derive(Clone)]
pub(super) struct View {
    pub phase: Phase,
    pub status: Status,
    pub record: phipack_formats::Summary,
    pub best: Option<Arc<Placement>>,
    pub census: Census,
    pub rate: f64,
    pub busy_share: Option<f64>,
    pub useful_threads: Option<usize>,
    pub set_aside: u64,
    pub refusals: u64,
    pub taken: Instant,
}

impl View {
    pub(super) fn of(run: &Run, ending: Option<Ending>) -> Self {
        Self {
            phase: Phase::Running,
            status: Status { ending, ..run.status() },
            record: run.record(ending),
            best: run.best().cloned(),
            census: Census::default(),
            rate: 0.0,
            busy_share: None,
            useful_threads: run.search().useful_threads(),
            set_aside: 0,
            refusals: 0,
            taken: Instant::now(),
        }
    }

    /// A finished run stays ready, since workers must still learn of its end.
    pub(super) fn is_ready(&self) -> bool {
        self.status.ending.is_none_or(Ending::is_final)
    }

    pub(super) fn report(&self) -> StatusReport {
        let mut report = StatusReport {
            evaluations_per_second: Some(self.rate),
            workers: Some(self.census.workers),
            threads: Some(self.census.threads),
            busy_threads: Some(self.census.busy_threads),
            busy_share: self.busy_share,
            useful_threads: self.useful_threads,
            rejected_results: Some(self.census.rejected),
            tasks_set_aside: Some(self.set_aside),
            workers_refused: Some(self.refusals),
            waiting_seconds: self.status.absence.present.filter(|_| self.phase == Phase::Running),
            seconds_without_workers: Some(self.status.absence.total),
            ..StatusReport::of(&self.status)
        };
        if self.phase != Phase::Over {
            (report.state, report.stop_reason) = ("running".to_owned(), None);
        }
        report
    }
}

/// The JSON of `/status` and `status --json`. Each field keeps its name and meaning in every
/// release. Those about the fleet are null for a run's folder.
#[allow(missing_docs, reason = "docs/cluster.md has the table")]
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StatusReport {
    pub state: String,
    pub stop_reason: Option<String>,
    pub height: Option<f64>,
    pub density: Option<f64>,
    pub lower_bound: f64,
    pub bodies: usize,
    pub evaluations: u64,
    pub seconds: f64,
    pub method: String,
    pub seed: u64,
    pub searches: u32,
    pub round: u64,
    pub rho: f64,
    pub lambda: u32,
    pub evaluations_per_second: Option<f64>,
    pub workers: Option<usize>,
    pub threads: Option<usize>,
    pub busy_threads: Option<usize>,
    pub rejected_results: Option<u64>,
    pub tasks_set_aside: Option<u64>,
    pub waiting_seconds: Option<f64>,
    pub seconds_without_workers: Option<f64>,
    pub goal: Option<String>,
    pub unit: Option<String>,
    pub length: Option<f64>,
    pub scale: Option<f64>,
    pub value: Option<f64>,
    pub placed: Option<usize>,
    pub containers: Option<usize>,
    pub link_length: Option<f64>,
    pub workers_refused: Option<u64>,
    pub busy_share: Option<f64>,
    pub useful_threads: Option<usize>,
}

impl StatusReport {
    /// The report of a run as its folder has it.
    pub fn of(status: &Status) -> Self {
        let state = match status.ending {
            None => "unfinished",
            Some(ending) if ending.is_final() => "finished",
            Some(_) => "interrupted",
        };
        let measure = |name| {
            status.figures.filter(|_| status.goal.measure() == name).map(|figures| figures.measure)
        };
        Self {
            state: state.to_owned(),
            stop_reason: status.ending.map(|ending| ending.name().to_owned()),
            height: status.figures.map(|figures| figures.height),
            density: status.figures.map(|figures| figures.density),
            lower_bound: status.lower_bound,
            bodies: status.bodies,
            evaluations: status.progress.evaluations,
            seconds: status.seconds,
            method: status.method_name().to_owned(),
            seed: status.seed,
            searches: status.searches,
            round: status.progress.round,
            rho: status.progress.radius,
            lambda: status.progress.samples,
            evaluations_per_second: None,
            workers: None,
            threads: None,
            busy_threads: None,
            busy_share: None,
            useful_threads: None,
            rejected_results: None,
            tasks_set_aside: None,
            workers_refused: None,
            waiting_seconds: None,
            seconds_without_workers: None,
            goal: Some(status.goal.word().to_owned()),
            unit: status.unit.clone(),
            length: measure("length"),
            scale: measure("scale"),
            value: measure("value"),
            placed: status.figures.map(|figures| figures.placed),
            containers: status.figures.and_then(|figures| figures.containers),
            link_length: status.figures.and_then(|figures| figures.link_length),
        }
    }
}
