//! An instance as its author wrote it, before any check and with no default filled in.

use super::Goal;
use serde::{Deserialize, Serialize};

/// The description from which [`Instance::new`](crate::Instance::new) builds an instance.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct InstanceSpec {
    /// A title for reports.
    pub name: Option<String>,
    /// The symbol of the unit of all lengths. It changes no number.
    pub unit: Option<String>,
    /// Corners of a simple polygon, in either winding. The first may be repeated at the end.
    pub base: Vec<[f64; 2]>,
    /// A round base, in place of the corners.
    pub circle: Option<Circle>,
    /// The ceiling, where it is given.
    pub height: Option<f64>,
    /// Whether the container is the sphere within its circle and its height, which stands on the origin.
    pub is_ball: bool,
    /// The axes along which the container repeats, and so has no faces.
    pub periodic: Option<Periodic>,
    /// What is in the way.
    pub obstacles: Vec<ObstacleSpec>,
    /// The size to minimise under a given height. Without one, that container is to be filled.
    pub minimise: Option<Goal>,
    /// The least distance between any two bodies.
    pub min_distance: f64,
    /// The share of the sum of their diameters that two bodies keep, where that is more.
    pub distance_share: f64,
    /// The least distance between a body and a face.
    pub wall_distance: f64,
    /// How the objects stand that do not say so themselves.
    pub stands: Stands,
    /// The share of a stacked body's bottom that must lie on tops. Without one it is three quarters.
    pub support_share: Option<f64>,
    /// The unit of all masses. It changes no number.
    pub mass_unit: Option<String>,
    /// The most that all bodies in the container may weigh.
    pub max_mass: Option<f64>,
    /// The share of the base's extent by which the centre of mass may be off its middle.
    pub balance: Option<f64>,
    /// The opening that each body goes in by.
    pub door: Option<Door>,
    /// How many such containers there are, if the instance is an order.
    pub containers: Option<Containers>,
    /// Whether a body may rest on a lighter one only if that has a `max_load`.
    pub heavy_below: bool,
    /// The rows of the parts list.
    pub objects: Vec<ObjectSpec>,
    /// Distances that replace the default for a pair of objects.
    pub pair_distances: Vec<PairSpec>,
    /// Pairs of bodies that are to be near each other.
    pub links: Vec<LinkSpec>,
    /// The curve that the sizes of the spheres were made to follow. Only reports look at it.
    #[serde(default)]
    pub size_curve: Option<SizeCurve>,
}

/// A distribution of diameters.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SizeCurve {
    /// Whether its shares are of the number of grains, and not of their mass.
    pub is_by_number: bool,
    /// Rising diameters, each with the share that passes it.
    pub passing: Vec<[f64; 2]>,
}

/// The opening of a container, at its greatest x.
#[allow(missing_docs, reason = "each name says it")]
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Door {
    pub width: f64,
    pub height: f64,
}

/// The containers that an order may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Containers {
    /// As many as it needs.
    Any,
    /// At most so many.
    Most(u64),
}

/// The axes along which a box repeats.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Periodic {
    /// It keeps its floor and its ceiling.
    Xy,
    /// It has no faces at all.
    Xyz,
}

impl Periodic {
    /// The word for it in files and flags.
    pub fn word(self) -> &'static str {
        match self {
            Self::Xy => "xy",
            Self::Xyz => "xyz",
        }
    }
}

/// What holds a body up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Stands {
    /// Nothing need hold it.
    #[default]
    Anywhere,
    /// The floor.
    Floor,
    /// The floor, or flat tops under its flat bottom.
    Stacked,
}

impl Stands {
    /// The word for it in files and flags.
    pub fn word(self) -> &'static str {
        match self {
            Self::Anywhere => "anywhere",
            Self::Floor => "floor",
            Self::Stacked => "stacked",
        }
    }
}

/// A circle in the plan.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Circle {
    /// Its centre.
    pub centre: [f64; 2],
    /// Its radius.
    pub radius: f64,
}

/// An upright prism that bodies keep clear of.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ObstacleSpec {
    /// Its name. Without one it is its number, from 1.
    pub id: Option<String>,
    /// Corners of a simple polygon.
    pub base: Vec<[f64; 2]>,
    /// A circle, in place of the corners.
    pub circle: Option<Circle>,
    /// The height at which it begins. Without one it stands on the floor.
    pub bottom: Option<f64>,
    /// The height at which it ends. Without one it reaches the ceiling.
    pub top: Option<f64>,
    /// Free room around it.
    pub clearance: f64,
    /// Whether bodies may stand on its top.
    pub is_plinth: bool,
}

/// The family of a shape, which sets its default caps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum ShapeName {
    /// No straight part, and two full caps.
    Sphere,
    /// A straight part with flat ends.
    Cylinder,
    /// A straight part, perhaps of no length, between two caps of any height.
    Spherocylinder,
    /// Three sides along the axes, and no radius.
    Box,
}

impl ShapeName {
    /// The word for it in files.
    pub fn word(self) -> &'static str {
        match self {
            Self::Sphere => "sphere",
            Self::Cylinder => "cylinder",
            Self::Spherocylinder => "spherocylinder",
            Self::Box => "box",
        }
    }
}

/// One row of the parts list.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ObjectSpec {
    /// The row's name. Without one it is the row's number, from 1.
    pub id: Option<String>,
    /// The family of the shape.
    pub shape: ShapeName,
    /// The radius of the straight part.
    pub radius: f64,
    /// The length of the straight part alone.
    pub length: f64,
    /// The height of the upper cap. Without one it is the radius, or zero for a cylinder.
    pub cap_top: Option<f64>,
    /// The height of the lower cap, with the same default.
    pub cap_bottom: Option<f64>,
    /// The sides of a box along x, y and z. Its radius and its length are zero.
    pub size: Option<[f64; 3]>,
    /// Whether its axis is level, and along x.
    pub lying: bool,
    /// Whether a box or a lying body may be given a quarter turn.
    pub turns: bool,
    /// The height of its lowest point above what it stands on.
    pub legs: Option<f64>,
    /// How many copies there are.
    pub count: u64,
    /// Whether there are as many copies as fit, in place of the count.
    pub is_filler: bool,
    /// The position of a single body that stays there.
    pub at: Option<[f64; 3]>,
    /// A name that `pair_distances` may use.
    pub group: Option<String>,
    /// What a copy is worth to a fill. Without one it is its volume.
    pub value: Option<f64>,
    /// How it stands. Without this it stands as the instance says.
    pub stands: Option<Stands>,
    /// A copy's mass.
    pub mass: f64,
    /// The most mass that may rest on a copy in all.
    pub max_load: Option<f64>,
    /// The most bodies in a chain that goes up from a copy, itself included.
    pub max_tiers: Option<u64>,
    /// The stop at which its copies are unloaded, from 1.
    pub stop: Option<u64>,
    /// Free room around each copy.
    pub clearance: f64,
    /// The distance to each side in the order of the corners, then to the floor and the ceiling.
    pub face_distances: Option<Vec<f64>>,
}

impl ObjectSpec {
    /// One body with every optional field at its default.
    pub fn new(shape: ShapeName, radius: f64, length: f64) -> Self {
        Self {
            id: None,
            shape,
            radius,
            length,
            cap_top: None,
            cap_bottom: None,
            size: None,
            lying: false,
            turns: true,
            legs: None,
            count: 1,
            is_filler: false,
            at: None,
            group: None,
            value: None,
            stands: None,
            mass: 0.0,
            max_load: None,
            max_tiers: None,
            stop: None,
            clearance: 0.0,
            face_distances: None,
        }
    }

    /// One box, in the same way.
    pub fn cuboid(size: [f64; 3]) -> Self {
        Self { size: Some(size), ..Self::new(ShapeName::Box, 0.0, 0.0) }
    }
}

/// The distance between the bodies of two objects, or between the copies of one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PairSpec {
    /// The id of one object, or a group.
    pub a: String,
    /// The other.
    pub b: String,
    /// The distance, which may be above or below the default.
    pub distance: f64,
    /// The share of the sum of their diameters that they keep, where that is more.
    pub share: f64,
}

/// A pipe or a cable between two objects of one copy each.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LinkSpec {
    /// The id of one object.
    pub a: String,
    /// That of the other.
    pub b: String,
    /// How much its length counts.
    pub weight: f64,
}
