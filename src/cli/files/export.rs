//! `phipack export`: writes a run's placement in the format of another tool.

use super::note;
use crate::cli::Failure;
use crate::cli::summary::print;
use crate::replacing::replace;
use phipack_common::{Curves, Instance, Placement, lower_bound};
use phipack_coordinator::run::{BEDS, latest_output};
use phipack_formats::{
    Export as Format, ExportError, Length, Overrides, Resolution, Summary, curves_csv, printable,
    read_instance, read_placement, read_summary,
};
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use thiserror::Error;

#[derive(clap::Args)]
pub struct Export {
    /// The run's folder, which holds instance.json and solution.json, or one of the files in its beds/
    #[arg(value_name = "RUN_DIR", value_hint = clap::ValueHint::DirPath)]
    folder: PathBuf,
    /// The file to write: .csv, .svg, .dxf, .glb, .stl, .vtk, .xyz, .xyzr, .data (LAMMPS), .npy or .tif (voxels), or .html
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    to: PathBuf,
    /// The voxels to a mean diameter [default: 20]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    resolution: Option<f64>,
    /// In place of that, the size of a voxel
    #[arg(long, value_name = "LENGTH", conflicts_with = "resolution")]
    voxel_size: Option<Length>,
    /// Write a bed's curves to the .csv, in place of its positions: g(r), porosity by the wall, and sizes
    #[arg(long, conflicts_with_all = ["resolution", "voxel_size"])]
    curves: bool,
}

#[derive(Debug, Error)]
enum Refusal {
    #[error("{0:?} is not a folder; give the run's folder, which holds solution.json")]
    NotAFolder(PathBuf),
    #[error("{0:?}: {1}")]
    Format(PathBuf, ExportError),
    #[error("{0:?} is not feasible, so it is not exported; `phipack check` lists what is wrong")]
    Infeasible(PathBuf),
    #[error("--voxel-size has a unit, but the instance names none; give a bare number")]
    NoUnit,
    #[error("--curves writes a table, so --to must end in .csv")]
    NoTable,
    #[error("only a bed has curves: at least 100 spheres in one container, and no other shapes")]
    NoBed,
    #[error("cannot write {0:?}: {1}")]
    Write(PathBuf, io::Error),
}

impl Export {
    pub fn run(self) -> Result<(), Failure> {
        let unfit = |error| Failure::Input(Refusal::Format(self.to.clone(), error).into());
        let mut format = Format::of_path(&self.to).map_err(unfit)?;
        if self.curves && format != Format::Csv {
            return Err(refused(Refusal::NoTable));
        }
        let (folder, solution) = self.source().map_err(refused)?;
        let instance =
            read_instance(&folder.join("instance.json"), &Overrides::default())?.instance;
        if let Some(resolution) = self.resolution(&instance).map_err(refused)? {
            format = format.at(resolution).map_err(unfit)?;
        }
        let Ok(placement) = Placement::checked(&instance, read_placement(&solution, &instance)?)
        else {
            return Err(Failure::Run(Refusal::Infeasible(solution).into()));
        };
        if self.curves {
            let curves = Curves::of(&instance, &placement).ok_or(refused(Refusal::NoBed))?;
            return self.write(None, |out| out.write_all(curves_csv(&instance, curves).as_bytes()));
        }
        let remark = format.review(&instance, &placement).map_err(unfit)?;
        let summary = (format == Format::Html).then(|| {
            let bare = || Summary {
                lower_bound: lower_bound(&instance) / instance.container().gauge(),
                ..Summary::default()
            };
            read_summary(&solution).unwrap_or_else(bare)
        });
        self.write(remark, |out| {
            format.write(&instance, &placement, &summary.unwrap_or_default(), out)
        })
    }

    /// The run's folder, and the solution in it.
    fn source(&self) -> Result<(PathBuf, PathBuf), Refusal> {
        if self.folder.is_dir() {
            return Ok((self.folder.clone(), latest_output(&self.folder, "solution.json")));
        }
        let bed = std::fs::canonicalize(&self.folder).unwrap_or_else(|_| self.folder.clone());
        match bed.parent().filter(|beds| beds.ends_with(BEDS)).and_then(Path::parent) {
            Some(folder) => Ok((folder.to_owned(), self.folder.clone())),
            None => Err(Refusal::NotAFolder(self.folder.clone())),
        }
    }

    fn resolution(&self, instance: &Instance) -> Result<Option<Resolution>, Refusal> {
        let size = self.voxel_size.map(|size| size.in_unit_of(instance).ok_or(Refusal::NoUnit));
        Ok(size.transpose()?.map(Resolution::Size).or(self.resolution.map(Resolution::PerDiameter)))
    }

    fn write(
        &self,
        remark: Option<String>,
        contents: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
    ) -> Result<(), Failure> {
        replace(&self.to, contents)
            .map_err(|error| Failure::Run(Refusal::Write(self.to.clone(), error).into()))?;
        remark.iter().for_each(|text| note(text));
        print(&format!("{}\n", printable(&self.to.to_string_lossy())))
    }
}

fn refused(refusal: Refusal) -> Failure {
    Failure::Input(refusal.into())
}
