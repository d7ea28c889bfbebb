//! Opens users' files and hands each to the reader of its format.

use crate::decode::decode;
use crate::escape::excerpt;
use crate::length::Unit;
use crate::limits::MAX_FILE_BYTES;
use crate::roster::{Reading, Roster};
use crate::table::{self, Source};
use crate::{
    Distribution, Floor, FloorChoices, Loaded, Overrides, Problem, ReadError, SieveChoices,
    Summary, TableProblem, json,
};
use phipack_common::{Draft, Instance};
use std::fs::File;
use std::io::Read;
use std::path::Path;

/// Reads an instance from JSON, or from a table of objects in CSV, TSV, xlsx, xls or ods.
pub fn read_instance(path: &Path, overrides: &Overrides) -> Result<Loaded, ReadError> {
    parse_instance(&bytes_of(path)?, path, overrides)
}

/// Reads an instance from the bytes of a file. The path only names it.
pub fn parse_instance(
    bytes: &[u8],
    path: &Path,
    overrides: &Overrides,
) -> Result<Loaded, ReadError> {
    let (mut loaded, note) = with_content(bytes, path, overrides, |content| match content {
        Content::Json(text) => {
            let (mut spec, mut notes) = (json::parse_instance(text)?, Vec::new());
            let known =
                |name: &str| Unit::named(name).ok_or_else(|| Problem::UnknownUnit(excerpt(name)));
            let unit = spec.unit.as_deref().map(known).transpose()?;
            overrides.apply(&mut spec, unit, &mut notes)?;
            Ok(Loaded { instance: Instance::new(spec)?, notes, overview: Vec::new() })
        }
        Content::Table(source) => {
            table::read_objects(source, path, overrides).map_err(|problem| match problem {
                Problem::Table(TableProblem::NoHeader { .. } | TableProblem::NoDiameter)
                    if table::has_fractions(source) =>
                {
                    TableProblem::Fractions.into()
                }
                problem => problem,
            })
        }
    })?;
    loaded.notes.splice(0..0, note);
    Ok(loaded)
}

/// Reads a placement from a solution or a table of positions. Each body gets a finite position
/// unless a fill leaves it out, but the placement need not be feasible.
pub fn read_placement(path: &Path, instance: &Instance) -> Result<Draft, ReadError> {
    parse_placement(&bytes_of(path)?, path, instance)
}

/// Reads a placement from the bytes of a file. The path only names it.
pub fn parse_placement(bytes: &[u8], path: &Path, instance: &Instance) -> Result<Draft, ReadError> {
    Ok(parse_into(bytes, path, Roster::new(instance))?.draft)
}

/// Reads a placement that may lack bodies of the instance, and may have others.
pub fn read_start(path: &Path, instance: &Instance) -> Result<Reading, ReadError> {
    parse_into(&bytes_of(path)?, path, Roster::lenient(instance))
}

fn parse_into(bytes: &[u8], path: &Path, roster: Roster) -> Result<Reading, ReadError> {
    let read = with_content(bytes, path, &Overrides::default(), |content| match content {
        Content::Json(text) => json::parse_solution(text, roster),
        Content::Table(source) => table::read_positions(source, roster),
    });
    Ok(read?.0)
}

/// Reads the sizes of a powder from a table.
pub fn read_distribution(path: &Path, choices: &SieveChoices) -> Result<Distribution, ReadError> {
    parse_distribution(&bytes_of(path)?, path, choices)
}

/// Reads the sizes of a powder from the bytes of a file. The path only names it.
pub fn parse_distribution(
    bytes: &[u8],
    path: &Path,
    choices: &SieveChoices,
) -> Result<Distribution, ReadError> {
    let overrides = Overrides { encoding: choices.encoding, ..Overrides::default() };
    let (mut sizes, note) = with_content(bytes, path, &overrides, |content| match content {
        Content::Json(_) => Err(Problem::Flags("is JSON, and not a table of sizes")),
        Content::Table(source) => table::read_sizes(source, choices),
    })?;
    sizes.notes.extend(note);
    Ok(sizes)
}

/// Reads the floor of a room, with its obstacles and plinths, from a DXF.
pub fn read_floor(path: &Path, choices: &FloorChoices) -> Result<Floor, ReadError> {
    parse_floor(&bytes_of(path)?, path, choices)
}

/// Reads a floor from the bytes of a file. The path only names it.
pub fn parse_floor(bytes: &[u8], path: &Path, choices: &FloorChoices) -> Result<Floor, ReadError> {
    Floor::parse(bytes, path, choices).map_err(|problem| ReadError::new(path, problem))
}

/// What a solution says of its run, if `phipack` wrote it.
pub fn read_summary(path: &Path) -> Option<Summary> {
    serde_json::from_str(decode(&bytes_of(path).ok()?, None).ok()?.text()).ok()
}

enum Content<'a> {
    Json(&'a str),
    Table(Source<'a>),
}

/// Tells the format from the content, since a pipe has no extension and people rename files.
/// Returns what `parse` makes of it, and a note if the encoding was guessed.
fn with_content<T>(
    bytes: &[u8],
    path: &Path,
    overrides: &Overrides,
    parse: impl FnOnce(Content) -> Result<T, Problem>,
) -> Result<(T, Option<String>), ReadError> {
    let refuse = |problem| ReadError::new(path, problem);
    if table::is_workbook(bytes) {
        return Ok((parse(Content::Table(Source::Workbook(bytes))).map_err(refuse)?, None));
    }
    let decoded = decode(bytes, overrides.encoding).map_err(refuse)?;
    let text = decoded.text();
    let named_json = path.extension().is_some_and(|end| end.eq_ignore_ascii_case("json"));
    let parsed = match text.trim_start() {
        "" => Err(Problem::Empty),
        start if named_json || start.starts_with('{') => parse(Content::Json(text)),
        _ => parse(Content::Table(Source::Text(text))),
    };
    match parsed {
        Ok(value) => Ok((value, decoded.note())),
        Err(problem) => Err(ReadError { guessed_encoding: decoded.guess, ..refuse(problem) }),
    }
}

fn bytes_of(path: &Path) -> Result<Vec<u8>, ReadError> {
    let read = || {
        let file = File::open(path)?;
        if file.metadata()?.len() > MAX_FILE_BYTES {
            return Err(Problem::TooLarge);
        }
        // A pipe or a device has no length to ask for.
        let mut bytes = Vec::new();
        file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)?;
        if bytes.len() as u64 > MAX_FILE_BYTES { Err(Problem::TooLarge) } else { Ok(bytes) }
    };
    read().map_err(|problem| ReadError::new(path, problem))
}
