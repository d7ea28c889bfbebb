//! Takes the pressure off squeezed bodies, in stages, until nothing overlaps.

use crate::soft::bodies::MANY;
use crate::soft::compactor::Compactor;
use crate::soft::model::Model;
use crate::start::mend;
use phipack_common::Draft;
use phipack_common::limits::TOLERANCE;

/// An overlap that counts as none. Exact fits need some.
const ALLOWANCE: f64 = 0.4 * TOLERANCE;
/// Each stage divides the pressure by this.
const RATIO: f64 = 6.0;
/// The iterations of one stage, for few bodies and for many.
const ITERATIONS: [u32; 2] = [1000, 300];
/// After a short descent, a stage has an iteration for so many of its steps for each body, and at least so many.
const STEPS_PER_STAGE_ITERATION: u64 = 60;
const LEAST_ITERATIONS: u32 = 30;
/// With fewer iterations than this, the first margin will do. Otherwise it waits until it need be no more than
/// this share of the mean size, so that the bodies still touch, or until this squeeze.
const HASTY_BELOW: u32 = 150;
const CLOSE: f64 = 4e-4;
const CLOSE_BY: f64 = 5e-6;
/// An overlap of more than this share of the mean size does not go by settling alone.
const SETTLING: f64 = 2e-3;
/// The squeeze below which a margin ends the release, for a new best and for any other result.
const FINE: f64 = 3e-8;
const ROUGH: f64 = 3e-4;
/// Below this squeeze, what strain is left is in the bodies that are wedged.
const TELLING: f64 = 1e-4;
/// Bodies that spring back by more than this share, beyond their squeeze, were wedged.
const MOST_SPRING: f64 = 0.008;
/// A fill that is too large by less than this share may yet settle into its container.
const ALL_BUT: f64 = 1e-3;

/// What came of taking the pressure off.
pub(crate) struct Released {
    /// Feasible positions in the original instance's coordinates.
    pub placement: Draft,
    pub wedge: Option<Wedge>,
    pub steps: u64,
}

/// A chain of bodies that is too long for the room between two sides. No height frees upright
/// sides, so the chain buckled or the repair lifted it out, at a great cost in height.
pub(crate) struct Wedge {
    /// Each body's sum of squared overlaps at a low pressure.
    pub strains: Vec<f32>,
    /// The sum of squared overlaps that no lower pressure removed.
    pub stuck: f64,
}

/// How closely a release works out the size.
#[derive(Clone, Copy)]
pub(crate) enum Finish {
    /// To many digits if it may come out below this size, and otherwise roughly.
    Beating(f64),
    /// As closely as is worth a part of the steps for each body that have gone before.
    After(u64),
}

/// Eases the bodies of a draft at unit size apart, from the squeeze that they are under.
pub(crate) fn release(
    model: &Model,
    from: &Draft,
    mut squeeze: f64,
    finish: Finish,
    stopped: &dyn Fn() -> bool,
) -> Released {
    let mut compactor = Compactor::<f64>::new(model, from, stopped);
    let usual = ITERATIONS[usize::from(from.positions.len() > MANY)];
    let (iterations, bar) = match finish {
        Finish::Beating(bar) => (usual, bar),
        Finish::After(steps) => {
            (((steps / STEPS_PER_STAGE_ITERATION) as u32).clamp(LEAST_ITERATIONS, usual), 0.0)
        }
    };
    let is_hasty = iterations < HASTY_BELOW;
    let (mut margin, mut before, mut strains) = (0.0, f64::INFINITY, Vec::new());
    let mut expected = None;
    let stuck = loop {
        squeeze /= RATIO;
        compactor.relax(squeeze, 0.01, iterations);
        let expected =
            *expected.get_or_insert(compactor.soft.size() * (1.0 + MOST_SPRING + 6.0 * squeeze));
        if before.is_infinite()
            || squeeze * RATIO >= TELLING
            || margin == 0.0 && compactor.soft.size() < expected
        {
            strains = compactor.strains();
        }
        let worst = compactor.soft.worst_overlap();
        let overlap = worst - margin;
        if overlap <= ALLOWANCE || stopped() {
            break 0.0;
        }
        let hopeless =
            squeeze < TELLING && compactor.soft.released_size() > 1.05 * expected || squeeze < 1e-6;
        // Among many bodies, a slight overlap that outlasts a margin is one that is still settling.
        let is_settling = matches!(finish, Finish::After(_))
            && from.positions.len() > MANY
            && margin > 0.0
            && worst < SETTLING * model.mean_size;
        if hopeless && !is_settling && overlap > 0.7 * before || squeeze < 1e-13 {
            break compactor.soft.strain;
        }
        before = overlap;
        // A margin as deep as the next overlaps ends the release, and costs about that much height.
        let wanted = (1.6 * worst / RATIO).min(100.0 * squeeze);
        let is_due = match finish {
            Finish::After(_) if !is_hasty => {
                margin > 0.0 || wanted < CLOSE * model.mean_size || squeeze < CLOSE_BY
            }
            _ if compactor.soft.released_size() < bar * (1.0 + squeeze) => squeeze < FINE,
            _ => squeeze < ROUGH,
        };
        if is_due {
            margin = match margin > 0.0 {
                // Short stages leave overlaps that are only unsettled, and a lower pressure does not help those.
                _ if is_hasty => margin.max(0.5 * overlap),
                true if is_settling => worst,
                true => wanted.min(margin / 2.0),
                false => wanted,
            };
            compactor.soft.set_margin(margin);
        }
    };
    let draft = compactor.draft();
    // Short stages leave much to spring back, so only the mending tells of a wedge.
    let expected = if is_hasty { Some(draft.size * (1.0 + MOST_SPRING)) } else { expected };
    let placement = mend::feasible(model, fitted(model, &draft, stopped).unwrap_or(draft), stopped);
    let wedge = expected
        .is_some_and(|expected| placement.size > expected * model.frame.unit)
        .then_some(Wedge { strains, stuck });
    Released { placement, wedge, steps: compactor.soft.steps }
}

/// The bodies of a fill in the container itself, if they all but fit and then settle there. An exact
/// fit is found only so, since a release ends a little short of it.
fn fitted(model: &Model, draft: &Draft, stopped: &dyn Fn() -> bool) -> Option<Draft> {
    let container = model.instance.container();
    let enough = container
        .enough()
        .filter(|&enough| (1.0..1.0 + ALL_BUT).contains(&(draft.size / enough)))?;
    let positions = draft.positions.iter().map(|&at| container.stretched(at, draft.size, enough));
    let mut compactor =
        Compactor::<f64>::new(model, &draft.moved_to(enough, positions.collect()), stopped);
    compactor.settle(ALLOWANCE / 100.0, ITERATIONS[usize::from(draft.positions.len() > MANY)]);
    (compactor.soft.worst_overlap() <= ALLOWANCE).then(|| compactor.draft())
}

impl Released {
    /// Whether this is nearer to a low placement than another. One that is stuck has no true height.
    pub(crate) fn beats(&self, other: &Self) -> bool {
        let key = |released: &Self| {
            (released.wedge.as_ref().map_or(0.0, |wedge| wedge.stuck), released.placement.size)
        };
        key(self) < key(other)
    }
}
