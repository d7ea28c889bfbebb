//! How far a search has come, and whether it is over.

use super::Search;
use super::context::ordered_width;
use super::schedules::Schedule;
use super::settings::Method;
use phipack_common::{Fit, Goal, Object, is_full, is_laden, least_link_length};

/// A size this close to the lower bound, as a share of it, has met it.
const BOUND_MET: f64 = 1e-8;
/// The same for the length of the links, which is worked out less closely.
const LINKS_MET: f64 = 1e-5;

/// Why a search has no more tasks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The best size is the lower bound, so it is optimal.
    LowerBound,
    /// A fill has every body in.
    AllPlaced,
    /// A fill has as many bodies in as can be.
    Full,
    /// A fill has in all that was chosen for its `max_mass`.
    Laden,
    /// The best size is at or below the target.
    Target,
    /// The allowed number of tasks is done.
    Evaluations,
    /// The paper's method has met one of its stopping rules, and has optimised Γ. Or every bed is made.
    Converged,
}

/// How far a search has come. With several searches side by side, the round is the first one's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Progress {
    /// The tasks whose results have taken effect.
    pub evaluations: u64,
    /// The round of narrowing neighbourhoods, from 0.
    pub round: u64,
    /// ρ, the radius of the neighbourhoods.
    pub radius: f64,
    /// λ, the orderings drawn from each neighbourhood in this round.
    pub samples: u32,
}

impl Search {
    /// A height, length, scale or number of containers that no feasible placement of all bodies is below.
    pub fn lower_bound(&self) -> f64 {
        self.lower_bound / self.instance.container().gauge()
    }

    /// Why the search has stopped, if it has.
    pub fn stop(&self) -> Option<Stop> {
        let is_spent = self.limits.evaluations.is_some_and(|most| self.state.evaluations >= most);
        let is_made = |schedule: &Schedule| schedule.bed().is_some_and(|bed| bed.is_made);
        let are_made = || self.state.schedules.iter().all(is_made);
        let has_converged = self.state.open.is_empty() && (self.is_ordered() || are_made());
        self.goal_met
            .filter(|_| !self.settings().is_ensemble() || self.trial.is_none() || are_made())
            .or(is_spent.then_some(Stop::Evaluations))
            .or(has_converged.then_some(Stop::Converged))
    }

    /// This takes time in step with the instance, so it is asked only after a gain.
    pub(super) fn meets_goal(&self) -> Option<Stop> {
        let (instance, reached) = (&self.instance, self.state.reached.as_ref());
        let is_fill = instance.goal() == Goal::Fill;
        let size = match reached {
            Some(reached) if !is_fill => reached.size,
            _ => f64::INFINITY,
        };
        let has_fillers = instance.objects().iter().any(|object: &Object| object.is_filler);
        let full = reached.filter(|reached| is_fill && is_full(instance, reached));
        if let Some(full) = full.filter(|_| instance.is_order() && !has_fillers) {
            let used = full.homes_in_use().len() as f64;
            let is_met =
                full.left_out.is_empty() && self.limits.target.is_some_and(|most| used <= most);
            (used <= self.lower_bound)
                .then_some(Stop::LowerBound)
                .or(is_met.then_some(Stop::Target))
        } else if let Some(length) = full.and_then(|full| full.link_length(instance)) {
            let is_met = self.limits.target.is_some_and(|most| length <= most);
            (length <= least_link_length(instance) * (1.0 + LINKS_MET) || self.trial.is_none())
                .then_some(Stop::LowerBound)
                .or(is_met.then_some(Stop::Target))
        } else if let Some(full) = full {
            Some(if !has_fillers && Fit::of(instance, full) == Fit::Yes {
                Stop::AllPlaced
            } else {
                Stop::Full
            })
        } else if reached.is_some_and(|reached| is_fill && is_laden(instance, reached)) {
            Some(Stop::Laden)
        } else if size <= self.lower_bound * (1.0 + BOUND_MET) || self.trial.is_none() {
            Some(Stop::LowerBound)
        } else {
            self.limits
                .target
                .is_some_and(|target| size / instance.container().gauge() <= target)
                .then_some(Stop::Target)
        }
    }

    /// The threads beyond which more would hardly help, where there is such a number.
    pub fn useful_threads(&self) -> Option<usize> {
        let (trial, settings) = (self.on_trial(), self.settings());
        let of_tiles = self.state.schedules[0].tiles().map(|tiles| tiles.most_threads(trial));
        let ordered =
            (self.is_ordered() && settings.method != Method::Paper).then(|| ordered_width(trial));
        let of_bed = self.state.schedules[0].bed().map(|_| 1);
        Some(of_tiles.into_iter().chain(of_bed).chain(ordered).min()? * settings.searches as usize)
    }

    /// How far the search has come.
    pub fn progress(&self) -> Progress {
        let narrowing = self.state.schedules[0].narrowing();
        Progress {
            evaluations: self.state.evaluations,
            round: narrowing.map_or(0, |narrowing| narrowing.round()),
            radius: narrowing.map_or(0.0, |narrowing| narrowing.radius(&self.metric)),
            samples: narrowing.map_or(0, |narrowing| narrowing.samples()),
        }
    }
}
