//! The run in Prometheus's text format.

use super::view::{Phase, View};
use prometheus_client::encoding::text::encode;
use prometheus_client::metrics::counter::ConstCounter;
use prometheus_client::metrics::gauge::ConstGauge;
use prometheus_client::registry::Registry;

pub(super) const CONTENT_TYPE: &str = "application/openmetrics-text; version=1.0.0; charset=utf-8";

pub(super) fn text(view: &View) -> Result<String, std::fmt::Error> {
    let (status, census) = (&view.status, &view.census);
    let gauges = [
        ("running", "1 until the run has ended", Some(f64::from(view.phase != Phase::Over))),
        (
            "best_height",
            "The height of the best placement",
            status.figures.map(|figures| figures.height),
        ),
        (
            "best_measure",
            "Its height, length, scale or value, by the goal",
            status.figures.map(|figures| figures.measure),
        ),
        (
            "placed_bodies",
            "The bodies that it has in",
            status.figures.map(|figures| figures.placed as f64),
        ),
        (
            "lower_bound",
            "A height, length or scale that no placement is below",
            Some(status.lower_bound),
        ),
        ("run_seconds", "The time taken, over all resumptions", Some(status.seconds)),
        ("round", "The round of narrowing neighbourhoods", Some(status.progress.round as f64)),
        ("workers", "Connected workers", Some(census.workers as f64)),
        (
            "waiting_seconds",
            "How long there has been no worker",
            Some(status.absence.present.unwrap_or(0.0)),
        ),
        ("threads", "Threads of the connected workers", Some(census.threads as f64)),
        ("busy_threads", "Threads with a task, less duplicates", Some(census.busy_threads as f64)),
        (
            "busy_share",
            "The share of the threads that were busy in the last minute",
            view.busy_share,
        ),
        (
            "useful_threads",
            "The threads beyond which more would hardly help",
            view.useful_threads.map(|threads| threads as f64),
        ),
    ];
    let counters = [
        ("evaluations", "Tasks that have taken effect", status.progress.evaluations),
        ("tasks_reissued", "Tasks that had to be issued again", census.reissued),
        ("tasks_duplicated", "Duplicates of stragglers", census.duplicated),
        ("tasks_set_aside", "Tasks that kept crashing workers or failing", view.set_aside),
        ("results_rejected", "Results that failed the check", census.rejected),
        ("workers_refused", "Times that a worker was turned away", view.refusals),
    ];
    let mut registry = Registry::with_prefix("phipack");
    for (name, help, value) in gauges {
        if let Some(value) = value {
            registry.register(name, help, ConstGauge::new(value));
        }
    }
    for (name, help, value) in counters {
        registry.register(name, help, ConstCounter::new(value));
    }
    let mut text = String::new();
    encode(&mut text, &registry).map(|()| text)
}
