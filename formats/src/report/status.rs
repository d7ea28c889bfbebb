//! What the page shows of the run itself.

use crate::{Ensemble, Summary};
use phipack_common::Figures;
use serde::Serialize;
use serde_json::json;

/// Points of the history that are sent, which is about one for each pixel of the chart.
const CHART_POINTS: usize = 1000;

/// The workers of a run that is under way.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct Fleet {
    /// The workers that are connected.
    pub workers: usize,
    /// Their threads, all told.
    pub threads: usize,
    /// The share of those that were busy in the last minute.
    pub busy_share: Option<f64>,
    /// The threads beyond which more would hardly help, where that is known.
    pub useful_threads: Option<usize>,
    /// The recent rate of finished tasks.
    pub tasks_per_second: f64,
    /// For how long there has been no worker, if there is none.
    pub waiting_seconds: Option<f64>,
}

pub(super) fn json(figures: Option<Figures>, summary: &Summary, fleet: Option<&Fleet>) -> String {
    let (earlier, last) = summary.history.split_at(summary.history.len().saturating_sub(1));
    let history = earlier.iter().step_by(earlier.len() / CHART_POINTS + 1).chain(last);
    let status = json!({
        "height": figures.map(|figures| figures.height),
        "containers": figures.and_then(|figures| figures.containers),
        "link_length": figures.and_then(|figures| figures.link_length),
        "lower_bound": summary.lower_bound,
        "method": summary.method,
        // JavaScript would round a seed of 64 bits.
        "seed": summary.seed.to_string(),
        "evaluations": summary.evaluations,
        "seconds": summary.seconds,
        "stopped": summary.stopped,
        "history": history.collect::<Vec<_>>(),
        "ensemble": summary.ensemble.as_ref().map(Ensemble::rows),
        "fleet": fleet,
    });
    status.to_string()
}
