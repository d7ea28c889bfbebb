//! What a solution tells of itself as a bed of spheres: its curves, its voxels and its ensemble.

use super::{Error, Solution};
use phipack_common::Curves;
use phipack_formats::{Ensemble, Resolution, Voxels, named_curves};

/// One figure over the beds of an ensemble.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// `density`, `porosity`, `inner_porosity`, `coordination`, `rattlers` or `crystal`.
    pub name: &'static str,
    /// Their mean.
    pub mean: f64,
    /// The standard error of that mean, which takes two beds.
    pub standard_error: Option<f64>,
}

impl Solution {
    /// The beds that a search with [`seeds`](crate::Options::seeds) has made. Only the solution that it returned has them.
    pub fn beds(&self) -> &[Solution] {
        &self.beds
    }

    /// The figures of those beds, if there were to be two or more.
    pub fn ensemble(&self) -> Vec<Estimate> {
        let ensemble = self.record.iter().filter_map(|record| record.ensemble.as_ref());
        let estimates = ensemble.flat_map(Ensemble::estimates).filter_map(|(name, estimate)| {
            let phipack_formats::Estimate { mean, standard_error } = estimate?;
            Some(Estimate { name, mean, standard_error })
        });
        estimates.collect()
    }

    /// The `[x, y]` of the curves that the report plots, by their names: `pair_correlation`,
    /// `wall_porosity`, `passing` and `asked_passing`. Only a bed with a [`texture`](Self::texture) has any.
    pub fn curves(&self) -> Vec<(&'static str, Vec<[f64; 2]>)> {
        let curves = Curves::of(&self.instance, &self.placement);
        curves.map_or(Vec::new(), |curves| named_curves(&self.instance, curves))
    }

    /// A grid over its [`bounds`](Self::bounds), with so many voxels to the mean diameter: the counts
    /// along z, y and x, and a byte for each voxel. That is 0 for void, 1 for solid, and 2 outside the container.
    pub fn voxels(&self, resolution: f64) -> Result<([usize; 3], Vec<u8>), Error> {
        let placement = self.feasible();
        let placement = placement.ok_or(Error::Input("the solution is not feasible".into()))?;
        let voxels = Voxels::new(&self.instance, &placement, Resolution::PerDiameter(resolution))
            .map_err(|error| Error::Input(error.into()))?;
        let mut bytes = Vec::new();
        bytes
            .try_reserve_exact(voxels.shape().iter().product())
            .map_err(|error| Error::Run(error.into()))?;
        voxels.write(&mut bytes).map_err(|error| Error::Run(error.into()))?;
        Ok((voxels.shape(), bytes))
    }
}
