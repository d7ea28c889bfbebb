//! Shows how a run is going: one live line on a terminal, and lines in the log elsewhere.

use super::logging;
use super::summary::{NOTABLE_ABSENCE, clock, length};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use phipack_common::{Figures, Goal};
use phipack_coordinator::run::{Run, Status};
use std::time::{Duration, Instant};

/// A gain is logged at most this often.
const GAIN_INTERVAL: Duration = Duration::from_secs(1);
/// Without gains the lines thin out from the first to the second, so weeks make a short log.
const QUIET_INTERVALS: [f64; 2] = [10.0, 600.0];

pub struct ProgressLine {
    live: Option<ProgressBar>,
    time_limit: Option<Duration>,
    logged: Instant,
    logged_figures: Option<Figures>,
    /// After how many seconds without a worker the log next says so.
    next_warning: f64,
}

impl ProgressLine {
    pub fn new(run: &Run) -> Self {
        let live = logging::terminal().map(|terminal| {
            let style = ProgressStyle::with_template("{spinner} {wide_msg}");
            let style = style.unwrap_or_else(|_| ProgressStyle::default_spinner());
            let line = ProgressBar::new_spinner().with_finish(ProgressFinish::AndClear);
            terminal.add(line.with_style(style))
        });
        Self {
            live,
            time_limit: run.time_limit(),
            logged: Instant::now(),
            logged_figures: None,
            next_warning: NOTABLE_ABSENCE,
        }
    }

    pub fn show(&mut self, status: &Status) {
        match status.absence.present {
            Some(waited) if waited >= self.next_warning => {
                tracing::warn!(
                    "no worker has been connected for {}, so nothing is computed",
                    clock(waited)
                );
                self.next_warning = waited + waited.clamp(QUIET_INTERVALS[0], QUIET_INTERVALS[1]);
            }
            Some(_) => {}
            None => self.next_warning = NOTABLE_ABSENCE,
        }
        match &self.live {
            Some(line) => {
                line.set_message(self.message(status));
                line.tick();
            }
            None if status.absence.present.is_none() && self.is_due(status) => {
                let figure = |of: fn(Figures) -> f64, name| {
                    status.figures.filter(|_| name == status.goal.measure()).map(of)
                };
                let (height, density) = (
                    status.figures.map(|figures| figures.height),
                    status.figures.map(|figures| figures.density),
                );
                let (length, scale) = (
                    figure(|figures| figures.measure, "length"),
                    figure(|figures| figures.measure, "scale"),
                );
                let placed =
                    figure(|figures| figures.placed as f64, "value").map(|placed| placed as u64);
                let (evaluations, round) = (status.progress.evaluations, status.progress.round);
                let seconds = (status.seconds * 10.0).round() / 10.0;
                tracing::info!(
                    height,
                    length,
                    scale,
                    placed,
                    containers = status.figures.and_then(|figures| figures.containers),
                    link_length = status.figures.and_then(|figures| figures.link_length),
                    density,
                    evaluations,
                    round,
                    seconds,
                    "searching"
                );
                (self.logged, self.logged_figures) = (Instant::now(), status.figures);
            }
            None => {}
        }
    }

    fn is_due(&self, status: &Status) -> bool {
        let quiet = (status.seconds / 10.0).clamp(QUIET_INTERVALS[0], QUIET_INTERVALS[1]);
        let since = self.logged.elapsed();
        let gain = status.figures != self.logged_figures;
        gain && (since >= GAIN_INTERVAL || self.logged_figures.is_none())
            || since.as_secs_f64() >= quiet
    }

    fn message(&self, status: &Status) -> String {
        let mut time = clock(status.seconds);
        if let Some(limit) = self.time_limit {
            time = format!("{time} of {}", clock(limit.as_secs_f64()));
        }
        if let Some(waited) = status.absence.present {
            return format!("{time}  no worker has been connected for {}", clock(waited));
        }
        let Some(figures) = status.figures else {
            return format!("{time}  looking for a first placement");
        };
        let best = match status.goal {
            Goal::Fill if figures.left_out > 0 => {
                format!("{} of {} bodies in", figures.placed, status.bodies)
            }
            Goal::Fill => format!("{} bodies in", figures.placed),
            goal => format!("{} {}", goal.measure(), length(figures.measure)),
        };
        let best =
            figures.containers.map_or(best.clone(), |used| format!("{best}  containers {used}"));
        let links = figures.link_length.map(|links| format!("  link length {}", length(links)));
        let best = best + &links.unwrap_or_default();
        format!(
            "{time}  {best}  density {:.2}%  {} evaluations  round {}",
            100.0 * figures.density,
            status.progress.evaluations,
            status.progress.round,
        )
    }
}
