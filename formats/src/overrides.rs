//! What the command line adds to an instance's file.

use crate::escape::excerpt;
use crate::length::Unit;
use crate::mass::MassUnit;
use crate::{
    CodePage, ColumnChoice, DecimalMark, DistanceShare, Floor, Freight, GroupDistance, Length,
    Mass, Outline, Problem, Shipping,
};
use phipack_common::{Goal, InstanceSpec, PairSpec, Periodic, Stands};

/// The container, goal and distances that a table lacks, and the answers to what a file may leave open.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    /// The base of the prism.
    pub base: Option<Outline>,
    /// A drawn floor in place of the base. Its obstacles replace the file's.
    pub floor: Option<Floor>,
    /// A shipping container in place of the base. It also has a payload and rules, and its bodies are stacked.
    pub freight: Option<Freight>,
    /// What holds up the objects that do not say so themselves.
    pub stands: Option<Stands>,
    /// The most that all bodies may weigh.
    pub max_mass: Option<Mass>,
    /// The rules of shipping.
    pub shipping: Shipping,
    /// Distances between groups or objects. Each replaces the file's entry for the same two.
    pub group_distances: Vec<GroupDistance>,
    /// The height of the ceiling.
    pub height: Option<Length>,
    /// The axes along which the container repeats.
    pub periodic: Option<Periodic>,
    /// What is asked for. The lowest ceiling sets a given height aside.
    pub goal: Option<Goal>,
    /// The least distance between any two bodies.
    pub min_distance: Option<Length>,
    /// The share of the sum of their diameters that two bodies keep, where that is more.
    pub distance_share: Option<DistanceShare>,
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
    /// The base that any flag gives.
    pub(crate) fn outline(&self) -> Option<Outline> {
        let drawn = self.floor.as_ref().map(|floor| &floor.outline);
        drawn.or(self.base.as_ref()).cloned().or(self.freight.as_ref().map(Freight::outline))
    }

    /// Whether the flags alone make the goal a fill.
    pub(crate) fn is_fill(&self) -> bool {
        self.goal.is_none()
            && (self.height.is_some()
                || self.outline().is_some_and(|outline| outline.height.is_some()))
    }

    /// The names that the distances between groups use.
    pub(crate) fn group_names(&self) -> impl Iterator<Item = &str> {
        self.group_distances.iter().flat_map(|rule| &rule.names).map(|name| &name[..])
    }

    /// How the objects stand, if a flag says so.
    pub(crate) fn standing(&self) -> Option<Stands> {
        self.stands.or(self.freight.and(Some(Stands::Stacked)))
    }

    /// The most that all may weigh, if a flag says so.
    pub(crate) fn payload(&self) -> Option<Mass> {
        self.max_mass.or(self.freight.as_ref().map(Freight::payload))
    }

    /// Puts all that is given into a description whose lengths are in `unit`.
    pub(crate) fn apply(
        &self,
        spec: &mut InstanceSpec,
        unit: Option<&'static Unit>,
        notes: &mut Vec<String>,
    ) -> Result<(), Problem> {
        let converted = |flag, length: Length| length.converted(unit).ok_or(Problem::NoUnit(flag));
        spec.unit = unit.map(|unit| unit.symbol().to_owned());
        if let Some(floor) = &self.floor {
            floor.apply(spec, unit, notes)?;
        }
        if let Some(outline) = &self.outline() {
            let flag = if self.base.is_some() { "--base" } else { "--container" };
            let length = |value| converted(flag, Length { value, unit: outline.unit });
            let corners = outline.corners().iter().map(|&[x, y]| Ok([length(x)?, length(y)?]));
            spec.base = corners.collect::<Result<_, Problem>>()?;
            spec.circle = outline.circle;
            if let Some(circle) = &mut spec.circle {
                circle.centre = [length(circle.centre[0])?, length(circle.centre[1])?];
                circle.radius = length(circle.radius)?;
            }
            // A sphere's height and its scale go with it.
            if spec.is_ball && outline.height.is_none() {
                spec.height = None;
                spec.minimise = spec.minimise.filter(|_| self.height.is_some());
            }
            spec.is_ball = outline.is_ball;
            spec.height = match spec.circle {
                Some(circle) if outline.is_ball => Some(2.0 * circle.radius),
                _ => outline.height.map(length).transpose()?.or(spec.height),
            };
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
            Some(Goal::Height) if spec.is_ball => {
                return Err(Problem::Flags(
                    "a sphere has no ceiling to lower; --minimise size shrinks it",
                ));
            }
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
        spec.distance_share = self.distance_share.map_or(spec.distance_share, |share| share.0);
        for GroupDistance { names: [a, b], distance, share } in &self.group_distances {
            let is_known = |name: &&String| {
                spec.objects.iter().any(|row| {
                    [&row.id, &row.group].iter().any(|label| label.as_ref() == Some(name))
                })
            };
            if let Some(name) = [a, b].into_iter().find(|name| !is_known(name)) {
                return Err(Problem::UnknownGroup(excerpt(name)));
            }
            spec.pair_distances.retain(|old| ![[a, b], [b, a]].contains(&[&old.a, &old.b]));
            let distance = converted("--group-distance", *distance)?;
            spec.pair_distances.push(PairSpec {
                a: a.clone(),
                b: b.clone(),
                distance,
                share: share.0,
            });
        }
        spec.periodic = self.periodic.or(spec.periodic);
        spec.stands = self.standing().unwrap_or(spec.stands);
        self.shipping.apply(self.freight.as_ref(), spec, unit)?;
        self.apply_payload(spec, notes)
    }

    /// The payload is converted to the file's unit of mass. A file that has none takes the payload's.
    fn apply_payload(
        &self,
        spec: &mut InstanceSpec,
        notes: &mut Vec<String>,
    ) -> Result<(), Problem> {
        let known = |name: &str| {
            MassUnit::named(name).ok_or_else(|| Problem::UnknownMassUnit(excerpt(name)))
        };
        let mut unit = spec.mass_unit.as_deref().map(known).transpose()?;
        if let Some(Mass { value, unit: payload_unit }) = self.payload() {
            match (payload_unit, spec.objects.iter().any(|row| row.mass > 0.0)) {
                (_, false) => notes.push(
                    "no object has a mass, so the payload and the loads are not checked".into(),
                ),
                (Some(given), true) if unit.is_none() => {
                    notes.push(format!(
                        "the masses name no unit, so they were taken to be in {}",
                        given.symbol()
                    ));
                }
                _ => {}
            }
            unit = unit.or(payload_unit);
            spec.max_mass =
                Some(payload_unit.zip(unit).map_or(value, |(from, to)| from.convert(value, to)));
        }
        spec.mass_unit = unit.map(|unit| unit.symbol().to_owned());
        Ok(())
    }
}
