//! Which task goes to which worker. In an ordered search the oldest task holds everything up, so
//! every choice here favours it.

use super::record::{Entry, Holder};
use super::{Batch, Leases, WorkerId};
use phipack_common::Task;
use std::cmp::Reverse;
use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;
use std::time::Duration;

/// A task is a straggler after this many typical times. Fewer wastes more work on duplicates.
const STRAGGLER_AFTER: u32 = 2;
/// Each further duplicate waits this many times as long as the one before.
const DUPLICATE_BACKOFF: u32 = 4;
/// Below this, a delay says more about the network than about the worker.
const LEAST_STRAGGLE: Duration = Duration::from_millis(50);
/// A suspect rests for this share of a lease. When many connections break at once, it would
/// otherwise be blamed for each of them in turn.
const REST_SHARE: f64 = 0.1;

/// Workers that have room, in the order in which they get tasks.
struct Takers {
    queue: VecDeque<WorkerId>,
    has_room: fn(&Holder) -> bool,
}

type Source<'a> = dyn FnMut() -> Option<Arc<Task>> + 'a;

impl Leases {
    /// Issues tasks, drawing new ones from `source` as needed, and returns what to tell each worker.
    pub fn plan(
        &mut self,
        mut source: impl FnMut() -> Option<Arc<Task>>,
        now: Duration,
    ) -> BTreeMap<WorkerId, Batch> {
        let mut idle = self.takers(|holder| holder.load() < holder.threads, now);
        self.hand_out(&mut idle, &mut source, now);
        if idle.queue.is_empty() {
            self.displace_duplicates(&mut source, now);
        } else {
            self.move_queued(&mut idle, now);
            self.duplicate_stragglers(&mut idle, now);
        }
        if self.has_waiting(&mut source) {
            let has_room = |holder: &Holder| holder.load() < holder.threads + holder.ahead;
            self.hand_out(&mut self.takers(has_room, now), &mut source, now);
        }
        std::mem::take(&mut self.batches)
    }

    /// The least loaded come first, and among those the one that is likely to be done soonest. Of idle
    /// workers that is the one that was heard last, which is surely awake.
    fn takers(&self, has_room: fn(&Holder) -> bool, now: Duration) -> Takers {
        let mut takers: Vec<_> = (self.workers.iter())
            .filter(|(_, holder)| has_room(holder) && self.is_responsive(holder, now))
            .map(|(&worker, holder)| {
                (
                    holder.load() * 1024 / holder.threads,
                    holder.leases.first().map(|lease| lease.since),
                    Reverse(holder.heard),
                    worker,
                )
            })
            .collect();
        takers.sort_unstable();
        Takers { queue: takers.into_iter().map(|(.., worker)| worker).collect(), has_room }
    }

    /// A worker that has missed heartbeats keeps what it has, but gets no more.
    fn is_responsive(&self, holder: &Holder, now: Duration) -> bool {
        now.saturating_sub(holder.heard) <= self.length / 2
    }

    /// Issues the tasks that nobody holds, and then new ones.
    fn hand_out(&mut self, takers: &mut Takers, source: &mut Source, now: Duration) {
        let mut from = 0;
        while !takers.queue.is_empty() {
            let waiting = self.waiting.range(from..).next().copied();
            let Some(id) = waiting.or_else(|| self.draw(source)) else { return };
            self.issue_to_any(takers, id, now);
            from = id + 1;
        }
    }

    /// A task that was fetched ahead must not wait in one worker's queue while another is idle.
    fn move_queued(&mut self, idle: &mut Takers, now: Duration) {
        let mut queued = Vec::new();
        for (&worker, holder) in &self.workers {
            queued.extend(holder.queued().map(|lease| (lease.task, worker)));
        }
        queued.sort_unstable();
        for (id, from) in queued {
            if idle.queue.is_empty() {
                return;
            }
            if self.issue_to_any(idle, id, now) {
                self.cancel(from, id, now);
            }
        }
    }

    fn duplicate_stragglers(&mut self, idle: &mut Takers, now: Duration) {
        if idle.queue.is_empty() {
            return;
        }
        let typical = self.typical.unwrap_or(self.length / 4);
        let straggle = (typical * STRAGGLER_AFTER).max(LEAST_STRAGGLE);
        let mut late = Vec::new();
        for holder in self.workers.values() {
            let overdue = holder.running().filter(|lease| now >= lease.since + straggle);
            late.extend(overdue.map(|lease| (lease.task, lease.since)));
        }
        late.sort_unstable();
        for copies in late.chunk_by(|a, b| a.0 == b.0) {
            let (id, latest) = copies[copies.len() - 1];
            let entry = &self.tasks[&id];
            let backoff = DUPLICATE_BACKOFF.saturating_pow(copies.len() as u32 - 1);
            let due = now - latest >= straggle.saturating_mul(backoff);
            if due && copies.len() == entry.holders.len() && entry.checks == 0 {
                self.counts.duplicated += u64::from(self.issue_to_any(idle, id, now));
            }
        }
    }

    /// New work is worth more than a duplicate, unless that is of the oldest task.
    fn displace_duplicates(&mut self, source: &mut Source, now: Duration) {
        let tasks = &self.tasks;
        self.duplicates.retain(|id| tasks.get(id).is_some_and(|entry| entry.holders.len() > 1));
        let oldest = self.tasks.keys().next().copied();
        let displaceable: Vec<u64> =
            self.duplicates.iter().rev().copied().filter(|&id| Some(id) != oldest).collect();
        for duplicate in displaceable {
            let Some(&worker) = self.tasks[&duplicate].holders.last() else { continue };
            if !self.has_waiting(source) {
                return;
            }
            let suits = |&id: &u64| self.suits(worker, &self.tasks[&id], now);
            if self.is_responsive(&self.workers[&worker], now)
                && let Some(id) = self.waiting.iter().copied().find(suits)
            {
                self.cancel(worker, duplicate, now);
                self.issue(worker, id, now);
            }
        }
    }

    /// Whether there is a task to issue, after drawing a new one if none was ready.
    fn has_waiting(&mut self, source: &mut Source) -> bool {
        self.waiting.iter().any(|id| !self.tasks[id].is_suspect())
            || self.draw(source).is_some()
            || !self.waiting.is_empty()
    }

    fn draw(&mut self, source: &mut Source) -> Option<u64> {
        let task = source()?;
        let id = task.id;
        self.tasks.insert(id, Entry::new(task));
        self.waiting.insert(id);
        Some(id)
    }

    /// Gives a task to the first taker that suits it, who then goes to the back of the queue.
    fn issue_to_any(&mut self, takers: &mut Takers, id: u64, now: Duration) -> bool {
        let entry = &self.tasks[&id];
        let place = takers.queue.iter().position(|&worker| self.suits(worker, entry, now));
        let Some(worker) = place.and_then(|place| takers.queue.remove(place)) else { return false };
        self.issue(worker, id, now);
        if (takers.has_room)(&self.workers[&worker]) {
            takers.queue.push_back(worker);
        }
        true
    }

    fn issue(&mut self, worker: WorkerId, id: u64, now: Duration) {
        self.hold(worker, id, now);
        self.batches.entry(worker).or_default().tasks.push(self.tasks[&id].task.clone());
    }

    fn suits(&self, worker: WorkerId, entry: &Entry, now: Duration) -> bool {
        let avoided = |worker: &WorkerId| entry.avoided.contains(worker);
        let (holder, is_small) =
            (&self.workers[&worker], |holder: &Holder| holder.threads < entry.task.job.threads());
        let others_are_better = avoided(&worker) && !self.workers.keys().all(avoided)
            || is_small(holder) && !self.workers.values().all(is_small);
        let holds_suspect = || holder.leases.iter().any(|held| self.tasks[&held.task].is_suspect());
        let would_queue = holder.load() >= holder.threads;
        if entry.holders.contains(&worker) || entry.is_hopeless() || others_are_better {
            false
        } else if entry.is_suspect() {
            let has_rested = now >= entry.struck + self.length.mul_f64(REST_SHARE);
            has_rested && !would_queue && !holds_suspect()
        } else {
            // A queued task can crash the worker before the suspect's result has left it.
            !(would_queue && holds_suspect())
        }
    }
}
