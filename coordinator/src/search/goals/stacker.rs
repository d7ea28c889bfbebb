//! Chooses which bodies stand on which. Narrowing neighbourhoods ranks orderings by the floor that
//! their stacks need, and the best so far is the yard that the workers pack.

use super::scene::Scene;
use super::tiering::plain_ordering;
use crate::search::orderings::{Metric, Narrowing, Tuning, random_ordering};
use crate::search::settings::Part;
use phipack_common::{Goal, Instance, Object, Stack, Stacking, Stands};
use serde::{Deserialize, Serialize};

/// An ordering costs microseconds, so rounds are long and the radius shrinks slowly.
const ROUNDS: Tuning = Tuning {
    first_samples: 20,
    least_samples: 20,
    most_samples: 60,
    samples_step: 10,
    mu: 0.7,
    eta: 2.0,
};
/// How many plain orderings are ranked before any random one.
const PLAIN: u32 = 9;
/// A slice of the ranking takes orderings of this many bodies in all, which is some milliseconds.
const SLICE: usize = 60_000;
/// The metric looks at every side of the base, so each body counts once more for this many of them.
const SIDES_PER_BODY: usize = 16;
/// A few bodies have few orderings, so a slice takes at most this many for each pair of them.
const ORDERINGS_PER_PAIR: usize = 4;
/// The ranking rests after this many slices without gain, and goes on for as many at each review.
const STALE: u32 = 40;
/// How much it counts that the empty room is in few stacks, from which one may soon be emptied.
const CONCENTRATION: f64 = 0.3;
/// The share of a floor that stacks are expected to cover at first, and the step by which it changes.
const FIRST_COVER: f64 = 0.78;
const COVER_STEP: f64 = 0.02;
/// A yard is given up for stacks that need this share less floor.
const GAIN: f64 = 0.002;
/// The first yard gets this many steps for each body before its review. Each later one gets more.
const PATIENCE: f64 = 20_000.0;
const MORE_PATIENCE: f64 = 1.5;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Stacker {
    narrowing: Narrowing,
    ceiling: f64,
    cover: f64,
    best: Option<Ranked>,
    /// The need and the height of the stacks in the present yard.
    in_yard: [f64; 2],
    drawn: u32,
    stale: u32,
    steps: u64,
    patience: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Ranked {
    ordering: Vec<u32>,
    need: f64,
    height: f64,
}

impl Stacker {
    pub(super) fn new(instance: &Instance) -> Self {
        Self {
            narrowing: Narrowing::new(ROUNDS),
            ceiling: 0.0,
            cover: FIRST_COVER,
            best: None,
            in_yard: [f64::MAX; 2],
            drawn: 0,
            stale: 0,
            steps: 0,
            patience: PATIENCE * instance.body_count() as f64,
        }
    }

    /// Takes note of a task's steps, and of whether the yard has all its stacks in. Gives the stacking
    /// that is to take the yard's place, if one is.
    pub(super) fn advance(
        &mut self,
        scene: &mut Scene,
        steps: u64,
        is_done: bool,
    ) -> Option<Stacking> {
        self.steps = self.steps.saturating_add(steps);
        if !is_done && (self.steps as f64) < self.patience {
            self.rank(scene);
            return None;
        }
        self.cover = (self.cover + if is_done { COVER_STEP } else { -COVER_STEP }).clamp(0.3, 1.0);
        self.patience *= if is_done { 1.0 } else { MORE_PATIENCE };
        (self.steps, self.stale) = (0, 0);
        self.review(scene)
    }

    /// The stacking to pack next, unless the present yard is as good.
    pub(super) fn review(&mut self, scene: &mut Scene) -> Option<Stacking> {
        let (instance, ceiling) = (scene.instance, self.next_ceiling(scene));
        if ceiling != self.ceiling {
            (self.ceiling, self.drawn) = (ceiling, 0);
            self.narrowing.restart();
            self.best = self.best.take().map(|best| ranked(instance, best.ordering, ceiling).0);
        }
        self.rank(scene);
        let (best, [need, height]) = (self.best.as_ref()?, self.in_yard);
        (best.need < need * (1.0 - GAIN) || height > ceiling + instance.tolerance()).then(|| {
            self.in_yard = [best.need, best.height];
            Stacking::new(instance, &best.ordering, ceiling)
        })
    }

    /// Where the size moves the ceiling, it is that of the least size whose floor is likely to hold the
    /// stacks, and below that of the best placement.
    fn next_ceiling(&self, scene: &mut Scene) -> f64 {
        let (instance, container) = (scene.instance, scene.instance.container());
        if !matches!(instance.goal(), Goal::Height | Goal::Size) {
            return container.ceiling(0.0);
        }
        let tallest = instance
            .objects()
            .iter()
            .map(|object| object.footroom() + object.headroom())
            .fold(0.0, f64::max);
        let ordering = self.best.as_ref().map_or_else(
            || plain_ordering(instance, 0, scene.random),
            |best| best.ordering.clone(),
        );
        let stacks = |size: f64| {
            Stacking::new(instance, &ordering, container.ceiling(size)).stacks(instance)
        };
        let holds = |size: f64| {
            stacks(size).iter().map(|stack| stack.area(instance)).sum::<f64>()
                <= self.cover * container.base(size).area()
        };
        let mut short = tallest / container.ceiling(1.0);
        let mut ample =
            scene.reached.map_or(short * instance.body_count() as f64, |best| best.size).max(short)
                * (1.0 - 1e-6);
        for _ in 0..12 {
            let middle = (short * ample).sqrt();
            *(if holds(middle) { &mut ample } else { &mut short }) = middle;
        }
        container.ceiling(ample).max(tallest)
    }

    /// Ranks a slice of orderings.
    fn rank(&mut self, scene: &mut Scene) {
        let (instance, metric) =
            (scene.instance, scene.metric.get_or_init(|| Metric::new(scene.instance)));
        let may_rise =
            |object: &Object| object.may_be_stacked() || object.stands == Stands::Anywhere;
        let is_pointless = !instance.objects().iter().any(may_rise)
            || metric.beta == 0.0
            || instance.body_count() > SLICE
            || self.stale >= STALE;
        let count = if is_pointless {
            usize::from(self.best.is_none())
        } else {
            let bodies = instance.body_count();
            let cost = bodies.max(50) * instance.container().side_count().div_ceil(SIDES_PER_BODY);
            (SLICE / cost).clamp(1, ORDERINGS_PER_PAIR * bodies * bodies)
        };
        self.stale = self.stale.saturating_add(1);
        for _ in 0..count {
            let Some((neighbourhood, mut ordering)) =
                self.narrowing.draw(instance, metric, scene.random)
            else {
                return;
            };
            match (self.drawn, &self.best) {
                (number @ ..PLAIN, _) => ordering = plain_ordering(instance, number, scene.random),
                (PLAIN, Some(best)) => ordering = best.ordering.clone(),
                _ if !scene.settings.has(Part::Narrowing) => {
                    ordering = random_ordering(instance, scene.random)
                }
                _ => {}
            }
            self.drawn = self.drawn.saturating_add(1);
            let (found, score) = ranked(instance, ordering, self.ceiling);
            self.narrowing.record(metric, neighbourhood, &found.ordering, Some(score));
            if self.best.as_ref().is_none_or(|best| found.need < best.need * (1.0 - 1e-9)) {
                (self.best, self.stale) = (Some(found), 0);
            }
            if self.narrowing.has_stopped() {
                self.narrowing.restart();
                self.drawn = if self.narrowing.round().is_multiple_of(2) { PLAIN } else { 0 };
            }
        }
    }
}

/// An ordering with what its stacks need, and the score by which it is ranked. The need is the floor
/// that they cover. In a fill that is too small for them, it is the floor that their value would
/// cover if all were as good as those that go in.
fn ranked(instance: &Instance, ordering: Vec<u32>, ceiling: f64) -> (Ranked, f64) {
    let mut stacks = Stacking::new(instance, &ordering, ceiling).stacks(instance);
    let height = stacks.iter().map(|stack| stack.height(instance)).fold(0.0, f64::max);
    let is_filler = |stack: &Stack| instance.objects()[stack.members[0].object].is_filler;
    if !stacks.iter().all(is_filler) {
        stacks.retain(|stack| !is_filler(stack));
    }
    let figures = |stack: &Stack| {
        [
            stack.area(instance),
            stack.sum(instance, |it| it.value),
            stack.sum(instance, |it| it.shape.volume()),
        ]
    };
    let mut figures: Vec<[f64; 3]> = stacks.iter().map(figures).collect();
    let [area, value] = [0, 1].map(|which| figures.iter().map(|stack| stack[which]).sum::<f64>());
    let (mut need, floor) = (area, FIRST_COVER * instance.container().given_base().area());
    if instance.goal() == Goal::Fill && area > floor && value > 0.0 {
        figures.sort_by(|a, b| (b[1] / b[0]).total_cmp(&(a[1] / a[0])));
        let take = |(left, sum): (f64, f64), stack: &[f64; 3]| {
            (left - stack[0], sum + stack[1] * (left / stack[0]).clamp(0.0, 1.0))
        };
        // Half of the floor that all need counts too, since more may go in than is expected.
        need = (area + floor * value / figures.iter().fold((floor, 0.0), take).1) / 2.0;
    }
    let fullness: f64 =
        figures.iter().map(|[area, _, volume]| volume * volume / (area * ceiling * ceiling)).sum();
    (Ranked { ordering, need, height }, need - CONCENTRATION * fullness)
}
