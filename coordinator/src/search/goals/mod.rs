//! What to pack next. A goal answers two questions: which job is due beside those of the schedule, and
//! what a result means for the choice of the trial.

mod changes;
mod filling;
mod fines;
mod linking;
mod order;
mod scene;
mod stacker;
mod stacks;
mod thinning;
mod tiering;

pub(super) use filling::Filling;
pub(super) use fines::Fines;
pub(super) use order::Order;
pub(super) use scene::{Errand, Report, Scene, Turn};
pub(super) use stacks::Stacks;
pub(super) use thinning::Thinning;
pub(super) use tiering::Tiering;

use linking::Linking;
use scene::SideJob;
use serde::{Deserialize, Serialize};

/// A way to pursue an instance's goal. Those that have `tiers` build them where they suit the bodies.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Pursuit {
    /// One trial of all bodies, but for any fines while they fit in the voids.
    Smallest {
        tiers: Option<Tiering>,
        fines: Option<Fines>,
    },
    Fill {
        tiers: Option<Tiering>,
        filling: Filling,
    },
    /// A fill whose work begins from random points.
    Thinning(Thinning),
    Stacks(Box<Stacks>),
    /// Annealing would mix the stops of a route, so it has only rows and tiers.
    Route(Tiering),
    /// Fills of one container after another.
    Order(Box<Order>),
    /// What any fill with links turns to, once all its bodies are in.
    Links(Linking),
}

impl Pursuit {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Smallest { fines: None, .. } => "the smallest size",
            Self::Smallest { .. } => "the smallest size, with fines put in afterwards",
            Self::Fill { .. } => "a fill",
            Self::Thinning(_) => "a fill by thinning",
            Self::Stacks(_) => "stacks",
            Self::Route(_) => "a load with stops",
            Self::Order(_) => "an order",
            Self::Links(_) => "shorter links",
        }
    }

    /// Whether its one trial is that of all bodies.
    pub fn has_all_on_trial(&self) -> bool {
        matches!(self, Self::Smallest { fines: None, .. })
    }

    /// Whether the schedule may work on the present trial.
    pub fn is_ready(&self) -> bool {
        match self {
            Self::Fill { filling, .. } => filling.has_begun(),
            Self::Stacks(stacks) => stacks.is_ready(),
            Self::Smallest { .. } | Self::Thinning(_) => true,
            Self::Route(_) | Self::Order(_) | Self::Links(_) => false,
        }
    }

    /// The first trial, unless it is that of all bodies.
    pub fn begin(&mut self, scene: &mut Scene) -> Option<Turn> {
        match self {
            Self::Smallest { fines, .. } => fines.as_ref()?.begin(scene),
            Self::Fill { .. } | Self::Route(_) | Self::Links(_) => None,
            Self::Order(order) => {
                order.begin(scene);
                None
            }
            Self::Thinning(thinning) => thinning.turn(scene),
            Self::Stacks(stacks) => stacks.begin(scene),
        }
    }

    pub fn side_job(&mut self, scene: &mut Scene) -> Option<SideJob> {
        if !matches!(self, Self::Links(_))
            && let Some(linking) = Linking::due(scene)
        {
            *self = Self::Links(linking);
        }
        let mut built = |tiers: &mut Option<Tiering>| tiers.as_mut()?.propose(scene);
        match self {
            Self::Smallest { tiers, fines } => {
                built(tiers).or_else(|| fines.as_mut()?.fill_in(scene))
            }
            Self::Fill { tiers, filling } => {
                built(tiers).or_else(|| filling.top_up(scene, scene.reached))
            }
            Self::Thinning(_) => None,
            Self::Stacks(stacks) => stacks.side_job(scene),
            Self::Route(tiers) => tiers.propose(scene),
            Self::Order(order) => order.side_job(scene),
            Self::Links(linking) => linking.propose(scene),
        }
    }

    /// Takes note of a task that has had its effect, and gives the next trial if it is time for one.
    pub fn review(&mut self, scene: &mut Scene, report: &Report) -> Option<Turn> {
        match self {
            Self::Smallest { tiers, fines } => {
                tiers.iter_mut().for_each(|tiers| tiers.review(report));
                if report.is_gain && report.errand.is_some_and(Errand::builds_tiers) {
                    *scene.lowest = scene.reached_in(scene.trial).or(scene.lowest.take());
                }
                fines.as_mut()?.review(scene, report).inspect(|_| *fines = None)
            }
            Self::Fill { tiers, filling } => {
                tiers.iter_mut().for_each(|tiers| tiers.review(report));
                filling.review(scene, scene.reached, report)
            }
            Self::Thinning(thinning) => thinning.review(scene, report),
            Self::Stacks(stacks) => stacks.review(scene, report),
            Self::Route(tiers) => {
                tiers.review(report);
                None
            }
            Self::Order(order) => {
                order.review(scene, report);
                None
            }
            Self::Links(_) => None,
        }
    }
}
