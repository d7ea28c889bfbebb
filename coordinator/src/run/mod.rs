//! A run: a search, its clock, and the folder that keeps it safe. `solve` and `coordinator` both
//! drive one. Between opening and finishing it never waits for the disk.

mod attendance;
mod beds;
mod checkpoint;
mod choices;
mod error;
mod failures;
mod fingerprint;
mod folder;
mod history;
mod opening;
mod results;
mod saver;
mod shelf;
mod status;
mod store;

pub use attendance::Absence;
pub use choices::{Budget, Choices};
pub use error::RunError;
pub use folder::{BEDS, latest_output};
pub use opening::{Request, inspect};
pub use status::{Ending, Status, Summary};

use crate::search::{Clock, Search};
use attendance::Attendance;
use beds::Beds;
use checkpoint::{Checkpoint, Course};
use failures::Failures;
use history::History;
use phipack_common::{Figures, Goal, Instance, Placement, Team, Verified, is_better};
use results::Results;
use std::sync::Arc;
use std::time::{Duration, Instant};
use store::Store;

/// With the time that a write takes, this stays within the ten seconds that a crash may lose.
const CHECKPOINT_INTERVAL: Duration = Duration::from_secs(4);
/// While no work is done, only the clock needs saving.
const IDLE_CHECKPOINT_INTERVAL: Duration = Duration::from_secs(60);

/// A search with a clock and, usually, a folder.
pub struct Run {
    instance: Arc<Instance>,
    search: Search,
    /// The search's best, or a better placement that the folder held or the user gave on resuming.
    best: Option<Arc<Placement>>,
    /// Its figures, which take a pass over all objects.
    figures: Option<Figures>,
    /// The search's best when it was last looked at.
    adopted: Option<Arc<Placement>>,
    history: History,
    /// The limits that the user gave, without the command's default.
    budget: Budget,
    time_limit: Option<Duration>,
    earlier_seconds: f64,
    opened: Instant,
    attendance: Attendance,
    failures: Failures,
    store: Option<Store>,
    checkpointed: Instant,
    unsaved: Unsaved,
}

/// What has happened since the last checkpoint.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Unsaved {
    Time,
    Work,
    NewBest,
}

impl Run {
    /// The instance that is being packed.
    pub fn instance(&self) -> &Arc<Instance> {
        &self.instance
    }

    /// The search, to look at.
    pub fn search(&self) -> &Search {
        &self.search
    }

    /// Changes the search. A new best placement goes to the disk at once.
    pub fn update<T>(&mut self, change: impl FnOnce(&mut Search) -> T) -> T {
        let answer = change(&mut self.search);
        self.unsaved = self.unsaved.max(Unsaved::Work);
        if self.adopt_best() {
            self.unsaved = Unsaved::NewBest;
            self.save_results(self.record(None));
        }
        answer
    }

    /// Takes the result of a task that ran to its end.
    pub fn submit(&mut self, result: Verified) {
        self.failures.note_result();
        self.update(|search| search.submit(result));
    }

    /// Goes on without a task that cannot be computed. Too many in a row end the run.
    pub fn set_aside(&mut self, task: u64, reason: String) {
        self.failures.note_failure(reason);
        self.update(|search| search.set_aside(task));
    }

    /// Takes a placement that no task found, if it is the best. Call it just before the run is finished.
    pub fn offer(&mut self, placement: Placement) {
        self.keep_if_better(Arc::new(placement));
    }

    /// Tells the run how many threads each machine has that computes for it now. There may be none.
    pub fn set_machines(&mut self, machines: impl Iterator<Item = usize> + Clone) {
        let threads = machines.clone().sum();
        self.attendance.note(threads, self.seconds());
        self.search.set_threads(threads);
        self.search.set_team(Team::size_for(machines));
    }

    /// How long it has had no thread.
    pub fn absence(&self) -> Absence {
        self.attendance.absence(self.seconds())
    }

    /// Tells the search the time, if that is limited. Afterwards there may be new tasks.
    pub(crate) fn tell_time(&mut self) {
        if let Some(limit) = self.time_limit {
            self.search.set_clock(Clock { seconds: self.seconds(), limit: limit.as_secs_f64() });
        }
    }

    /// Lets time pass. Call it several times a second. Afterwards there may be new tasks.
    pub fn tick(&mut self) {
        self.tell_time();
        let interval = match self.unsaved {
            Unsaved::Time => IDLE_CHECKPOINT_INTERVAL,
            Unsaved::Work => CHECKPOINT_INTERVAL,
            Unsaved::NewBest => Duration::ZERO,
        };
        if self.checkpointed.elapsed() >= interval {
            self.save_checkpoint(None);
        }
    }

    /// Why the run is over, if it is. Only the driver knows of an interruption.
    pub fn ending(&self) -> Option<Ending> {
        let late = || self.time_limit.is_some_and(|limit| self.seconds() >= limit.as_secs_f64());
        if self.failures.are_too_many() {
            return Some(Ending::Interrupted);
        }
        self.search.stop().map(Ending::from).or_else(|| late().then_some(Ending::Time))
    }

    /// The best placement so far. It is feasible, and never gets worse.
    pub fn best(&self) -> Option<&Arc<Placement>> {
        self.best.as_ref()
    }

    /// The time that the run has taken, over all resumptions.
    pub fn seconds(&self) -> f64 {
        self.earlier_seconds + self.opened.elapsed().as_secs_f64()
    }

    /// The time after which the run ends.
    pub fn time_limit(&self) -> Option<Duration> {
        self.time_limit
    }

    /// Where the run stands.
    pub fn status(&self) -> Status {
        let status =
            Status::new(&self.instance, &self.search, self.figures, self.seconds(), self.ending());
        Status { absence: self.absence(), ..status }
    }

    /// How the best placement was found, as the solution's file and the report tell it.
    pub fn record(&self, ending: Option<Ending>) -> phipack_formats::Summary {
        let status = self.status();
        phipack_formats::Summary {
            method: status.method_name().to_owned(),
            seed: status.seed,
            evaluations: status.progress.evaluations,
            seconds: status.seconds,
            lower_bound: status.lower_bound,
            stopped: ending.map(|ending| ending.name().to_owned()),
            history: self
                .history
                .points()
                .iter()
                .map(|&(seconds, figure)| (seconds, figure.abs()))
                .collect(),
            ensemble: None,
        }
    }

    /// Ends the run, and waits until all its files are on the disk.
    pub fn finish(mut self, ending: Ending) -> Result<Summary, RunError> {
        if ending.is_abrupt() {
            self.search.offer_waiting_results();
        }
        self.adopt_best();
        let mut record = self.record(Some(ending));
        self.save_checkpoint(Some(ending));
        let beds = Beds::of(&self.instance, &self.search);
        record.ensemble = beds.as_ref().map(|beds| beds.ensemble.clone());
        let results = self.save_results(record.clone());
        let written = beds
            .as_ref()
            .zip(self.store.as_ref())
            .map_or(Ok(()), |(beds, store)| beds.write(&self.instance, &record, store.folder()));
        let folder = self.store.take().map(|store| store.close(results.as_deref())).transpose()?;
        let status = Status { ending: Some(ending), ..self.status() };
        written?;
        self.failures.verdict(results.is_some())?;
        let Results { placement, record, texture, .. } =
            &*results.ok_or(match status.absence.present {
                Some(seconds) => RunError::NoWorkers { seconds },
                None if self.instance.is_standing()
                    && self.instance.goal() != Goal::Fill
                    && ending.is_final() =>
                {
                    RunError::NoneStands
                }
                None => RunError::NoPlacement,
            })?;
        Ok(Summary {
            best: placement.clone(),
            instance: self.instance.clone(),
            target: self.budget.target,
            ending,
            status: Status { seconds: record.seconds, ..status },
            record: record.clone(),
            folder,
            beds: beds.into_iter().flat_map(|beds| beds.made).map(|(_, bed)| bed).collect(),
            texture: texture.clone(),
        })
    }

    /// Takes over the search's best placement, and tells whether that is a gain.
    fn adopt_best(&mut self) -> bool {
        let best = self.search.best().filter(|&best| {
            self.adopted.as_ref().is_none_or(|adopted| !Arc::ptr_eq(adopted, best))
        });
        best.cloned().is_some_and(|best| {
            self.adopted = Some(best.clone());
            self.keep_if_better(best)
        })
    }

    fn keep_if_better(&mut self, placement: Arc<Placement>) -> bool {
        let is_gain =
            is_better(&self.instance, &placement, self.best.as_deref().map(|best| &**best));
        if is_gain {
            let sign = if self.instance.goal() == Goal::Fill { -1.0 } else { 1.0 };
            let figures = *self.figures.insert(Figures::of(&self.instance, &placement));
            self.history.record(self.seconds(), sign * figures.measure);
            self.best = Some(placement);
        }
        is_gain
    }

    fn save_results(&self, record: phipack_formats::Summary) -> Option<Arc<Results>> {
        let results = Arc::new(Results {
            instance: self.instance.clone(),
            placement: self.best.clone()?,
            record,
            texture: Arc::default(),
        });
        if let Some(store) = &self.store {
            store.save_results(&results);
        }
        Some(results)
    }

    fn save_checkpoint(&mut self, ending: Option<Ending>) {
        if let Some(store) = &self.store {
            store.save_checkpoint(self.checkpoint(store.fingerprint(), ending));
        }
        self.checkpointed = Instant::now();
        self.unsaved = Unsaved::Time;
    }

    fn checkpoint(&self, fingerprint: u32, ending: Option<Ending>) -> Checkpoint {
        // A run that is carried on gets back the wait for workers in which it was stopped.
        let wait = self.absence().present.filter(|_| !ending.is_some_and(Ending::is_final));
        let course = Course {
            seconds: self.seconds() - wait.unwrap_or(0.0),
            budget: self.budget,
            ending,
            history: self.history.clone(),
            best: self.best.clone(),
        };
        let (instance, search) = (self.instance.clone(), self.search.state().clone());
        Checkpoint {
            instance,
            on_trial: self.search.on_trial().clone(),
            fingerprint,
            course,
            search,
        }
    }
}
