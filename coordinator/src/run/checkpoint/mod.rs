//! The checkpoint: the line `phipack checkpoint VERSION`, the run in CBOR, and a CRC-32 of both in
//! four little-endian bytes. Every version keeps this frame.
//!
//! The run is two values. The first has stored types of its own, and holds all that a user would
//! miss. The second is the search's working state, with which the release that wrote it goes on
//! exactly where it was. Any other release passes over it.

mod moment;
mod stored;
mod version_1;

pub(super) use moment::{Checkpoint, Course};

use super::choices::Budget;
use super::error::RunError;
use super::folder::{Folder, draft_name};
use crate::search::{Limits, Search, SearchState, SettingsError};
use crc32fast::Hasher;
use phipack_common::Instance;
use std::fs::File;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::Path;
use std::sync::Arc;
use stored::Stored;

const CURRENT: &str = "checkpoint";
const PREVIOUS: &str = "checkpoint.previous";
const DAMAGED: &str = "checkpoint.damaged";
const HEADING: &str = "phipack checkpoint ";
const VERSION: u32 = 2;
const BUFFER_BYTES: usize = 1 << 18;

/// A checkpoint as it was read, in the types of the current version.
pub(super) struct Saved {
    stored: Stored,
    working: Option<SearchState>,
}

/// The newest checkpoint that is sound.
pub(super) struct Found {
    pub saved: Saved,
    pub source: Source,
}

/// The file in which it was found.
pub(super) struct Source {
    name: String,
    /// What is wrong with the current one, if this is an older one.
    damage: Option<String>,
}

enum Fault {
    Missing,
    Unreadable(io::Error),
    Damaged(String),
    Newer(u32),
}

impl Checkpoint {
    /// Makes this the current checkpoint, and the current one the previous.
    pub(super) fn write(&self, folder: &Folder) -> Result<(), RunError> {
        folder.draft(CURRENT, |file| self.encode(file))?;
        if folder.path().join(CURRENT).exists() {
            folder.rename(CURRENT, PREVIOUS)?;
        }
        folder.rename(&draft_name(CURRENT), CURRENT)?;
        folder.sync()
    }

    /// Streams, since the encoded run is larger than the run itself, whose placements are shared.
    fn encode(&self, file: &mut File) -> io::Result<()> {
        let mut out = BufWriter::with_capacity(BUFFER_BYTES, Summing { file, sum: Hasher::new() });
        writeln!(out, "{HEADING}{VERSION}")?;
        write_value(&Stored::of(self), &mut out)?;
        write_value(&self.search, &mut out)?;
        let Summing { file, sum } = out.into_inner()?;
        file.write_all(&sum.finalize().to_le_bytes())
    }
}

fn write_value(value: &impl serde::Serialize, out: impl Write) -> io::Result<()> {
    ciborium::into_writer(value, out).map_err(|error| match error {
        ciborium::ser::Error::Io(error) => error,
        ciborium::ser::Error::Value(reason) => io::Error::other(reason),
    })
}

impl Saved {
    pub(super) fn fingerprint(&self) -> u32 {
        self.stored.instance
    }

    pub(super) fn budget(&self) -> Budget {
        self.stored.budget()
    }

    /// The run's course and its search, for the instance of this fingerprint.
    pub(super) fn open(
        self,
        instance: &Arc<Instance>,
        limits: Limits,
    ) -> Result<(Course, Search), SettingsError> {
        let course = self.stored.course(instance);
        let search = match self.working {
            Some(state) => Search::restore(instance.clone(), state, limits),
            None => {
                let (settings, findings) = self.stored.into_search(instance, course.best.clone());
                Search::carry_on(instance.clone(), settings, limits, findings)?
            }
        };
        Ok((course, search))
    }

    fn read(path: &Path) -> Result<Self, Fault> {
        let bytes = std::fs::read(path).map_err(|error| match error.kind() {
            ErrorKind::NotFound | ErrorKind::NotADirectory => Fault::Missing,
            _ => Fault::Unreadable(error),
        })?;
        let damaged = |reason: &str| Fault::Damaged(reason.to_owned());
        let (framed, sum) = bytes.split_last_chunk().ok_or_else(|| damaged("it is empty"))?;
        let (version, mut body) =
            unframe(framed).ok_or_else(|| damaged("it is not a checkpoint"))?;
        if crc32fast::hash(framed) != u32::from_le_bytes(*sum) {
            return Err(damaged("its checksum is wrong"));
        }
        let stored = match version {
            1 => ciborium::from_reader(&mut body).map(version_1::Checkpoint::migrate),
            VERSION => ciborium::from_reader(&mut body),
            _ => return Err(Fault::Newer(version)),
        };
        let stored: Stored = stored.map_err(|error| damaged(&error.to_string()))?;
        let working = stored.has_own_working_state().then(|| ciborium::from_reader(body).ok());
        Ok(Self { stored, working: working.flatten() })
    }
}

/// Keeps the checksum of all that is written.
struct Summing<'a> {
    file: &'a mut File,
    sum: Hasher,
}

impl Write for Summing<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes).inspect(|&written| self.sum.update(&bytes[..written]))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

fn unframe(framed: &[u8]) -> Option<(u32, &[u8])> {
    let rest = framed.strip_prefix(HEADING.as_bytes())?;
    let end = rest.iter().position(|&byte| byte == b'\n')?;
    Some((str::from_utf8(&rest[..end]).ok()?.parse().ok()?, &rest[end + 1..]))
}

/// Whether a folder has a checkpoint, sound or not.
pub(super) fn exists(folder: &Path) -> bool {
    [CURRENT, PREVIOUS].iter().any(|name| folder.join(name).exists())
}

/// Finds the newest sound checkpoint, and changes nothing.
pub(super) fn find(folder: &Path) -> Result<Option<Found>, RunError> {
    let draft = draft_name(CURRENT);
    let mut damage: Option<(&str, String)> = None;
    // A crash between the two renames of a write leaves the newest under the name of the draft.
    for name in [CURRENT, &draft, PREVIOUS] {
        let path = folder.join(name);
        match Saved::read(&path) {
            Ok(saved) => {
                let damage = damage.map(|(_, reason)| reason);
                let source = Source { name: name.to_owned(), damage };
                return Ok(Some(Found { saved, source }));
            }
            Err(Fault::Newer(version)) => return Err(RunError::Newer { path, version }),
            Err(Fault::Unreadable(source)) => return Err(RunError::Read { path, source }),
            Err(Fault::Damaged(reason)) if name != draft => {
                damage.get_or_insert((name, reason));
            }
            Err(Fault::Damaged(_) | Fault::Missing) => {}
        }
    }
    match damage {
        Some((name, reason)) => Err(RunError::Damaged { path: folder.join(name), reason }),
        None => Ok(None),
    }
}

impl Source {
    /// Arranges the files so that the next write keeps this checkpoint as the previous one.
    pub(super) fn settle(self, folder: &Folder) -> Result<(), RunError> {
        let path = folder.path().join(CURRENT);
        if let Some(reason) = &self.damage {
            tracing::warn!("{path:?} is damaged ({reason}); resuming from the previous checkpoint");
            folder.rename(CURRENT, DAMAGED)?;
        } else if self.name == PREVIOUS {
            tracing::warn!("{path:?} is missing; resuming from the previous checkpoint");
        }
        if self.name == draft_name(CURRENT) {
            folder.rename(&self.name, CURRENT)?;
        }
        Ok(())
    }
}
