//! An instance as its author wrote it, before any check and with no default filled in.

use serde::{Deserialize, Serialize};

/// The description from which [`Instance::new`](crate::Instance::new) builds an instance.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct InstanceSpec {
    /// A title for reports.
    pub name: Option<String>,
    /// Corners of a convex polygon, in either winding. The first may be repeated at the end.
    pub base: Vec<[f64; 2]>,
    /// The least distance between any two bodies.
    pub min_distance: f64,
    /// The least distance between a body and a face.
    pub wall_distance: f64,
    /// The rows of the parts list.
    pub objects: Vec<ObjectSpec>,
    /// Distances that replace the default for a pair of objects.
    pub pair_distances: Vec<PairSpec>,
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
}

impl ShapeName {
    /// The word for it in files.
    pub fn word(self) -> &'static str {
        match self {
            Self::Sphere => "sphere",
            Self::Cylinder => "cylinder",
            Self::Spherocylinder => "spherocylinder",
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
    /// How many copies there are.
    pub count: u64,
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
            count: 1,
            clearance: 0.0,
            face_distances: None,
        }
    }
}

/// The distance between the bodies of two objects, or between the copies of one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PairSpec {
    /// The id of one object.
    pub a: String,
    /// The id of the other.
    pub b: String,
    /// The distance, which may be above or below the default.
    pub distance: f64,
}
