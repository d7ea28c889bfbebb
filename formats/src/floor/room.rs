//! Sorts the figures of a drawing into a floor and what is on it, with heights from that floor.

use super::arcs::{STEPS, Stray};
use super::blocks::Blocks;
use super::figure::{Figure, Plan};
use super::layers::{Layers, Role};
use super::names::Names;
use super::records::{Drawing, Record};
use crate::Outline;
use crate::error::{EntityFault, FloorProblem};
use crate::escape::excerpt;
use crate::length::Unit;
use crate::number::{brief, tidy};
use phipack_common::limits::{MAX_OBSTACLE_CORNERS, MAX_OBSTACLES};
use phipack_common::{Circle, ObstacleSpec};

struct Part<'a> {
    entity: Record<'a>,
    role: Role,
    figure: Figure,
}

impl Part<'_> {
    /// Its corners or its circle. Bodies stand on floors and plinths, so those never grow.
    fn footprint(&self, steps: &[f64]) -> Result<(Vec<[f64; 2]>, Option<Circle>), EntityFault> {
        let stray = if self.role == Role::Obstacle { Stray::Outward } else { Stray::Inward };
        Ok(match &self.figure.plan {
            Plan::Circle(circle) => (Vec::new(), Some(*circle)),
            Plan::Ring(ring) => (ring.corners(stray, steps)?, None),
        })
    }
}

pub(super) struct Room<'a> {
    names: Names,
    floor: Part<'a>,
    others: Vec<Part<'a>>,
}

impl<'a> Room<'a> {
    pub fn new(drawing: &Drawing<'a>, names: Names, layers: &Layers) -> Result<Self, FloorProblem> {
        let blocks = Blocks::new(drawing, names, layers);
        let (mut floor, mut others) = (None::<Part>, Vec::new());
        for entity in drawing.entities() {
            let blame = |fault| names.blame(entity, fault);
            if let Some(layer) = blocks.layer_drawn_by(entity) {
                return Err(blame(EntityFault::Block(layer.clone())));
            }
            let Some(role) = layers.role(&names.layer(entity)) else { continue };
            let part = Part { entity, role, figure: Figure::read(entity).map_err(blame)? };
            match (role, &floor) {
                (Role::Floor, None) => floor = Some(part),
                (Role::Floor, Some(first)) => {
                    return Err(blame(EntityFault::SecondFloor(names.place(first.entity))));
                }
                _ if others.len() == MAX_OBSTACLES => return Err(blame(EntityFault::TooMany)),
                _ => others.push(part),
            }
        }
        let floor = floor.ok_or_else(|| FloorProblem::NoFloor(layers.used()))?;
        Ok(Self { names, floor, others })
    }

    /// The height of a level of the drawing above the floor.
    fn height(&self, level: f64) -> f64 {
        let floor = self.floor.figure.span[0];
        tidy(level - floor, level.abs().max(floor.abs()))
    }

    fn ceiling(&self) -> Option<f64> {
        Some(self.height(self.floor.figure.span[1])).filter(|&height| height > 0.0)
    }

    pub fn outline(&self, unit: Option<&'static Unit>) -> Result<Outline, FloorProblem> {
        let blame = |fault| self.names.blame(self.floor.entity, fault);
        let (corners, circle) = self.floor.footprint(&STEPS).map_err(blame)?;
        let mut outline = Outline::through(corners, unit);
        (outline.circle, outline.height) = (circle, self.ceiling());
        Ok(outline)
    }

    /// Their arcs are as fine as the limit on all corners together allows.
    pub fn obstacles(&self, plinth_height: Option<f64>) -> Result<Vec<ObstacleSpec>, FloorProblem> {
        for finest in 0..STEPS.len() {
            let each = self.others.iter().map(|part| {
                self.obstacle(part, &STEPS[finest..], plinth_height)
                    .map_err(|fault| self.names.blame(part.entity, fault))
            });
            let obstacles: Vec<_> = each.collect::<Result<_, _>>()?;
            if obstacles.iter().map(|it| it.base.len()).sum::<usize>() <= MAX_OBSTACLE_CORNERS {
                return Ok(obstacles);
            }
        }
        Err(FloorProblem::TooManyCorners)
    }

    fn obstacle(
        &self,
        part: &Part,
        steps: &[f64],
        plinth_height: Option<f64>,
    ) -> Result<ObstacleSpec, EntityFault> {
        let [bottom, top] = part.figure.span.map(|level| self.height(level));
        let (is_plinth, is_flat) = (part.role == Role::Plinth, bottom == top);
        let top = match (is_plinth, is_flat) {
            (_, false) if top <= 0.0 => return Err(EntityFault::Sunken),
            (true, _) if bottom > 0.0 => return Err(EntityFault::RaisedPlinth),
            (true, true) => Some(plinth_height.ok_or(EntityFault::FlatPlinth)?),
            // A column that meets the drawn ceiling also meets one that a flag sets higher.
            (false, false) if self.ceiling().is_some_and(|ceiling| top >= ceiling) => None,
            (false, true) => None,
            (_, false) => Some(top),
        };
        let (base, circle) = part.footprint(steps)?;
        let (id, bottom) = (Some(self.names.id(part.entity)), (bottom > 0.0).then_some(bottom));
        Ok(ObstacleSpec { id, base, circle, bottom, top, clearance: 0.0, is_plinth })
    }

    /// Says how the drawing was understood, so that a wrong unit or a stray elevation is seen.
    pub fn notes(&self, outline: &Outline, obstacles: &[ObstacleSpec]) -> Vec<String> {
        let extent = |axis: usize| {
            let values = || outline.corners().iter().map(|corner| corner[axis]);
            let width = values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min);
            outline.circle.map_or(width, |circle| 2.0 * circle.radius)
        };
        let sizes = [extent(0), extent(1)].into_iter().chain(outline.height);
        let sizes: Vec<String> = sizes.map(|size| brief(size).to_string()).collect();
        let plinths = obstacles.iter().filter(|it| it.is_plinth).count();
        let mut notes = vec![format!(
            "the floor on layer {:?} is within {}{}; obstacles: {}, of which {} above the floor; plinths: {plinths}",
            excerpt(&self.names.layer(self.floor.entity)),
            sizes.join(" × "),
            outline.unit.map_or(String::new(), |unit| format!(" {unit}")),
            obstacles.len() - plinths,
            obstacles.iter().filter(|it| it.bottom.is_some()).count(),
        )];
        let has_arcs = |part: &Part| matches!(&part.figure.plan, Plan::Ring(it) if it.has_arcs());
        if self.others.iter().chain([&self.floor]).any(has_arcs) {
            notes.push(
                "arcs became corners, inside the floor and the plinths and outside the obstacles"
                    .into(),
            );
        }
        notes
    }
}
