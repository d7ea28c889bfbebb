//! What a user chooses about a search.

use phipack_common::limits::FINEST_GRID;
use phipack_common::{Goal, Instance, Periodic};
use serde::{Deserialize, Serialize};
use thiserror::Error;

const MOST_SEARCHES: u32 = 4096;
const MOST_SAMPLES: u32 = 100_000;
/// Each search holds several placements, so memory limits searches times bodies.
const MOST_SEARCHED_BODIES: usize = 4_000_000;

/// How placements are found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Method {
    /// Orderings are ranked by their optimised height, and promising placements get more work.
    #[default]
    Hybrid,
    /// Voxel starts, narrowing neighbourhoods and feasible directions, as published.
    Paper,
    /// Bodies at random points are jammed once, with no heat.
    Random,
    /// The densest of many random packings, in which the sizes are dealt out to the places that suit them.
    DenseRandom,
    /// Spheres fall one by one, and roll until they rest.
    Poured,
}

impl Method {
    /// Whether it makes one bed and keeps to that, so that several searches are an ensemble.
    pub fn makes_beds(self) -> bool {
        matches!(self, Self::Random | Self::Poured)
    }

    /// Whether its bodies are to stay disordered and well mixed.
    pub(super) fn is_disordered(self) -> bool {
        !matches!(self, Self::Hybrid | Self::Paper)
    }
}

/// A part of the hybrid method, which a benchmark may switch off to see what it is worth.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Part {
    /// Narrowing neighbourhoods. Without them, every ordering is random.
    Narrowing,
    /// Hops. Without them, starts are only compacted.
    Hops,
    /// Dynamics with swaps, on an instance that is annealed whole.
    Dynamics,
    /// Further tasks for the lowest placements.
    Reheats,
    /// Starts from lattices.
    Lattices,
    /// Learning which moves, recipes and plans pay.
    Learning,
    /// Leaving the smallest bodies out until near the end.
    Sparing,
    /// Relaxing only the bodies near a hop.
    LocalHops,
    /// Feasible directions on each new best.
    Finishing,
}

/// The parameters of the paper's method.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct PaperSettings {
    /// Δ, the step of the voxel grid. Finer gives lower starts, more slowly.
    pub grid_step: Option<f64>,
    /// λ, the orderings drawn from each neighbourhood in the first round.
    pub lambda: u32,
    /// μ, by which the radius shrinks after a round without gain. Nearer 1 searches longer.
    pub mu: f64,
    /// η, how much a neighbourhood's spread of heights counts beside its mean.
    pub eta: f64,
}

impl Default for PaperSettings {
    fn default() -> Self {
        Self { grid_step: None, lambda: 50, mu: 0.9, eta: 2.0 }
    }
}

/// With the instance, these decide every task of a run. They stay the same when it is resumed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    /// How placements are found.
    pub method: Method,
    /// The seed of all random numbers.
    pub seed: u64,
    /// How many searches run side by side. Each has its share of the threads.
    pub searches: u32,
    /// The parameters of the paper's method.
    pub paper: PaperSettings,
    /// A part of the hybrid method that is switched off.
    pub without: Option<Part>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            method: Method::default(),
            seed: 1,
            searches: 1,
            paper: PaperSettings::default(),
            without: None,
        }
    }
}

/// A setting that is out of range.
#[derive(Clone, Debug, Error, PartialEq)]
#[error("{setting} must be {range}")]
pub struct SettingsError {
    /// The name of the setting, as its flag spells it.
    pub setting: &'static str,
    range: String,
}

impl Settings {
    /// Whether each search makes a bed of its own. The first one's is the run's result.
    pub fn is_ensemble(&self) -> bool {
        self.method.makes_beds() && self.searches > 1
    }

    pub(super) fn has(&self, part: Part) -> bool {
        self.without != Some(part)
    }

    /// Refuses a setting that is out of range.
    pub fn check(&self, instance: &Instance) -> Result<(), SettingsError> {
        let PaperSettings { grid_step, lambda, mu, eta } = self.paper;
        let (most, finest) = (most_searches(instance), FINEST_GRID * instance.largest_radius());
        let (setting, range) = if !(1..=most).contains(&self.searches) {
            ("searches", format!("from 1 to {most} for this instance"))
        } else if self.method == Method::Paper && instance.goal() != Goal::Height {
            let goal = if instance.goal() == Goal::Fill {
                "fill a container".to_owned()
            } else {
                format!("minimise the {}", instance.goal().word())
            };
            (
                "method",
                format!("hybrid or random to {goal}; the paper's method only lowers a ceiling"),
            )
        } else if self.method == Method::Paper && instance.is_standing() {
            ("method", "hybrid for bodies that stand; the paper's method has no gravity".to_owned())
        } else if self.method == Method::Paper && instance.container().periodic().is_some() {
            (
                "method",
                "hybrid or random in a periodic box; the paper's method needs walls".to_owned(),
            )
        } else if self.method.is_disordered() && instance.is_standing() {
            ("method", "hybrid for bodies that stand; a random packing has no gravity, and a poured one no stacks".to_owned())
        } else if self.method == Method::Poured && !instance.has_only_spheres() {
            (
                "method",
                "another than poured for bodies that are not spheres, since only those roll"
                    .to_owned(),
            )
        } else if self.method == Method::Poured
            && (!matches!(instance.goal(), Goal::Height | Goal::Fill)
                || instance.container().periodic() == Some(Periodic::Xyz))
        {
            ("method", "another than poured here; grains are poured onto a floor of given size, so leave out --minimise, and make a periodic box xy".to_owned())
        } else if self.method != Method::Hybrid && instance.has_shipping_rules() {
            ("method", "hybrid with a balance, stops or a count of containers".to_owned())
        } else if grid_step.is_some_and(|step| !(step >= finest && step.is_finite())) {
            ("grid-step", format!("at least {finest} for this instance"))
        } else if !(3..=MOST_SAMPLES).contains(&lambda) {
            ("lambda", format!("from 3 to {MOST_SAMPLES}"))
        } else if !(mu > 0.0 && mu < 1.0) {
            ("mu", "above 0 and below 1".to_owned())
        } else if !(eta > 0.0 && eta <= 3.0) {
            ("eta", "above 0 and at most 3".to_owned())
        } else {
            return Ok(());
        };
        Err(SettingsError { setting, range })
    }
}

pub(super) fn most_searches(instance: &Instance) -> u32 {
    ((MOST_SEARCHED_BODIES / instance.body_count().max(1)) as u32).clamp(1, MOST_SEARCHES)
}

/// When a search stops, apart from the clock. A resumed run may have other limits.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Limits {
    /// Stop after this many tasks.
    pub evaluations: Option<u64>,
    /// Stop on reaching this height, length or scale.
    pub target: Option<f64>,
}
