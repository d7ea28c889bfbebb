//! Where bodies stand: drafts, which may overlap, and placements, which are feasible.

mod balance;
mod bound;
mod curves;
mod draft;
mod feasibility;
mod feasible;
mod figures;
mod fit;
mod gap;
mod interior;
mod links;
mod loading;
mod loads;
mod neighbourhood;
mod passage;
mod piles;
mod repair;
mod scatter;
mod score;
mod shipping;
mod standing;
mod texture;

pub use bound::lower_bound;
pub use curves::Curves;
pub use draft::{Draft, Pose};
pub use feasibility::{
    face_gaps_below, faults, gaps_below, is_feasible, pair_gaps_below, violations,
};
pub use feasible::Placement;
pub use figures::Figures;
pub use fit::{Fit, Misfit, is_full, is_laden};
pub use gap::{Gap, Other};
pub use interior::Interior;
pub use links::least_link_length;
pub use loads::{Load, Stowage};
pub use passage::fixed_poses;
pub use repair::{repair, without_clashes};
pub use scatter::jammed_size;
pub use score::{Score, is_better};
pub use texture::{Hold, Texture};
