//! The argument and flags that name an instance, for every command that takes one.

use crate::cli::Failure;
use phipack_common::Instance;
use phipack_formats::{Overrides, read_instance};
use std::io::Write;
use std::path::{Path, PathBuf};

#[derive(clap::Args, Clone, Debug)]
pub struct InstanceArgs {
    /// The instance, as JSON
    #[arg(value_name = "INSTANCE")]
    instance: PathBuf,
}

impl InstanceArgs {
    pub fn path(&self) -> &Path {
        &self.instance
    }

    /// Reads the instance, and says on standard error how the file was understood.
    pub fn load(&self) -> Result<Instance, Failure> {
        let loaded = read_instance(self.path(), &Overrides::default());
        let loaded = loaded.map_err(|error| Failure::Input(error.into()))?;
        for note in &loaded.notes {
            let _ = writeln!(std::io::stderr(), "note: {note}");
        }
        Ok(loaded.instance)
    }
}
