//! Workers as they come and go.

use super::Dispatcher;
use crate::cluster::event::{Connection, Origin, Outgoing};
use crate::cluster::leases::{Departure, WorkerId};
use phipack_proto::v1::Hello;
use tonic::Status;
use tracing::field::display;
use tracing::{info, warn};

/// How the log names a worker.
pub(super) fn name(worker: WorkerId) -> impl tracing::Value {
    display(format!("{:08x}", worker >> 32))
}

pub(super) fn dropped() -> Status {
    Status::permission_denied("it is dropped, as too many of its results failed the check")
}

impl Dispatcher<'_> {
    pub(super) fn is_current(&self, origin: Origin) -> bool {
        self.connections.get(&origin.worker).is_some_and(|connection| connection.origin == origin)
    }

    pub(super) fn admit(&mut self, hello: &Hello, connection: Connection) {
        let worker = hello.worker_id;
        if self.leases.is_dropped(worker) {
            let _ = connection.orders.try_send(Outgoing::Close(dropped()));
            return;
        }
        let address = connection.address.map(display);
        info!(worker = name(worker), address, threads = hello.threads, "a worker joined");
        self.connections.insert(worker, connection);
        self.has_fleet_changed = true;
        self.leases.join(worker, hello.threads, &hello.held, self.now());
        self.tell_of_end(worker);
    }

    pub(super) fn tell_of_end(&mut self, worker: WorkerId) {
        if let Some(ending) = self.ending {
            self.send(worker, Outgoing::End { finished: ending.is_final() });
        }
    }

    /// For a worker whose stream has ended.
    pub(super) fn see_off(&mut self, worker: WorkerId, how: Departure) {
        let Some(connection) = self.connections.remove(&worker) else { return };
        self.has_fleet_changed = true;
        self.leases.leave(worker, how, self.now());
        let (worker, address) = (name(worker), connection.address.map(display));
        match how {
            _ if self.ending.is_some() => {}
            Departure::Blameless => info!(worker, address, "a worker left"),
            Departure::Abrupt => warn!(worker, address, "a worker's connection broke"),
        }
    }

    /// Ends a worker's stream, and tells it why.
    pub(super) fn dismiss(&mut self, worker: WorkerId, why: Status) {
        let Some(connection) = self.connections.remove(&worker) else { return };
        self.has_fleet_changed = true;
        self.leases.leave(worker, Departure::Blameless, self.now());
        let address = connection.address.map(display);
        warn!(worker = name(worker), address, "a worker is sent away: {}", why.message());
        let _ = connection.orders.try_send(Outgoing::Close(why));
    }

    pub(super) fn send(&mut self, worker: WorkerId, outgoing: Outgoing) {
        let Some(connection) = self.connections.get(&worker) else { return };
        if connection.orders.capacity() == 0 {
            self.dismiss(worker, Status::unavailable("it does not read its orders"));
        } else {
            // When the stream has closed, its reader is about to say so.
            let _ = connection.orders.try_send(outgoing);
        }
    }
}
