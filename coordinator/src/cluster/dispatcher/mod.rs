//! The one loop that owns the run and its leases.

mod desertion;
mod results;
mod workers;

use super::event::{Connection, Event, News, Outgoing};
use super::idleness::Idleness;
use super::leases::{Batch, Departure, Leases, WorkerId};
use super::rate::Rate;
use super::refusals::Refusals;
use super::view::{Phase, View};
use crate::run::{Ending, Run, Status};
use crate::search::Search;
use desertion::Desertion;
use phipack_common::{Job, Task};
use std::collections::HashMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};
use tokio::sync::{mpsc, watch};
use tokio::time::{MissedTickBehavior, interval, timeout};
use tonic::Status as Refusal;
use tracing::warn;

/// How often the leases are looked at and the view is published, unless the leases are so short that they need
/// this many looks each. The clock and the interruption are also looked at after each event.
const TICK: Duration = Duration::from_millis(200);
const TICKS_PER_LEASE: u32 = 20;
/// How long workers have to hand in what they have and say goodbye.
const FAREWELL: Duration = Duration::from_secs(3);
/// How many events are taken between two plans. More spreads the cost of a plan, but delays it.
const EVENTS_PER_PLAN: usize = 256;
/// Keeps a batch near a megabyte, so that a worker can start on one while the next travels.
const BODIES_PER_MESSAGE: usize = 40_000;

pub(super) struct Dispatcher<'a> {
    run: &'a mut Run,
    leases: Leases,
    lease: Duration,
    connections: HashMap<WorkerId, Connection>,
    events: mpsc::Sender<Event>,
    inbox: mpsc::Receiver<Event>,
    view: &'a watch::Sender<View>,
    began: Instant,
    ticked: Duration,
    rate: Rate,
    idleness: Idleness,
    has_fleet_changed: bool,
    checks_under_way: usize,
    set_aside: u64,
    refusals: Refusals,
    ending: Option<Ending>,
}

impl<'a> Dispatcher<'a> {
    pub(super) fn new(
        run: &'a mut Run,
        lease: Duration,
        events: mpsc::Sender<Event>,
        inbox: mpsc::Receiver<Event>,
        view: &'a watch::Sender<View>,
        refusals: Refusals,
    ) -> Self {
        Self {
            run,
            leases: Leases::new(lease),
            lease,
            connections: HashMap::new(),
            events,
            inbox,
            view,
            began: Instant::now(),
            ticked: Duration::ZERO,
            rate: Rate::default(),
            idleness: Idleness::default(),
            has_fleet_changed: false,
            checks_under_way: 0,
            set_aside: 0,
            refusals,
            ending: None,
        }
    }

    pub(super) async fn drive(
        mut self,
        give_up_after: Option<Duration>,
        interrupted: &AtomicBool,
        watch: &mut dyn FnMut(&Status),
    ) -> Ending {
        let mut ticks = interval(TICK.min(self.lease / TICKS_PER_LEASE));
        ticks.set_missed_tick_behavior(MissedTickBehavior::Delay);
        let mut events = Vec::new();
        let mut desertion = Desertion::new(give_up_after, self.lease);
        let ending = loop {
            let interruption = interrupted.load(Ordering::Relaxed).then_some(Ending::Interrupted);
            if std::mem::take(&mut self.has_fleet_changed) {
                self.run.set_machines(self.leases.threads());
            }
            let (ending, waited) = (self.run.ending().or(interruption), self.run.absence().present);
            if let Some(ending) = desertion.judge(ending, waited, self.refusals.count()) {
                break ending;
            }
            self.issue();
            tokio::select! {
                _ = self.inbox.recv_many(&mut events, EVENTS_PER_PLAN) => {
                    self.run.tell_time();
                    events.drain(..).for_each(|event| self.handle(event));
                }
                _ = ticks.tick() => watch(&self.tick()),
            }
        };
        self.close(ending).await;
        ending
    }

    fn now(&self) -> Duration {
        self.began.elapsed()
    }

    fn handle(&mut self, event: Event) {
        match event {
            Event::Joined(hello, connection) => self.admit(&hello, connection),
            Event::Reported { origin, ahead, news } if self.is_current(origin) => {
                self.leases.heard(origin.worker, ahead, self.now());
                match news {
                    News::Heartbeat(beat) => self.send(origin.worker, Outgoing::Heartbeat(beat)),
                    News::Returned(returned) => self.check(origin.worker, returned),
                    News::Failure(failure) => self.note_failure(origin.worker, &failure),
                }
            }
            Event::Left(origin, how) if self.is_current(origin) => self.see_off(origin.worker, how),
            Event::Reported { .. } | Event::Left(..) => {}
            Event::Checked { worker, task, complete, verdict } => {
                self.take_verdict(worker, task, complete, verdict);
            }
        }
    }

    fn issue(&mut self) {
        let now = self.now();
        let batches = self.leases.plan(|| self.run.update(Search::next_task), now);
        for (worker, Batch { mut cancel, tasks }) in batches {
            let (mut message, mut bodies) = (Vec::new(), 0);
            for task in tasks {
                let more = bodies_in(&task).unwrap_or(self.run.instance().body_count());
                if bodies + more > BODIES_PER_MESSAGE && !message.is_empty() {
                    let full = Batch {
                        cancel: std::mem::take(&mut cancel),
                        tasks: std::mem::take(&mut message),
                    };
                    self.send(worker, Outgoing::Batch(full));
                    bodies = 0;
                }
                message.push(task);
                bodies += more;
            }
            self.send(worker, Outgoing::Batch(Batch { cancel, tasks: message }));
        }
    }

    fn tick(&mut self) -> Status {
        let now = self.now();
        if now - std::mem::replace(&mut self.ticked, now) > self.lease / 2 {
            self.leases.renew_all(now);
        }
        for worker in self.leases.silent(now) {
            self.dismiss(worker, Refusal::unavailable("its lease ran out"));
        }
        self.set_hopeless_aside();
        self.run.tick();
        self.leases.retain(|task| self.run.search().awaited(task).is_some(), now);
        self.publish()
    }

    fn publish(&mut self) -> Status {
        let mut view = View::of(self.run, self.ending);
        view.census = self.leases.census();
        view.set_aside = self.set_aside;
        view.refusals = self.refusals.count();
        if self.ending.is_some() {
            view.phase = Phase::Closing;
        } else {
            view.rate = self.rate.after(view.status.progress.evaluations, self.now());
            view.busy_share = self.idleness.after(&view.census, self.now());
            let (threads, useful_threads) = (view.census.threads, view.useful_threads);
            if let Some(busy) = self.idleness.complaint(self.now()) {
                let advice = match useful_threads {
                    _ if self.run.search().is_ordered() => {
                        "remove some, or begin a run with more --searches"
                    }
                    Some(useful) if useful < threads => {
                        "this instance has no work for more, so remove some"
                    }
                    _ => "they wait for the coordinator or the network",
                };
                warn!(
                    threads,
                    useful_threads,
                    "the workers were only {:.0}% busy in the last minute; {advice}",
                    100.0 * busy
                );
            }
        }
        let status = view.status.clone();
        self.view.send_replace(view);
        status
    }

    /// Tells the workers, and takes in what their stopped tasks had.
    async fn close(&mut self, ending: Ending) {
        self.ending = Some(ending);
        self.publish();
        let workers: Vec<WorkerId> = self.connections.keys().copied().collect();
        workers.iter().for_each(|&worker| self.tell_of_end(worker));
        let farewell = async {
            while !self.connections.is_empty() || self.checks_under_way > 0 {
                let Some(event) = self.inbox.recv().await else { return };
                self.handle(event);
            }
        };
        let _ = timeout(FAREWELL, farewell).await;
        for (worker, _) in std::mem::take(&mut self.connections) {
            self.leases.leave(worker, Departure::Blameless, self.now());
        }
        if ending.is_abrupt() {
            self.run.update(Search::offer_waiting_results);
        }
        if self.set_aside > 0 {
            warn!(
                tasks = self.set_aside,
                "the search went on without the tasks that were set aside"
            );
        }
        self.publish();
    }
}

/// How many bodies a task has, if it has only some.
fn bodies_in(task: &Task) -> Option<usize> {
    if let Job::Rework { region, .. } = &task.job { Some(region.bodies.len()) } else { None }
}
