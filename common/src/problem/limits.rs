//! The largest and smallest instance that is accepted.

/// Bodies in an instance, copies included.
pub const MAX_BODIES: usize = 1_000_000;
/// Corners of the base, or of one obstacle.
pub const MAX_CORNERS: usize = 360;
/// Obstacles in a container.
pub const MAX_OBSTACLES: usize = 1000;
/// Corners of all obstacles together.
pub const MAX_OBSTACLE_CORNERS: usize = 20_000;
/// Bodies with a fixed place.
pub const MAX_FIXED: usize = 10_000;
/// Entries of `pair_distances`.
pub const MAX_PAIRS: usize = 200_000;
/// Entries of `face_distances`, over all objects.
pub const MAX_FACE_DISTANCES: usize = 2_000_000;
/// Bytes in an id, or in the instance's name.
pub const MAX_ID_BYTES: usize = 256;
/// The least radius, in the instance's own unit.
pub const MIN_RADIUS: f64 = 1e-15;
/// The greatest radius, in the instance's own unit.
pub const MAX_RADIUS: f64 = 1e15;
/// No length or distance is more than this many times the largest radius, and no radius is less
/// than the largest divided by it. Further apart, 64-bit numbers cannot hold the tolerance.
pub const MAX_RATIO: f64 = 1e6;
/// No corner of the base is more than this many largest radii from the origin.
pub const MAX_OFFSET: f64 = 1e10;
/// A placement is feasible when no distance is short by more than this share of the largest radius.
pub const TOLERANCE: f64 = 1e-9;
/// The finest step of the voxel grid that may be given, as a share of the largest radius.
pub const FINEST_GRID: f64 = 0.002;
/// Feasible directions takes no more bodies than this, as one linear programme then takes minutes.
pub const MAX_LOWERED_BODIES: usize = 2000;
/// The share of a stacked body's bottom that must lie on tops, unless the instance gives one.
pub const USUAL_SUPPORT_SHARE: f64 = 0.75;
/// The last stop of a route.
pub const MAX_STOP: u64 = 1_000_000;
/// The share by which the CTU Code lets a load's centre of mass be off the middle.
pub const USUAL_BALANCE: f64 = 0.05;
/// Entries of `links`.
pub const MAX_LINKS: usize = 100_000;
/// The greatest share of two diameters that a distance may be.
pub const MAX_DISTANCE_SHARE: f64 = 100.0;
