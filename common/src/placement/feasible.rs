//! Positions that are known to keep every distance.

use super::{Draft, is_feasible};
use crate::problem::Instance;
use serde::{Deserialize, Serialize};
use std::ops::Deref;
use std::sync::Arc;

/// A draft that is feasible. Only the check and the repair make one, or reading one back.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Placement(Arc<Draft>);

impl Placement {
    /// The draft as a placement, or the draft back if it is not feasible.
    pub fn checked(instance: &Instance, draft: Draft) -> Result<Self, Draft> {
        if is_feasible(instance, &draft) { Ok(Self(Arc::new(draft))) } else { Err(draft) }
    }

    pub(super) fn repaired(draft: Draft) -> Self {
        Self(Arc::new(draft))
    }

    /// The same positions under their lowest ceiling, where that is the goal.
    #[must_use]
    pub fn lowered(self, instance: &Instance) -> Self {
        if !instance.container().has_resting_ceiling() {
            return self;
        }
        let size = self.size.min(self.least_height(instance));
        Self(Arc::new(Draft { size, ..self.into_draft() }))
    }

    /// The bodies of one container alone.
    #[must_use]
    pub fn only(&self, home: u32) -> Self {
        Self(Arc::new(self.0.only(home)))
    }

    /// Gives up the promise, so that the bodies can be moved.
    pub fn into_draft(self) -> Draft {
        Arc::unwrap_or_clone(self.0)
    }

    /// The same without a copy, for a task to start from.
    pub fn shared(&self) -> Arc<Draft> {
        self.0.clone()
    }
}

impl Deref for Placement {
    type Target = Draft;

    fn deref(&self) -> &Draft {
        &self.0
    }
}
