//! The supported library. Its types are opaque, so the internal crates are free to change.

mod solving;
mod violation;

pub use solving::{Options, Progress, solve, solve_watching};
pub use violation::{Violation, check};

use crate::replacing::replace;
use phipack_common::{Draft, Figures, Placement, lower_bound};
use phipack_formats::{
    Export, Overrides, Summary, left_out_names, parse_instance, read_instance, read_placement,
    solution_json,
};
use std::io::Write;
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

    /// Checks an instance that was built in code, as the JSON of its file. That has every container and goal.
    ///
    /// ```
    /// let cans = phipack::Instance::from_json(
    ///     r#"{"container": {"circle": {"radius": 3}, "height": 1}, "stands": "floor",
    ///         "objects": [{"shape": "cylinder", "radius": 1, "length": 1, "count": 7}]}"#,
    /// )?;
    /// assert!(phipack::solve(&cans, &phipack::Options::new())?.left_out().is_empty());
    /// # Ok::<(), phipack::Error>(())
    /// ```
    pub fn from_json(json: &str) -> Result<Self, Error> {
        let loaded =
            parse_instance(json.as_bytes(), Path::new("instance.json"), &Overrides::default());
        Ok(Self(Arc::new(loaded.map_err(|error| Error::Input(error.problem))?.instance)))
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

    /// The radius of each body that is in, in the order of [`positions`](Self::positions).
    pub fn radii(&self) -> Vec<f64> {
        self.placement.placed().map(|(body, _)| self.instance.body(body).shape.radius).collect()
    }

    /// Writes the format that the path's extension names: `.json` for a solution, or any that
    /// `phipack export` writes. A solution that is not feasible is refused.
    pub fn export(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let (path, instance) = (path.as_ref(), &*self.instance);
        let refused =
            |reason: &dyn std::fmt::Display| Error::Input(format!("{path:?}: {reason}").into());
        let placement = Placement::checked(instance, (*self.placement).clone());
        let placement = placement
            .map_err(|_| refused(&"the solution is not feasible, so it is not written"))?;
        let summary = Summary {
            lower_bound: lower_bound(instance) / instance.container().gauge(),
            ..Summary::default()
        };
        let written = if path.extension().is_some_and(|end| end.eq_ignore_ascii_case("json")) {
            replace(path, |out| {
                out.write_all(solution_json(instance, &placement, &summary).as_bytes())
            })
        } else {
            let format = Export::of_path(path).map_err(|error| refused(&error))?;
            format.review(instance, &placement).map_err(|error| refused(&error))?;
            replace(path, |out| format.write(instance, &placement, &summary, out))
        };
        written.map_err(|error| Error::Run(format!("cannot write {path:?}: {error}").into()))
    }

    fn figures(&self) -> Figures {
        Figures::of(&self.instance, &self.placement)
    }

    fn measure(&self, name: &str) -> Option<f64> {
        (self.instance.goal().measure() == name).then(|| self.figures().measure)
    }
}
