//! Keeps a run's folder up to date. Each kind of file has a thread of its own, so that a new best
//! placement never waits behind a large checkpoint or report.

use super::RunError;
use super::checkpoint::Checkpoint;
use super::folder::{Folder, PLACEMENTS, REPORT, SOLUTION, write_new};
use super::results::Results;
use super::saver::{AT_ONCE, Pace, Saver};
use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

const SOON: Pace = Pace {
    delay: Duration::ZERO,
    rest: |took| (4 * took).clamp(Duration::from_millis(250), Duration::from_secs(3)),
};
/// For the files that can be made again from the solution. Stopped tasks hand in their bests just
/// before a run ends, and without the delay the end would wait for these files twice.
const AT_LEISURE: Pace = Pace {
    delay: Duration::from_secs(2),
    rest: |took| (50 * took).clamp(Duration::from_secs(3), Duration::from_secs(50)),
};

pub(super) struct Store {
    folder: Arc<Folder>,
    fingerprint: u32,
    checkpoint: Saver<Checkpoint>,
    solution: Saver<Arc<Results>>,
    views: [Saver<Arc<Results>>; 2],
}

impl Store {
    pub(super) fn new(folder: Folder, fingerprint: u32) -> Result<Self, RunError> {
        let folder = Arc::new(folder);
        let saver = |name: &'static str, pace, contents: fn(&Results) -> String| {
            let folder = folder.clone();
            Saver::spawn(pace, move |results: &Arc<Results>| {
                folder.publish(name, contents(results).as_bytes())
            })
        };
        let theirs = folder.clone();
        Ok(Self {
            checkpoint: Saver::spawn(SOON, move |new: &Checkpoint| new.write(&theirs))?,
            solution: saver(SOLUTION, AT_ONCE, Results::solution)?,
            views: [
                saver(PLACEMENTS, AT_LEISURE, Results::placements)?,
                saver(REPORT, AT_LEISURE, Results::report)?,
            ],
            folder,
            fingerprint,
        })
    }

    pub(super) fn folder(&self) -> &Folder {
        &self.folder
    }

    pub(super) fn fingerprint(&self) -> u32 {
        self.fingerprint
    }

    pub(super) fn save_checkpoint(&self, checkpoint: Checkpoint) {
        self.checkpoint.save(checkpoint);
    }

    pub(super) fn save_results(&self, results: &Arc<Results>) {
        self.solution.save(results.clone());
        self.views.iter().for_each(|view| view.save(results.clone()));
    }

    /// Waits for the last writes. A solution that the folder cannot take is saved elsewhere.
    pub(super) fn close(mut self, last: Option<&Results>) -> Result<PathBuf, RunError> {
        self.checkpoint.close();
        self.views.iter().for_each(Saver::close);
        self.solution.join().map_err(|cause| match last.and_then(rescue) {
            Some(path) => RunError::Rescued { cause: Box::new(cause), path },
            None => cause,
        })?;
        self.checkpoint.join()?;
        for error in self.views.iter_mut().filter_map(|view| view.join().err()) {
            tracing::warn!("{error}; the solution is saved, and `phipack export` makes this file");
        }
        Ok(self.folder.path().to_owned())
    }
}

/// The folder for temporary files is often on another disk.
fn rescue(results: &Results) -> Option<PathBuf> {
    let path = std::env::temp_dir().join(format!("phipack-{}-{SOLUTION}", std::process::id()));
    write_new(&path, |out| out.write_all(results.solution().as_bytes())).is_ok().then_some(path)
}
