//! Reads an OpenDocument workbook. calamine's reader is not used, since it gives no merged cells,
//! no hidden rows and no units that a number's format shows.

use super::number_format::label_in;
use super::ods_styles::Styles;
use super::sheet::{self, Book, Sheet, Tab};
use super::xml::{Element, Node, Xml};
use crate::error::TableProblem;
use crate::table::grid::Cell;
use std::collections::HashSet;

/// Spaces that one `text:s` may stand for.
const MOST_SPACES: usize = 16;

pub(super) struct Ods {
    content: String,
    styles: Styles,
    /// Each sheet, and where in the content its element begins.
    tabs: Vec<(Tab, usize)>,
}

impl Ods {
    pub fn open(content: String, shared_styles: &str) -> Result<Self, TableProblem> {
        let content = content.trim_start_matches('\u{feff}').to_owned();
        let (mut tabs, mut hidden_styles, mut style) = (Vec::new(), HashSet::new(), None);
        let mut xml = Xml::new(&content);
        while let (start, Some(node)) = (xml.position(), xml.node()?) {
            let Node::Open(element) = node else { continue };
            if element.is("style") {
                style = element.get("name");
            } else if element.is("table-properties") {
                if element.get("display").as_deref() == Some("false") {
                    hidden_styles.extend(style.take());
                }
            } else if element.is("table") {
                let is_hidden =
                    element.get("style-name").is_some_and(|it| hidden_styles.contains(&it));
                let name = element.get("name").unwrap_or_default();
                tabs.push((Tab { name, is_shown: !is_hidden }, start));
                xml.skip()?;
            }
        }
        let mut styles = Styles::default();
        styles.read(&content);
        styles.read(shared_styles);
        Ok(Self { content, styles, tabs })
    }
}

impl Book for Ods {
    fn tabs(&self) -> Vec<Tab> {
        self.tabs.iter().map(|(tab, _)| tab.clone()).collect()
    }

    fn read(&mut self, index: usize, sheet: &mut Sheet) -> Result<(), TableProblem> {
        let mut xml = Xml::new(self.content.get(self.tabs[index].1..).unwrap_or_default());
        let (mut row, mut depth) = (0, 0usize);
        let mut scales = Scales { styles: &self.styles, columns: Vec::new() };
        while !sheet.is_full() {
            match xml.inner_node()? {
                Node::Open(element) if element.is("table-column") => {
                    scales.add_columns(&element);
                    xml.skip()?;
                }
                Node::Open(element) if element.is("table-row") => {
                    row = read_row(&mut xml, &element, row, &scales, sheet)?;
                }
                Node::Open(element) if element.is("shapes") => xml.skip()?,
                Node::Open(_) => depth += 1,
                Node::Close if depth <= 1 => break,
                Node::Close => depth -= 1,
                Node::Text(_) => {}
            }
        }
        Ok(())
    }
}

/// Says which cells of a sheet show their number scaled. The unit that such a cell shows is not
/// that of the number that it stores.
struct Scales<'a> {
    styles: &'a Styles,
    /// Where each run of columns ends, and whether its style scales.
    columns: Vec<(usize, bool)>,
}

impl Scales<'_> {
    fn of(&self, element: &Element, attribute: &str) -> Option<bool> {
        element.get(attribute).map(|style| self.styles.scales(&style))
    }

    fn add_columns(&mut self, element: &Element) {
        let start = self.columns.last().map_or(0, |(end, _)| *end);
        let is_scaled = self.of(element, "default-cell-style-name").unwrap_or(false);
        self.columns.push((start + times(element, "number-columns-repeated"), is_scaled));
    }

    fn of_column(&self, column: usize) -> bool {
        let run = self.columns.partition_point(|(end, _)| *end <= column);
        self.columns.get(run).is_some_and(|(_, is_scaled)| *is_scaled)
    }
}

/// How many times something is repeated, or how far it spans.
fn times(element: &Element, name: &str) -> usize {
    element.get(name).and_then(|text| text.parse::<u32>().ok()).map_or(1, |n| n.max(1) as usize)
}

/// Reads a row with its repeats, and returns the index of the next.
fn read_row(
    xml: &mut Xml,
    row: &Element,
    first: usize,
    scales: &Scales,
    sheet: &mut Sheet,
) -> Result<usize, TableProblem> {
    let (mut cells, mut column) = (Vec::new(), 0);
    let of_row = scales.of(row, "default-cell-style-name");
    loop {
        let element = match xml.inner_node()? {
            Node::Open(element) => element,
            Node::Text(_) => continue,
            Node::Close => break,
        };
        let columns = column..column + times(&element, "number-columns-repeated");
        column = columns.end;
        let shown = shown_text(xml)?;
        // A cell under a merged one may keep an old value, which nobody sees.
        if let Some(cell) = cell(&element, shown).filter(|_| element.is("table-cell")) {
            let spans = ["number-rows-spanned", "number-columns-spanned"];
            if let [down, across] = spans.map(|name| times(&element, name))
                && down.max(across) > 1
            {
                sheet.merge(first..first + down, columns.start..columns.start + across);
            }
            cells.push((columns, cell, scales.of(&element, "style-name").or(of_row)));
        }
    }
    let rows = first..first + times(row, "number-rows-repeated");
    let is_hidden = row.get("visibility").is_some_and(|state| state != "visible");
    for row in rows.clone().take_while(|_| !cells.is_empty()) {
        for (columns, cell, is_scaled) in &cells {
            for column in columns.clone() {
                let mut cell = cell.clone();
                if let Cell::Number(number) = &mut cell
                    && is_scaled.unwrap_or_else(|| scales.of_column(column))
                {
                    number.label = None;
                }
                sheet.put(row, column, cell)?;
                if sheet.is_full() {
                    return Ok(rows.end);
                }
            }
        }
        if is_hidden {
            sheet.hide(row);
        }
    }
    Ok(rows.end)
}

/// The paragraphs of the cell that was just opened, without its comments and drawings.
fn shown_text(xml: &mut Xml) -> Result<Option<String>, TableProblem> {
    let (mut shown, mut depth): (Option<String>, usize) = (None, 0);
    loop {
        match (xml.inner_node()?, depth) {
            (Node::Close, 0) => return Ok(shown),
            (Node::Close, _) => depth -= 1,
            (Node::Text(_), 0) => {}
            (Node::Text(text), _) => shown.get_or_insert_default().push_str(&text),
            (Node::Open(element), 0) if !element.is("p") => xml.skip()?,
            (Node::Open(element), _) => {
                depth += 1;
                let text = shown.get_or_insert_default();
                if element.is("s") {
                    text.push_str(&" ".repeat(times(&element, "c").min(MOST_SPACES)));
                } else if element.is("tab") {
                    text.push('\t');
                } else if element.is("p") || element.is("line-break") {
                    text.push('\n');
                }
            }
        }
    }
}

fn cell(element: &Element, shown: Option<String>) -> Option<Cell<'static>> {
    if element.get("calcext:value-type").as_deref() == Some("error") {
        return Some(sheet::ERROR);
    }
    let is_formula = element.get("formula").is_some();
    match element.get("office:value-type").as_deref() {
        Some("float" | "percentage" | "currency") => {
            Some(match element.get("office:value").and_then(|text| text.trim().parse().ok()) {
                // A spreadsheet also stores the text that it shows, and a library does not.
                Some(0.0) | None if is_formula && shown.is_none() => Cell::Uncalculated,
                Some(value) => {
                    sheet::number(value, label_in(&shown.unwrap_or_default()), is_formula)
                }
                None => sheet::ERROR,
            })
        }
        Some("date" | "time") => Some(sheet::DATE),
        Some("boolean") => Some(sheet::TRUTH),
        _ => match shown.or_else(|| element.get("string-value")) {
            Some(text) => sheet::text(&text),
            None => is_formula.then_some(Cell::Uncalculated),
        },
    }
}
