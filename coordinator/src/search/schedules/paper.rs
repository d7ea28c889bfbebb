//! The published method: orderings are ranked by their voxel height, and at the end each member
//! of Γ is optimised by feasible directions.

use crate::search::context::{Context, keep_better};
use crate::search::findings::Holdings;
use crate::search::orderings::{Narrowing, Tuning};
use crate::search::settings::{PaperSettings, Settings};
use phipack_common::limits::MAX_LOWERED_BODIES;
use phipack_common::{Directions, Found, Job, Placement, Task};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// The share of a time limit that goes to the orderings. The rest is kept back for Γ.
pub const WIND_DOWN_SHARE: f64 = 0.6;
/// The linear programmes that one member of Γ may take, as feasible directions can zigzag.
const PROGRAMMES: u32 = 2000;
/// Bounds the memory of the tasks under way, and of Γ, which then keeps its lowest members.
const MOST_HELD_BODIES: usize = 500_000;
/// How many members of Γ are optimised at a time. They go lowest first.
const LOWERED_AT_ONCE: usize = 16;

/// How many of a run's last tasks are kept back for Γ.
pub fn tasks_kept_back(evaluations: u64, settings: &Settings) -> u64 {
    (evaluations / 4).min(8 * u64::from(settings.searches))
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Step {
    Ranking { neighbourhood: usize },
    Lowering,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Paper {
    pub narrowing: Narrowing,
    /// The lowest placement of each neighbourhood in this round.
    round_best: [Option<Arc<Placement>>; 3],
    /// The height of the lowest voxel start so far.
    lowest_start: Option<f64>,
    /// The members of Γ that are still to be optimised, lowest first.
    gamma: Vec<Arc<Placement>>,
    ranking: usize,
    lowering: usize,
}

impl Paper {
    pub fn new(settings: &PaperSettings, holdings: Holdings) -> Self {
        let mut paper = Self {
            narrowing: Narrowing::carry_on(Tuning::published(settings), holdings.rounds),
            round_best: Default::default(),
            lowest_start: None,
            gamma: Vec::new(),
            ranking: 0,
            lowering: 0,
        };
        holdings.placements.into_iter().for_each(|placement| paper.admit(placement));
        paper
    }

    pub fn holdings(&self) -> Holdings {
        let mut ended = self.clone();
        ended.admit_lowest_start();
        Holdings {
            rounds: Some(self.narrowing.rounds()),
            placements: ended.gamma,
            ..Holdings::default()
        }
    }

    pub fn propose(&mut self, context: &mut Context) -> Option<(Job, Step)> {
        let bodies = context.instance.body_count();
        if (context.closing || self.narrowing.has_stopped()) && bodies <= MAX_LOWERED_BODIES {
            if self.ranking > 0 || self.lowering >= LOWERED_AT_ONCE {
                return None;
            }
            if let Some(placement) = self.next_of_gamma() {
                self.lowering += 1;
                let job = Job::Lower {
                    start: placement.shared(),
                    directions: Directions::Published,
                    programmes: PROGRAMMES,
                };
                return Some((job, Step::Lowering));
            }
        }
        if self.ranking >= (MOST_HELD_BODIES / bodies).max(8) {
            return None;
        }
        let (neighbourhood, ordering) =
            self.narrowing.draw(context.instance, context.metric, context.random)?;
        self.ranking += 1;
        let grid_step = context.settings.paper.grid_step;
        Some((Job::Voxel { ordering, grid_step }, Step::Ranking { neighbourhood }))
    }

    pub fn record(&mut self, context: &mut Context, task: &Task, step: Step, found: Option<Found>) {
        let (Step::Ranking { neighbourhood }, Job::Voxel { ordering, .. }) = (step, &task.job)
        else {
            self.lowering -= 1;
            return;
        };
        self.ranking -= 1;
        let placement = found.as_ref().and_then(Found::placement);
        let height = placement.map(|placement| placement.size);
        if let Some(placement) = placement {
            keep_better(context.instance, &mut self.round_best[neighbourhood], placement);
        }
        if let Some(changed) =
            self.narrowing.record(context.metric, neighbourhood, ordering, height)
        {
            self.admit_lowest_start();
            let round_best = std::mem::take(&mut self.round_best).into_iter().zip(changed);
            for placement in
                round_best.filter_map(|(placement, changed)| placement.filter(|_| changed))
            {
                self.admit(placement);
            }
        }
    }

    fn next_of_gamma(&mut self) -> Option<Arc<Placement>> {
        self.admit_lowest_start();
        (!self.gamma.is_empty()).then(|| self.gamma.remove(0))
    }

    /// The lowest start of all belongs to Γ, even when its round was cut short.
    fn admit_lowest_start(&mut self) {
        let lowest = self.round_best.iter().flatten().min_by(|a, b| a.size.total_cmp(&b.size));
        if let Some(lowest) = lowest.cloned()
            && self.lowest_start.is_none_or(|height| lowest.size < height)
        {
            self.lowest_start = Some(lowest.size);
            self.admit(lowest);
        }
    }

    fn admit(&mut self, placement: Arc<Placement>) {
        if !self.gamma.contains(&placement) {
            let most = (MOST_HELD_BODIES / placement.positions.len()).max(1);
            let rank = self.gamma.partition_point(|member| member.size <= placement.size);
            self.gamma.insert(rank, placement);
            self.gamma.truncate(most);
        }
    }
}
