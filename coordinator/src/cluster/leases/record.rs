//! What the table keeps about one worker, and about one task.

use super::WorkerId;
use phipack_common::Task;
use std::sync::Arc;
use std::time::Duration;

/// At this many crashes a task is kept apart from other suspects, so that tasks which only ran beside
/// a bad one are cleared. A reported failure names its task, and needs none of that.
const SUSPECT_STRIKES: usize = 2;
/// At this many crashes, or as many reported failures, it is set aside.
/// Fewer would blame tasks for workers that die of other causes.
const HOPELESS_STRIKES: usize = 4;
const MOST_AVOIDED: usize = 8;

#[derive(Debug)]
pub(super) struct Lease {
    pub task: u64,
    pub threads: usize,
    /// When a thread took the task up or, while it is queued, when it was issued.
    pub since: Duration,
}

#[derive(Debug)]
pub(super) struct Holder {
    pub threads: usize,
    pub ahead: usize,
    pub heard: Duration,
    /// A worker starts its tasks in this order, as long as it has a thread that none has taken.
    pub leases: Vec<Lease>,
}

impl Holder {
    pub(super) fn new(threads: usize, now: Duration) -> Self {
        Self { threads, ahead: 0, heard: now, leases: Vec::new() }
    }

    pub(super) fn running(&self) -> impl Iterator<Item = &Lease> {
        self.leases[..self.started()].iter()
    }

    pub(super) fn queued(&self) -> impl Iterator<Item = &Lease> {
        self.leases[self.started()..].iter()
    }

    /// The threads that all its tasks need.
    pub(super) fn load(&self) -> usize {
        self.leases.iter().map(|lease| lease.threads).sum()
    }

    /// How many of its tasks are running.
    pub(super) fn started(&self) -> usize {
        let mut taken = 0;
        let has_thread = |lease: &&Lease| {
            taken += lease.threads;
            taken - lease.threads < self.threads
        };
        self.leases.iter().take_while(has_thread).count()
    }

    pub(super) fn add(&mut self, task: &Task, now: Duration) {
        self.leases.push(Lease { task: task.id, threads: task.job.threads(), since: now });
    }

    pub(super) fn remove(&mut self, task: u64, now: Duration) -> Option<Duration> {
        let (place, before) =
            (self.leases.iter().position(|lease| lease.task == task)?, self.started());
        let lease = self.leases.remove(place);
        if place < before {
            let started = self.started();
            self.leases[before - 1..started].iter_mut().for_each(|next| next.since = now);
        }
        Some(lease.since)
    }
}

#[derive(Debug)]
pub(super) struct Entry {
    pub task: Arc<Task>,
    /// Any after the first hold a duplicate.
    pub holders: Vec<WorkerId>,
    /// How many results are under check.
    pub checks: u32,
    /// The workers that vanished while they ran it, and have not come back.
    pub crashed: Vec<WorkerId>,
    /// The time of the latest crash.
    pub struck: Duration,
    /// The reasons that workers gave for failing at it.
    pub failures: Vec<String>,
    /// The workers that failed at it or sent a false result.
    pub avoided: Vec<WorkerId>,
}

impl Entry {
    pub(super) fn new(task: Arc<Task>) -> Self {
        Self {
            task,
            holders: Vec::new(),
            checks: 0,
            crashed: Vec::new(),
            failures: Vec::new(),
            struck: Duration::ZERO,
            avoided: Vec::new(),
        }
    }

    pub(super) fn is_suspect(&self) -> bool {
        self.crashed.len() >= SUSPECT_STRIKES
    }

    pub(super) fn is_hopeless(&self) -> bool {
        self.crashed.len() >= HOPELESS_STRIKES || self.keeps_failing()
    }

    pub(super) fn keeps_failing(&self) -> bool {
        self.failures.len() >= HOPELESS_STRIKES
    }

    pub(super) fn avoid(&mut self, worker: WorkerId) {
        if !self.avoided.contains(&worker) {
            if self.avoided.len() == MOST_AVOIDED {
                self.avoided.remove(0);
            }
            self.avoided.push(worker);
        }
    }
}
