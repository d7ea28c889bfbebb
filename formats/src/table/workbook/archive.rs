//! The zip archive that holds an xlsx or ods workbook.

use super::sheet::damaged;
use crate::error::TableProblem;
use crate::limits::{MAX_STYLE_BYTES, MAX_UNPACKED_BYTES, MAX_WORKBOOK_PARTS};
use std::io::{self, Cursor, Read};
use zip::ZipArchive;

/// An archive whose parts are known to unpack within the limits.
pub(super) struct Archive<'a>(ZipArchive<Cursor<&'a [u8]>>);

impl<'a> Archive<'a> {
    /// The sizes that an archive states may be false, so each part is also unpacked and counted.
    pub fn open(bytes: &'a [u8]) -> Result<Self, TableProblem> {
        let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        if archive.len() > MAX_WORKBOOK_PARTS {
            return Err(TableProblem::TooMany(MAX_WORKBOOK_PARTS, "parts"));
        }
        let mut room = MAX_UNPACKED_BYTES;
        for index in 0..archive.len() {
            let mut part = archive.by_index(index).map_err(damaged)?;
            if part.size() > room {
                return Err(TableProblem::UnpacksTooLarge);
            }
            let size = io::copy(&mut part.by_ref().take(room + 1), &mut io::sink());
            let size = size.map_err(damaged)?;
            room = room.checked_sub(size).ok_or(TableProblem::UnpacksTooLarge)?;
            let name = part.name_raw().to_ascii_lowercase();
            if size > MAX_STYLE_BYTES && name.ends_with(b"styles.xml") {
                return Err(TableProblem::TooManyStyles);
            }
        }
        let mut archive = Self(archive);
        let manifest = archive.text("META-INF/manifest.xml").unwrap_or_default();
        if manifest.contains("encryption-data") { Err(TableProblem::Password) } else { Ok(archive) }
    }

    /// The part at this path, in any letter case and with either slash.
    pub fn text(&mut self, path: &str) -> Option<String> {
        let index = (0..self.0.len()).find(|&index| {
            self.0.by_index_raw(index).is_ok_and(|part| {
                let name = String::from_utf8_lossy(part.name_raw());
                name.replace('\\', "/").eq_ignore_ascii_case(path)
            })
        })?;
        let mut bytes = Vec::new();
        self.0.by_index(index).ok()?.read_to_end(&mut bytes).ok()?;
        let lossy = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Some(String::from_utf8(bytes).unwrap_or_else(|error| lossy(error.as_bytes())))
    }
}
