//! The report, and the same page served live.

use crate::Summary;
use phipack_common::{Instance, Placement};
use serde::Serialize;
use serde_json::json;

/// The workers of a run that is under way.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct Fleet {
    /// The workers that are connected.
    pub workers: usize,
    /// Their threads, all told.
    pub threads: usize,
    /// The recent rate of finished tasks.
    pub tasks_per_second: f64,
}

/// The report: one page that needs no network.
pub fn report_html(instance: &Instance, placement: &Placement, summary: &Summary) -> String {
    let (bodies, height, seconds) = (instance.body_count(), placement.height, summary.seconds);
    format!("<!doctype html><title>phipack</title>{bodies} bodies, height {height}, {seconds} s\n")
}

/// The live page. It holds no data, and polls `live/status` and `live/scene`.
pub fn live_page() -> String {
    "<!doctype html><title>phipack</title><a href=\"live/status\">status</a>\n".to_owned()
}

/// The answer to `live/status`.
pub fn live_status_json(height: Option<f64>, summary: &Summary, fleet: &Fleet) -> String {
    json!({"height": height, "summary": summary, "fleet": fleet}).to_string()
}

/// The answer to `live/scene`.
pub fn live_scene_json(instance: &Instance, placement: Option<&Placement>) -> String {
    json!({"base": instance.spec().base, "placement": placement}).to_string()
}
