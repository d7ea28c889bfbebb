//! What a command asks for, and how that meets the defaults or the settings of a stored run.

use super::RunError;
use crate::search::{Limits, Method, Settings};
use phipack_common::Instance;
use std::path::Path;
use std::time::Duration;

/// The settings that the user gave. The rest are the defaults, or those of the run to resume.
#[allow(missing_docs, reason = "each is the setting of the same name")]
#[derive(Clone, Copy, Debug, Default)]
pub struct Choices {
    pub method: Option<Method>,
    pub seed: Option<u64>,
    pub searches: Option<u32>,
    /// The searches, where each is to make a bed.
    pub seeds: Option<u32>,
    pub grid_step: Option<f64>,
    pub lambda: Option<u32>,
    pub mu: Option<f64>,
    pub eta: Option<f64>,
}

impl Choices {
    /// The settings of a new run.
    pub(super) fn settings(&self, instance: &Instance) -> Result<Settings, RunError> {
        let settings = self.over(Settings::default());
        self.refuse_unused(settings.method)?;
        settings.check(instance).map_err(|mut error| {
            error.setting = self.flag(error.setting);
            error
        })?;
        Ok(settings)
    }

    /// Refuses a choice that the stored run was not begun with.
    pub(super) fn agree_with(&self, stored: &Settings, folder: &Path) -> Result<(), RunError> {
        // That method was once called random, and its runs go on under their old command.
        let is_renamed =
            (self.method, stored.method) == (Some(Method::Random), Method::DenseRandom);
        if is_renamed {
            tracing::info!(
                "this run goes on with its own method, which is now called dense-random"
            );
        }
        let given = Self { method: self.method.filter(|_| !is_renamed), ..*self };
        let asked = spelt(&given.over(stored.clone()));
        match spelt(stored).into_iter().zip(asked).find(|(stored, asked)| stored != asked) {
            Some(((setting, stored), (_, asked))) => {
                let setting = self.flag(setting);
                Err(RunError::OtherSettings { folder: folder.to_owned(), setting, stored, asked })
            }
            None => self.refuse_unused(stored.method),
        }
    }

    /// The flag by which the user gave a setting.
    fn flag(&self, setting: &'static str) -> &'static str {
        if setting == "searches" && self.seeds.is_some() { "seeds" } else { setting }
    }

    fn over(&self, mut settings: Settings) -> Settings {
        settings.method = self.method.unwrap_or(settings.method);
        settings.seed = self.seed.unwrap_or(settings.seed);
        settings.searches = self.seeds.or(self.searches).unwrap_or(settings.searches);
        let paper = &mut settings.paper;
        paper.grid_step = self.grid_step.or(paper.grid_step);
        paper.lambda = self.lambda.unwrap_or(paper.lambda);
        paper.mu = self.mu.unwrap_or(paper.mu);
        paper.eta = self.eta.unwrap_or(paper.eta);
        settings
    }

    fn refuse_unused(&self, method: Method) -> Result<(), RunError> {
        if self.seeds.is_some() && self.searches.is_some() {
            return Err(RunError::SeedsWithSearches);
        } else if self.seeds.is_some() && !method.makes_beds() {
            return Err(RunError::SeedsWithoutBeds);
        }
        let given = [
            ("grid-step", self.grid_step.is_some()),
            ("lambda", self.lambda.is_some()),
            ("mu", self.mu.is_some()),
            ("eta", self.eta.is_some()),
        ];
        match given.into_iter().find(|&(_, given)| given && method != Method::Paper) {
            Some((setting, _)) => Err(RunError::PaperOnly { setting }),
            None => Ok(()),
        }
    }
}

/// Each setting's flag and value.
fn spelt(settings: &Settings) -> [(&'static str, String); 7] {
    let paper = &settings.paper;
    [
        ("method", method_name(settings.method).to_owned()),
        ("seed", settings.seed.to_string()),
        ("searches", settings.searches.to_string()),
        ("grid-step", paper.grid_step.map_or("left out".to_owned(), |step| step.to_string())),
        ("lambda", paper.lambda.to_string()),
        ("mu", paper.mu.to_string()),
        ("eta", paper.eta.to_string()),
    ]
}

pub(super) fn method_name(method: Method) -> &'static str {
    match method {
        Method::Hybrid => "hybrid",
        Method::Paper => "paper",
        Method::Random => "random",
        Method::DenseRandom => "dense-random",
        Method::Poured => "poured",
    }
}

/// The limits that the user gave.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Budget {
    /// The time over all resumptions. [`Duration::MAX`] asks for no limit, not even a default one.
    pub time: Option<Duration>,
    /// The number of tasks.
    pub evaluations: Option<u64>,
    /// A height, length or scale that is small enough.
    pub target: Option<f64>,
}

impl Budget {
    /// A new limit on time or tasks replaces all stored limits. Without one they still hold.
    pub(super) fn or_stored(self, stored: Self) -> Self {
        if self.is_given() {
            self
        } else {
            Self { target: self.target.or(stored.target), ..stored }
        }
    }

    pub(super) fn time_limit(&self, default: Option<Duration>) -> Option<Duration> {
        if self.is_given() { self.time.filter(|&time| time != Duration::MAX) } else { default }
    }

    pub(super) fn limits(&self) -> Limits {
        Limits { evaluations: self.evaluations, target: self.target }
    }

    fn is_given(&self) -> bool {
        self.time.is_some() || self.evaluations.is_some()
    }
}
