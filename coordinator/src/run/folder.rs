//! A run's folder: its names, its lock, and files that are replaced whole or not at all.

use super::RunError;
use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

pub(super) const INSTANCE: &str = "instance.json";
pub(super) const SOLUTION: &str = "solution.json";
pub(super) const PLACEMENTS: &str = "placements.csv";
pub(super) const REPORT: &str = "report.html";
/// The folder, within a run's, that has the beds of an ensemble.
pub const BEDS: &str = "beds";
const LOCK: &str = ".lock";

/// A process that was just killed takes a moment to let go of its lock.
const LOCK_PATIENCE: Duration = Duration::from_secs(1);

/// Where a file is written before it takes its name.
pub(super) fn draft_name(name: &str) -> String {
    format!(".{name}.draft")
}

/// Where an output is written while its own name cannot be replaced: `placements.new.csv`.
fn spare_name(name: &str) -> String {
    name.replacen('.', ".new.", 1)
}

/// The file with the latest contents of one of a run's outputs, such as `solution.json`. It has
/// another name only while some other program keeps phipack from replacing that file.
pub fn latest_output(folder: &Path, name: &str) -> PathBuf {
    let spare = folder.join(spare_name(name));
    if spare.is_file() { spare } else { folder.join(name) }
}

/// A folder that this process alone may write to. The system lifts the lock when the process dies.
pub(super) struct Folder {
    path: PathBuf,
    _lock: Arc<File>,
}

impl Folder {
    /// Makes the folder if need be, and locks it.
    pub(super) fn lock(path: &Path) -> Result<Self, RunError> {
        if path.exists() && !path.is_dir() {
            return Err(RunError::NotAFolder { path: path.to_owned() });
        }
        fs::create_dir_all(path).map_err(unwritable(path))?;
        sync_folder(&path.join("..")).ok();
        let lock_path = path.join(LOCK);
        let lock = File::options().create(true).truncate(false).write(true).open(&lock_path);
        let lock = lock.map_err(unwritable(&lock_path))?;
        let began = Instant::now();
        while let Err(refusal) = lock.try_lock() {
            match refusal {
                TryLockError::WouldBlock if began.elapsed() < LOCK_PATIENCE => {
                    std::thread::sleep(LOCK_PATIENCE / 20);
                }
                TryLockError::WouldBlock => {
                    return Err(RunError::InUse { folder: path.to_owned() });
                }
                // Some cluster file systems are mounted without locks, and must still be usable.
                TryLockError::Error(error) => {
                    tracing::warn!("cannot lock {path:?} ({error}); start no second run in it");
                    break;
                }
            }
        }
        Ok(Self { path: path.to_owned(), _lock: Arc::new(lock) })
    }

    /// A folder within it, under the same lock. It is made if need be.
    pub(super) fn inner(&self, name: &str) -> Result<Self, RunError> {
        let path = self.path.join(name);
        fs::create_dir_all(&path).map_err(unwritable(&path))?;
        Ok(Self { path, _lock: self._lock.clone() })
    }

    pub(super) fn path(&self) -> &Path {
        &self.path
    }

    /// Replaces a file. Whatever happens, its name leads to the old contents or to the new.
    pub(super) fn replace(&self, name: &str, contents: &[u8]) -> Result<(), RunError> {
        self.draft(name, |out| out.write_all(contents))?;
        self.rename(&draft_name(name), name)?;
        self.sync()
    }

    /// Replaces a file that the user may have open, which on Windows keeps it from being replaced.
    /// The contents then go beside it.
    pub(super) fn publish(&self, name: &str, contents: &[u8]) -> Result<(), RunError> {
        self.draft(name, |out| out.write_all(contents))?;
        let (draft, spare) = (draft_name(name), spare_name(name));
        let spare_path = self.path.join(&spare);
        match self.rename(&draft, name) {
            Ok(()) => drop(fs::remove_file(spare_path)),
            Err(error) => {
                let is_news = !spare_path.exists();
                if self.rename(&draft, &spare).is_err() {
                    fs::remove_file(self.path.join(draft)).ok();
                    return Err(error);
                }
                if is_news {
                    tracing::warn!(
                        "{error}; it may be open in another program, so {spare} takes its place"
                    );
                }
            }
        }
        self.sync()
    }

    /// Writes and syncs a file's draft. A draft that fails is removed, to give back its space.
    pub(super) fn draft(
        &self,
        name: &str,
        fill: impl FnOnce(&mut File) -> io::Result<()>,
    ) -> Result<(), RunError> {
        let draft = self.path.join(draft_name(name));
        fs::remove_file(&draft).ok();
        write_new(&draft, fill).map_err(unwritable(&self.path.join(name)))
    }

    pub(super) fn rename(&self, from: &str, to: &str) -> Result<(), RunError> {
        let to = self.path.join(to);
        fs::rename(self.path.join(from), &to).map_err(unwritable(&to))
    }

    /// Makes the renames so far last through a power cut.
    pub(super) fn sync(&self) -> Result<(), RunError> {
        sync_folder(&self.path).map_err(unwritable(&self.path))
    }
}

/// Writes and syncs a file that does not exist yet, or leaves none.
pub(super) fn write_new(
    path: &Path,
    fill: impl FnOnce(&mut File) -> io::Result<()>,
) -> io::Result<()> {
    let mut out = File::create_new(path)?;
    let written = fill(&mut out).and_then(|()| out.sync_all());
    drop(out);
    if written.is_err() {
        fs::remove_file(path).ok();
    }
    written
}

fn sync_folder(path: &Path) -> io::Result<()> {
    if cfg!(not(unix)) {
        return Ok(());
    }
    // Some network file systems cannot sync a folder, and commit each rename themselves.
    File::open(path)?.sync_all().or_else(|error| match error.kind() {
        ErrorKind::Unsupported | ErrorKind::InvalidInput => Ok(()),
        _ => Err(error),
    })
}

fn unwritable(path: &Path) -> impl FnOnce(io::Error) -> RunError {
    let path = path.to_owned();
    move |source| RunError::Write { path, source }
}
