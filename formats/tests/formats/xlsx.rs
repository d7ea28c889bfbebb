//! Makes small workbooks.

use std::io::{Cursor, Write};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

const RELATION: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/// A sheet from lines of cells that are parted by commas. A cell may be given as XML.
pub fn sheet(table: &str) -> String {
    let cell = |text: &str| match text {
        "" => "<c/>".to_owned(),
        _ if text.starts_with('<') => text.to_owned(),
        _ if text.parse::<f64>().is_ok() => format!("<c><v>{text}</v></c>"),
        _ => format!(r#"<c t="inlineStr"><is><t>{text}</t></is></c>"#),
    };
    let row = |line: &str| format!("<row>{}</row>", line.split(',').map(cell).collect::<String>());
    let rows: String = table.lines().map(row).collect();
    format!("<worksheet><sheetData>{rows}</sheetData></worksheet>")
}

/// No compression, which would take most of a fuzzer's time.
pub fn stored() -> SimpleFileOptions {
    SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored)
}

/// A workbook that can take more parts. Style 1 is a date, and style 2 shows centimetres. A sheet
/// named Hidden is hidden, and one named Stale asks for its formulas to be worked out.
pub fn begin(sheets: &[(&str, &str)], shared: &str) -> ZipWriter<Cursor<Vec<u8>>> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, text: &str| {
        zip.start_file(name, stored()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    };
    let relation = |id: &str, kind: &str, target: &str| {
        format!(r#"<Relationship Id="{id}" Type="{RELATION}/{kind}" Target="{target}"/>"#)
    };
    let (mut names, mut relations) = (String::new(), String::new());
    for (name, xml) in sheets {
        let state = if *name == "Hidden" { "hidden" } else { "visible" };
        names += &format!(r#"<sheet name="{name}" state="{state}" r:id="{name}"/>"#);
        relations += &relation(name, "worksheet", &format!("worksheets/{name}.xml"));
        add(&format!("xl/worksheets/{name}.xml"), xml);
    }
    let is_stale = sheets.iter().any(|(name, _)| *name == "Stale");
    let root = relation("book", "officeDocument", "xl/workbook.xml");
    add("_rels/.rels", &format!("<Relationships>{root}</Relationships>"));
    add("xl/_rels/workbook.xml.rels", &format!("<Relationships>{relations}</Relationships>"));
    add(
        "xl/workbook.xml",
        &format!(
            r#"<workbook xmlns:r="{RELATION}"><sheets>{names}</sheets><calcPr fullCalcOnLoad="{is_stale}"/></workbook>"#
        ),
    );
    add(
        "xl/styles.xml",
        r#"<styleSheet><numFmts><numFmt numFmtId="164" formatCode="0.0&quot; cm&quot;"/></numFmts>
        <cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/></cellXfs></styleSheet>"#,
    );
    add("xl/sharedStrings.xml", if shared.is_empty() { "<sst></sst>" } else { shared });
    zip
}

pub fn finish(zip: ZipWriter<Cursor<Vec<u8>>>) -> Vec<u8> {
    zip.finish().unwrap().into_inner()
}

/// A workbook of one sheet, from that sheet's XML.
pub fn workbook(xml: &str) -> Vec<u8> {
    finish(begin(&[("Parts", xml)], ""))
}
