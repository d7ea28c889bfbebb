//! The largest file that is read. The limits of an instance itself are in `phipack_common`.

/// Bytes in a file. A solution with the most bodies takes about a quarter of that, if their names are short.
pub const MAX_FILE_BYTES: u64 = 512 << 20;
/// Bytes in all parts of a workbook once unpacked.
pub const MAX_UNPACKED_BYTES: u64 = 128 << 20;
/// Arrays and objects inside one another in JSON.
pub const MAX_NESTING: usize = 32;
/// Rows of a table that are not empty: one for each body, and room for titles and totals.
pub const MAX_ROWS: usize = phipack_common::limits::MAX_BODIES + 1000;
/// Columns of a table, which is as many as Excel has.
pub const MAX_COLUMNS: usize = 16_384;
/// Cells of a table that are not empty.
pub const MAX_CELLS: usize = 5_000_000;
/// The header is among this many first rows that are not empty.
pub const HEADER_ROWS: usize = 100;
/// Parts in a workbook's archive.
pub const MAX_WORKBOOK_PARTS: usize = 2000;
/// Unpacked bytes in a workbook's styles, which take many times their size in memory.
pub const MAX_STYLE_BYTES: u64 = 8 << 20;
