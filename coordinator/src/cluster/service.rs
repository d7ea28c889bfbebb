//! The gRPC service. It turns each worker's reports into events for the dispatcher.

use super::deliveries::{Deliveries, Outlet};
use super::event::{Connection, Event, News, Origin, Outgoing, Returned};
use super::leases::Departure;
use super::refusals::Refusals;
use super::view::{Phase, View};
use phipack_common::{Instance, Rejection};
use phipack_proto::v1::coordinator_server::Coordinator;
use phipack_proto::v1::{self, GetInstanceRequest, GetRunRequest, GetRunResponse, order, report};
use phipack_proto::{MAX_AHEAD_PER_THREAD, MAX_THREADS, PROTOCOL, RELEASE, instance_parts};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;
use tokio::sync::{Semaphore, mpsc, oneshot, watch};
use tokio_stream::StreamExt;
use tokio_stream::wrappers::ReceiverStream;
use tonic::codegen::BoxStream;
use tonic::{Request, Response, Status, Streaming};

/// A worker that leaves this many orders unread is given up. Each is only a few pointers.
const ORDERS_QUEUED: usize = 16_384;
/// A connection reads no further while this many of its results await their check.
const RESULTS_QUEUED: usize = 64;

static STREAMS: AtomicU64 = AtomicU64::new(0);

pub(super) struct Service {
    pub run_id: u64,
    pub lease: Duration,
    pub instance: Arc<Instance>,
    pub events: mpsc::Sender<Event>,
    pub view: watch::Receiver<View>,
    pub refusals: Refusals,
    pub deliveries: Deliveries,
}

impl Service {
    fn expect_run(&self, run_id: u64) -> Result<(), Status> {
        let replaced = || Status::aborted("another run has taken this address");
        (run_id == self.run_id).then_some(()).ok_or_else(replaced)
    }

    async fn hello(&self, reports: &mut Streaming<v1::Report>) -> Result<v1::Hello, Status> {
        let first = tokio::time::timeout(self.lease, reports.message()).await;
        let first = first.map_err(|_| Status::deadline_exceeded("no Hello came"))??;
        let Some(report::Kind::Hello(hello)) = first.and_then(|report| report.kind) else {
            return Err(Status::invalid_argument("the first report must be a Hello"));
        };
        self.expect_run(hello.run_id)?;
        if !(1..=MAX_THREADS).contains(&hello.threads) {
            return Err(Status::invalid_argument(format!("threads must be 1 to {MAX_THREADS}")));
        }
        if hello.held.len() > (MAX_THREADS * (MAX_AHEAD_PER_THREAD + 1)) as usize {
            return Err(Status::invalid_argument("no worker can hold that many tasks"));
        }
        Ok(hello)
    }
}

#[tonic::async_trait]
impl Coordinator for Service {
    type GetInstanceStream = BoxStream<v1::Instance>;
    type WorkStream = BoxStream<v1::Order>;

    async fn get_run(
        &self,
        request: Request<GetRunRequest>,
    ) -> Result<Response<GetRunResponse>, Status> {
        let address = request.remote_addr();
        let GetRunRequest { protocol, release } = request.into_inner();
        if protocol != PROTOCOL || release != RELEASE {
            let release: String = release.escape_debug().take(40).collect();
            let reason = format!(
                "the versions differ: the worker is phipack {release} with protocol {protocol}, \
                 and the coordinator is {RELEASE} with protocol {PROTOCOL}; install the same \
                 release on both"
            );
            self.refusals.note(address, &reason);
            return Err(Status::failed_precondition(reason));
        }
        let view = self.view.borrow();
        let finished = match view.phase {
            Phase::Running => false,
            Phase::Over if view.is_ready() => true,
            _ => return Err(stopping()),
        };
        let lease_millis = self.lease.as_millis() as u64;
        Ok(Response::new(GetRunResponse { run_id: self.run_id, lease_millis, finished }))
    }

    async fn get_instance(
        &self,
        request: Request<GetInstanceRequest>,
    ) -> Result<Response<Self::GetInstanceStream>, Status> {
        self.expect_run(request.get_ref().run_id)?;
        let parts = instance_parts(self.instance.clone()).map(Ok);
        Ok(Response::new(Box::pin(tokio_stream::iter(parts))))
    }

    async fn work(
        &self,
        request: Request<Streaming<v1::Report>>,
    ) -> Result<Response<Self::WorkStream>, Status> {
        let address = request.remote_addr();
        let mut reports = request.into_inner();
        let hello = self.hello(&mut reports).await?;
        let stream = STREAMS.fetch_add(1, Ordering::Relaxed);
        let origin = Origin { worker: hello.worker_id, stream };
        let (orders, outgoing) = mpsc::channel(ORDERS_QUEUED);
        let (reader, dismissed) = oneshot::channel();
        let delivered = self.deliveries.open(hello.delivery);
        let joined = Event::Joined(hello, Connection { origin, address, orders, _reader: reader });
        self.events.send(joined).await.map_err(|_| stopping())?;
        let events = self.events.clone();
        tokio::spawn(async move {
            tokio::select! {
                _ = dismissed => {}
                how = read(origin, reports, delivered, &events) => {
                    let _ = events.send(Event::Left(origin, how)).await;
                }
            }
        });
        Ok(Response::new(Box::pin(ReceiverStream::new(outgoing).map(encode))))
    }

    async fn deliver(
        &self,
        request: Request<Streaming<v1::Piece>>,
    ) -> Result<Response<v1::DeliverResponse>, Status> {
        self.deliveries.take(request.into_inner()).await?;
        Ok(Response::new(v1::DeliverResponse {}))
    }
}

fn stopping() -> Status {
    Status::unavailable("the coordinator is stopping")
}

/// Passes a worker's reports on until its stream ends.
async fn read(
    origin: Origin,
    mut reports: Streaming<v1::Report>,
    mut delivered: Outlet,
    events: &mpsc::Sender<Event>,
) -> Departure {
    let checks = Arc::new(Semaphore::new(RESULTS_QUEUED));
    let returned = async |outcome: v1::Outcome, complete| {
        let permit = checks.clone().acquire_owned().await.ok()?;
        let task = outcome.task;
        let outcome = outcome.try_into().map_err(|_| Rejection::Malformed);
        Some(News::Returned(Returned { task, outcome, complete, permit }))
    };
    loop {
        let report = tokio::select! {
            // What was delivered before the stream ended still counts.
            biased;
            Some(report) = delivered.reports.recv() => Some(report),
            report = reports.message() => report.ok().flatten(),
        };
        let Some(v1::Report { kind, ahead }) = report else { break };
        let news = match kind {
            Some(report::Kind::Heartbeat(beat)) => Some(News::Heartbeat(beat)),
            Some(report::Kind::Result(outcome)) => returned(outcome, true).await,
            Some(report::Kind::Partial(outcome)) => returned(outcome, false).await,
            Some(report::Kind::Failure(failure)) => Some(News::Failure(failure)),
            Some(report::Kind::Goodbye(_)) => return Departure::Blameless,
            Some(report::Kind::Hello(_)) | None => None,
        };
        if let Some(news) = news
            && events.send(Event::Reported { origin, ahead, news }).await.is_err()
        {
            break;
        }
    }
    Departure::Abrupt
}

fn encode(outgoing: Outgoing) -> Result<v1::Order, Status> {
    let kind = match outgoing {
        Outgoing::Batch(batch) => order::Kind::Batch(v1::Batch {
            cancel: batch.cancel,
            tasks: batch.tasks.iter().map(|task| task.as_ref().into()).collect(),
        }),
        Outgoing::Heartbeat(beat) => order::Kind::Heartbeat(beat),
        Outgoing::End { finished } => order::Kind::End(v1::End { finished }),
        Outgoing::Close(status) => return Err(status),
    };
    Ok(v1::Order { kind: Some(kind) })
}
