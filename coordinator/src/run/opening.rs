//! Begins a run, or resumes the one in its folder. Nothing is written until all checks are passed.

use super::checkpoint::{self, Saved};
use super::fingerprint::fingerprint;
use super::folder::{BEDS, Folder, INSTANCE, PLACEMENTS, REPORT, SOLUTION, latest_output};
use super::history::History;
use super::store::Store;
use super::{Budget, Choices, Run, RunError, Status, Unsaved, results};
use crate::search::Search;
use phipack_common::{Figures, Instance, Placement, is_feasible};
use phipack_formats::instance_json;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

/// What a command asks of a run.
#[derive(Clone, Debug)]
pub struct Request {
    /// What to pack.
    pub instance: Arc<Instance>,
    /// Where the run is kept. Without a folder nothing is written.
    pub folder: Option<PathBuf>,
    /// The settings that the user gave.
    pub choices: Choices,
    /// The limits that the user gave.
    pub budget: Budget,
    /// The time limit if neither the user nor the stored run limits time or tasks.
    pub default_time: Option<Duration>,
    /// A feasible placement that the run must not end worse than.
    pub start: Option<Placement>,
    /// When the command began, since reading its input counts toward the time limit.
    pub began: Instant,
}

impl Run {
    /// Begins a run, or resumes the one that its folder holds.
    pub fn open(request: Request) -> Result<Self, RunError> {
        if request.start.as_ref().is_some_and(|start| !is_feasible(&request.instance, start)) {
            return Err(RunError::InfeasibleStart);
        }
        let Some(path) = request.folder.clone() else { return Self::begin(request) };
        let fingerprint = fingerprint(&request.instance);
        if !checkpoint::exists(&path) {
            // Checked before the lock as well, so that a refusal leaves nothing behind.
            let settings = request.choices.settings(&request.instance)?;
            refuse_foreign_results(&path, settings.is_ensemble())?;
            has_instance(&path, fingerprint)?;
        }
        let folder = Folder::lock(&path)?;
        let found = checkpoint::find(&path)?;
        if found.as_ref().is_some_and(|found| found.saved.fingerprint() != fingerprint) {
            return Err(RunError::OtherInstance { folder: path });
        }
        let has_instance = has_instance(&path, fingerprint)?;
        let mut run = match found {
            Some(found) => {
                let run = Self::resume(request, found.saved, &path)?;
                found.source.settle(&folder)?;
                run
            }
            None => Self::begin(request)?,
        };
        // Written here and not by a thread, so that a folder that cannot be written fails at once.
        run.checkpoint(fingerprint, None).write(&folder)?;
        if !has_instance {
            folder.replace(INSTANCE, instance_json(&run.instance).as_bytes())?;
        }
        run.store = Some(Store::new(folder, fingerprint)?);
        run.save_results(run.record(None));
        Ok(run)
    }

    fn begin(mut request: Request) -> Result<Self, RunError> {
        let Request { instance, choices, budget, .. } = &request;
        let settings = choices.settings(instance)?;
        let search =
            Search::new(instance.clone(), settings, budget.limits(), request.start.take())?;
        let mut run = Self::new(&request, search);
        run.adopt_best();
        Ok(run)
    }

    fn resume(mut request: Request, saved: Saved, folder: &Path) -> Result<Self, RunError> {
        request.budget = request.budget.or_stored(saved.budget());
        let instance = &request.instance;
        let (stored, search) = saved.open(instance, request.budget.limits())?;
        request.choices.agree_with(search.settings(), folder)?;
        let mut run = Self::new(&request, search);
        run.earlier_seconds = stored.seconds;
        run.history = stored.history;
        run.figures = stored.best.as_ref().map(|best| Figures::of(instance, best));
        run.best = stored.best;
        run.adopt_best();
        // The solution is written first, so after a crash it may be ahead of the checkpoint.
        if let Some(solution) = results::read_solution(instance, &latest_output(folder, SOLUTION)) {
            run.keep_if_better(Arc::new(solution));
        }
        let evaluations = run.search.progress().evaluations;
        tracing::info!(evaluations, "resuming the run in {folder:?} after {:.1} s", stored.seconds);
        if request.start.is_some_and(|start| run.keep_if_better(Arc::new(start))) {
            tracing::warn!(
                "the start is now this run's best placement, but the search goes on from its \
                 checkpoint; to search from the start, choose another --out"
            );
        }
        Ok(run)
    }

    fn new(request: &Request, search: Search) -> Self {
        Self {
            instance: request.instance.clone(),
            search,
            best: None,
            figures: None,
            adopted: None,
            history: History::default(),
            budget: request.budget,
            time_limit: request.budget.time_limit(request.default_time),
            earlier_seconds: 0.0,
            opened: request.began,
            attendance: Default::default(),
            failures: Default::default(),
            store: None,
            checkpointed: Instant::now(),
            unsaved: Unsaved::Time,
        }
    }
}

/// Where the run in a folder stood at its last checkpoint. It may be going on meanwhile.
pub fn inspect(folder: &Path) -> Result<Status, RunError> {
    let no_run = || RunError::NoRun { folder: folder.to_owned() };
    let saved = checkpoint::find(folder)?.ok_or_else(no_run)?.saved;
    let instance = Arc::new(results::read_instance(&folder.join(INSTANCE)).ok_or_else(no_run)?);
    if fingerprint(&instance) != saved.fingerprint() {
        return Err(RunError::OtherInstance { folder: folder.to_owned() });
    }
    let limits = saved.budget().limits();
    let (stored, search) = saved.open(&instance, limits)?;
    let best = stored.best.as_ref().or(search.best());
    Ok(Status::new(
        &instance,
        &search,
        best.map(|best| Figures::of(&instance, best)),
        stored.seconds,
        stored.ending,
    ))
}

/// A run writes its first checkpoint before any result, so results without one are not its own.
fn refuse_foreign_results(folder: &Path, has_beds: bool) -> Result<(), RunError> {
    let names = [SOLUTION, PLACEMENTS, REPORT].into_iter().chain(has_beds.then_some(BEDS));
    match names.map(|name| folder.join(name)).find(|path| path.symlink_metadata().is_ok()) {
        // Another process may have begun a run since the first look. Its lock will say so.
        Some(path) if !checkpoint::exists(folder) => Err(RunError::ForeignFile { path }),
        _ => Ok(()),
    }
}

/// Whether the folder already has this instance. Any other file of that name is refused.
fn has_instance(folder: &Path, wanted: u32) -> Result<bool, RunError> {
    let path = folder.join(INSTANCE);
    if path.symlink_metadata().is_err() {
        return Ok(false);
    }
    match results::read_instance(&path) {
        Some(instance) if fingerprint(&instance) == wanted => Ok(true),
        _ => Err(RunError::ForeignFile { path }),
    }
}
