//! A placement in the formats of other tools.

mod csv;

pub use csv::placements_csv;
use phipack_common::ShapeName;

/// The name of a family of shapes in files.
pub(crate) fn shape_word(shape: ShapeName) -> &'static str {
    match shape {
        ShapeName::Sphere => "sphere",
        ShapeName::Cylinder => "cylinder",
        ShapeName::Spherocylinder => "spherocylinder",
    }
}
