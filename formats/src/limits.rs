//! The largest file that is read. The limits of an instance itself are in `phipack_common`.

/// Bytes in a file.
pub const MAX_FILE_BYTES: u64 = 128 << 20;
/// Arrays and objects inside one another in JSON.
pub const MAX_NESTING: usize = 32;
