//! Reads checkpoint version 1, which was the working state of release 0.1.0. Only the fields that
//! version 2 keeps are named here.

use super::stored::{Ending, Holdings, Limits, Positions, Rounds, Settings, Stored};
use serde::Deserialize;
use serde::de::IgnoredAny;

/// The steps that one sweep of that release spent on each body.
const SWEEP_STEPS: u64 = 100_000;

#[derive(Deserialize)]
pub(super) struct Checkpoint {
    instance: u32,
    seconds: f64,
    budget: Limits,
    ending: Option<Ending>,
    history: Vec<(f64, f64)>,
    /// The run's best placement, if it is lower than the search's own.
    best: Option<Positions>,
    search: State,
}

#[derive(Deserialize)]
struct State {
    settings: Settings,
    searches: Vec<Strategy>,
    open: Vec<Open>,
    evaluations: u64,
    best: Option<Positions>,
}

#[derive(Deserialize)]
enum Strategy {
    Hybrid { narrowing: Rounds, elite: Elite, sweeps: Option<Sweeps>, spent: u64 },
    Paper { narrowing: Rounds, round_best: [Option<Positions>; 3], gamma: Vec<Positions> },
}

#[derive(Deserialize)]
struct Elite {
    members: Vec<Member>,
}

#[derive(Deserialize)]
struct Member {
    placement: Positions,
}

#[derive(Deserialize)]
struct Sweeps {
    draft: Option<Positions>,
    /// The sweeps done in this cycle, and all that it has. The earlier cycles had about as many.
    sweep: u32,
    sweeps: u32,
}

#[derive(Deserialize)]
struct Open {
    task: Task,
    search: usize,
    answer: Answer,
}

#[derive(Deserialize)]
struct Task {
    job: Job,
}

#[derive(Deserialize)]
enum Job {
    Descend { placement: Positions },
    Voxel {},
    Anneal {},
    Compact {},
    Rework {},
}

#[derive(Deserialize)]
enum Answer {
    Awaited,
    Given(Found),
    SetAside,
}

#[derive(Deserialize)]
enum Found {
    Placement(Positions),
    Draft(IgnoredAny),
}

impl Checkpoint {
    pub(super) fn migrate(self) -> Stored {
        let State { settings, searches, open, evaluations, best } = self.search;
        let mut searches: Vec<Holdings> = searches.into_iter().map(Strategy::holdings).collect();
        let mut waiting = Vec::new();
        for Open { task, search, answer } in open {
            if let (Job::Descend { placement }, Some(holder)) = (task.job, searches.get_mut(search))
            {
                holder.placements.push(placement);
            }
            if let Answer::Given(Found::Placement(placement)) = answer {
                waiting.push(placement);
            }
        }
        Stored {
            instance: self.instance,
            settings,
            limits: self.budget,
            seconds: self.seconds,
            evaluations,
            ending: self.ending,
            history: self.history,
            best: lowest(self.best.into_iter().chain(best).chain(waiting)),
            searches,
            working: None,
        }
    }
}

impl Strategy {
    fn holdings(self) -> Holdings {
        match self {
            Self::Hybrid { narrowing, elite, sweeps, spent } => {
                let done = sweeps
                    .as_ref()
                    .map_or(0, |sweeps| u64::from(sweeps.sweep) + u64::from(sweeps.sweeps));
                let draft = sweeps.and_then(|sweeps| sweeps.draft);
                let bodies = draft.as_ref().map_or(0, |draft| draft.positions.len() as u64);
                let placements = elite.members.into_iter().map(|member| member.placement).collect();
                let steps = spent.saturating_add(done.saturating_mul(bodies * SWEEP_STEPS));
                Holdings { rounds: Some(narrowing), placements, draft, steps }
            }
            Self::Paper { narrowing, round_best, mut gamma } => {
                gamma.extend(lowest(round_best.into_iter().flatten()));
                Holdings { rounds: Some(narrowing), placements: gamma, draft: None, steps: 0 }
            }
        }
    }
}

fn lowest(placements: impl Iterator<Item = Positions>) -> Option<Positions> {
    placements.min_by(|a, b| a.height.total_cmp(&b.height))
}
