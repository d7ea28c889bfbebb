//! What the command line adds to an instance's file.

use crate::length::Unit;
use crate::{CodePage, ColumnChoice, DecimalMark, Length, Outline, Problem};
use phipack_common::{Goal, InstanceSpec};

/// The container, goal and distances that a table lacks, and the answers to what a file may leave open.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    /// The base of the prism.
    pub base: Option<Outline>,
    /// The height of the ceiling.
    pub height: Option<Length>,
    /// What is asked for. The lowest ceiling sets a given height aside.
    pub goal: Option<Goal>,
    /// The least distance between any two bodies.
    pub min_distance: Option<Length>,
    /// The least distance between a body and a face.
    pub wall_distance: Option<Length>,
    /// The sheet of a workbook that holds the objects.
    pub sheet: Option<String>,
    /// The encoding of a text file that has no byte-order mark.
    pub encoding: Option<CodePage>,
    /// The decimal mark of a table.
    pub decimal_mark: Option<DecimalMark>,
    /// What some columns of a table hold, where their headings do not say it.
    pub columns: Vec<ColumnChoice>,
}

impl Overrides {
    /// Puts all that is given into a description whose lengths are in `unit`.
    pub(crate) fn apply(
        &self,
        spec: &mut InstanceSpec,
        unit: Option<&'static Unit>,
        notes: &mut Vec<String>,
    ) -> Result<(), Problem> {
        let converted = |flag, length: Length| length.converted(unit).ok_or(Problem::NoUnit(flag));
        spec.unit = unit.map(|unit| unit.symbol().to_owned());
        if let Some(outline) = &self.base {
            let length = |value| converted("--base", Length { value, unit: outline.unit });
            let corners = outline.corners().iter().map(|&[x, y]| Ok([length(x)?, length(y)?]));
            spec.base = corners.collect::<Result<_, Problem>>()?;
            spec.circle = outline.circle;
            if let Some(circle) = &mut spec.circle {
                circle.radius = length(circle.radius)?;
            }
            spec.height = outline.height.map(length).transpose()?.or(spec.height);
            notes.extend(outline.note.clone());
        }
        let is_box = self.base.as_ref().is_some_and(|outline| outline.height.is_some());
        match self.height {
            Some(_) if is_box => {
                return Err(Problem::Flags("--base already has a height, so leave out --height"));
            }
            Some(height) => spec.height = Some(converted("--height", height)?),
            None => {}
        }
        match self.goal {
            Some(Goal::Height) => (spec.height, spec.minimise) = (None, None),
            Some(_) if spec.height.is_none() => {
                return Err(Problem::Flags(
                    "--minimise needs the container's height, from --height or as in --base 12x8x3",
                ));
            }
            Some(goal) => spec.minimise = Some(goal),
            None => {}
        }
        for (flag, given, field) in [
            ("--min-distance", self.min_distance, &mut spec.min_distance),
            ("--wall-distance", self.wall_distance, &mut spec.wall_distance),
        ] {
            *field = given.map_or(Ok(*field), |length| converted(flag, length))?;
        }
        Ok(())
    }
}
