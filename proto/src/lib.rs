//! The gRPC protocol between phipack's coordinator and its workers.
//!
//! This crate is internal to `phipack`, whose library front is the supported interface.

mod instance;
mod pieces;
mod task;
mod token;

pub use instance::{InstanceParts, instance_parts};
pub use pieces::{Cutter, PIECE_BYTES, ReportPieces};
pub use token::{BadToken, Token};

/// The messages and services of `phipack.v1`, which the .proto files document.
#[allow(missing_docs, clippy::large_enum_variant, reason = "generated")]
pub mod v1 {
    tonic::include_proto!("phipack.v1");
}

/// The version of the protocol.
pub const PROTOCOL: u32 = 1;
/// The release of phipack, which a coordinator and its workers must share.
pub const RELEASE: &str = env!("CARGO_PKG_VERSION");
/// The .proto files in the form that reflection serves.
pub const DESCRIPTORS: &[u8] = tonic::include_file_descriptor_set!("descriptors");
/// The limit on one message. A placement of the most bodies allowed takes under 32 MiB.
pub const MAX_MESSAGE_BYTES: usize = 64 << 20;
/// The most threads that one worker may have.
pub const MAX_THREADS: u32 = 4096;
/// The most tasks that a worker may fetch ahead for each of its threads.
pub const MAX_AHEAD_PER_THREAD: u32 = 32;
/// How many heartbeats a worker sends in the length of a lease.
pub const HEARTBEATS_PER_LEASE: u32 = 5;

/// A message that does not stand for any value of its type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the field `{0}` of a message is missing or malformed")]
pub struct Malformed(pub &'static str);
