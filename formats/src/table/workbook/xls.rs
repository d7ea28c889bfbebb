//! Reads a workbook of Excel 97 to 2003. calamine's reader is not used, since it gives no hidden
//! rows and no number formats, and indexes past the end of a damaged record.

use super::biff::{BEGIN, PASSWORD, Record, Records, SHEET};
use super::number_format::NumberFormat;
use super::sheet::{self, Book, Sheet, Tab, damaged};
use super::xls_cipher::Cipher;
use crate::error::TableProblem;
use crate::limits::MAX_UNPACKED_BYTES;
use crate::table::grid::Cell;
use std::collections::HashMap;
use std::io::{Cursor, Read};

const END: u16 = 0x000a;
const FORMAT: u16 = 0x041e;
const STYLE: u16 = 0x00e0;
const SHARED_TEXTS: u16 = 0x00fc;
const CALCULATOR: u16 = 0x01c1;
const ROW: u16 = 0x0208;
const MERGED: u16 = 0x00e5;
const NUMBER: u16 = 0x0203;
const SHORT_NUMBER: u16 = 0x027e;
const SHORT_NUMBERS: u16 = 0x00bd;
const TEXT: u16 = 0x0204;
const SHARED_TEXT: u16 = 0x00fd;
const TRUTH_OR_ERROR: u16 = 0x0205;
const FORMULA: u16 = 0x0006;
const FORMULA_TEXT: u16 = 0x0207;

fn cut_short() -> TableProblem {
    damaged("a record is cut short")
}

#[derive(Default)]
pub(super) struct Xls {
    stream: Vec<u8>,
    /// Each sheet, and where in the stream it begins.
    tabs: Vec<(Tab, usize)>,
    texts: Vec<String>,
    formats: HashMap<u16, NumberFormat>,
    /// The id of each style's format.
    styles: Vec<u16>,
    /// Whether it says which program last worked out its formulas, as a spreadsheet does.
    was_calculated: bool,
}

/// What the records of a sheet have given so far.
#[derive(Default)]
struct Found {
    /// The cells of the last record, each after its row and column.
    cells: Vec<(usize, usize, Cell<'static>)>,
    /// The place of the last formula, whose text follows in a record of its own.
    formula: (usize, usize),
    hidden: Vec<usize>,
}

impl Xls {
    pub fn open(bytes: &[u8]) -> Result<Self, TableProblem> {
        let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
        if file.is_stream("EncryptedPackage") {
            return Err(TableProblem::Encrypted);
        }
        if !file.is_stream("Workbook") {
            return Err(damaged("it is from before Excel 97, or from another program"));
        }
        let (mut book, mut stream) = (Self::default(), Vec::new());
        let part = file.open_stream("Workbook").map_err(damaged)?;
        part.take(MAX_UNPACKED_BYTES).read_to_end(&mut stream).map_err(damaged)?;
        let is_global = |(kind, _): &(u16, Record)| *kind != END;
        let lock = Records(&stream).take_while(is_global).find(|(kind, _)| *kind == PASSWORD);
        if let Some((_, record)) = lock {
            stream = Cipher::new(record)?.decrypt(&stream);
        }
        for (kind, record) in Records(&stream).take_while(is_global) {
            book.take_global(kind, record).ok_or_else(cut_short)?;
        }
        Ok(Self { stream, ..book })
    }

    fn take_global(&mut self, kind: u16, mut record: Record) -> Option<()> {
        match kind {
            SHEET => {
                let (start, [state, sort, length]) = (record.u32()?, record.bytes()?);
                let (name, is_shown) =
                    (record.text_of(length.into())?, state & 3 == 0 && sort == 0);
                self.tabs.push((Tab { name, is_shown }, start as usize));
            }
            FORMAT => _ = self.formats.insert(record.u16()?, NumberFormat::new(&record.text()?)),
            STYLE => self.styles.push(record.skip(2).and_then(|()| record.u16())?),
            CALCULATOR => self.was_calculated = true,
            SHARED_TEXTS => {
                // Some writers overstate the count. A cell that needs a missing text is refused.
                let count = record.skip(4).and_then(|()| record.u32())?;
                self.texts = (0..count).map_while(|_| record.text()).collect();
            }
            _ => {}
        }
        Some(())
    }

    fn take_cells(&self, kind: u16, mut record: Record, found: &mut Found) -> Option<()> {
        let (row, mut column) = (record.index()?, record.index()?);
        let mut style = record.index()?;
        let cell = match kind {
            NUMBER => Some(self.number(f64::from_le_bytes(record.bytes()?), style, false)),
            SHORT_NUMBER | SHORT_NUMBERS => loop {
                let cell = self.number(record.short_number()?, style, false);
                if record.left() < 6 {
                    break Some(cell);
                }
                found.cells.push((row, column, cell));
                (column, style) = (column + 1, record.index()?);
            },
            TEXT => sheet::text(&record.text()?),
            SHARED_TEXT => sheet::text(self.texts.get(record.u32()? as usize)?),
            TRUTH_OR_ERROR => {
                Some(if record.u16()? >> 8 == 0 { sheet::TRUTH } else { sheet::ERROR })
            }
            _ => {
                found.formula = (row, column);
                match record.bytes::<8>()? {
                    // A library such as xlwt stores an empty text for every formula.
                    [3, .., 0xff, 0xff] => (!self.was_calculated).then_some(Cell::Uncalculated),
                    [1, .., 0xff, 0xff] => Some(sheet::TRUTH),
                    [2, .., 0xff, 0xff] => Some(sheet::ERROR),
                    [.., 0xff, 0xff] => None,
                    bytes => Some(self.number(f64::from_le_bytes(bytes), style, true)),
                }
            }
        };
        found.cells.extend(cell.map(|cell| (row, column, cell)));
        Some(())
    }

    fn take(
        &self,
        kind: u16,
        mut record: Record,
        found: &mut Found,
        sheet: &mut Sheet,
    ) -> Option<()> {
        match kind {
            ROW => {
                let (row, [.., flags]) = (record.index()?, record.bytes::<11>()?);
                found.hidden.extend((flags & 0x20 != 0).then_some(row));
            }
            MERGED => {
                for _ in 0..record.index()? {
                    let mut span = || Some(record.index()?..record.index()? + 1);
                    sheet.merge(span()?, span()?);
                }
            }
            FORMULA_TEXT => {
                let (row, column) = found.formula;
                found.cells.extend(sheet::text(&record.text()?).map(|cell| (row, column, cell)));
            }
            NUMBER | SHORT_NUMBER | SHORT_NUMBERS | TEXT | SHARED_TEXT | TRUTH_OR_ERROR
            | FORMULA => self.take_cells(kind, record, found)?,
            _ => {}
        }
        Some(())
    }

    fn number(&self, value: f64, style: usize, is_formula: bool) -> Cell<'static> {
        let id = self.styles.get(style).copied().unwrap_or(0);
        match self.formats.get(&id).cloned().unwrap_or_else(|| NumberFormat::built_in(id)) {
            NumberFormat { is_date: true, .. } => sheet::DATE,
            NumberFormat { label, .. } => sheet::number(value, label, is_formula),
        }
    }
}

impl Book for Xls {
    fn tabs(&self) -> Vec<Tab> {
        self.tabs.iter().map(|(tab, _)| tab.clone()).collect()
    }

    fn read(&mut self, index: usize, sheet: &mut Sheet) -> Result<(), TableProblem> {
        let mut records = Records(self.stream.get(self.tabs[index].1..).unwrap_or_default());
        let (mut found, mut depth) = (Found::default(), 0usize);
        while !sheet.is_full() {
            // A chart on the sheet has records of cells too, between a beginning and an end.
            match records.next().ok_or_else(cut_short)? {
                (BEGIN, _) => depth += 1,
                (END, _) if depth <= 1 => break,
                (END, _) => depth -= 1,
                (_, _) if depth > 1 => {}
                (kind, record) => {
                    self.take(kind, record, &mut found, sheet).ok_or_else(cut_short)?
                }
            }
            found
                .cells
                .drain(..)
                .try_for_each(|(row, column, cell)| sheet.put(row, column, cell))?;
        }
        found.hidden.into_iter().for_each(|row| sheet.hide(row));
        Ok(())
    }
}
