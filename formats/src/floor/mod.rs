//! The floor of a room with its obstacles and plinths, as `--floor` reads it from a DXF.

mod arcs;
mod blocks;
mod figure;
mod layers;
mod names;
mod records;
mod room;
pub(crate) mod units;

pub use layers::{BadLayerChoice, LayerChoice};
pub use units::FloorUnit;

use crate::error::FloorProblem;
use crate::escape::excerpt;
use crate::length::Unit;
use crate::{Length, Outline, Problem};
use layers::Layers;
use names::Names;
use phipack_common::{InstanceSpec, ObstacleSpec};
use records::Drawing;
use room::Room;
use std::path::{Path, PathBuf};

/// The answers to what a drawing may leave open.
#[derive(Clone, Debug, Default)]
pub struct FloorChoices {
    /// The layers to read in place of the usual ones.
    pub layers: Vec<LayerChoice>,
    /// The unit of the drawing, whatever it says itself.
    pub unit: Option<FloorUnit>,
    /// The top of each plinth that has no thickness.
    pub plinth_height: Option<Length>,
}

/// What a drawing says of a room, in the drawing's unit.
#[derive(Clone, Debug)]
pub struct Floor {
    path: PathBuf,
    pub(crate) outline: Outline,
    obstacles: Vec<ObstacleSpec>,
    notes: Vec<String>,
}

impl Floor {
    pub(crate) fn parse(
        bytes: &[u8],
        path: &Path,
        choices: &FloorChoices,
    ) -> Result<Self, Problem> {
        let drawing = Drawing::new(bytes)?;
        let names = Names::of(&drawing);
        let layers = Layers::new(&drawing, names, &choices.layers)?;
        let room = Room::new(&drawing, names, &layers)?;
        let unit = choices.unit.map_or_else(|| unit_of(&drawing), |unit| Ok(Some(unit.0)))?;
        let in_drawing = |it: Length| it.converted(unit).ok_or(Problem::NoUnit("--plinth-height"));
        let outline = room.outline(unit)?;
        let obstacles = room.obstacles(choices.plinth_height.map(in_drawing).transpose()?)?;
        let notes = room.notes(&outline, &obstacles).into_iter().chain(layers.note()).collect();
        Ok(Self { path: path.to_owned(), outline, obstacles, notes })
    }

    /// Puts its obstacles into a description whose lengths are in `unit`. Either both have a unit, or neither.
    pub(crate) fn apply(
        &self,
        spec: &mut InstanceSpec,
        unit: Option<&'static Unit>,
        notes: &mut Vec<String>,
    ) -> Result<(), Problem> {
        let units = match (self.outline.unit, unit) {
            (None, Some(_)) => return Err(Problem::FloorWithoutUnit(self.path.clone())),
            (Some(_), None) => return Err(Problem::OnlyFloorHasUnit(self.path.clone())),
            (from, to) => from.zip(to),
        };
        let length = |value: f64| units.map_or(value, |(from, to)| from.convert(value, to));
        notes.extend(self.notes.iter().cloned());
        if !spec.obstacles.is_empty() {
            notes.push("the instance's own obstacles were replaced by those of the drawing".into());
        }
        spec.obstacles = self.obstacles.clone();
        for obstacle in &mut spec.obstacles {
            let corners = obstacle.base.iter_mut().flatten();
            let circle = obstacle.circle.iter_mut();
            let circle = circle.flat_map(|it| it.centre.iter_mut().chain([&mut it.radius]));
            for value in corners.chain(circle).chain(&mut obstacle.bottom).chain(&mut obstacle.top)
            {
                *value = length(*value);
            }
        }
        Ok(())
    }
}

fn unit_of(drawing: &Drawing) -> Result<Option<&'static Unit>, FloorProblem> {
    let Some(tag) = drawing.variable("$INSUNITS").filter(|tag| tag.value != b"0") else {
        return Ok(None);
    };
    let unknown = || FloorProblem::UnknownUnit(excerpt(&String::from_utf8_lossy(tag.value)));
    tag.number().ok().and_then(units::of_code).map(Some).ok_or_else(unknown)
}
