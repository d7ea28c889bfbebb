//! The files of phipack: instances, solutions, tables, exports and the report.
