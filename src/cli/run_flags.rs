//! The flags that `solve` and `coordinator` share, and the opening and the end of their run.

use super::files::InstanceArgs;
use super::{Failure, signals, summary, values};
use crate::method::Method;
use crate::{ending, start};
use phipack_common::{Goal, Instance};
use phipack_coordinator::run::{Budget, Choices, Ending, Request, Run, RunError};
use phipack_formats::Length;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;
use std::time::{Duration, Instant, SystemTime};

#[derive(clap::Args)]
#[command(allow_negative_numbers = true)]
pub struct RunFlags {
    #[command(flatten)]
    instance: InstanceArgs,
    /// The run's folder; a run that is already there is resumed [default: a new one under runs/]
    #[arg(long, value_name = "DIR", env = "PHIPACK_OUT", help_heading = "Run")]
    out: Option<PathBuf>,
    /// Move another run that is in --out to DIR.1, DIR.2 and so on, instead of refusing to begin
    #[arg(long, requires = "out", help_heading = "Run")]
    shelve: bool,
    /// Stop after this long, counted over all resumptions: 90s, 10m, 2h, or unlimited
    #[arg(long, env = "PHIPACK_TIME", value_parser = values::time, help_heading = "Run")]
    time: Option<Duration>,
    /// Stop after N tasks; the result then depends only on the instance, the settings and the seed
    #[arg(long, value_name = "N", env = "PHIPACK_EVALUATIONS", help_heading = "Run")]
    #[arg(value_parser = values::evaluations)]
    evaluations: Option<u64>,
    /// Stop on reaching this height, length, scale, number of containers or length of links, such as 2.4 or 2400mm
    #[arg(long, value_name = "SIZE", env = "PHIPACK_TARGET", help_heading = "Run")]
    #[arg(value_parser = values::size)]
    target: Option<Length>,
    /// The random seed [default: 1]
    #[arg(long, value_name = "N", env = "PHIPACK_SEED", help_heading = "Run")]
    seed: Option<u64>,
    /// How placements are found [default: hybrid]
    #[arg(long, env = "PHIPACK_METHOD", help_heading = "Run")]
    method: Option<Method>,
    /// How many separate searches share the threads; only --evaluations gains from more. With
    /// --method random or poured, each makes a bed, as with --seeds [default: 1]
    #[arg(long, value_name = "N", env = "PHIPACK_SEARCHES", help_heading = "Run")]
    searches: Option<u32>,
    /// Make N beds with --method random or poured, and give the mean and the standard error of each figure
    #[arg(long, value_name = "N", env = "PHIPACK_SEEDS", help_heading = "Run")]
    seeds: Option<u32>,
    /// Begin from an earlier placement, which may be infeasible or have other bodies
    #[arg(long, value_name = "SOLUTION", help_heading = "Run")]
    start: Option<PathBuf>,
    /// Print the summary as JSON
    #[arg(long, help_heading = "Run")]
    json: bool,
    /// The exit code after Ctrl-C or SIGTERM, to tell a scheduler that the run is not finished
    #[arg(long, value_name = "CODE", default_value_t = 0, help_heading = "Run")]
    interrupted_exit_code: u8,
    #[command(flatten)]
    paper: PaperFlags,
}

#[derive(clap::Args)]
struct PaperFlags {
    /// Δ, the step of the voxel grid [default: chosen from the instance]
    #[arg(long, value_name = "LENGTH", help_heading = "With --method paper")]
    grid_step: Option<f64>,
    /// λ, the orderings drawn from each neighbourhood in the first round [default: 50]
    #[arg(long, value_name = "N", help_heading = "With --method paper")]
    lambda: Option<u32>,
    /// μ, by which the radius shrinks after a round without gain [default: 0.9]
    #[arg(long, value_name = "SHARE", help_heading = "With --method paper")]
    mu: Option<f64>,
    /// η, how much a neighbourhood's spread of heights counts beside its mean [default: 2]
    #[arg(long, value_name = "WEIGHT", help_heading = "With --method paper")]
    eta: Option<f64>,
}

impl RunFlags {
    /// Begins or resumes the run.
    pub fn open(&self, default_time: Option<Duration>) -> Result<Run, Failure> {
        let began = Instant::now();
        let instance = Arc::new(self.instance.load_for(self.out.as_deref())?);
        let target = self.target.map(|given| target(given, &instance)).transpose()?;
        let start = self.start.as_deref().map_or(Ok(None), |path| start::read(path, &instance))?;
        // Until here there was nothing to lose, so Ctrl-C ended the process at once.
        signals::interruption()?;
        let folder = self.out.clone().map_or_else(|| new_folder(self.instance.path()), Ok)?;
        let budget = Budget { time: self.time, evaluations: self.evaluations, target };
        let request = Request {
            instance,
            folder: Some(folder.clone()),
            choices: self.choices(),
            budget,
            default_time,
            start,
            began,
        };
        if self.shelve {
            request.shelve_other_run()?;
        }
        let run = Run::open(request);
        if run.is_err() && self.out.is_none() {
            std::fs::remove_dir(&folder).ok();
        }
        Ok(run.inspect(|run| announce(run, &folder))?)
    }

    /// Writes the run's files, prints its summary, and gives the exit code.
    pub fn conclude(&self, run: Run, ending: Ending) -> Result<ExitCode, Failure> {
        let code = if ending == Ending::Interrupted { self.interrupted_exit_code } else { 0 };
        let result = match ending::finish(run, ending) {
            Err(error @ (RunError::NoPlacement | RunError::NoWorkers { .. })) if code != 0 => {
                tracing::warn!("{error}");
                return Ok(ExitCode::from(code));
            }
            result => result?,
        };
        summary::print(&if self.json { summary::json(&result)? } else { summary::text(&result) })?;
        if ending == Ending::NoWorkers {
            return Err(Failure::Run(
                format!("{}; the same --out resumes the run", ending.explanation()).into(),
            ));
        }
        Ok(ExitCode::from(code))
    }

    fn choices(&self) -> Choices {
        let PaperFlags { grid_step, lambda, mu, eta } = self.paper;
        let method = self.method.map(Into::into);
        let Self { seed, searches, seeds, .. } = *self;
        Choices { method, seed, searches, seeds, grid_step, lambda, mu, eta }
    }
}

fn announce(run: &Run, folder: &Path) {
    let status = run.status();
    let (method, seed, searches) = (status.method_name(), status.seed, status.searches);
    let has_fillers = run.instance().objects().iter().any(|object| object.is_filler);
    let bodies = match (status.bodies, has_fillers) {
        (0, _) => "as many bodies as fit".to_string(),
        (1, false) => "1 body".to_string(),
        (count, false) => format!("{count} bodies"),
        (count, true) => format!("the {count} counted, and as many more bodies as fit,"),
    };
    tracing::info!(method, seed, searches, "packing {bodies} in {folder:?}");
    if let Some(ending) = status.ending.filter(|_| status.progress.evaluations > 0) {
        let advice = match ending {
            Ending::Time | Ending::Evaluations => "; a higher limit carries it on",
            Ending::Target => "; a lower target carries it on",
            _ => "",
        };
        tracing::info!("the run is already over, as {}{advice}", ending.explanation());
    }
}

/// The target in the measure of the instance's goal.
fn target(given: Length, instance: &Instance) -> Result<f64, Failure> {
    let refuse = |reason: &str| Failure::Input(format!("--target {reason}").into());
    match instance.goal() {
        Goal::Fill if instance.is_order() => {
            let count = given
                .in_unit_of(instance)
                .filter(|count| !given.has_unit() && count.fract() == 0.0);
            count.ok_or_else(|| refuse("is a number of containers here, so it must be a whole one"))
        }
        Goal::Fill if instance.links().is_empty() => Err(refuse(
            "has no meaning for a container of given size, whose run stops when all bodies are in",
        )),
        Goal::Base | Goal::Size if given.has_unit() => {
            Err(refuse("is a scale here, so it takes no unit"))
        }
        _ => given
            .in_unit_of(instance)
            .ok_or_else(|| refuse("has a unit, but the instance names none; give a bare number")),
    }
}

/// Makes a folder such as `runs/drums-20260131-093000`, which no other run has.
fn new_folder(instance: &Path) -> Result<PathBuf, RunError> {
    let stem = instance.file_stem().unwrap_or_default().to_string_lossy();
    let plain = |letter: char| if letter.is_alphanumeric() { letter } else { '-' };
    let stem: String = stem.chars().take(40).map(plain).collect();
    let now = humantime::format_rfc3339_seconds(SystemTime::now()).to_string();
    let name = format!("{stem}-{}", now.replace(['-', ':', 'Z'], "").replace('T', "-"));
    let runs = Path::new("runs");
    let mut path = runs.join(&name);
    for twin in 2.. {
        match std::fs::create_dir_all(runs).map(|()| std::fs::create_dir(&path)) {
            Ok(Ok(())) => break,
            Ok(Err(error)) if error.kind() == ErrorKind::AlreadyExists => {
                path = runs.join(format!("{name}-{twin}"));
            }
            Ok(Err(source)) | Err(source) => return Err(RunError::Write { path, source }),
        }
    }
    Ok(path)
}
