//! `phipack solve`: a run on this machine's cores.

use super::progress::ProgressLine;
use super::run_flags::RunFlags;
use super::{Failure, signals, values};
use crate::driver;
use std::process::ExitCode;

#[derive(clap::Args)]
#[command(after_help = "With neither --time nor --evaluations, the search takes 30 s.\n\
                        The same command with the same --out resumes a run.")]
pub struct Solve {
    /// How many threads compute [default: one for each core]
    #[arg(long, value_name = "N", env = "PHIPACK_THREADS", value_parser = values::threads)]
    threads: Option<usize>,
    #[command(flatten)]
    flags: RunFlags,
}

impl Solve {
    pub fn run(self) -> Result<ExitCode, Failure> {
        let threads = self.threads.unwrap_or_else(driver::cores);
        let run = self.flags.open(Some(driver::DEFAULT_TIME))?;
        let interrupted = signals::interruption()?;
        let mut progress = ProgressLine::new(&run);
        let driven = driver::drive(run, threads, &interrupted, |status, _| progress.show(status));
        drop(progress);
        let (run, ending) = driven.map_err(|error| Failure::Run(error.into()))?;
        self.flags.conclude(run, ending)
    }
}
