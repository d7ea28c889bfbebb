//! Where bodies stand: drafts, which may overlap, and placements, which are feasible.

mod bound;
mod draft;
mod feasibility;
mod feasible;
mod repair;

pub use bound::lower_bound;
pub use draft::Draft;
pub use feasibility::{Gap, Other, gaps_below, is_feasible, violations};
pub use feasible::Placement;
pub use repair::repair;
