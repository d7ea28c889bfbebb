//! A thread that writes the newest of the values that it is given, and skips those in between.

use super::RunError;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

/// How soon a failed write is tried again.
const RETRY: Duration = Duration::from_secs(3);
/// How often a failure that goes on is logged again.
const REMINDER: Duration = Duration::from_secs(600);

/// When a saver writes. The last value never waits.
#[derive(Clone, Copy)]
pub(super) struct Pace {
    /// How long a value waits for a newer one.
    pub delay: Duration,
    /// The rest after a write that took a given time, so that writing leaves time to compute.
    pub rest: fn(Duration) -> Duration,
}

pub(super) const AT_ONCE: Pace = Pace { delay: Duration::ZERO, rest: |_| Duration::ZERO };

pub(super) struct Saver<T> {
    inbox: Arc<Inbox<T>>,
    thread: Option<JoinHandle<Result<(), RunError>>>,
}

struct Inbox<T> {
    slot: Mutex<Slot<T>>,
    changed: Condvar,
}

struct Slot<T> {
    value: Option<T>,
    closed: bool,
}

impl<T: Send + 'static> Saver<T> {
    pub(super) fn spawn(
        pace: Pace,
        write: impl Fn(&T) -> Result<(), RunError> + Send + 'static,
    ) -> Result<Self, RunError> {
        let slot = Mutex::new(Slot { value: None, closed: false });
        let inbox = Arc::new(Inbox { slot, changed: Condvar::new() });
        let theirs = inbox.clone();
        let thread = thread::Builder::new().name("saver".to_owned());
        let thread = thread.spawn(move || theirs.serve(pace, write)).map_err(RunError::Thread)?;
        Ok(Self { inbox, thread: Some(thread) })
    }
}

impl<T> Saver<T> {
    /// Hands over a value, in place of any that has not been begun.
    pub(super) fn save(&self, value: T) {
        self.inbox.lock().value = Some(value);
        self.inbox.changed.notify_one();
    }

    /// Has the last value written without a rest.
    pub(super) fn close(&self) {
        self.inbox.lock().closed = true;
        self.inbox.changed.notify_one();
    }

    /// Waits for the last write, and tells how it went.
    pub(super) fn join(&mut self) -> Result<(), RunError> {
        self.close();
        let died = |_| Err(RunError::Thread(std::io::Error::other("the writing thread failed")));
        self.thread.take().map_or(Ok(()), |thread| thread.join().unwrap_or_else(died))
    }
}

impl<T> Drop for Saver<T> {
    fn drop(&mut self) {
        self.join().ok();
    }
}

impl<T> Inbox<T> {
    fn lock(&self) -> MutexGuard<'_, Slot<T>> {
        self.slot.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn serve(
        &self,
        pace: Pace,
        write: impl Fn(&T) -> Result<(), RunError>,
    ) -> Result<(), RunError> {
        let mut complained: Option<Instant> = None;
        let mut pause = Duration::ZERO;
        while let Some((value, is_last)) = self.take_after(pause, pace.delay) {
            let began = Instant::now();
            match write(&value) {
                Ok(()) => {
                    if complained.take().is_some() {
                        tracing::info!("the run's folder can be written again");
                    }
                    pause = (pace.rest)(began.elapsed());
                }
                Err(error) if is_last => return Err(error),
                Err(error) => {
                    if complained.is_none_or(|when| when.elapsed() >= REMINDER) {
                        let error = error.to_string();
                        tracing::error!(error, "cannot save; the run goes on and will try again");
                        complained = Some(began);
                    }
                    self.lock().value.get_or_insert(value);
                    pause = RETRY;
                }
            }
        }
        Ok(())
    }

    /// The next value, and whether no more will come.
    fn take_after(&self, pause: Duration, delay: Duration) -> Option<(T, bool)> {
        let rested = self.changed.wait_timeout_while(self.lock(), pause, |slot| !slot.closed);
        let (slot, _) = rested.unwrap_or_else(PoisonError::into_inner);
        let woken = self.changed.wait_while(slot, |slot| slot.value.is_none() && !slot.closed);
        let slot = woken.unwrap_or_else(PoisonError::into_inner);
        let delayed = self.changed.wait_timeout_while(slot, delay, |slot| !slot.closed);
        let (mut slot, _) = delayed.unwrap_or_else(PoisonError::into_inner);
        Some((slot.value.take()?, slot.closed))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::sync::mpsc::channel;

    #[test]
    fn skips_to_the_newest_value_while_a_write_is_under_way() {
        let ((began, beginnings), (release, gate)) = (channel(), channel::<()>());
        let write = move |&value: &u32| {
            began.send(value).unwrap();
            gate.recv().ok();
            Ok(())
        };
        let mut saver = Saver::spawn(AT_ONCE, write).unwrap();
        saver.save(1);
        assert_eq!(beginnings.recv(), Ok(1));
        (2..=9).for_each(|value| saver.save(value));
        drop(release);
        saver.join().unwrap();
        assert_eq!(beginnings.iter().collect::<Vec<_>>(), [9]);
    }

    #[test]
    fn the_last_value_replaces_one_that_is_delayed_and_does_not_wait() {
        let (wrote, written) = channel();
        let write = move |&value: &u32| {
            wrote.send(value).unwrap();
            Ok(())
        };
        let delay = Duration::from_secs(3600);
        let mut saver = Saver::spawn(Pace { delay, ..AT_ONCE }, write).unwrap();
        saver.save(1);
        assert!(written.recv_timeout(Duration::from_millis(100)).is_err());
        saver.save(2);
        saver.join().unwrap();
        assert_eq!(written.iter().collect::<Vec<_>>(), [2]);
    }

    #[test]
    fn tries_a_failed_value_again() {
        let (answer, answers) = channel();
        let (tried, tries) = channel();
        let write = move |&value: &u32| {
            tried.send(value).unwrap();
            answers.recv().unwrap()
        };
        let mut saver = Saver::spawn(AT_ONCE, write).unwrap();
        saver.save(7);
        assert_eq!(tries.recv(), Ok(7));
        answer.send(Err(RunError::NoPlacement)).unwrap();
        answer.send(Ok(())).unwrap();
        saver.join().unwrap();
        assert_eq!(tries.iter().collect::<Vec<_>>(), [7]);
    }
}
