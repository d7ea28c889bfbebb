//! The names by which users choose a method.

use phipack_coordinator::search;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Method {
    /// Orderings are ranked by their optimised height, and promising placements get more work
    Hybrid,
    /// Voxel starts, narrowing neighbourhoods and feasible directions, as published
    Paper,
    /// One packing that is jammed from random points, or a fluid where there is room to spare
    Random,
    /// The densest of many random packings, with the sizes dealt out to the places that suit them
    DenseRandom,
    /// Spheres fall one by one, and roll until they rest
    Poured,
}

impl From<Method> for search::Method {
    fn from(method: Method) -> Self {
        match method {
            Method::Hybrid => Self::Hybrid,
            Method::Paper => Self::Paper,
            Method::Random => Self::Random,
            Method::DenseRandom => Self::DenseRandom,
            Method::Poured => Self::Poured,
        }
    }
}
