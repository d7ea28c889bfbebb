//! Counts the workers that are turned away, wherever that happens.

use std::fmt::Display;
use std::net::SocketAddr;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

#[derive(Clone, Default)]
pub(super) struct Refusals(Arc<AtomicU64>);

impl Refusals {
    pub(super) fn note(&self, address: Option<SocketAddr>, reason: impl Display) {
        let refusals = self.0.fetch_add(1, Ordering::Relaxed) + 1;
        // Anyone who reaches the port can cause this line, so it thins out.
        if refusals.is_power_of_two() {
            let address = address.map(tracing::field::display);
            tracing::warn!(address, refusals, "refused a worker: {reason}");
        }
    }

    pub(super) fn count(&self) -> u64 {
        self.0.load(Ordering::Relaxed)
    }
}
