//! A solution: its figures, and its files.

use super::{Error, Instance, Texture, bodies};
use crate::replacing::replace;
use phipack_common::{Draft, Figures, Goal, Placement, lower_bound};
use phipack_formats::{
    Export, Summary, left_out_names, parse_placement, printable, read_placement, read_summary,
    report_html, solution_json, unit_suffix,
};
use std::fmt;
use std::io::Write;
use std::path::Path;
use std::sync::Arc;

const INFEASIBLE: &str = "the solution is not feasible, so it is not written";

/// A position for each body of an instance that is in, and a size for its container.
#[derive(Clone, Debug)]
pub struct Solution {
    pub(super) instance: Arc<phipack_common::Instance>,
    /// One that was read from a file may be infeasible.
    pub(super) placement: Arc<Draft>,
    /// How it was found, if that is known.
    pub(super) record: Option<Arc<Summary>>,
    pub(super) beds: Arc<[Solution]>,
}

impl Solution {
    /// Reads a solution of this instance. Whether it is feasible is for [`check`] to say.
    pub fn read(path: impl AsRef<Path>, instance: &Instance) -> Result<Self, Error> {
        let path = path.as_ref();
        let placement = read_placement(path, &instance.0);
        let placement = placement.map_err(|error| Error::Input(error.into()))?;
        // A pipe cannot be read twice.
        let record = path.is_file().then(|| read_summary(path)).flatten();
        Ok(Self::new(instance, Arc::new(placement), record))
    }

    /// The same from the JSON of its file.
    pub fn from_json(json: &str, instance: &Instance) -> Result<Self, Error> {
        let placement = parse_placement(json.as_bytes(), Path::new("solution.json"), &instance.0);
        let placement = placement.map_err(|error| Error::Input(error.problem))?;
        Ok(Self::new(instance, Arc::new(placement), serde_json::from_str(json).ok()))
    }

    pub(super) fn new(instance: &Instance, placement: Arc<Draft>, record: Option<Summary>) -> Self {
        Self {
            instance: instance.0.clone(),
            placement,
            record: record.map(Arc::new),
            beds: Arc::default(),
        }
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

    /// What the bodies that are in are worth, if the instance is a fill.
    pub fn value(&self) -> Option<f64> {
        self.measure("value")
    }

    /// How many containers hold a body, if the instance gives a count of them.
    pub fn container_count(&self) -> Option<usize> {
        self.figures().containers
    }

    /// The sum of each link's weight times its length in the plan, if there are links and all their bodies are in.
    pub fn link_length(&self) -> Option<f64> {
        self.placement.link_length(&self.instance)
    }

    /// Whether each body that is in has a quarter turn, in the order of [`positions`](Self::positions).
    pub fn turned(&self) -> Vec<bool> {
        self.placement
            .placed()
            .map(|(body, _)| self.placement.object(&self.instance, body).is_turned)
            .collect()
    }

    /// The container of each body that is in, from 1, in the order of [`positions`](Self::positions).
    pub fn containers(&self) -> Vec<u32> {
        self.placement.placed().map(|(body, _)| self.placement.home(body) + 1).collect()
    }

    /// The lowest and the highest corner of the box around the container, at this solution's size.
    pub fn bounds(&self) -> [[f64; 3]; 2] {
        self.instance.container().bounds(self.placement.size)
    }

    /// Why its search ended, in the word that its file has: `time`, `target`, `interrupted`, …
    pub fn stopped(&self) -> Option<&str> {
        self.record.as_ref()?.stopped.as_deref()
    }

    /// The figures of a bed. There are none unless all bodies are spheres, and there are at least 100.
    pub fn texture(&self) -> Option<Texture> {
        phipack_common::Texture::of(&self.instance, &self.placement).map(Texture::new)
    }

    /// The names of the counted bodies that a fill leaves out.
    pub fn left_out(&self) -> Vec<String> {
        left_out_names(&self.instance, &self.placement).collect()
    }

    /// The share of the container that the bodies fill.
    pub fn density(&self) -> f64 {
        self.figures().density
    }

    /// The name of each body that is in, and the `[x, y, z]` of the centre of its straight part. That of
    /// a box is its middle, and that of a lying body is the middle of the box around it.
    pub fn positions(&self) -> impl ExactSizeIterator<Item = (String, [f64; 3])> + '_ {
        let positions = self.placement.placed().collect::<Vec<_>>().into_iter();
        positions.map(|(body, at)| {
            (self.instance.body_name(body), self.instance.body(body).form().position(at))
        })
    }

    /// The radius of each body that is in, in the order of [`positions`](Self::positions). Half of a box's
    /// lesser side in the plan stands for one.
    pub fn radii(&self) -> Vec<f64> {
        self.placement
            .placed()
            .map(|(body, _)| self.instance.body(body).form().shape.least_half_width())
            .collect()
    }

    /// The JSON of its file. A solution that is not feasible is refused.
    pub fn to_json(&self) -> Result<String, Error> {
        let placement = self.feasible().ok_or_else(|| Error::Input(INFEASIBLE.into()))?;
        Ok(solution_json(&self.instance, &placement, &self.summary()))
    }

    /// The report, as one page that needs no network. A solution that is not feasible is refused.
    pub fn to_html(&self) -> Result<String, Error> {
        let placement = self.feasible().ok_or_else(|| Error::Input(INFEASIBLE.into()))?;
        Ok(report_html(&self.instance, &placement, &self.summary()))
    }

    /// Writes the format that the path's extension names: `.json` for a solution, or any that
    /// `phipack export` writes. A solution that is not feasible is refused. What the format holds
    /// only roughly is logged as a warning.
    pub fn export(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let remarks = self.export_with_remarks(path)?;
        remarks.iter().for_each(|text| tracing::warn!("{text}"));
        Ok(())
    }

    /// The same, but it returns the remarks that `phipack export` prints, and logs nothing.
    pub fn export_with_remarks(&self, path: impl AsRef<Path>) -> Result<Vec<String>, Error> {
        let (path, instance, summary) = (path.as_ref(), &*self.instance, self.summary());
        let refused =
            |reason: &dyn fmt::Display| Error::Input(format!("{path:?}: {reason}").into());
        let placement = self.feasible().ok_or_else(|| refused(&INFEASIBLE))?;
        let mut remark = None;
        let written = if path.extension().is_some_and(|end| end.eq_ignore_ascii_case("json")) {
            replace(path, |out| {
                out.write_all(solution_json(instance, &placement, &summary).as_bytes())
            })
        } else {
            let format = Export::of_path(path).map_err(|error| refused(&error))?;
            remark = format.review(instance, &placement).map_err(|error| refused(&error))?;
            replace(path, |out| format.write(instance, &placement, &summary, out))
        };
        written.map_err(|error| Error::Run(format!("cannot write {path:?}: {error}").into()))?;
        Ok(remark.iter().map(|text| printable(text)).collect())
    }

    pub(super) fn feasible(&self) -> Option<Placement> {
        Placement::checked(&self.instance, (*self.placement).clone()).ok()
    }

    /// A file's own bound may be that of another instance with the same names.
    fn summary(&self) -> Summary {
        Summary {
            lower_bound: lower_bound(&self.instance) / self.instance.container().gauge(),
            ..self.record.as_deref().cloned().unwrap_or_default()
        }
    }

    fn figures(&self) -> Figures {
        Figures::of(&self.instance, &self.placement)
    }

    fn measure(&self, name: &str) -> Option<f64> {
        (self.instance.goal().measure() == name).then(|| self.figures().measure)
    }
}

/// One line, such as `30 bodies, height 25.5593 mm, density 48.12%, after 1.9 s`.
impl fmt::Display for Solution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Figures { height, measure, placed, left_out, density, containers, link_length } =
            self.figures();
        let (goal, unit) = (self.instance.goal(), unit_suffix(&self.instance));
        let brief = |figure: f64| format!("{figure:.6e}").parse().unwrap_or(figure);
        let [height, size] = [height, measure].map(brief);
        write!(f, "{}", bodies(placed))?;
        match goal {
            Goal::Fill => write!(f, " in, {left_out} left out")?,
            Goal::Base => write!(f, ", scale {size}")?,
            Goal::Size => write!(f, ", scale {size}, height {height}{unit}")?,
            Goal::Height | Goal::Length => write!(f, ", {} {size}{unit}", goal.measure())?,
        }
        containers.map_or(Ok(()), |count| write!(f, ", containers {count}"))?;
        link_length.map_or(Ok(()), |length| write!(f, ", link length {}{unit}", brief(length)))?;
        write!(f, ", density {:.2}%", 100.0 * density)?;
        let seconds =
            self.record.as_ref().map(|record| record.seconds).filter(|&seconds| seconds > 0.0);
        seconds.map_or(Ok(()), |seconds| write!(f, ", after {seconds:.2} s"))
    }
}
