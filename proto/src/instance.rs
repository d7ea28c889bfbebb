//! An instance, to and from the messages of instance.proto. It travels in parts, so that a fleet
//! that fetches a large one at once costs the coordinator one part for each worker.

use crate::{Malformed, v1};
use phipack_common::limits::{MAX_BODIES, MAX_LINKS, MAX_PAIRS};
use phipack_common::{
    Circle, Containers, Door, Goal, Instance, InstanceSpec, LinkSpec, ObjectSpec, ObstacleSpec,
    PairSpec, Periodic, ShapeName, Stands,
};
use std::sync::Arc;

const ROWS_PER_PART: usize = 512;

/// The parts of an instance, each made when it is asked for.
pub fn instance_parts(instance: Arc<Instance>) -> impl Iterator<Item = v1::Instance> + Send {
    let spec = instance.spec();
    let minimise = match spec.minimise {
        Some(Goal::Length) => v1::Minimise::Length,
        Some(Goal::Base) => v1::Minimise::Base,
        Some(Goal::Size) => v1::Minimise::Size,
        _ => v1::Minimise::Unspecified,
    };
    let periodic = match spec.periodic {
        None => v1::Periodic::Unspecified,
        Some(Periodic::Xy) => v1::Periodic::Xy,
        Some(Periodic::Xyz) => v1::Periodic::Xyz,
    };
    let first = v1::Instance {
        periodic: periodic.into(),
        name: spec.name.clone(),
        base: spec.base.iter().map(Into::into).collect(),
        circle: spec.circle.map(Into::into),
        height: spec.height,
        is_ball: spec.is_ball,
        obstacles: spec.obstacles.iter().map(Into::into).collect(),
        minimise: minimise.into(),
        unit: spec.unit.clone(),
        stands: stands_number(Some(spec.stands)),
        support_share: spec.support_share,
        max_mass: spec.max_mass,
        balance: spec.balance,
        door: spec.door.map(|Door { width, height }| v1::Door { width, height }),
        containers: spec.containers.map(|containers| match containers {
            Containers::Any => 0,
            Containers::Most(count) => count,
        }),
        heavy_below: spec.heavy_below,
        mass_unit: spec.mass_unit.clone(),
        min_distance: spec.min_distance,
        distance_share: spec.distance_share,
        wall_distance: spec.wall_distance,
        ..Default::default()
    };
    let rows = spec.objects.len().max(spec.pair_distances.len()).max(spec.links.len());
    let rest = (0..rows).step_by(ROWS_PER_PART).map(move |from| {
        let InstanceSpec { objects, pair_distances: pairs, links, .. } = instance.spec();
        let link = |LinkSpec { a, b, weight }| v1::Link { a, b, weight };
        v1::Instance {
            links: links.iter().skip(from).take(ROWS_PER_PART).cloned().map(link).collect(),
            objects: objects.iter().skip(from).take(ROWS_PER_PART).map(Into::into).collect(),
            pair_distances: pairs.iter().skip(from).take(ROWS_PER_PART).map(Into::into).collect(),
            ..Default::default()
        }
    });
    std::iter::once(first).chain(rest)
}

/// Puts an instance together again.
#[derive(Debug, Default)]
pub struct InstanceParts(Option<InstanceSpec>);

impl InstanceParts {
    /// Takes the next part.
    pub fn add(&mut self, part: v1::Instance) -> Result<(), Malformed> {
        let minimise = match part.minimise() {
            v1::Minimise::Unspecified => None,
            v1::Minimise::Length => Some(Goal::Length),
            v1::Minimise::Base => Some(Goal::Base),
            v1::Minimise::Size => Some(Goal::Size),
        };
        let periodic = match part.periodic() {
            v1::Periodic::Unspecified => None,
            v1::Periodic::Xy => Some(Periodic::Xy),
            v1::Periodic::Xyz => Some(Periodic::Xyz),
        };
        let spec = self.0.get_or_insert_with(|| InstanceSpec {
            periodic,
            stands: stands(part.stands).unwrap_or_default(),
            support_share: part.support_share,
            max_mass: part.max_mass,
            balance: part.balance,
            door: part.door.map(|v1::Door { width, height }| Door { width, height }),
            containers: part.containers.map(|count| match count {
                0 => Containers::Any,
                count => Containers::Most(count),
            }),
            heavy_below: part.heavy_below,
            mass_unit: part.mass_unit,
            base: part.base.into_iter().map(Into::into).collect(),
            circle: part.circle.map(Into::into),
            height: part.height,
            is_ball: part.is_ball,
            obstacles: part.obstacles.into_iter().map(Into::into).collect(),
            minimise,
            unit: part.unit,
            name: part.name,
            min_distance: part.min_distance,
            distance_share: part.distance_share,
            wall_distance: part.wall_distance,
            ..Default::default()
        });
        if spec.objects.len() + part.objects.len() > MAX_BODIES {
            return Err(Malformed("objects"));
        }
        if spec.pair_distances.len() + part.pair_distances.len() > MAX_PAIRS {
            return Err(Malformed("pair_distances"));
        }
        if spec.links.len() + part.links.len() > MAX_LINKS {
            return Err(Malformed("links"));
        }
        spec.links.extend(part.links.into_iter().map(|v1::Link { a, b, weight }| LinkSpec {
            a,
            b,
            weight,
        }));
        for object in part.objects {
            spec.objects.push(object.try_into()?);
        }
        let pair = |v1::PairDistance { a, b, distance, share }| PairSpec { a, b, distance, share };
        spec.pair_distances.extend(part.pair_distances.into_iter().map(pair));
        Ok(())
    }

    /// The description that the parts add up to.
    pub fn into_spec(self) -> InstanceSpec {
        self.0.unwrap_or_default()
    }
}

const STANDS: [(Stands, v1::Stands); 3] = [
    (Stands::Anywhere, v1::Stands::Anywhere),
    (Stands::Floor, v1::Stands::Floor),
    (Stands::Stacked, v1::Stands::Stacked),
];

fn stands_number(stands: Option<Stands>) -> i32 {
    STANDS.iter().find(|(known, _)| Some(*known) == stands).map_or(0, |&(_, sent)| sent.into())
}

fn stands(number: i32) -> Option<Stands> {
    STANDS.iter().find(|&&(_, sent)| i32::from(sent) == number).map(|&(known, _)| known)
}

impl From<&[f64; 2]> for v1::Corner {
    fn from(&[x, y]: &[f64; 2]) -> Self {
        Self { x: Some(x), y: Some(y) }
    }
}

impl From<v1::Corner> for [f64; 2] {
    fn from(corner: v1::Corner) -> Self {
        [corner.x(), corner.y()]
    }
}

impl From<Circle> for v1::Circle {
    fn from(circle: Circle) -> Self {
        Self { centre: Some((&circle.centre).into()), radius: circle.radius }
    }
}

impl From<v1::Circle> for Circle {
    fn from(circle: v1::Circle) -> Self {
        Self { centre: circle.centre.unwrap_or_default().into(), radius: circle.radius }
    }
}

impl From<&ObstacleSpec> for v1::Obstacle {
    fn from(obstacle: &ObstacleSpec) -> Self {
        let &ObstacleSpec { bottom, top, clearance, .. } = obstacle;
        let (base, circle) =
            (obstacle.base.iter().map(Into::into).collect(), obstacle.circle.map(Into::into));
        Self {
            id: obstacle.id.clone(),
            base,
            circle,
            bottom,
            top,
            clearance,
            plinth: obstacle.is_plinth,
        }
    }
}

impl From<v1::Obstacle> for ObstacleSpec {
    fn from(
        v1::Obstacle { id, base, circle, bottom, top, clearance, plinth }: v1::Obstacle,
    ) -> Self {
        let (base, circle) = (base.into_iter().map(Into::into).collect(), circle.map(Into::into));
        Self { id, base, circle, bottom, top, clearance, is_plinth: plinth }
    }
}

impl From<&PairSpec> for v1::PairDistance {
    fn from(pair: &PairSpec) -> Self {
        Self { a: pair.a.clone(), b: pair.b.clone(), distance: pair.distance, share: pair.share }
    }
}

impl From<&ObjectSpec> for v1::Object {
    fn from(object: &ObjectSpec) -> Self {
        let shape = match object.shape {
            ShapeName::Sphere => v1::Shape::Sphere,
            ShapeName::Cylinder => v1::Shape::Cylinder,
            ShapeName::Spherocylinder => v1::Shape::Spherocylinder,
            ShapeName::Box => v1::Shape::Box,
        };
        Self {
            id: object.id.clone(),
            shape: shape.into(),
            radius: object.radius,
            length: object.length,
            cap_top: object.cap_top,
            cap_bottom: object.cap_bottom,
            count: object.count,
            clearance: object.clearance,
            face_distances: object.face_distances.clone().unwrap_or_default(),
            is_filler: object.is_filler,
            at: object.at.into_iter().flatten().collect(),
            size: object.size.into_iter().flatten().collect(),
            lying: object.lying,
            never_turns: !object.turns,
            legs: object.legs,
            group: object.group.clone(),
            stands: stands_number(object.stands),
            mass: object.mass,
            max_load: object.max_load,
            max_tiers: object.max_tiers,
            stop: object.stop,
            value: object.value,
        }
    }
}

impl TryFrom<v1::Object> for ObjectSpec {
    type Error = Malformed;

    fn try_from(object: v1::Object) -> Result<Self, Malformed> {
        Ok(Self {
            shape: match object.shape() {
                v1::Shape::Sphere => ShapeName::Sphere,
                v1::Shape::Cylinder => ShapeName::Cylinder,
                v1::Shape::Spherocylinder => ShapeName::Spherocylinder,
                v1::Shape::Box => ShapeName::Box,
                v1::Shape::Unspecified => return Err(Malformed("shape")),
            },
            id: object.id,
            radius: object.radius,
            length: object.length,
            cap_top: object.cap_top,
            cap_bottom: object.cap_bottom,
            count: object.count,
            clearance: object.clearance,
            face_distances: Some(object.face_distances).filter(|faces| !faces.is_empty()),
            is_filler: object.is_filler,
            at: triple(&object.at, "at")?,
            size: triple(&object.size, "size")?,
            lying: object.lying,
            turns: !object.never_turns,
            legs: object.legs,
            group: object.group,
            stands: stands(object.stands),
            mass: object.mass,
            max_load: object.max_load,
            max_tiers: object.max_tiers,
            stop: object.stop,
            value: object.value,
        })
    }
}

fn triple(numbers: &[f64], field: &'static str) -> Result<Option<[f64; 3]>, Malformed> {
    (!numbers.is_empty()).then(|| numbers.try_into().or(Err(Malformed(field)))).transpose()
}

#[cfg(test)]
mod tests {
    use super::*;
    use phipack_common::samples::{GOALS, Samples};
    use prost::Message;

    #[test]
    fn an_instance_of_several_parts_survives_the_wire() {
        let mut objects = vec![ObjectSpec::new(ShapeName::Sphere, 0.3, 0.0); ROWS_PER_PART];
        objects.push(ObjectSpec::new(ShapeName::Cylinder, 0.5, 2.0));
        objects.push(ObjectSpec {
            id: Some("tank".into()),
            stands: Some(Stands::Floor),
            mass: 80.0,
            max_load: Some(0.0),
            max_tiers: Some(2),
            stop: Some(3),
            cap_top: Some(0.0),
            cap_bottom: Some(0.25),
            count: 3,
            clearance: 0.125,
            face_distances: Some(vec![0.0, 0.1, 0.2, 0.3, 0.4]),
            ..ObjectSpec::new(ShapeName::Spherocylinder, 1.0, 1.5)
        });
        let spec = InstanceSpec {
            name: Some("hold".into()),
            base: vec![[0.0, 0.0], [20.0, 0.0], [0.0, 20.0]],
            stands: Stands::Stacked,
            support_share: Some(0.9),
            max_mass: Some(500.0),
            height: Some(9.0),
            balance: Some(0.1),
            door: Some(Door { width: 3.0, height: 4.0 }),
            containers: Some(Containers::Any),
            heavy_below: true,
            min_distance: 0.01,
            wall_distance: 0.02,
            objects,
            pair_distances: vec![PairSpec {
                a: "tank".into(),
                b: "1".into(),
                distance: 0.5,
                share: 0.2,
            }],
            ..InstanceSpec::default()
        };
        assert_survives(spec, 3);
    }

    #[test]
    fn a_room_with_boxes_and_links_survives_the_wire() {
        let plinth = ObstacleSpec {
            circle: Some(Circle { centre: [5.0; 2], radius: 1.0 }),
            top: Some(0.3),
            is_plinth: true,
            ..ObstacleSpec::default()
        };
        let spec = InstanceSpec {
            base: vec![[0.0, 0.0], [20.0, 0.0], [0.0, 20.0]],
            obstacles: vec![plinth],
            distance_share: 0.25,
            objects: vec![
                ObjectSpec { turns: false, ..ObjectSpec::cuboid([1.0, 2.0, 3.0]) },
                ObjectSpec {
                    lying: true,
                    legs: Some(0.4),
                    ..ObjectSpec::new(ShapeName::Cylinder, 0.5, 2.0)
                },
            ],
            links: vec![LinkSpec { a: "1".into(), b: "2".into(), weight: 3.0 }],
            ..InstanceSpec::default()
        };
        assert_survives(spec, 2);
    }

    #[test]
    fn every_container_and_goal_survives_the_wire() {
        for (goal, seed) in GOALS.into_iter().cycle().zip(0..20) {
            assert_survives(Samples::new(seed).room(goal, 12).spec().clone(), 2);
        }
    }

    fn assert_survives(spec: InstanceSpec, count: usize) {
        let sent: Vec<_> = instance_parts(Arc::new(Instance::new(spec.clone()).unwrap())).collect();
        assert_eq!(sent.len(), count);
        let mut parts = InstanceParts::default();
        for part in sent {
            parts.add(v1::Instance::decode(&part.encode_to_vec()[..]).unwrap()).unwrap();
        }
        assert_eq!(parts.into_spec(), spec);
    }
}
