//! A placement in the formats of other tools.

mod cad;
mod csv;
mod glb;
mod mesh;
mod particles;
mod stacks;
mod surfaces;
mod svg;
mod voxels;

use crate::side_by_side::SideBySide;
use crate::{Summary, report_html};
pub use csv::placements_csv;
use phipack_common::{Instance, Placement};
use std::io::{self, Write};
use std::path::Path;
use thiserror::Error;
pub use voxels::{Resolution, Voxels};

/// A format that `phipack export` writes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Export {
    /// A table with a row for each body.
    Csv,
    /// A labelled plan and elevation.
    Svg,
    /// A drawing for CAD, in layers.
    Dxf,
    /// Binary glTF, with a named node for each body.
    Glb,
    /// Binary STL.
    Stl,
    /// A legacy VTK grid of triangles.
    Vtk,
    /// Extended XYZ.
    Xyz,
    /// A LAMMPS data file for `atom_style sphere`.
    Lammps,
    /// A line of x, y, z and the radius for each sphere.
    Xyzr,
    /// Voxels in NumPy's array file.
    Npy(Resolution),
    /// Voxels in a TIFF, with a page for each layer.
    Tiff(Resolution),
    /// The report.
    Html,
}

const EXTENSIONS: [(&str, Export); 16] = [
    ("csv", Export::Csv),
    ("svg", Export::Svg),
    ("dxf", Export::Dxf),
    ("glb", Export::Glb),
    ("stl", Export::Stl),
    ("vtk", Export::Vtk),
    ("xyz", Export::Xyz),
    ("extxyz", Export::Xyz),
    ("data", Export::Lammps),
    ("lmp", Export::Lammps),
    ("lammps", Export::Lammps),
    ("xyzr", Export::Xyzr),
    ("npy", Export::Npy(Resolution::USUAL)),
    ("tif", Export::Tiff(Resolution::USUAL)),
    ("tiff", Export::Tiff(Resolution::USUAL)),
    ("html", Export::Html),
];

/// Why a placement cannot be exported as asked.
#[allow(missing_docs, reason = "each message says it")]
#[derive(Debug, Error)]
#[non_exhaustive]
pub enum ExportError {
    #[error("the extension picks the format, and must be one of .{}", EXTENSIONS.map(|(name, _)| name).join(", ."))]
    UnknownExtension,
    #[error(
        "a LAMMPS data file holds only spheres, and object {0:?} is not one; export .xyz instead"
    )]
    NotASphere(String),
    #[error("a DXF drawing holds at most {} bodies; export .glb or .vtk instead", cad::MOST_BODIES)]
    TooManyBodies,
    #[error("{format} holds only spheres, and object {object:?} is not one")]
    OnlySpheres { format: &'static str, object: String },
    #[error("a grid of voxels holds one container, and this order has several")]
    SeveralContainers,
    #[error("the resolution must be a finite number above zero")]
    BadResolution,
    #[error(
        "a grid of {0} voxels is too large; the limit is {most} in all and {side} along an axis, so choose a lower resolution",
        most = voxels::MOST_VOXELS,
        side = voxels::LONGEST_SIDE
    )]
    TooManyVoxels(String),
    #[error("only .npy and .tif hold voxels, so this format takes no resolution")]
    NoVoxels,
}

fn refuse_other_shapes(instance: &Instance, format: &'static str) -> Result<(), ExportError> {
    match instance.objects().iter().find(|object| !object.form().shape.is_sphere()) {
        Some(object) => Err(ExportError::OnlySpheres { format, object: object.id.clone() }),
        None => Ok(()),
    }
}

impl Export {
    /// The format that a file's extension names.
    pub fn of_path(path: &Path) -> Result<Self, ExportError> {
        let extension = path.extension().unwrap_or_default();
        let found = EXTENSIONS.iter().find(|(name, _)| extension.eq_ignore_ascii_case(name));
        found.map(|&(_, format)| format).ok_or(ExportError::UnknownExtension)
    }

    /// The same format of voxels, at another resolution.
    pub fn at(self, resolution: Resolution) -> Result<Self, ExportError> {
        match self {
            Self::Npy(_) => Ok(Self::Npy(resolution)),
            Self::Tiff(_) => Ok(Self::Tiff(resolution)),
            _ => Err(ExportError::NoVoxels),
        }
    }

    /// Refuses what the format cannot hold, and says what it holds only roughly.
    pub fn review(
        self,
        instance: &Instance,
        placement: &Placement,
    ) -> Result<Option<String>, ExportError> {
        let remark = match self {
            Self::Lammps => particles::review_lammps(instance)?,
            Self::Xyz => particles::review_xyz(instance),
            Self::Xyzr => {
                refuse_other_shapes(instance, "a file of x, y, z and r").map(|()| None)?
            }
            Self::Npy(resolution) | Self::Tiff(resolution) => {
                Some(Voxels::new(instance, placement, resolution)?.remark())
            }
            Self::Stl => surfaces::review_stl(instance, placement),
            Self::Dxf if placement.placed_count() > cad::MOST_BODIES => {
                return Err(ExportError::TooManyBodies);
            }
            Self::Csv | Self::Svg | Self::Dxf | Self::Glb | Self::Vtk | Self::Html => None,
        };
        let has_one_space = !matches!(self, Self::Csv | Self::Svg | Self::Html);
        let arrangement = SideBySide::new(instance, placement).remark().filter(|_| has_one_space);
        Ok(remark
            .into_iter()
            .chain(arrangement)
            .reduce(|first, second| format!("{first}; {second}")))
    }

    /// Writes a placement that passed [`review`](Self::review). Only the report uses the summary.
    pub fn write(
        self,
        instance: &Instance,
        placement: &Placement,
        summary: &Summary,
        out: &mut impl Write,
    ) -> io::Result<()> {
        let voxels =
            |resolution| Voxels::new(instance, placement, resolution).map_err(io::Error::other);
        match self {
            Self::Csv => out.write_all(placements_csv(instance, placement).as_bytes()),
            Self::Html => out.write_all(report_html(instance, placement, summary).as_bytes()),
            Self::Svg => svg::write(instance, placement, out),
            Self::Dxf => cad::write(instance, placement, out),
            Self::Glb => glb::write(instance, placement, out),
            Self::Stl => surfaces::write_stl(instance, placement, out),
            Self::Vtk => surfaces::write_vtk(instance, placement, out),
            Self::Xyz => particles::write_xyz(instance, placement, out),
            Self::Lammps => particles::write_lammps(instance, placement, out),
            Self::Xyzr => particles::write_xyzr(instance, placement, out),
            Self::Npy(resolution) => stacks::write_npy(&voxels(resolution)?, out),
            Self::Tiff(resolution) => stacks::write_tiff(&voxels(resolution)?, out),
        }
    }
}
