//! What the command line adds to an instance's file.

use crate::length::Unit;
use crate::{CodePage, ColumnChoice, DecimalMark, Length, Outline, Problem};
use phipack_common::InstanceSpec;

/// The base and distances that a table lacks, and the answers to what a file may leave open.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    /// The base of the prism.
    pub base: Option<Outline>,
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
    /// Puts the base and the distances into a description whose lengths are in `unit`.
    pub(crate) fn apply(
        &self,
        spec: &mut InstanceSpec,
        unit: Option<&'static Unit>,
        notes: &mut Vec<String>,
    ) -> Result<(), Problem> {
        if let Some(outline) = &self.base {
            if outline.unit.is_some() && unit.is_none() {
                return Err(Problem::NoUnit("--base"));
            }
            spec.base = outline.corners().to_vec();
            notes.extend(outline.note.clone());
        }
        for (flag, given, field) in [
            ("--min-distance", self.min_distance, &mut spec.min_distance),
            ("--wall-distance", self.wall_distance, &mut spec.wall_distance),
        ] {
            if let Some(length) = given {
                *field = match length.unit {
                    Some(from) => from.convert(length.value, unit.ok_or(Problem::NoUnit(flag))?),
                    None => length.value,
                };
            }
        }
        Ok(())
    }
}
