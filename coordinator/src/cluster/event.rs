//! What passes between the connections and the dispatcher.

use super::leases::{Batch, Departure, WorkerId};
use phipack_common::{Outcome, Rejection, Verified};
use phipack_proto::v1::{Failure, Heartbeat, Hello};
use std::net::SocketAddr;
use tokio::sync::{OwnedSemaphorePermit, mpsc, oneshot};
use tonic::Status;

/// One stream of one worker. Reports from a stream that was replaced are ignored.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Origin {
    pub worker: WorkerId,
    pub stream: u64,
}

pub(super) enum Event {
    Joined(Hello, Connection),
    Reported { origin: Origin, ahead: u32, news: News },
    Left(Origin, Departure),
    Checked { worker: WorkerId, task: u64, complete: bool, verdict: Result<Verified, Rejection> },
}

pub(super) enum News {
    Heartbeat(Heartbeat),
    Returned(Returned),
    Failure(Failure),
}

/// A result that nobody has checked yet.
pub(super) struct Returned {
    pub task: u64,
    pub outcome: Result<Outcome, Rejection>,
    pub complete: bool,
    /// Held until the check is over, so that no worker can pile results up.
    pub permit: OwnedSemaphorePermit,
}

/// What to send to a worker. Its connection does the encoding.
pub(super) enum Outgoing {
    Batch(Batch),
    Heartbeat(Heartbeat),
    End { finished: bool },
    Close(Status),
}

/// The dispatcher's end of a stream. Dropping it ends the stream both ways.
pub(super) struct Connection {
    pub origin: Origin,
    pub address: Option<SocketAddr>,
    pub orders: mpsc::Sender<Outgoing>,
    pub _reader: oneshot::Sender<()>,
}
