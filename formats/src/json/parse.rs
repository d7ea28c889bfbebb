//! Parses JSON into a file type, and says where it is wrong in the user's own terms.

use super::FORMAT_VERSION;
use super::scalar::{Id, Whole};
use crate::Problem;
use crate::escape::excerpt;
use crate::limits::MAX_NESTING;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_path_to_error::{Path, Segment};

/// Characters of the parser's message that are kept, since it may quote text of any length.
const LONGEST_MESSAGE: usize = 300;

/// A file type that may state its version.
pub(super) trait Versioned: DeserializeOwned {
    fn version(&self) -> Option<Whole>;
}

pub(super) fn parse<T: Versioned>(text: &str) -> Result<T, Problem> {
    check_nesting(text)?;
    match serde_json::from_str::<T>(text) {
        Ok(file) => check_version(file.version()).map(|()| file),
        Err(error) => {
            // A newer file may have any field, so its version is the better thing to report.
            #[derive(Deserialize)]
            struct Version {
                format_version: Option<Whole>,
            }
            let version = serde_json::from_str::<Version>(text).ok();
            check_version(version.and_then(|file| file.format_version))?;
            Err(explain::<T>(text, &error))
        }
    }
}

fn check_version(version: Option<Whole>) -> Result<(), Problem> {
    match version {
        Some(Whole(found)) if found > FORMAT_VERSION => {
            Err(Problem::NewerVersion { found, known: FORMAT_VERSION })
        }
        _ => Ok(()),
    }
}

fn check_nesting(text: &str) -> Result<(), Problem> {
    let (mut depth, mut line, mut quoted, mut escaped) = (0usize, 1, false, false);
    for &byte in text.as_bytes() {
        match byte {
            _ if escaped => escaped = false,
            b'\n' => line += 1,
            b'"' => quoted = !quoted,
            _ if quoted => escaped = byte == b'\\',
            b'[' | b'{' if depth == MAX_NESTING => return Err(Problem::TooDeep(line)),
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    Ok(())
}

/// Parses again with the path tracked, which a good file need not pay for.
fn explain<T: DeserializeOwned>(text: &str, error: &serde_json::Error) -> Problem {
    let tracked = serde_path_to_error::deserialize(&mut serde_json::Deserializer::from_str(text));
    let place = tracked.map_or_else(|error| place(text, error.path()), |_: T| String::new());
    let (line, column) = (error.line(), error.column());
    let message = error.to_string();
    let message = message.trim_end_matches(&format!(" at line {line} column {column}"));
    let message: String = message.chars().take(LONGEST_MESSAGE).collect();
    let mut message = message.replace("expected f64", "expected a number");
    if error.is_eof() {
        message = "the file ends before its brackets and quotes are closed".to_owned();
    } else if let Some(hint) = hint(text, line, column).filter(|_| error.is_syntax()) {
        message = format!("{message}; {hint}");
    }
    Problem::Json { place, message, line, column }
}

/// The likely cause of a syntax error, from the characters at which the parser stopped.
fn hint(text: &str, line: usize, column: usize) -> Option<&'static str> {
    let line = text.split('\n').nth(line.checked_sub(1)?)?;
    let (before, rest) = line.split_at_checked(column.checked_sub(1)?)?;
    Some(match rest.chars().next()? {
        '/' | '#' => "JSON has no comments",
        '`' => "remove the lines of backticks around the JSON",
        '\'' | '“' | '”' | '„' | '‘' => "JSON needs straight double quotes",
        'N' | 'I' => "JSON has no NaN, Infinity or None",
        '0'..='9' if before.ends_with(',') => "JSON needs a decimal point, not a comma",
        '.' => "JSON needs a digit before the decimal point",
        c if c.is_whitespace() && !c.is_ascii() => "this is a no-break space, not a plain one",
        _ => return None,
    })
}

/// The path in words, as in `object 2 ("drum"), radius: `.
fn place(text: &str, path: &Path) -> String {
    let mut parts: Vec<String> = Vec::new();
    for segment in path {
        match segment {
            Segment::Map { key } => parts.push(excerpt(key)),
            Segment::Seq { index } => match parts.as_mut_slice() {
                [list] if list == "objects" || list == "placements" => {
                    let id = id_of_row(text, *index).map(|id| format!(" ({:?})", excerpt(&id)));
                    let row = list.trim_end_matches('s');
                    *list = format!("{row} {}{}", index + 1, id.unwrap_or_default());
                }
                _ => parts.push(format!("entry {}", index + 1)),
            },
            _ => {}
        }
    }
    if parts.is_empty() { String::new() } else { parts.join(", ") + ": " }
}

fn id_of_row(text: &str, index: usize) -> Option<String> {
    #[derive(Deserialize)]
    struct Row {
        id: Option<Id>,
    }
    #[derive(Deserialize)]
    struct Rows {
        #[serde(alias = "placements")]
        objects: Vec<Row>,
    }
    let rows: Rows = serde_json::from_str(text).ok()?;
    Some(rows.objects.into_iter().nth(index)?.id?.0)
}
