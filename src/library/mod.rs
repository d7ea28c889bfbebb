//! The supported library. Its types are opaque, so the internal crates are free to change.

mod bed;
mod solution;
mod solving;
mod texture;
mod violation;

pub use bed::Estimate;
pub use solution::Solution;
pub use solving::{Options, Progress, solve, solve_following, solve_watching};
pub use texture::Texture;
pub use violation::{Violation, check};

use phipack_common::Goal;
use phipack_formats::{Overrides, instance_json, parse_instance, read_instance};
use std::fmt;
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

    /// The JSON of its file.
    pub fn to_json(&self) -> String {
        instance_json(&self.0)
    }

    /// The unit of its lengths, if it names one.
    pub fn unit(&self) -> Option<&str> {
        self.0.spec().unit.as_deref()
    }

    /// Whether its container has a given size, and is to hold as much as it can.
    pub fn is_fill(&self) -> bool {
        self.0.goal() == Goal::Fill
    }

    /// The number of bodies, copies included. A count of "max" adds as many as could possibly fit.
    pub fn body_count(&self) -> usize {
        self.0.body_count()
    }
}

impl fmt::Display for Instance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let goal = match self.0.goal() {
            Goal::Fill => "to fill their container".to_owned(),
            goal => format!("for the least {}", goal.word()),
        };
        let has_fillers = self.0.objects().iter().any(|object| object.is_filler);
        write!(
            f,
            "{}{}, {goal}",
            if has_fillers { "up to " } else { "" },
            bodies(self.body_count())
        )
    }
}

fn bodies(count: usize) -> String {
    if count == 1 { "1 body".to_owned() } else { format!("{count} bodies") }
}
