//! The supported library. Its types are opaque, so the internal crates are free to change.

mod solving;
mod violation;

pub use solving::{Options, solve};
pub use violation::{Violation, check};

use phipack_common::{Draft, Figures};
use phipack_formats::{Overrides, left_out_names, read_instance, read_placement};
use std::path::Path;
use std::sync::Arc;

/// Why a call failed. Its text names the file, the object and the field, where there are any.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file or an option is wrong.
    #[error(transparent)]
    Input(Box<dyn std::error::Error + Send + Sync>),
    /// The work could not be carried out, as when the disk is full.
    #[error(transparent)]
    Run(Box<dyn std::error::Error + Send + Sync>),
}

/// The bodies, their container, and the distances that they keep. It is cheap to clone.
#[derive(Clone, Debug)]
pub struct Instance(Arc<phipack_common::Instance>);

impl Instance {
    /// Reads and checks an instance's JSON file.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        let loaded = read_instance(path.as_ref(), &Overrides::default());
        Ok(Self(Arc::new(loaded.map_err(|error| Error::Input(error.into()))?.instance)))
    }

    /// The number of bodies, copies included. A count of "max" adds as many as could possibly fit.
    pub fn body_count(&self) -> usize {
        self.0.body_count()
    }
}

/// A position for each body of an instance that is in, and a size for its container.
#[derive(Clone, Debug)]
pub struct Solution {
    instance: Arc<phipack_common::Instance>,
    /// One that was read from a file may be infeasible.
    placement: Arc<Draft>,
}

impl Solution {
    /// Reads a solution of this instance. Whether it is feasible is for [`check`] to say.
    pub fn read(path: impl AsRef<Path>, instance: &Instance) -> Result<Self, Error> {
        let placement = read_placement(path.as_ref(), &instance.0);
        let placement = placement.map_err(|error| Error::Input(error.into()))?;
        Ok(Self { instance: instance.0.clone(), placement: Arc::new(placement) })
    }

    /// The height of the ceiling.
    pub fn height(&self) -> f64 {
        self.figures().height
    }

    /// The container's length, if the instance minimises that.
    pub fn length(&self) -> Option<f64> {
        self.measure("length")
    }

    /// The container's scale, if the instance minimises its base or its size.
    pub fn scale(&self) -> Option<f64> {
        self.measure("scale")
    }

    /// The names of the counted bodies that a fill leaves out.
    pub fn left_out(&self) -> Vec<String> {
        left_out_names(&self.instance, &self.placement).collect()
    }

    /// The share of the container that the bodies fill.
    pub fn density(&self) -> f64 {
        self.figures().density
    }

    /// The name of each body that is in, and the `[x, y, z]` of the centre of its straight part.
    pub fn positions(&self) -> impl ExactSizeIterator<Item = (String, [f64; 3])> + '_ {
        let positions = self.placement.placed().collect::<Vec<_>>().into_iter();
        positions.map(|(body, at)| (self.instance.body_name(body), at))
    }

    fn figures(&self) -> Figures {
        Figures::of(&self.instance, &self.placement)
    }

    fn measure(&self, name: &str) -> Option<f64> {
        (self.instance.goal().measure() == name).then(|| self.figures().measure)
    }
}
