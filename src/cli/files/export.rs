//! `phipack export`: writes a run's placement in the format of another tool.

use super::note;
use crate::cli::Failure;
use crate::cli::summary::print;
use phipack_common::{Placement, lower_bound};
use phipack_formats::{
    Export as Format, ExportError, Overrides, Summary, printable, read_instance, read_placement,
    read_summary,
};
use std::fs::{self, File};
use std::io::{self, BufWriter};
use std::path::{Path, PathBuf};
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
        let solution = self.folder.join("solution.json");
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

/// Writes beside the file and then renames, so that a full disk leaves an earlier export whole.
fn replace(
    path: &Path,
    write: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
) -> io::Result<()> {
    let draft = path.with_file_name(format!(".phipack-{}.draft", std::process::id()));
    let mut out = BufWriter::with_capacity(1 << 16, File::create_new(&draft)?);
    let written = write(&mut out)
        .and_then(|()| out.into_inner().map_err(io::Error::from)?.sync_all())
        .and_then(|()| fs::rename(&draft, path));
    if written.is_err() {
        fs::remove_file(&draft).ok();
    }
    written
}
