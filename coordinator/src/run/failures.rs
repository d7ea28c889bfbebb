//! Tells when a run's tasks keep failing.

use super::RunError;

/// After this many failed tasks in a row, more of them would fail too.
const MOST_IN_A_ROW: u32 = 100;

/// The tasks that have failed since the last one that gave a result.
#[derive(Default)]
pub(super) struct Failures {
    in_a_row: u32,
    last_reason: String,
}

impl Failures {
    pub(super) fn note_failure(&mut self, reason: String) {
        self.in_a_row = self.in_a_row.saturating_add(1);
        self.last_reason = reason;
    }

    /// A result that comes in while the run is ending for its failures does not revive it.
    pub(super) fn note_result(&mut self) {
        if !self.are_too_many() {
            self.in_a_row = 0;
        }
    }

    pub(super) fn are_too_many(&self) -> bool {
        self.in_a_row >= MOST_IN_A_ROW
    }

    /// The error, if the failures ended the run or left it with no placement.
    pub(super) fn verdict(&self, has_placement: bool) -> Result<(), RunError> {
        if self.are_too_many() || self.in_a_row > 0 && !has_placement {
            return Err(RunError::Failing {
                tasks: self.in_a_row,
                reason: self.last_reason.clone(),
            });
        }
        Ok(())
    }
}
