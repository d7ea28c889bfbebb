//! When to build rows and tiers. That is quick beside annealing, and soon finds all that it will.

use super::scene::{Errand, Report, Scene, SideJob};
use crate::search::context::Random;
use phipack_common::{Draft, Goal, Instance, Job, Object, Selection, lower_bound};
use rand::RngExt;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// Tiers are built from nothing this many times at first, and then as the root of the evaluations.
const FIRST_TRIES: f64 = 6.0;
/// While nothing has beaten tiers, they get this share of the tasks besides.
const AHEAD_SHARE: f64 = 0.3;
/// Beyond this many bodies, there are fewer tries in proportion.
const FEW: f64 = 1000.0;
/// The styles in which the bodies that a yard leaves out are put in, the first last.
const TOP_UPS: [u32; 2] = [3, 1];
/// A floor of up to so many bodies is rearranged in this share of the tasks. A task stands about so many bodies,
/// times the root of the number of tries.
const MOST_REARRANGED: usize = 400;
const REARRANGING_SHARE: f64 = 0.2;
const REARRANGED_BODIES: f64 = 1000.0;
/// Random orderings change each object's rank by up to this share.
const JITTER: f64 = 0.4;
/// Tiers that work alone try a size that is at least this share of the way from the best to the lower bound.
const LEAST_GAIN: f64 = 1e-3;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Tiering {
    rows: Rows,
    /// Whether no schedule works beside it.
    is_alone: bool,
    tries: u32,
    /// Whether the best placement is one of tiers.
    is_ahead: bool,
    /// A draft that lacks some bodies, with the styles in which it is still to be completed.
    due: Option<(Arc<Draft>, Vec<u32>)>,
}

/// Rows come before all else, or a jumble that holds every body might end the run first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
enum Rows {
    Due,
    Awaited,
    #[default]
    Over,
}

impl Tiering {
    pub(super) fn after_rows(instance: &Instance) -> Self {
        Self {
            rows: if instance.suits_rows() || is_room(instance) { Rows::Due } else { Rows::Over },
            ..Self::default()
        }
    }

    pub fn alone(instance: &Instance) -> Self {
        Self { is_alone: true, ..Self::after_rows(instance) }
    }

    pub(super) fn awaits_rows(&self) -> bool {
        self.rows != Rows::Over
    }

    /// Bodies that must stand need tiers, and those with flat ends may pack best in them.
    pub fn suits(instance: &Instance, trial: &Instance) -> bool {
        let is_flat_ended =
            |object: &Object| object.has_flat_top() && object.shape.bottom.height == 0.0;
        instance.is_standing()
            || !trial.container().is_flat() && trial.objects().iter().all(is_flat_ended)
    }

    pub(super) fn complete(&mut self, draft: Draft) {
        if !draft.left_out.is_empty() {
            self.due = Some((Arc::new(draft), TOP_UPS.into()));
        }
    }

    pub(super) fn review(&mut self, report: &Report) {
        if report.errand == Some(Errand::Rows) {
            self.rows = Rows::Over;
            report.placement.inspect(|rows| self.complete(Draft::clone(rows)));
        }
        if report.is_gain {
            self.is_ahead = matches!(report.errand, Some(Errand::Rows | Errand::Tiers));
        }
    }

    pub(super) fn propose(&mut self, scene: &mut Scene) -> Option<SideJob> {
        let (instance, evaluations) = (scene.instance, scene.evaluations);
        if self.awaits_rows() {
            let is_due = std::mem::replace(&mut self.rows, Rows::Awaited) == Rows::Due;
            let job = || Job::Rows {
                ordering: kept_apart(instance, plain_ordering(instance, 0, scene.random)),
            };
            return is_due.then(job).map(|job| (Selection::default(), job, Errand::Rows));
        }
        // The first style of tiers is tidier than rows that have been topped up.
        if self.tries > 0
            && let Some((draft, styles)) = &mut self.due
            && let Some(style) = styles.pop()
        {
            let ordering = plain_ordering(instance, 0, scene.random);
            let job = Job::Tier { draft: Some(draft.clone()), ordering, style };
            return Some((Selection::default(), job, Errand::TopTiers));
        }
        let room = scene
            .reached
            .filter(|best| best.placed_count() <= MOST_REARRANGED && is_room(instance));
        let share =
            if self.is_ahead { AHEAD_SHARE } else { f64::from(room.is_some()) * REARRANGING_SHARE };
        let allowed = (FIRST_TRIES + (evaluations as f64).sqrt() + share * evaluations as f64)
            * (FEW / instance.body_count() as f64).min(1.0);
        let allowed =
            if self.is_alone { (evaluations + scene.width as u64) as f64 } else { allowed };
        (f64::from(self.tries) < allowed).then(|| {
            let style = self.tries;
            self.tries += 1;
            if let Some(best) = room
                && f64::from(style) >= FIRST_TRIES
                && !style.is_multiple_of(4)
            {
                let bodies = REARRANGED_BODIES * f64::from(style).sqrt();
                let rounds = (bodies / best.placed_count().max(1) as f64).ceil() as u32;
                return (
                    Selection::default(),
                    Job::Rearrange { draft: best.shared(), rounds },
                    Errand::Tiers,
                );
            }
            let ordering = plain_ordering(instance, style / 4, scene.random);
            let draft = if self.is_alone { smaller(scene) } else { None };
            (Selection::default(), Job::Tier { draft, ordering, style }, Errand::Tiers)
        })
    }
}

/// Whether it is a fill of standing bodies that annealing alone does badly on: they must get past obstacles or
/// long distances, or are boxes.
fn is_room(instance: &Instance) -> bool {
    let container = instance.container();
    let is_cut_up = !container.obstacles().is_empty()
        || container.side_count() > 1 && container.given_base().convex().is_none();
    instance.goal() == Goal::Fill
        && instance.is_standing()
        && (is_cut_up || instance.has_boxes() || instance.pairs().next().is_some())
}

/// The same ordering with the two groups that must be furthest apart at its ends, within each stop.
fn kept_apart(instance: &Instance, mut ordering: Vec<u32>) -> Vec<u32> {
    let pairs = instance.pairs().filter(|&(a, b, ..)| a != b);
    let Some((a, b, ..)) = pairs.max_by_key(|&(a, b, distance, _)| (distance.to_bits(), a, b))
    else {
        return ordering;
    };
    ordering.sort_by_key(|&body| {
        let object = instance.body(body as usize);
        let is_named = |name: u32| object.names.contains(&Some(name));
        (
            object.is_filler,
            std::cmp::Reverse(object.stop.unwrap_or(u32::MAX)),
            !is_named(a),
            is_named(b),
        )
    });
    ordering
}

/// An empty container that is smaller than the best, where a size is being minimised.
fn smaller(scene: &mut Scene) -> Option<Arc<Draft>> {
    let instance = scene.instance;
    let best = scene.reached.filter(|_| instance.goal() != Goal::Fill)?;
    let (bound, share) = (lower_bound(instance), scene.random.random::<f64>());
    let size = best.size - (best.size - bound) * (share * share).max(LEAST_GAIN);
    Some(Arc::new(Draft::partial(size, instance.bodies().map(|_| None))))
}

/// The bodies for the last stop first, of those the ones that cannot be raised, and fillers last. The first three orderings put the
/// widest, the strongest and the tallest first, and further ones are like them at random.
pub(super) fn plain_ordering(instance: &Instance, number: u32, random: &mut Random) -> Vec<u32> {
    let has_values = instance.goal() == Goal::Fill
        && instance.spec().objects.iter().any(|row| row.value.is_some());
    let mut key = |object: &Object| {
        let (radius, height) = (object.shape.girth(), object.shape.up() + object.shape.down());
        let size = match number % 3 {
            _ if has_values && number % 2 == 1 => object.value / object.shape.volume(),
            0 => radius,
            1 => object.max_load.min(f64::MAX / 4.0),
            _ => height,
        };
        let jitter = if number < 3 { 1.0 } else { 1.0 + JITTER * random.random::<f64>() };
        let is_grounded =
            object.stands != phipack_common::Stands::Anywhere && !object.may_be_stacked();
        let stop = object.stop.map_or(f64::MAX, f64::from);
        [
            f64::from(!object.is_filler),
            stop,
            f64::from(is_grounded),
            size * jitter,
            radius,
            object.mass,
        ]
    };
    let mut rows: Vec<([f64; 6], &Object)> =
        instance.objects().iter().map(|object| (key(object), object)).collect();
    rows.sort_by(|a, b| b.0.partial_cmp(&a.0).unwrap_or(std::cmp::Ordering::Equal));
    rows.iter().flat_map(|(_, object)| object.bodies.clone()).map(|body| body as u32).collect()
}
