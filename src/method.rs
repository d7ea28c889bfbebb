//! The names by which users choose a method.

use phipack_coordinator::search;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Method {
    /// Orderings are ranked by their optimised height, and promising placements get more work
    Hybrid,
    /// Voxel starts, narrowing neighbourhoods and feasible directions, as published
    Paper,
    /// A disordered and well-mixed packing from random points, which differs with the seed
    Random,
}

impl From<Method> for search::Method {
    fn from(method: Method) -> Self {
        match method {
            Method::Hybrid => Self::Hybrid,
            Method::Paper => Self::Paper,
            Method::Random => Self::Random,
        }
    }
}
