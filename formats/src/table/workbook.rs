//! Reads the cells of an xlsx workbook.

use super::TableProblem;
use super::grid::{Cell, Grid, HeaderRule, Row, Tally};
use crate::escape::{excerpt, quoted_list, trimmed};
use crate::limits::{HEADER_ROWS, MAX_FILE_BYTES, MAX_ROWS, MAX_STYLE_BYTES, MAX_WORKBOOK_PARTS};
use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use std::collections::BTreeMap;
use std::io::{self, Cursor, Read};

/// Sheets that are searched for a header.
const MAX_SHEETS: usize = 256;

/// Reads the sheet that is named, or else the one visible sheet that has a header.
pub(super) fn read(
    bytes: &[u8],
    rule: &HeaderRule,
    sheet: Option<&str>,
    notes: &mut Vec<String>,
) -> Result<Grid<'static>, TableProblem> {
    check_unpacked_size(bytes)?;
    let mut book = Book { xlsx: Xlsx::new(Cursor::new(bytes)).map_err(damaged)?, copied: 0 };
    let names = book.xlsx.sheet_names();
    let name = match sheet {
        Some(name) => {
            let found = names.iter().find(|other| other.to_lowercase() == name.to_lowercase());
            let missing =
                || TableProblem::NoSuchSheet { name: excerpt(name), sheets: quoted_list(&names) };
            found.cloned().ok_or_else(missing)?
        }
        None => book.sheet_with_header(rule)?,
    };
    if sheet.is_none() && names.len() > 1 {
        notes.push(format!("of {} sheets, {:?} was read", names.len(), excerpt(&name)));
    }
    let rows = book.rows(&name, MAX_ROWS + 1)?;
    let mut grid = Grid::new(rows, rule, None)?;
    book.fill_merged_cells(&name, &mut grid.rows)?;
    Ok(grid)
}

fn damaged(error: impl std::fmt::Display) -> TableProblem {
    TableProblem::Workbook(excerpt(&error.to_string()))
}

/// The sizes that an archive states may be false, so each part is also unpacked and counted.
fn check_unpacked_size(bytes: &[u8]) -> Result<(), TableProblem> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if archive.len() > MAX_WORKBOOK_PARTS {
        return Err(TableProblem::TooMany(MAX_WORKBOOK_PARTS, "parts"));
    }
    let mut room = MAX_FILE_BYTES;
    for index in 0..archive.len() {
        let mut part = archive.by_index(index).map_err(damaged)?;
        if part.size() > room {
            return Err(TableProblem::UnpacksTooLarge);
        }
        let size = io::copy(&mut part.by_ref().take(room + 1), &mut io::sink()).map_err(damaged)?;
        room = room.checked_sub(size).ok_or(TableProblem::UnpacksTooLarge)?;
        if size > MAX_STYLE_BYTES && part.name_raw().to_ascii_lowercase().ends_with(b"styles.xml") {
            return Err(TableProblem::TooManyStyles);
        }
    }
    Ok(())
}

struct Book<'a> {
    xlsx: Xlsx<Cursor<&'a [u8]>>,
    /// Bytes of text so far. Many cells can share one long text, which the archive holds once.
    copied: u64,
}

impl Book<'_> {
    fn sheet_with_header(&mut self, rule: &HeaderRule) -> Result<String, TableProblem> {
        let sheets = self.xlsx.sheets_metadata().to_vec();
        if sheets.len() > MAX_SHEETS {
            return Err(TableProblem::TooMany(MAX_SHEETS, "sheets"));
        }
        let (mut found, mut first_rows) = (Vec::new(), Vec::new());
        for sheet in sheets {
            if sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible {
                let rows = self.rows(&sheet.name, HEADER_ROWS)?;
                found.extend(rule.find(&rows).map(|_| sheet.name));
                first_rows.extend(rows.into_iter().next());
            }
        }
        match &found[..] {
            [] => Err(rule.not_found(&first_rows)),
            [name] => Ok(name.clone()),
            _ => Err(TableProblem::SeveralSheets(quoted_list(&found))),
        }
    }

    /// Cell by cell, since a range would allocate all the space up to the furthest cell.
    fn rows(&mut self, sheet: &str, most: usize) -> Result<Vec<Row<'static>>, TableProblem> {
        let mut reader = self.xlsx.worksheet_cells_reader(sheet).map_err(damaged)?;
        let (mut rows, mut tally) = (BTreeMap::new(), Tally::default());
        while let Some(record) = reader.next_cell_with_formula_metadata().map_err(damaged)? {
            let Some(cell) = convert(record.value, record.formula.is_some()) else { continue };
            let (number, column) = (record.pos.0 as usize + 1, record.pos.1 as usize);
            let is_new = !rows.contains_key(&number);
            if is_new && rows.len() == most {
                break;
            }
            tally.add(usize::from(is_new), 1)?;
            count_text(&mut self.copied, &cell)?;
            rows.entry(number).or_insert(Row { number, ..Row::default() }).put(column, cell)?;
        }
        Ok(rows.into_values().collect())
    }

    /// A cell that is merged over several rows holds its value only in the first.
    fn fill_merged_cells(
        &mut self,
        sheet: &str,
        rows: &mut [Row<'static>],
    ) -> Result<(), TableProblem> {
        let mut tally = Tally::default();
        for region in self.xlsx.merge_cells_by_sheet_name(sheet).map_err(damaged)? {
            let (top, bottom) = (region.start.0 as usize + 1, region.end.0 as usize + 1);
            let column = region.start.1 as usize;
            let Ok(first) = rows.binary_search_by_key(&top, |row| row.number) else { continue };
            let (above, below) = rows.split_at_mut(first + 1);
            let Some(cell) = above[first].get(column) else { continue };
            for row in below.iter_mut().take_while(|row| row.number <= bottom) {
                tally.add(0, 1)?;
                count_text(&mut self.copied, cell)?;
                row.put(column, cell.clone())?;
            }
        }
        Ok(())
    }
}

fn count_text(copied: &mut u64, cell: &Cell) -> Result<(), TableProblem> {
    if let Cell::Text(text) = cell {
        *copied += text.len() as u64;
    }
    if *copied > MAX_FILE_BYTES { Err(TableProblem::UnpacksTooLarge) } else { Ok(()) }
}

fn convert(value: DataRef, has_formula: bool) -> Option<Cell<'static>> {
    let text = |text: &str| {
        Some(trimmed(text))
            .filter(|text| !text.is_empty())
            .map(|text| Cell::Text(text.to_owned().into()))
    };
    Some(match value {
        DataRef::Empty if has_formula => Cell::Unusable(
            "a formula that has not been worked out; open the workbook in a spreadsheet and save it",
        ),
        DataRef::Empty => return None,
        DataRef::String(owned) => return text(&owned),
        DataRef::SharedString(shared) => return text(shared),
        DataRef::Int(value) => Cell::Number(value as f64),
        DataRef::Float(value) if value.is_finite() => Cell::Number(value),
        DataRef::Bool(_) => Cell::Unusable("TRUE or FALSE"),
        DataRef::Float(_) | DataRef::Error(_) => Cell::Unusable("an error, such as #DIV/0!"),
        DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => {
            Cell::Unusable("a date; the spreadsheet may have taken what was typed for one")
        }
    })
}
