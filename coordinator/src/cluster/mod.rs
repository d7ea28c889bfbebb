//! Shares a run out among workers over gRPC, and shows it over HTTP.
//!
//! One loop, the dispatcher's, owns the run and the leases. Connections send it events, and the
//! HTTP routes read only the view that it publishes.

mod access;
mod deliveries;
mod dispatcher;
mod event;
mod http;
mod idleness;
pub mod leases;
mod metrics;
mod ports;
mod rate;
mod refusals;
mod service;
mod sockets;
mod tls;
mod view;

pub use ports::{PortError, PortOptions, Ports};
pub use sockets::listener;
pub use tls::Tls;
pub use view::StatusReport;

use crate::run::{Ending, Run, Status};
use dispatcher::Dispatcher;
use refusals::Refusals;
use service::Service;
use std::hash::{BuildHasher, RandomState};
use std::sync::atomic::AtomicBool;
use std::time::Duration;
use tokio::runtime::Builder;
use tokio::sync::{mpsc, oneshot, watch};
use view::{Phase, View};

/// Connections wait while this many events do.
const EVENTS_QUEUED: usize = 4096;
/// More threads than this would only wait for the dispatcher.
const MOST_NETWORK_THREADS: usize = 4;

/// The servers of one run. They stop when this is dropped.
pub struct Cluster {
    /// Keeps the servers going.
    _serving: oneshot::Sender<()>,
    view: watch::Sender<View>,
}

impl Cluster {
    /// Serves until the run ends, `interrupted` is set or no worker has been there for
    /// `give_up_after`, and tells the workers. `watch` is called several times a second. The servers
    /// stay up, so that the results can be fetched.
    pub fn drive(
        run: &mut Run,
        ports: Ports,
        lease: Duration,
        give_up_after: Option<Duration>,
        interrupted: &AtomicBool,
        watch: &mut dyn FnMut(&Status),
    ) -> Result<(Self, Ending), PortError> {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        // Waking another thread costs more than a tile's message, so it pays only with a core for that thread.
        let mut builder =
            if cores > 1 { Builder::new_multi_thread() } else { Builder::new_current_thread() };
        let runtime = builder
            .worker_threads((cores / 2).clamp(1, MOST_NETWORK_THREADS))
            .max_blocking_threads(cores.max(2))
            .enable_all()
            .build()
            .map_err(PortError::Start)?;
        let (events, inbox) = mpsc::channel(EVENTS_QUEUED);
        run.set_machines(std::iter::empty());
        let view = watch::Sender::new(View::of(run, None));
        let refusals = Refusals::default();
        let service = Service {
            run_id: RandomState::new().hash_one(std::process::id()),
            lease,
            instance: run.instance().clone(),
            events: events.clone(),
            view: view.subscribe(),
            refusals: refusals.clone(),
            deliveries: Default::default(),
        };
        let ending = runtime.block_on(async {
            ports.serve(service).await?;
            let dispatcher = Dispatcher::new(run, lease, events, inbox, &view, refusals);
            Ok(dispatcher.drive(give_up_after, interrupted, watch).await)
        })?;
        let (serving, closed) = oneshot::channel();
        let serve = move || {
            let _ = runtime.block_on(closed);
            // Waiting for connections would let a silent peer hold the process for ever.
            runtime.shutdown_background();
        };
        std::thread::Builder::new()
            .name("servers".to_owned())
            .spawn(serve)
            .map_err(PortError::Start)?;
        Ok((Self { _serving: serving, view }, ending))
    }

    /// Tells whoever asks from now on that the run is over. Call it once its files are written.
    pub fn announce_end(&self) {
        self.view.send_modify(|view| view.phase = Phase::Over);
    }
}
