//! Keeps the runs that a folder has held beside it, as `NAME.1`, `NAME.2` and so on. Each step is
//! one rename, so after a crash the same command goes on from there.

use super::fingerprint::fingerprint;
use super::folder::Folder;
use super::{Request, RunError, checkpoint};
use std::path::{Path, PathBuf};

impl Request {
    /// Shelves the run in the folder if it has another instance or other settings, and brings back
    /// a shelved one that has these.
    pub fn shelve_other_run(&self) -> Result<(), RunError> {
        let Some(folder) = self.folder.as_deref() else { return Ok(()) };
        let (Some(name), Some(parent)) = (folder.file_name(), folder.parent()) else {
            return Ok(());
        };
        let is_taken = match self.is_held_by(folder)? {
            Some(false) => true,
            None if !folder.exists() => false,
            _ => return Ok(()),
        };
        let shelved = |number: u64| {
            let mut name = name.to_owned();
            name.push(format!(".{number}"));
            parent.join(name)
        };
        let numbers = numbers(parent, &format!("{}.", name.to_string_lossy()));
        let mut newest_first = numbers.iter().rev().map(|&number| shelved(number));
        let matching = newest_first.find(|path| matches!(self.is_held_by(path), Ok(Some(true))));
        if is_taken {
            if matching.is_none() {
                // A run that cannot begin must not push another aside.
                self.choices.settings(&self.instance)?;
            }
            let place = shelved(numbers.last().map_or(1, |last| last.saturating_add(1)));
            carry(folder, place.clone())?;
            tracing::warn!("{folder:?} held another run, which is now in {place:?}");
        }
        if let Some(matching) = matching {
            carry(&matching, folder.to_owned())?;
            tracing::info!("{matching:?} held this run, which is back in {folder:?}");
        }
        Ok(())
    }

    /// Whether the run in a folder is the one that is asked for. `None` means that it holds none.
    fn is_held_by(&self, folder: &Path) -> Result<Option<bool>, RunError> {
        let Some(found) = checkpoint::find(folder)? else { return Ok(None) };
        if found.saved.fingerprint() != fingerprint(&self.instance) {
            return Ok(Some(false));
        }
        let (_, search) = found.saved.open(&self.instance, self.budget.limits())?;
        let agreement = self.choices.agree_with(search.settings(), folder);
        Ok(Some(!matches!(agreement, Err(RunError::OtherSettings { .. }))))
    }
}

/// The numbers that follow `prefix` in the names in a folder, in rising order.
fn numbers(parent: &Path, prefix: &str) -> Vec<u64> {
    let entries = std::fs::read_dir(Path::new(".").join(parent)).into_iter().flatten().flatten();
    let number = |name: &str| name.strip_prefix(prefix)?.parse().ok();
    let mut numbers: Vec<u64> =
        entries.filter_map(|entry| number(&entry.file_name().to_string_lossy())).collect();
    numbers.sort_unstable();
    numbers
}

/// Renames a run's folder, unless a process has that run.
fn carry(from: &Path, to: PathBuf) -> Result<(), RunError> {
    // Windows renames no folder in which a file is open, so the lock is not kept.
    drop(Folder::lock(from)?);
    std::fs::rename(from, &to).map_err(|source| RunError::Write { path: to, source })
}
