//! Makes small ods and xls workbooks.

use std::io::{Cursor, Write};
use zip::write::SimpleFileOptions;

/// An ods workbook from the XML of its styles and tables.
pub fn ods(content: &str) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    zip.start_file("content.xml", stored).unwrap();
    write!(zip, "<office:document-content>{content}</office:document-content>").unwrap();
    zip.finish().unwrap().into_inner()
}

/// An xls workbook from the records of its stream.
pub fn xls(stream: &[u8]) -> Vec<u8> {
    let file = Cursor::new(Vec::new());
    let mut file = cfb::CompoundFile::create_with_version(cfb::Version::V3, file).unwrap();
    file.create_stream("Workbook").unwrap().write_all(stream).unwrap();
    file.into_inner().into_inner()
}
