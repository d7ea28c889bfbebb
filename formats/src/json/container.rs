//! The container in the instance file. The doc comments are the descriptions in the JSON Schema.

use super::scalar::{Count, Id, Optional, Unlimited};
use phipack_common::limits::{MAX_CORNERS, MAX_OBSTACLES};
use phipack_common::{Containers, InstanceSpec, ObstacleSpec};
use schemars::JsonSchema;
use serde::Deserialize;

/// An upright prism over a base or a circle. Without a height, its ceiling is to be as low as possible.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a container in braces")]
#[schemars(extend("oneOf" = [{"required": ["base"]}, {"required": ["circle"]}, {"required": ["sphere"]}]))]
pub(super) struct Container {
    /// The corners [x, y] of a polygon that does not cross itself, in either winding.
    #[schemars(length(min = 3, max = MAX_CORNERS + 1))]
    #[serde(default)]
    base: Optional<Vec<[f64; 2]>>,
    /// A round base, in place of the corners.
    #[serde(default)]
    circle: Optional<Circle>,
    /// A spherical vessel that stands on the origin, in place of the base and the height. It holds only spheres.
    #[serde(default)]
    sphere: Optional<Sphere>,
    /// The ceiling. With it the container is filled, unless the instance names a size to minimise.
    #[schemars(range(min = 0))]
    #[serde(default)]
    height: Optional<f64>,
    /// The axes along which the container repeats. Its base is then a rectangle along the axes.
    #[serde(default)]
    periodic: Optional<Periodic>,
    /// The most that all bodies in it may weigh.
    #[schemars(range(min = 0))]
    #[serde(default)]
    max_mass: Optional<f64>,
    /// The share of the base's extent by which the centre of mass may be off its middle, along x and y.
    #[schemars(range(max = 0.5), extend("exclusiveMinimum" = 0))]
    #[serde(default)]
    balance: Optional<f64>,
    /// The opening at the greatest x, which every body must pass.
    #[serde(default)]
    door: Optional<Door>,
    /// How many such containers there are, or "any". All bodies are to go into the fewest.
    #[serde(default)]
    count: Optional<Count<Any>>,
    /// Columns, beams, doors and all else that bodies keep clear of.
    #[schemars(length(max = MAX_OBSTACLES))]
    #[serde(default)]
    obstacles: Optional<Vec<Obstacle>>,
}

struct Any;

impl Unlimited for Any {
    const WORD: &str = "any";
}

/// The opening of a container.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a door in braces")]
struct Door {
    /// No wider body goes in.
    #[schemars(range(min = 0))]
    width: f64,
    /// No taller body goes in.
    #[schemars(range(min = 0))]
    height: f64,
}

#[derive(Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Periodic {
    /// It has a floor and a ceiling, but no sides.
    Xy,
    /// It has no faces at all.
    Xyz,
}

/// A circle in the plan.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a circle in braces")]
struct Circle {
    /// Its radius.
    #[schemars(range(min = 0))]
    radius: f64,
    /// Its centre [x, y]. The default is the origin.
    #[serde(default)]
    centre: Optional<[f64; 2]>,
}

/// A spherical vessel.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "a sphere in braces")]
struct Sphere {
    /// Its radius.
    #[schemars(range(min = 0))]
    radius: f64,
}

/// An upright prism that never moves.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields, expecting = "an obstacle in braces")]
#[schemars(extend("oneOf" = [{"required": ["base"]}, {"required": ["circle"]}]))]
struct Obstacle {
    /// Its name. The default is its number.
    #[serde(default)]
    id: Optional<Id>,
    /// The corners [x, y] of a polygon that does not cross itself.
    #[schemars(length(min = 3, max = MAX_CORNERS + 1))]
    #[serde(default)]
    base: Optional<Vec<[f64; 2]>>,
    /// A circle, in place of the corners.
    #[serde(default)]
    circle: Optional<Circle>,
    /// The height at which it begins. The default is the floor.
    #[schemars(range(min = 0))]
    #[serde(default)]
    bottom: Optional<f64>,
    /// The height at which it ends. The default is the ceiling.
    #[schemars(range(min = 0))]
    #[serde(default)]
    top: Optional<f64>,
    /// Free room around it. The default is 0.
    #[schemars(range(min = 0))]
    #[serde(default)]
    clearance: Optional<f64>,
    /// Whether bodies may stand on its top, with all of their outline. The default is false.
    #[serde(default)]
    plinth: Optional<bool>,
}

impl From<Circle> for phipack_common::Circle {
    fn from(circle: Circle) -> Self {
        Self { centre: circle.centre.0.unwrap_or_default(), radius: circle.radius }
    }
}

impl From<Obstacle> for ObstacleSpec {
    fn from(object: Obstacle) -> Self {
        Self {
            id: object.id.0.map(|id| id.0),
            base: object.base.0.unwrap_or_default(),
            circle: object.circle.0.map(Into::into),
            bottom: object.bottom.0,
            top: object.top.0,
            clearance: object.clearance.0.unwrap_or(0.0),
            is_plinth: object.plinth.0.unwrap_or(false),
        }
    }
}

/// A description that has nothing but the container.
impl From<Container> for InstanceSpec {
    fn from(container: Container) -> Self {
        let ball = container
            .sphere
            .0
            .map(|Sphere { radius }| phipack_common::Circle { centre: [0.0; 2], radius });
        Self {
            base: container.base.0.unwrap_or_default(),
            circle: container.circle.0.map(Into::into).or(ball),
            height: container.height.0.or(ball.map(|ball| 2.0 * ball.radius)),
            is_ball: ball.is_some(),
            periodic: container.periodic.0.map(|axes| match axes {
                Periodic::Xy => phipack_common::Periodic::Xy,
                Periodic::Xyz => phipack_common::Periodic::Xyz,
            }),
            max_mass: container.max_mass.0,
            balance: container.balance.0,
            door: container
                .door
                .0
                .map(|Door { width, height }| phipack_common::Door { width, height }),
            containers: container
                .count
                .0
                .map(|count| count.0.map_or(Containers::Any, Containers::Most)),
            obstacles: container.obstacles.0.into_iter().flatten().map(Into::into).collect(),
            ..Self::default()
        }
    }
}
