//! Who holds which task, as a plain state machine. Time is passed in, as the time since any fixed
//! moment, so tests and simulations drive the very same table as the coordinator.

mod plan;
mod record;

use phipack_common::Task;
use phipack_proto::MAX_AHEAD_PER_THREAD;
use record::{Entry, Holder};
use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::sync::Arc;
use std::time::Duration;

/// A worker is dropped at this many rejected results.
const MOST_REJECTIONS: usize = 3;
/// How many of the latest rejections are remembered, which bounds their memory.
const REMEMBERED_REJECTIONS: usize = 4096;
/// How far one task moves the typical time of a task toward its own.
const TYPICAL_WEIGHT: f64 = 0.05;

/// Names a worker's process, over all its connections.
pub type WorkerId = u64;

/// How a worker went.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Departure {
    /// It left, fell silent or was sent away. Its tasks are not to blame.
    Blameless,
    /// Its connection broke, as it does when a task crashes the process.
    Abrupt,
}

/// What to tell one worker.
#[derive(Debug, Default)]
pub struct Batch {
    /// Tasks that it should drop. These come first.
    pub cancel: Vec<u64>,
    /// Tasks that it should add.
    pub tasks: Vec<Arc<Task>>,
}

/// The table's size now, and what it has done so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Census {
    /// Connected workers.
    pub workers: usize,
    /// Their threads.
    pub threads: usize,
    /// The threads that have a task, not counting duplicates.
    pub busy_threads: usize,
    /// Tasks that had to be issued again.
    pub reissued: u64,
    /// Duplicates of stragglers that were issued.
    pub duplicated: u64,
    /// Results that failed the check.
    pub rejected: u64,
}

/// The leases of one run.
#[derive(Debug)]
pub struct Leases {
    length: Duration,
    workers: BTreeMap<WorkerId, Holder>,
    /// Every task that the search has given out and still awaits.
    tasks: BTreeMap<u64, Entry>,
    /// The tasks that nobody holds, and that have no result under check.
    waiting: BTreeSet<u64>,
    /// Includes every task that has several holders.
    duplicates: BTreeSet<u64>,
    batches: BTreeMap<WorkerId, Batch>,
    rejections: VecDeque<WorkerId>,
    typical: Option<Duration>,
    counts: Census,
}

impl Leases {
    /// A table in which a worker loses its tasks after `length` of silence.
    pub fn new(length: Duration) -> Self {
        Self {
            length,
            workers: BTreeMap::new(),
            tasks: BTreeMap::new(),
            waiting: BTreeSet::new(),
            duplicates: BTreeSet::new(),
            batches: BTreeMap::new(),
            rejections: VecDeque::new(),
            typical: None,
            counts: Census::default(),
        }
    }

    /// Adds a worker, which keeps those of its `held` tasks that are still wanted.
    pub fn join(&mut self, worker: WorkerId, threads: u32, held: &[u64], now: Duration) {
        self.leave(worker, Departure::Blameless, now);
        self.workers.insert(worker, Holder::new(threads as usize, now));
        // It lives, so what looked like its crash was only a broken connection.
        self.tasks.values_mut().for_each(|entry| entry.crashed.retain(|&other| other != worker));
        for &id in held {
            match self.tasks.get(&id) {
                Some(entry) if entry.holders.contains(&worker) => {}
                Some(_) => self.hold(worker, id, now),
                None => self.batches.entry(worker).or_default().cancel.push(id),
            }
        }
    }

    /// Renews a worker's leases, and notes how many tasks it asks to fetch ahead.
    pub fn heard(&mut self, worker: WorkerId, ahead: u32, now: Duration) {
        if let Some(holder) = self.workers.get_mut(&worker) {
            holder.heard = now;
            holder.ahead = (ahead as usize).min(holder.threads * MAX_AHEAD_PER_THREAD as usize);
        }
    }

    /// Renews every lease, after a time in which the coordinator itself was not listening.
    pub fn renew_all(&mut self, now: Duration) {
        self.workers.values_mut().for_each(|holder| holder.heard = now);
    }

    /// The workers whose leases have run out. The caller makes them [`leave`](Self::leave).
    pub fn silent(&self, now: Duration) -> Vec<WorkerId> {
        let silent = |holder: &Holder| now.saturating_sub(holder.heard) > self.length;
        self.workers.iter().filter(|(_, holder)| silent(holder)).map(|(&id, _)| id).collect()
    }

    /// Removes a worker, and frees its tasks for others.
    pub fn leave(&mut self, worker: WorkerId, how: Departure, now: Duration) {
        let Some(holder) = self.workers.remove(&worker) else { return };
        self.batches.remove(&worker);
        for (place, lease) in holder.leases.iter().enumerate() {
            let Some(entry) = self.tasks.get_mut(&lease.task) else { continue };
            entry.holders.retain(|&other| other != worker);
            if how == Departure::Abrupt && place < holder.started() {
                entry.crashed.push(worker);
                entry.struck = now;
            }
            self.reissue_if_free(lease.task);
        }
    }

    /// Takes note of a result. Returns the task to check it against, unless it is late or
    /// repeated. The check ends in [`settle`](Self::settle) or [`reject`](Self::reject).
    pub fn returned(&mut self, worker: WorkerId, id: u64, now: Duration) -> Option<Arc<Task>> {
        if let Some(started) = self.release(worker, id, now) {
            let took = now.saturating_sub(started);
            let typical = self.typical.unwrap_or(took);
            self.typical =
                Some(typical.mul_f64(1.0 - TYPICAL_WEIGHT) + took.mul_f64(TYPICAL_WEIGHT));
        }
        let entry = self.tasks.get_mut(&id)?;
        entry.checks += 1;
        self.waiting.remove(&id);
        Some(entry.task.clone())
    }

    /// Forgets a task that needs no more work, and cancels it wherever it is still held.
    pub fn settle(&mut self, id: u64, now: Duration) {
        self.waiting.remove(&id);
        self.duplicates.remove(&id);
        for worker in self.tasks.remove(&id).map_or_else(Vec::new, |entry| entry.holders) {
            self.cancel(worker, id, now);
        }
    }

    /// Frees a task whose result failed the check. This never counts against the task, or false
    /// results could have it set aside.
    pub fn reject(&mut self, worker: WorkerId, id: u64) {
        self.counts.rejected += 1;
        if self.rejections.len() == REMEMBERED_REJECTIONS {
            self.rejections.pop_front();
        }
        self.rejections.push_back(worker);
        if let Some(entry) = self.tasks.get_mut(&id) {
            entry.checks = entry.checks.saturating_sub(1);
            entry.avoid(worker);
            self.reissue_if_free(id);
        }
    }

    /// Whether a worker has sent too many rejected results to be given any more work.
    pub fn is_dropped(&self, worker: WorkerId) -> bool {
        self.rejections.iter().filter(|&&other| other == worker).count() >= MOST_REJECTIONS
    }

    /// Frees a task that its worker could not compute. Returns whether the worker held it.
    pub fn failed(&mut self, worker: WorkerId, id: u64, reason: &str, now: Duration) -> bool {
        let held = self.release(worker, id, now).is_some();
        if held && let Some(entry) = self.tasks.get_mut(&id) {
            entry.failures.push(reason.to_owned());
            entry.avoid(worker);
            self.reissue_if_free(id);
        }
        held
    }

    /// Settles every task that the search no longer wants.
    pub fn retain(&mut self, wanted: impl Fn(u64) -> bool, now: Duration) {
        let unwanted: Vec<u64> = self.tasks.keys().copied().filter(|&id| !wanted(id)).collect();
        unwanted.into_iter().for_each(|id| self.settle(id, now));
    }

    /// Settles the tasks that keep failing or crashing workers, and returns each with the reason, for the
    /// search to set aside. After crashes it first waits out a lease, in which a worker that only lost its
    /// connection can clear it.
    pub fn take_hopeless(&mut self, now: Duration) -> Vec<(u64, String)> {
        let verdict = |id: &u64| {
            let entry = &self.tasks[id];
            if entry.keeps_failing() {
                Some((*id, entry.failures.last()?.clone()))
            } else if entry.is_hopeless() && now >= entry.struck + self.length {
                Some((*id, "it crashed its workers".to_owned()))
            } else {
                None
            }
        };
        let hopeless: Vec<(u64, String)> = self.waiting.iter().filter_map(verdict).collect();
        hopeless.iter().for_each(|&(id, _)| self.settle(id, now));
        hopeless
    }

    /// The threads of each connected worker.
    pub fn threads(&self) -> impl Iterator<Item = usize> + Clone {
        self.workers.values().map(|holder| holder.threads)
    }

    /// The table's size now, and what it has done so far.
    pub fn census(&self) -> Census {
        let busy = |(&worker, holder): (&WorkerId, &Holder)| {
            let firsts =
                holder.running().filter(|lease| self.tasks[&lease.task].holders[0] == worker);
            firsts.map(|lease| lease.threads).sum::<usize>().min(holder.threads)
        };
        Census {
            workers: self.workers.len(),
            threads: self.threads().sum(),
            busy_threads: self.workers.iter().map(busy).sum(),
            ..self.counts
        }
    }

    fn hold(&mut self, worker: WorkerId, id: u64, now: Duration) {
        if let (Some(holder), Some(entry)) =
            (self.workers.get_mut(&worker), self.tasks.get_mut(&id))
        {
            holder.add(&entry.task, now);
            entry.holders.push(worker);
            if entry.holders.len() > 1 {
                self.duplicates.insert(id);
            }
            self.waiting.remove(&id);
        }
    }

    /// Ends one lease. Returns when its task started, if the worker held it.
    fn release(&mut self, worker: WorkerId, id: u64, now: Duration) -> Option<Duration> {
        if let Some(entry) = self.tasks.get_mut(&id) {
            entry.holders.retain(|&other| other != worker);
        }
        self.workers.get_mut(&worker)?.remove(id, now)
    }

    fn cancel(&mut self, worker: WorkerId, id: u64, now: Duration) {
        self.release(worker, id, now);
        let batch = self.batches.entry(worker).or_default();
        batch.tasks.retain(|task| task.id != id);
        batch.cancel.push(id);
    }

    fn reissue_if_free(&mut self, id: u64) {
        let free = |entry: &Entry| entry.holders.is_empty() && entry.checks == 0;
        if self.tasks.get(&id).is_some_and(free) && self.waiting.insert(id) {
            self.counts.reissued += 1;
        }
    }
}

#[cfg(test)]
mod tests;
