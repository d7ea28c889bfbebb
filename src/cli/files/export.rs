//! `phipack export`: writes a run's placement in the format of another tool.

use super::note;
use crate::cli::Failure;
use crate::cli::summary::print;
use crate::replacing::replace;
use phipack_common::{Placement, lower_bound};
use phipack_coordinator::run::latest_output;
use phipack_formats::{
    Export as Format, ExportError, Overrides, Summary, printable, read_instance, read_placement,
    read_summary,
};
use std::io;
use std::path::PathBuf;
use thiserror::Error;

#[derive(clap::Args)]
pub struct Export {
    /// The run's folder, which holds instance.json and solution.json
    #[arg(value_name = "RUN_DIR", value_hint = clap::ValueHint::DirPath)]
    folder: PathBuf,
    /// The file to write: .csv, .svg, .dxf, .glb, .stl, .vtk, .xyz, .data (LAMMPS) or .html
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    to: PathBuf,
}

#[derive(Debug, Error)]
enum Refusal {
    #[error("{0:?} is not a folder; give the run's folder, which holds solution.json")]
    NotAFolder(PathBuf),
    #[error("{0:?}: {1}")]
    Format(PathBuf, ExportError),
    #[error("{0:?} is not feasible, so it is not exported; `phipack check` lists what is wrong")]
    Infeasible(PathBuf),
    #[error("cannot write {0:?}: {1}")]
    Write(PathBuf, io::Error),
}

impl Export {
    pub fn run(self) -> Result<(), Failure> {
        let unfit = |error| Failure::Input(Refusal::Format(self.to.clone(), error).into());
        let format = Format::of_path(&self.to).map_err(unfit)?;
        if !self.folder.is_dir() {
            return Err(Failure::Input(Refusal::NotAFolder(self.folder).into()));
        }
        let instance =
            read_instance(&self.folder.join("instance.json"), &Overrides::default())?.instance;
        let solution = latest_output(&self.folder, "solution.json");
        let Ok(placement) = Placement::checked(&instance, read_placement(&solution, &instance)?)
        else {
            return Err(Failure::Run(Refusal::Infeasible(solution).into()));
        };
        let remark = format.review(&instance, &placement).map_err(unfit)?;
        let summary = (format == Format::Html).then(|| {
            let bare = || Summary {
                lower_bound: lower_bound(&instance) / instance.container().gauge(),
                ..Summary::default()
            };
            read_summary(&solution).unwrap_or_else(bare)
        });
        replace(&self.to, |out| {
            format.write(&instance, &placement, &summary.unwrap_or_default(), out)
        })
        .map_err(|error| Failure::Run(Refusal::Write(self.to.clone(), error).into()))?;
        remark.iter().for_each(|text| note(text));
        print(&format!("{}\n", printable(&self.to.to_string_lossy())))
    }
}
