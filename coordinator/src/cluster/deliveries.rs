//! Puts together the reports that workers send in pieces, beside their Work streams.

use phipack_proto::ReportPieces;
use phipack_proto::v1::{Piece, Report};
use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use tokio::sync::mpsc;
use tonic::{Status, Streaming};

/// The Work streams that take deliveries, by the number in their Hello.
#[derive(Clone, Default)]
pub(super) struct Deliveries(Arc<Mutex<HashMap<u64, Arc<tokio::sync::Mutex<Inlet>>>>>);

struct Inlet {
    pieces: ReportPieces,
    reports: mpsc::Sender<Report>,
}

/// The reports that are delivered for one Work stream. Once this is dropped, no more are taken.
pub(super) struct Outlet {
    pub reports: mpsc::Receiver<Report>,
    delivery: u64,
    all: Deliveries,
}

impl Deliveries {
    pub(super) fn open(&self, delivery: u64) -> Outlet {
        let (sender, reports) = mpsc::channel(1);
        if delivery != 0 {
            let inlet = Inlet { pieces: ReportPieces::default(), reports: sender };
            self.lock().insert(delivery, Arc::new(inlet.into()));
        }
        Outlet { reports, delivery, all: self.clone() }
    }

    /// Takes the pieces of one call.
    pub(super) async fn take(&self, mut pieces: Streaming<Piece>) -> Result<(), Status> {
        let ended = || Status::aborted("the stream of this delivery has ended");
        while let Some(piece) = pieces.message().await? {
            let inlet = self.lock().get(&piece.delivery).cloned().ok_or_else(ended)?;
            let inlet = &mut *inlet.lock().await;
            // The wait comes first, so that a call that is cut off loses no piece that it has taken.
            let place = inlet.reports.reserve().await.map_err(|_| ended())?;
            let report = inlet.pieces.add(piece);
            let report = report.map_err(|error| Status::invalid_argument(error.to_string()))?;
            if let Some(report) = report {
                place.send(report);
            }
        }
        Ok(())
    }

    fn lock(&self) -> MutexGuard<'_, HashMap<u64, Arc<tokio::sync::Mutex<Inlet>>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for Outlet {
    fn drop(&mut self) {
        self.all.lock().remove(&self.delivery);
    }
}
