//! The tasks that a search hands to workers, and the check of what comes back.

mod outcome;
mod recipe;
mod soundness;
mod task;
mod terms;
mod tiling;
mod trials;

pub use outcome::{Found, Outcome, Rejection, Reworked, Verified};
pub use recipe::{Conditions, Dynamics, Jamming, Recipe};
pub use task::{Directions, Job, Origin, Region, Task, Team, is_ordering};
pub use terms::Terms;
pub use tiling::{Ticket, Tiling, Trade};
pub use trials::Trials;
