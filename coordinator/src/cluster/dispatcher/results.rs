//! What workers send back. None of it is trusted until it has been checked.

use super::workers::{dropped, name};
use super::{Dispatcher, bodies_in};
use crate::cluster::event::{Event, Returned};
use crate::cluster::leases::WorkerId;
use crate::run::Ending;
use phipack_common::{Rejection, Verified};
use phipack_proto::v1::Failure;
use std::panic::{AssertUnwindSafe, catch_unwind};
use tracing::warn;

const LONGEST_REASON: usize = 300;
/// A tile of up to this many bodies is checked sooner than it could be handed to another thread.
const CHECKED_AT_ONCE_UP_TO: usize = 1000;

impl Dispatcher<'_> {
    pub(super) fn check(&mut self, worker: WorkerId, returned: Returned) {
        let Returned { task, outcome, complete, permit } = returned;
        // Unless the clock or a signal ends the run, its result must not depend on timing.
        if !self.ending.map_or(complete, Ending::is_abrupt) {
            return;
        }
        let Some(task) = self.leases.returned(worker, task, self.now()) else { return };
        let (trials, id) = (self.run.search().trials().clone(), task.id);
        let is_small = bodies_in(&task).is_some_and(|bodies| bodies <= CHECKED_AT_ONCE_UP_TO);
        let verdict = move || {
            let check = AssertUnwindSafe(|| Verified::new(&trials, &task, outcome?));
            // Without a verdict the task would be held for ever.
            catch_unwind(check).unwrap_or(Err(Rejection::Malformed))
        };
        self.checks_under_way += 1;
        if is_small {
            return self.take_verdict(worker, id, complete, verdict());
        }
        let events = self.events.clone();
        tokio::task::spawn_blocking(move || {
            let _ = events.blocking_send(Event::Checked {
                worker,
                task: id,
                complete,
                verdict: verdict(),
            });
            drop(permit);
        });
    }

    pub(super) fn take_verdict(
        &mut self,
        worker: WorkerId,
        task: u64,
        complete: bool,
        verdict: Result<Verified, Rejection>,
    ) {
        self.checks_under_way -= 1;
        match verdict {
            Ok(result) if complete => {
                self.leases.settle(task, self.now());
                self.run.submit(result);
            }
            Ok(partial) => self.run.update(|search| search.offer(&partial)),
            Err(rejection) => {
                warn!(worker = name(worker), task, "a result is rejected: {rejection}");
                self.leases.reject(worker, task);
                if self.leases.is_dropped(worker) {
                    self.dismiss(worker, dropped());
                    self.refusals.note(None, dropped().message());
                }
            }
        }
    }

    pub(super) fn note_failure(&mut self, worker: WorkerId, failure: &Failure) {
        let reason: String = failure.reason.chars().take(LONGEST_REASON).collect();
        if self.leases.failed(worker, failure.task, &reason, self.now()) {
            warn!(worker = name(worker), task = failure.task, reason, "a task failed");
            if self.ending.is_none() {
                self.set_hopeless_aside();
            }
        }
    }

    pub(super) fn set_hopeless_aside(&mut self) {
        for (task, reason) in self.leases.take_hopeless(self.now()) {
            warn!(task, "a task is set aside, as it keeps crashing workers or failing");
            self.set_aside += 1;
            self.run.set_aside(task, reason);
        }
    }
}
