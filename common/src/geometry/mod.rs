//! Shapes, the distance between two of them, and finding those that are near each other.

mod cell_grid;
mod discs;
mod frame;
mod halfspaces;
pub(crate) mod packed;
mod periods;
mod phi;
mod plan;
mod repeatable;
mod shape;
mod sieve;

pub use cell_grid::{CellGrid, Extent};
pub use discs::{rings, shared_area};
pub use frame::Frame;
pub use halfspaces::{HalfSpace, nearest_move};
pub use periods::{Periods, Shift};
pub(crate) use phi::phi_beside;
pub use phi::{Profile, Separation, phi};
pub use plan::beyond_rectangle;
pub use repeatable::{nth_least, power};
pub use shape::{Cap, Shape};
pub(crate) use sieve::each_where;

/// A position `[x, y, z]`.
pub type Point = [f64; 3];
