//! The stored types of checkpoint version 2. Nothing else uses them, so the working types are free
//! to change. A field may be added with a default; any other change here needs a new version.

use super::moment::{Checkpoint, Course};
use crate::run::choices::Budget;
use crate::run::history::History;
use crate::run::status;
use crate::search::{self, Findings, PaperSettings, SearchState};
use phipack_common::{Draft, Instance, Placement, Selection, Trials, is_better, is_ordering};
use serde::{Deserialize, Serialize};
use std::sync::Arc;
use std::time::Duration;

const RELEASE: &str = env!("CARGO_PKG_VERSION");

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Stored {
    /// The instance's fingerprint.
    pub instance: u32,
    pub settings: Settings,
    pub limits: Limits,
    pub seconds: f64,
    pub evaluations: u64,
    pub ending: Option<Ending>,
    /// Pairs of seconds and best measure, oldest first. The value of a fill is negated.
    pub history: Vec<(f64, f64)>,
    pub best: Option<Positions>,
    pub searches: Vec<Holdings>,
    /// The release and the layout of the working state that follows.
    pub working: Option<(String, u32)>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Settings {
    pub method: Method,
    pub seed: u64,
    pub searches: u32,
    pub paper: Paper,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) enum Method {
    Hybrid,
    Paper,
    /// Today this is dense-random, and random is `Jammed`.
    Random,
    Jammed,
    Poured,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Paper {
    grid_step: Option<f64>,
    lambda: u32,
    mu: f64,
    eta: f64,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) struct Limits {
    time: Option<Duration>,
    evaluations: Option<u64>,
    target: Option<f64>,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(super) enum Ending {
    LowerBound,
    AllPlaced,
    Full,
    Laden,
    Target,
    Evaluations,
    Converged,
    Time,
    Interrupted,
    NoWorkers,
}

/// A placement or a draft.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Positions {
    /// The size, whatever the goal.
    pub height: f64,
    pub positions: Vec<[f64; 3]>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub left_out: Vec<u32>,
    /// Each body's container, from 0, if there are several.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub homes: Vec<u32>,
    /// Whether each body has a quarter turn from the first way in which it fits, if any has.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub turned: Vec<bool>,
}

/// What one of the searches side by side has.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Holdings {
    pub rounds: Option<Rounds>,
    pub placements: Vec<Positions>,
    pub draft: Option<Positions>,
    pub steps: u64,
}

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Rounds {
    pub round: u64,
    pub share: f64,
    pub samples: u32,
    pub stopped: bool,
    pub centres: Vec<Centre>,
}

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Centre {
    ordering: Vec<u32>,
    height: f64,
}

impl Stored {
    pub(super) fn of(
        Checkpoint { instance, on_trial, fingerprint, course, search }: &Checkpoint,
    ) -> Self {
        let Findings { evaluations, best, searches } = search.findings(instance, on_trial);
        let best = course.best.iter().chain(&best).reduce(|kept, other| {
            if is_better(instance, other, Some(kept)) { other } else { kept }
        });
        let Budget { time, evaluations: most, target } = course.budget;
        Self {
            instance: *fingerprint,
            settings: Settings::of(search.settings()),
            limits: Limits { time, evaluations: most, target },
            seconds: course.seconds,
            evaluations,
            ending: course.ending.map(Ending::of),
            history: course.history.points().to_vec(),
            best: best.map(|best| Positions::of(best)),
            searches: searches.into_iter().map(Holdings::of).collect(),
            working: Some((RELEASE.to_owned(), SearchState::LAYOUT)),
        }
    }

    pub(super) fn has_own_working_state(&self) -> bool {
        self.working == Some((RELEASE.to_owned(), SearchState::LAYOUT))
    }

    pub(super) fn budget(&self) -> Budget {
        let Limits { time, evaluations, target } = self.limits;
        Budget { time, evaluations, target }
    }

    pub(super) fn course(&self, instance: &Instance) -> Course {
        let mut history = History::default();
        self.history.iter().for_each(|&(seconds, height)| history.record(seconds, height));
        Course {
            seconds: self.seconds,
            budget: self.budget(),
            ending: self.ending.map(Ending::working),
            history,
            best: self.best.clone().and_then(|best| best.placement(instance)),
        }
    }

    pub(super) fn into_search(
        self,
        instance: &Arc<Instance>,
        best: Option<Arc<Placement>>,
    ) -> (search::Settings, Findings) {
        let trial = Trials::new(instance.clone()).get(&Selection::default());
        let working = |holdings: Holdings| Some(holdings.working(&trial.as_ref()?.instance));
        let searches = self.searches.into_iter().filter_map(working).collect();
        (self.settings.working(), Findings { evaluations: self.evaluations, best, searches })
    }
}

impl Settings {
    fn of(&search::Settings { method, seed, searches, paper, .. }: &search::Settings) -> Self {
        let method = match method {
            search::Method::Hybrid => Method::Hybrid,
            search::Method::Paper => Method::Paper,
            search::Method::DenseRandom => Method::Random,
            search::Method::Random => Method::Jammed,
            search::Method::Poured => Method::Poured,
        };
        let PaperSettings { grid_step, lambda, mu, eta } = paper;
        Self { method, seed, searches, paper: Paper { grid_step, lambda, mu, eta } }
    }

    fn working(self) -> search::Settings {
        let Self { method, seed, searches, paper: Paper { grid_step, lambda, mu, eta } } = self;
        let method = match method {
            Method::Hybrid => search::Method::Hybrid,
            Method::Paper => search::Method::Paper,
            Method::Random => search::Method::DenseRandom,
            Method::Jammed => search::Method::Random,
            Method::Poured => search::Method::Poured,
        };
        let paper = PaperSettings { grid_step, lambda, mu, eta };
        search::Settings { method, seed, searches, paper, without: None }
    }
}

impl Ending {
    fn of(ending: status::Ending) -> Self {
        match ending {
            status::Ending::LowerBound => Self::LowerBound,
            status::Ending::AllPlaced => Self::AllPlaced,
            status::Ending::Full => Self::Full,
            status::Ending::Laden => Self::Laden,
            status::Ending::Target => Self::Target,
            status::Ending::Evaluations => Self::Evaluations,
            status::Ending::Converged => Self::Converged,
            status::Ending::Time => Self::Time,
            status::Ending::Interrupted => Self::Interrupted,
            status::Ending::NoWorkers => Self::NoWorkers,
        }
    }

    fn working(self) -> status::Ending {
        match self {
            Self::LowerBound => status::Ending::LowerBound,
            Self::AllPlaced => status::Ending::AllPlaced,
            Self::Full => status::Ending::Full,
            Self::Laden => status::Ending::Laden,
            Self::Target => status::Ending::Target,
            Self::Evaluations => status::Ending::Evaluations,
            Self::Converged => status::Ending::Converged,
            Self::Time => status::Ending::Time,
            Self::Interrupted => status::Ending::Interrupted,
            Self::NoWorkers => status::Ending::NoWorkers,
        }
    }
}

impl Positions {
    fn of(draft: &Draft) -> Self {
        Self {
            height: draft.size,
            positions: draft.positions.clone(),
            left_out: draft.left_out.clone(),
            homes: draft.homes.clone(),
            turned: draft.turned.clone(),
        }
    }

    fn draft(self) -> Draft {
        Draft {
            size: self.height,
            positions: self.positions,
            left_out: self.left_out,
            homes: self.homes,
            turned: self.turned,
        }
    }

    /// A file is no proof, so what was stored as feasible is checked again.
    fn placement(self, instance: &Instance) -> Option<Arc<Placement>> {
        Placement::checked(instance, self.draft()).ok().map(Arc::new)
    }
}

impl Holdings {
    fn of(search::Holdings { rounds, placements, draft, steps, .. }: search::Holdings) -> Self {
        let rounds = rounds.map(|search::Rounds { done, share, samples, stopped, centres }| {
            let centres = centres.into_iter().map(|(ordering, height)| Centre { ordering, height });
            Rounds { round: done, share, samples, stopped, centres: centres.collect() }
        });
        let placements = placements.iter().map(|placement| Positions::of(placement)).collect();
        Self { rounds, placements, draft: draft.as_deref().map(Positions::of), steps }
    }

    /// Leaves out what does not fit the instance.
    fn working(self, instance: &Instance) -> search::Holdings {
        let fits = |rounds: &Rounds| {
            matches!(rounds.centres.len(), 0 | 3)
                && rounds.centres.iter().all(|centre| is_ordering(instance, &centre.ordering))
        };
        let rounds =
            self.rounds.filter(fits).map(|Rounds { round, share, samples, stopped, centres }| {
                let centres = centres.into_iter().map(|centre| (centre.ordering, centre.height));
                search::Rounds { done: round, share, samples, stopped, centres: centres.collect() }
            });
        let draft = self.draft.map(Positions::draft).filter(|draft| draft.is_complete(instance));
        search::Holdings {
            pace: None,
            rounds,
            placements: self
                .placements
                .into_iter()
                .filter_map(|stored| stored.placement(instance))
                .collect(),
            draft: draft.map(Arc::new),
            partial: None,
            steps: self.steps,
        }
    }
}
