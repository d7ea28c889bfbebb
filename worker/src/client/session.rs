//! One Work stream: orders in, reports out.

use super::address::Client;
use super::delivery::deliver;
use super::error::Trouble;
use super::pace::Pace;
use super::pool::{Done, Pool};
use super::{Readiness, Shutdown};
use phipack_proto::v1::{Failure, Goodbye, Heartbeat, Hello, Order, Piece, Report, order, report};
use phipack_proto::{Cutter, HEARTBEATS_PER_LEASE};
use std::time::Duration;
use tokio::sync::mpsc::{UnboundedSender, unbounded_channel};
use tokio::task::JoinSet;
use tokio::time::{Instant, MissedTickBehavior, interval, timeout};
use tokio_stream::wrappers::UnboundedReceiverStream;
use tonic::{Code, Status, Streaming};
use tracing::{info, warn};

/// How long stopped tasks may take to hand in what they have, and a goodbye to be delivered.
const FAREWELL: Duration = Duration::from_secs(2);
const SHORTEST_BEAT: Duration = Duration::from_millis(10);

/// How a connection ended, when it ended in good order.
pub(super) enum Parting {
    /// This worker was told to stop.
    Shutdown,
    /// The run has reached its end.
    Finished,
    /// The coordinator was stopped, and may be started again.
    Interrupted,
}

pub(super) struct Session {
    heartbeats: UnboundedSender<Report>,
    /// All other reports go this way.
    pieces: UnboundedSender<Piece>,
    cutter: Cutter,
    /// Ends early only when it fails, and is stopped when this is dropped.
    courier: JoinSet<Result<(), Status>>,
    orders: Streaming<Order>,
    lease: Duration,
    began: Instant,
}

impl Session {
    pub(super) async fn open(
        mut client: Client,
        hello: Hello,
        lease: Duration,
    ) -> Result<Self, Status> {
        let (heartbeats, outgoing) = unbounded_channel();
        let cutter = Cutter::new(hello.delivery);
        let _ = heartbeats.send(Report { kind: Some(report::Kind::Hello(hello)), ahead: 0 });
        let orders = client.work(UnboundedReceiverStream::new(outgoing)).await?.into_inner();
        let (pieces, to_deliver) = unbounded_channel();
        let mut courier = JoinSet::new();
        courier.spawn(deliver(client, to_deliver));
        Ok(Self { heartbeats, pieces, cutter, courier, orders, lease, began: Instant::now() })
    }

    pub(super) async fn serve(
        &mut self,
        pool: &mut Pool,
        pace: &mut Pace,
        readiness: &Readiness,
        shutdown: &mut Shutdown<'_>,
    ) -> Result<Parting, Trouble> {
        let mut beat = interval((self.lease / HEARTBEATS_PER_LEASE).max(SHORTEST_BEAT));
        beat.set_missed_tick_behavior(MissedTickBehavior::Delay);
        // Counted in beats, so that time in which this process was frozen is not held against the
        // coordinator.
        let mut unanswered = 0;
        loop {
            tokio::select! {
                () = &mut *shutdown => {
                    readiness.set(false);
                    info!("handing the tasks back");
                    self.part(pool, pace, false).await;
                    return Ok(Parting::Shutdown);
                }
                Some(done) = pool.next() => self.hand_in(done, pace),
                _ = beat.tick() => {
                    unanswered += 1;
                    if unanswered > HEARTBEATS_PER_LEASE {
                        return Err(Trouble::silence(self.lease));
                    }
                    let sent_micros = self.began.elapsed().as_micros() as u64;
                    self.send(report::Kind::Heartbeat(Heartbeat { sent_micros }), pace);
                }
                order = self.next_order() => {
                    unanswered = 0;
                    let closed = || Trouble::Passing("the coordinator closed the stream".to_owned());
                    if let Some(parting) = self.obey(order?.ok_or_else(closed)?, pool, pace)? {
                        self.part(pool, pace, true).await;
                        return Ok(parting);
                    }
                    readiness.set(true);
                }
            }
        }
    }

    /// The orders that have come are read before a failed delivery counts, as one may be the End.
    async fn next_order(&mut self) -> Result<Option<Order>, Status> {
        loop {
            tokio::select! {
                biased;
                order = self.orders.message() => return order,
                Some(Ok(Err(failure))) = self.courier.join_next() => {
                    // With this code the coordinator has ended the stream, whose end says why.
                    if failure.code() != Code::Aborted {
                        return Err(failure);
                    }
                }
            }
        }
    }

    fn obey(
        &self,
        order: Order,
        pool: &mut Pool,
        pace: &mut Pace,
    ) -> Result<Option<Parting>, Trouble> {
        match order.kind {
            Some(order::Kind::Batch(batch)) => {
                batch.cancel.into_iter().for_each(|task| pool.cancel(task));
                for task in batch.tasks {
                    pool.add(task.try_into()?);
                }
            }
            Some(order::Kind::Heartbeat(Heartbeat { sent_micros })) => {
                let sent = Duration::from_micros(sent_micros);
                pace.trip_took(self.began.elapsed().saturating_sub(sent));
            }
            Some(order::Kind::End(end)) if end.finished => return Ok(Some(Parting::Finished)),
            Some(order::Kind::End(_)) => return Ok(Some(Parting::Interrupted)),
            None => {}
        }
        Ok(None)
    }

    fn hand_in(&mut self, done: Done, pace: &mut Pace) {
        let kind = match done.result {
            Ok(attempt) if attempt.complete => {
                pace.task_took(done.took);
                report::Kind::Result((&attempt.outcome).into())
            }
            Ok(attempt) => report::Kind::Partial((&attempt.outcome).into()),
            Err(reason) => {
                warn!(task = done.task, reason, "a task failed");
                report::Kind::Failure(Failure { task: done.task, reason })
            }
        };
        self.send(kind, pace);
    }

    /// Hands in what is finished and says goodbye. Only a run that is ending has a use for what
    /// the stopped tasks had.
    async fn part(&mut self, pool: &mut Pool, pace: &mut Pace, run_is_ending: bool) {
        pool.stop();
        let collect = async {
            while let Some(done) = pool.next().await {
                if done.result.as_ref().is_ok_and(|attempt| attempt.complete || run_is_ending) {
                    self.hand_in(done, pace);
                }
            }
        };
        let _ = timeout(if run_is_ending { FAREWELL } else { Duration::ZERO }, collect).await;
        self.send(report::Kind::Goodbye(Goodbye {}), pace);
        // The coordinator closes the stream once it has read the goodbye.
        let closed = async { while let Ok(Some(_)) = self.orders.message().await {} };
        let _ = timeout(FAREWELL, closed).await;
    }

    /// When the stream has broken, reading the next order says why.
    fn send(&mut self, kind: report::Kind, pace: &Pace) {
        let is_heartbeat = matches!(kind, report::Kind::Heartbeat(_));
        let report = Report { kind: Some(kind), ahead: pace.ahead() };
        if is_heartbeat {
            let _ = self.heartbeats.send(report);
        } else {
            for piece in self.cutter.cut(&report) {
                let _ = self.pieces.send(piece);
            }
        }
    }
}
