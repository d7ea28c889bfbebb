//! Files that are replaced whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter};
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering};

/// Writes beside the file and then renames, so that a full disk leaves an earlier file whole.
pub fn replace(
    path: &Path,
    write: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
) -> io::Result<()> {
    static DRAFTS: AtomicU64 = AtomicU64::new(0);
    let (process, number) = (std::process::id(), DRAFTS.fetch_add(1, Ordering::Relaxed));
    let draft = path.with_file_name(format!(".phipack-{process}-{number}.draft"));
    let mut out = BufWriter::with_capacity(1 << 16, File::create_new(&draft)?);
    let written = write(&mut out)
        .and_then(|()| out.into_inner().map_err(io::Error::from)?.sync_all())
        .and_then(|()| fs::rename(&draft, path));
    if written.is_err() {
        fs::remove_file(&draft).ok();
    }
    written
}
