//! Chooses the sheet of a workbook, in any of the three formats, and reads its cells.

mod archive;
mod biff;
mod number_format;
mod ods;
mod ods_styles;
mod sheet;
mod xls;
mod xls_cipher;
mod xlsx;
mod xml;

use super::TableProblem;
use super::grid::{Grid, HeaderRule};
use crate::escape::{excerpt, quoted_list};
use crate::limits::{HEADER_ROWS, MAX_ROWS};
use archive::Archive;
use sheet::{Book, Budget, Sheet};

/// Sheets that are searched for a header.
const MAX_SHEETS: usize = 256;
const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

/// Whether a file begins as xlsx, ods or xls does.
pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

/// Reads the sheet that is named, or else the one visible sheet that has the table.
pub(super) fn read(
    bytes: &[u8],
    rule: &HeaderRule,
    name: Option<&str>,
    notes: &mut Vec<String>,
) -> Result<Grid<'static>, TableProblem> {
    let (mut book, mut budget) = (open(bytes)?, Budget::default());
    let names: Vec<String> = book.tabs().into_iter().map(|tab| tab.name).collect();
    let index = match name {
        Some(name) => {
            let found = names.iter().position(|other| other.to_lowercase() == name.to_lowercase());
            let missing =
                || TableProblem::NoSuchSheet { name: excerpt(name), sheets: quoted_list(&names) };
            found.ok_or_else(missing)?
        }
        None => sheet_with_table(&mut *book, rule, &mut budget)?,
    };
    if name.is_none() && names.len() > 1 {
        notes.push(format!("of {} sheets, {:?} was read", names.len(), excerpt(&names[index])));
    }
    let mut sheet = Sheet::new(MAX_ROWS + 1, &mut budget);
    book.read(index, &mut sheet)?;
    book.annotate(index, &mut sheet)?;
    sheet.into_grid(rule)
}

fn open(bytes: &[u8]) -> Result<Box<dyn Book + '_>, TableProblem> {
    if bytes.starts_with(COMPOUND_FILE) {
        return Ok(Box::new(xls::Xls::open(bytes)?));
    }
    let mut archive = Archive::open(bytes)?;
    Ok(match archive.text("content.xml") {
        Some(content) => {
            Box::new(ods::Ods::open(content, &archive.text("styles.xml").unwrap_or_default())?)
        }
        None => Box::new(xlsx::Xlsx::open(bytes, archive)?),
    })
}

/// A header with all that is needed beats one without, such as that of the container's sizes, and
/// a table with rows beats an empty form.
fn sheet_with_table(
    book: &mut dyn Book,
    rule: &HeaderRule,
    budget: &mut Budget,
) -> Result<usize, TableProblem> {
    let tabs = book.tabs();
    if tabs.len() > MAX_SHEETS {
        return Err(TableProblem::TooMany(MAX_SHEETS, "sheets"));
    }
    let (mut found, mut first_rows) = (Vec::new(), Vec::new());
    for (index, _) in tabs.iter().enumerate().filter(|(_, tab)| tab.is_shown) {
        let mut sheet = Sheet::new(HEADER_ROWS + 1, budget);
        book.read(index, &mut sheet)?;
        let rows = sheet.into_rows();
        if let Some((header, score)) = rule.find(&rows) {
            found.push(((score.is_complete, header + 1 < rows.len()), index));
        }
        first_rows.extend(rows.into_iter().next());
    }
    let best = found.iter().map(|(merit, _)| *merit).max();
    found.retain(|(merit, _)| Some(*merit) == best);
    match found[..] {
        [] => Err(rule.not_found(&first_rows)),
        [(_, index)] => Ok(index),
        _ => {
            let names: Vec<_> = found.iter().map(|(_, index)| tabs[*index].name.clone()).collect();
            Err(TableProblem::SeveralSheets(quoted_list(&names)))
        }
    }
}
