//! Reads an xlsx workbook with calamine, and from its XML what calamine leaves out.

use super::archive::Archive;
use super::number_format::NumberFormat;
use super::sheet::{self, Book, Sheet, Tab, damaged};
use super::xml::Xml;
use crate::error::TableProblem;
use crate::table::grid::Cell;
use calamine::{DataRef, Reader, SheetType, SheetVisible, Style};
use std::io::Cursor;

pub(super) struct Xlsx<'a> {
    cells: calamine::Xlsx<Cursor<&'a [u8]>>,
    archive: Archive<'a>,
    /// The path of the part that lists the sheets, and its XML.
    main: (String, String),
    /// Whether its writer asks for all formulas to be worked out, as those do that store a 0.
    awaits_calculation: bool,
}

impl<'a> Xlsx<'a> {
    pub fn open(bytes: &'a [u8], mut archive: Archive<'a>) -> Result<Self, TableProblem> {
        let cells = calamine::Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
        let is_main = |kind: &str| kind.ends_with("/officeDocument");
        let path = related(&mut archive, "", "Type", is_main).unwrap_or_default();
        let xml = archive.text(&path).unwrap_or_default();
        let awaits_calculation =
            Xml::new(&xml).elements().any(|at| at.is("calcPr") && at.has_flag("fullCalcOnLoad"));
        Ok(Self { cells, archive, main: (path, xml), awaits_calculation })
    }

    fn name(&self, index: usize) -> String {
        self.cells.sheets_metadata()[index].name.clone()
    }

    fn label_numbers(&mut self, name: &str, sheet: &mut Sheet) -> Result<(), TableProblem> {
        let mut reader = self.cells.worksheet_cells_reader(name).map_err(damaged)?;
        let label =
            |style: &Style| NumberFormat::new(&style.number_format.as_ref()?.format_code).label;
        let labels: Vec<_> = reader.styles().iter().map(label).collect();
        if labels.iter().any(Option::is_some) {
            while let Some((row, column, style)) = reader.next_style_id().map_err(damaged)? {
                if let Some(Some(label)) = labels.get(style) {
                    sheet.label(row as usize, column as usize, label);
                }
            }
        }
        Ok(())
    }

    fn sheet_xml(&mut self, name: &str) -> Option<String> {
        let (path, xml) = &self.main;
        let mut sheets = Xml::new(xml).elements().filter(|element| element.is("sheet"));
        let id = sheets.find(|sheet| sheet.get("name").as_deref() == Some(name))?.get("id")?;
        let path = related(&mut self.archive, path, "Id", |other| other == id)?;
        self.archive.text(&path)
    }
}

impl Book for Xlsx<'_> {
    fn tabs(&self) -> Vec<Tab> {
        let tab = |sheet: &calamine::Sheet| Tab {
            name: sheet.name.clone(),
            is_shown: sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible,
        };
        self.cells.sheets_metadata().iter().map(tab).collect()
    }

    /// Cell by cell, since a range would allocate all the space up to the furthest cell.
    fn read(&mut self, index: usize, sheet: &mut Sheet) -> Result<(), TableProblem> {
        let name = self.name(index);
        let mut reader = self.cells.worksheet_cells_reader(&name).map_err(damaged)?;
        while !sheet.is_full()
            && let Some(record) = reader.next_cell_with_formula_metadata().map_err(damaged)?
        {
            if let Some(cell) = cell(record.value, record.formula.is_some()) {
                let is_stand_in = self.awaits_calculation && cell.is_zero_formula();
                let cell = if is_stand_in { Cell::Uncalculated } else { cell };
                sheet.put(record.pos.0 as usize, record.pos.1 as usize, cell)?;
            }
        }
        Ok(())
    }

    fn annotate(&mut self, index: usize, sheet: &mut Sheet) -> Result<(), TableProblem> {
        let name = self.name(index);
        for region in self.cells.merge_cells_by_sheet_name(&name).map_err(damaged)? {
            let span = |first: u32, last: u32| first as usize..last as usize + 1;
            sheet.merge(span(region.start.0, region.end.0), span(region.start.1, region.end.1));
        }
        self.label_numbers(&name, sheet)?;
        let xml = self.sheet_xml(&name).filter(|xml| xml.contains("hidden")).unwrap_or_default();
        let mut number = 0usize;
        for row in Xml::new(&xml).elements().filter(|element| element.is("row")) {
            let stated = row.get("r").and_then(|text| text.parse::<u32>().ok());
            number = stated.map_or(number + 1, |stated| stated as usize);
            if row.has_flag("hidden") {
                sheet.hide(number.saturating_sub(1));
            }
        }
        Ok(())
    }
}

/// The path of the part that the part `from` refers to, by the relationship whose `key` fits.
fn related(
    archive: &mut Archive,
    from: &str,
    key: &str,
    fits: impl Fn(&str) -> bool,
) -> Option<String> {
    let (folder, file) = from.split_at(from.rfind('/').map_or(0, |slash| slash + 1));
    let xml = archive.text(&format!("{folder}_rels/{file}.rels"))?;
    let found = Xml::new(&xml).elements().find(|at| at.get(key).is_some_and(|text| fits(&text)));
    let target = found?.get("Target")?;
    Some(target.strip_prefix('/').map_or_else(|| format!("{folder}{target}"), str::to_owned))
}

fn cell(value: DataRef, is_formula: bool) -> Option<Cell<'static>> {
    match value {
        DataRef::Empty => is_formula.then_some(Cell::Uncalculated),
        DataRef::String(owned) => sheet::text(&owned),
        DataRef::SharedString(shared) => sheet::text(shared),
        DataRef::Int(value) => Some(sheet::number(value as f64, None, is_formula)),
        DataRef::Float(value) => Some(sheet::number(value, None, is_formula)),
        DataRef::Bool(_) => Some(sheet::TRUTH),
        DataRef::Error(_) => Some(sheet::ERROR),
        DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => {
            Some(sheet::DATE)
        }
    }
}
