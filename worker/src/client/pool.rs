//! The threads that compute. They are apart from the network's, so heartbeats always go on.

use super::Compute;
use crate::Attempt;
use phipack_common::Task;
use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};

/// A task that a thread is through with.
pub(super) struct Done {
    pub task: u64,
    /// An error is the reason to report.
    pub result: Result<Attempt, String>,
    pub took: Duration,
    stop: Arc<AtomicBool>,
}

#[derive(Default)]
struct Queue {
    tasks: VecDeque<(Task, Arc<AtomicBool>)>,
    /// The threads that no task has. A team's task takes several, and may take more than there are.
    free: isize,
    closed: bool,
}

#[derive(Default)]
struct Shared {
    queue: Mutex<Queue>,
    changed: Condvar,
}

pub(super) struct Pool {
    shared: Arc<Shared>,
    /// Every task that is queued, running or not yet collected, in order of arrival.
    held: Vec<(u64, Arc<AtomicBool>)>,
    done: UnboundedReceiver<Done>,
}

impl Pool {
    pub(super) fn new(compute: Arc<dyn Compute>, threads: u32) -> std::io::Result<Self> {
        let (sender, done) = unbounded_channel();
        let pool = Self { shared: Arc::default(), held: Vec::new(), done };
        pool.shared.lock().free = threads as isize;
        for _ in 0..threads {
            let (shared, compute, sender) = (pool.shared.clone(), compute.clone(), sender.clone());
            let thread = std::thread::Builder::new().name("compute".to_owned());
            thread.spawn(move || shared.serve(&*compute, &sender))?;
        }
        Ok(pool)
    }

    pub(super) fn held(&self) -> Vec<u64> {
        self.held.iter().map(|&(id, _)| id).collect()
    }

    pub(super) fn add(&mut self, task: Task) {
        if self.held.iter().all(|&(id, _)| id != task.id) {
            let stop = Arc::new(AtomicBool::new(false));
            self.held.push((task.id, stop.clone()));
            self.shared.lock().tasks.push_back((task, stop));
            self.shared.changed.notify_one();
        }
    }

    pub(super) fn cancel(&mut self, task: u64) {
        self.shared.lock().tasks.retain(|(queued, _)| queued.id != task);
        if let Some(place) = self.held.iter().position(|&(id, _)| id == task) {
            self.held.remove(place).1.store(true, Ordering::Relaxed);
        }
    }

    /// Drops the queued tasks, and has the running ones hand in what they have.
    pub(super) fn stop(&mut self) {
        let queued = std::mem::take(&mut self.shared.lock().tasks);
        self.held.retain(|&(id, _)| queued.iter().all(|(task, _)| task.id != id));
        self.held.iter().for_each(|(_, stop)| stop.store(true, Ordering::Relaxed));
    }

    /// The next task that is done and was not cancelled, or `None` when none is held.
    pub(super) async fn next(&mut self) -> Option<Done> {
        while !self.held.is_empty() {
            let done = self.done.recv().await?;
            // A task may be cancelled and issued again, so its number does not tell the runs apart.
            let same = |(_, stop): &(u64, Arc<AtomicBool>)| Arc::ptr_eq(stop, &done.stop);
            if let Some(place) = self.held.iter().position(same) {
                self.held.remove(place);
                return Some(done);
            }
        }
        None
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        self.stop();
        self.shared.lock().closed = true;
        self.shared.changed.notify_all();
    }
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, Queue> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn take(&self) -> Option<(Task, Arc<AtomicBool>)> {
        let idle = |queue: &mut Queue| (queue.tasks.is_empty() || queue.free <= 0) && !queue.closed;
        let queue = self.changed.wait_while(self.lock(), idle);
        let mut queue = queue.unwrap_or_else(PoisonError::into_inner);
        let next = queue.tasks.pop_front()?;
        queue.free -= next.0.job.threads() as isize;
        // A team that has ended leaves room for several tasks.
        if queue.free > 0 && !queue.tasks.is_empty() {
            self.changed.notify_one();
        }
        Some(next)
    }

    fn serve(&self, compute: &dyn Compute, done: &UnboundedSender<Done>) {
        while let Some((task, stop)) = self.take() {
            let began = Instant::now();
            let result = match catch_unwind(AssertUnwindSafe(|| compute.run(&task, &stop))) {
                Ok(result) => result.map_err(|error| error.to_string()),
                Err(panic) => {
                    let text = panic.downcast_ref::<String>().map(String::as_str);
                    let text = text.or_else(|| panic.downcast_ref::<&str>().copied());
                    Err(format!("panic: {}", text.unwrap_or("no message")))
                }
            };
            self.lock().free += task.job.threads() as isize;
            if done.send(Done { task: task.id, result, took: began.elapsed(), stop }).is_err() {
                return;
            }
        }
    }
}
