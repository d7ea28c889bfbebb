//! The numbers of bodies at which the search changes its ways.

/// Up to this many, each body gets many hops, and so can use more heat and wider relaxation.
pub(super) const HOT_UP_TO: usize = 60;
/// Feasible directions finishes each new best. Beyond, it costs far more than the last digits are worth.
pub(super) const FINISHED_UP_TO: usize = 150;
/// Each task anneals all bodies. Those that are alike gain from trying many lattices, so they have a
/// limit of their own.
pub(super) const WHOLE_UP_TO: usize = 200;
pub(super) const ALIKE_WHOLE_UP_TO: usize = 1000;
/// One task releases the draft of a cycle, closely. Beyond, its pressure is eased in tiles.
pub(super) const RELEASED_WHOLE_UP_TO: usize = 2_000;
/// Each task makes a whole descent. Spheres that are only pressed are quick, so they have a limit of their own.
pub(super) const WHOLE_DESCENTS_UP_TO: usize = 6_000;
pub(super) const PRESSED_WHOLE_UP_TO: usize = 30_000;
/// Orderings are ranked now and then beside the tiles. Beyond, one would take minutes.
pub(super) const RANKED_UP_TO: usize = 30_000;
/// Beyond this a voxel start takes seconds, so a looser one comes before it.
pub(super) const QUICK_VOXELS_UP_TO: usize = 15_000;
