//! Relaxes soft bodies by L-BFGS, with no allocation once its buffers have grown.

use super::bodies::{MANY, SoftBodies};
use super::real::{LANES, Quad, Real, total, vectorised};

/// The most pairs of steps and gradient changes that are remembered.
const MEMORY: usize = 8;
/// The share of the promised fall in energy that a step must deliver.
const ARMIJO: f64 = 1e-4;
const BACKTRACKS: usize = 8;
/// The furthest that a body moves in one iteration, in thicknesses.
const LONGEST_STEP: f64 = 0.4;

/// A long relaxation looks up this often to see whether it was stopped, in bodies × iterations.
const BODIES_BETWEEN_LOOKS: usize = 1_000_000;
/// Among many bodies, neighbour lists last at least this many iterations.
const LIST_LIFE: u32 = 6;

type Vector<R> = [[R; LANES]];

/// When a relaxation ends.
#[derive(Clone, Copy)]
pub(crate) struct Until {
    pub iterations: u32,
    /// The length of the gradient at which the bodies count as at rest.
    pub force: f64,
    /// The fall in energy that is needed. The relaxation gives up when it cannot get there.
    pub needed: f64,
    /// It gives up when that would take more than this many iterations at the present pace.
    pub patience: f64,
    /// How far the bodies may drift, in skins, before the lists are built again.
    pub drift: f64,
    /// The least iterations between two such builds. Among many bodies, one is always drifting.
    pub list_life: u32,
    /// How many pairs to remember. More take fewer, but dearer, iterations.
    pub memory: usize,
}

/// What the neighbour lists are worth when bodies have settled.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Lists {
    /// They miss no overlap.
    Exact,
    /// They may miss a slight one.
    Approximate,
}

/// How a relaxation went.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Relaxed {
    /// By how much the energy fell.
    pub fall: f64,
    /// Whether it ended before its iterations ran out.
    pub at_rest: bool,
    pub gave_up: bool,
}

#[derive(Default)]
pub(crate) struct Lbfgs<R> {
    steps: [Vec<[R; LANES]>; MEMORY],
    changes: [Vec<[R; LANES]>; MEMORY],
    /// One over the product of each step and its change.
    inverse_curvatures: [R; MEMORY],
    /// How many pairs are remembered, and where the next one goes.
    known: usize,
    next: usize,
    scale: R,
    direction: Vec<[R; LANES]>,
    from: Vec<[R; LANES]>,
    slope_from: Vec<[R; LANES]>,
}

impl<R: Real> Lbfgs<R> {
    /// A long relaxation, in stretches between which it can be stopped.
    pub(crate) fn settle(
        &mut self,
        soft: &mut SoftBodies<R>,
        until: Until,
        lists: Lists,
        stopped: &dyn Fn() -> bool,
    ) {
        let stretch = (BODIES_BETWEEN_LOOKS / soft.free()).max(LIST_LIFE as usize + 2) as u32;
        let list_life = if soft.free() > MANY { LIST_LIFE } else { 0 };
        let is_stale = |soft: &SoftBodies<R>| lists == Lists::Exact && soft.drift() >= 0.5;
        let mut left = until.iterations;
        while left > 0 && !stopped() {
            let until = Until { iterations: left.min(stretch), list_life, ..until };
            left -= until.iterations;
            if self.relax(soft, until).at_rest {
                if !is_stale(soft) {
                    return;
                }
                soft.relist();
                left += until.iterations / 2;
            }
        }
        if is_stale(soft) {
            soft.relist();
            soft.evaluate();
        }
    }

    pub(crate) fn relax(&mut self, soft: &mut SoftBodies<R>, until: Until) -> Relaxed {
        let length = soft.width() / 4;
        let remembered =
            self.steps[..until.memory].iter_mut().chain(&mut self.changes[..until.memory]);
        for buffer in remembered.chain([&mut self.direction, &mut self.from, &mut self.slope_from])
        {
            if buffer.len() < length {
                buffer.resize(length, [R::ZERO; LANES]);
            }
        }
        (self.known, self.next, self.scale) = (0, 0, R::of(0.2));
        minimise(self, soft, until)
    }

    /// The two-loop recursion. It returns the energy's slope along the direction that it leaves.
    #[inline(always)]
    fn choose_direction(
        &mut self,
        gradient: &Vector<R>,
        stretch: &Vector<R>,
        mobility: &Vector<R>,
        memory: usize,
    ) -> f64 {
        let direction = &mut self.direction[..gradient.len()];
        combine(direction, |_, gradient| -gradient, gradient);
        let mut weights = [R::ZERO; MEMORY];
        let mut k = self.next;
        for _ in 0..self.known {
            k = if k == 0 { memory - 1 } else { k - 1 };
            let weight = self.inverse_curvatures[k] * dot(direction, &self.steps[k]);
            combine(direction, |part, change| part - weight * change, &self.changes[k]);
            weights[k] = weight;
        }
        let (scale, along) = (self.scale, dot(direction, stretch));
        combine(direction, |part, mobility| part * mobility, mobility);
        combine(direction, |part, stretch| part + along * stretch, stretch);
        combine(direction, |part, _| part * scale, gradient);
        for _ in 0..self.known {
            let weight = weights[k] - self.inverse_curvatures[k] * dot(direction, &self.changes[k]);
            combine(direction, |part, step| part + weight * step, &self.steps[k]);
            k = if k + 1 == memory { 0 } else { k + 1 };
        }
        dot(direction, gradient).wide()
    }

    /// Backtracks from the full step until the energy falls enough, and returns that energy.
    #[inline(always)]
    fn search_line(&mut self, soft: &mut SoftBodies<R>, energy: f64, slope: f64) -> Option<f64> {
        let (width, length) = (soft.width(), soft.width() / 4);
        self.from[..length].copy_from_slice(lanes(&soft.positions[..width]));
        self.slope_from[..length].copy_from_slice(lanes(&soft.gradient[..width]));
        let longest = if soft.is_large_and_pressed() {
            let positions = lanes_mut(&mut soft.positions[..width]);
            combine(positions, |from, direction| from + direction, &self.direction);
            soft.relative_move(&soft.positions, self.from.as_flattened().as_chunks().0)
        } else {
            largest(&self.direction[..length])
        };
        let mut share = (LONGEST_STEP * soft.model.thickness / longest).min(1.0);
        for _ in 0..BACKTRACKS {
            let (positions, by) = (lanes_mut(&mut soft.positions[..width]), R::of(share));
            positions.copy_from_slice(&self.from[..length]);
            combine(positions, |from, direction| from + by * direction, &self.direction);
            let after = soft.evaluate();
            if after <= energy + ARMIJO * share * slope {
                return Some(after);
            }
            // The lowest point of the parabola through what is known.
            let lowest = -slope * share / (2.0 * (after - energy - slope * share));
            share *= if lowest > 0.1 { lowest.min(0.5) } else { 0.1 };
        }
        lanes_mut(&mut soft.positions[..width]).copy_from_slice(&self.from[..length]);
        None
    }

    #[inline(always)]
    fn remember(&mut self, soft: &SoftBodies<R>, memory: usize) {
        let (width, length) = (soft.width(), soft.width() / 4);
        let (step, change) = (&mut self.from[..length], &mut self.slope_from[..length]);
        combine(step, |from, to| to - from, lanes(&soft.positions[..width]));
        combine(change, |from, to| to - from, lanes(&soft.gradient[..width]));
        let along = dot(change, lanes(&soft.stretch));
        let plain_square = if soft.mobility.is_empty() {
            dot(change, change)
        } else {
            weighed_square(change, lanes(&soft.mobility))
        };
        let (curvature, square) = (dot(step, change), plain_square + along * along);
        if curvature.wide() > 1e-6 * square.wide() + 1e-35 && square.wide() > 1e-35 {
            std::mem::swap(&mut self.steps[self.next], &mut self.from);
            std::mem::swap(&mut self.changes[self.next], &mut self.slope_from);
            (self.inverse_curvatures[self.next], self.scale) =
                (R::ONE / curvature, curvature / square);
            self.next = if self.next + 1 == memory { 0 } else { self.next + 1 };
            self.known = (self.known + 1).min(memory);
        } else {
            // The energy is straight or concave here, as when the walls touch nothing.
            self.scale = R::of((2.0 * self.scale.wide()).min(1e12));
        }
    }
}

vectorised! {
    fn minimise<R: Real>(lbfgs: &mut Lbfgs<R>, soft: &mut SoftBodies<R>, until: Until) -> Relaxed {
        let width = soft.width();
        let first = soft.evaluate();
        let (mut energy, mut pace, mut listed) = (first, 0.0, 0);
        for iteration in 0..until.iterations {
            let gradient = lanes(&soft.gradient[..width]);
            if dot(gradient, gradient).wide() <= until.force * until.force {
                return Relaxed { fall: first - energy, at_rest: true, gave_up: false };
            }
            let slope = lbfgs.choose_direction(gradient, lanes(&soft.stretch), lanes(&soft.mobility), until.memory);
            let lower = if slope < 0.0 { lbfgs.search_line(soft, energy, slope) } else { None };
            let Some(lower) = lower else {
                energy = soft.evaluate();
                if lbfgs.known == 0 {
                    return Relaxed { fall: first - energy, at_rest: true, gave_up: false };
                }
                (lbfgs.known, lbfgs.scale) = (0, R::of(0.2));
                continue;
            };
            lbfgs.remember(soft, until.memory);
            pace += (energy - lower - pace) * if iteration == 0 { 1.0 } else { 0.5 };
            energy = lower;
            if until.needed - (first - energy) > until.patience * pace {
                return Relaxed { fall: first - energy, at_rest: false, gave_up: true };
            }
            if iteration >= listed + until.list_life && soft.drift() > until.drift {
                listed = iteration;
                soft.relist();
                energy = soft.evaluate();
            }
        }
        Relaxed { fall: first - energy, at_rest: false, gave_up: false }
    }
}

#[inline(always)]
fn lanes<R>(quads: &[Quad<R>]) -> &Vector<R> {
    quads.as_flattened().as_chunks().0
}

#[inline(always)]
fn lanes_mut<R>(quads: &mut [Quad<R>]) -> &mut Vector<R> {
    quads.as_flattened_mut().as_chunks_mut().0
}

#[inline(always)]
fn dot<R: Real>(a: &Vector<R>, b: &Vector<R>) -> R {
    let mut sums = [R::ZERO; LANES];
    for (a, b) in a.iter().zip(b) {
        for lane in 0..LANES {
            sums[lane] += a[lane] * b[lane];
        }
    }
    total(sums)
}

#[inline(always)]
fn weighed_square<R: Real>(vector: &Vector<R>, weights: &Vector<R>) -> R {
    let mut sums = [R::ZERO; LANES];
    for (values, weights) in vector.iter().zip(weights) {
        for lane in 0..LANES {
            sums[lane] += values[lane] * values[lane] * weights[lane];
        }
    }
    total(sums)
}

#[inline(always)]
fn largest<R: Real>(vector: &Vector<R>) -> f64 {
    // The bits of positive numbers sort as the numbers do, and integers reduce in any order.
    let bits = vector.as_flattened().iter().map(|value| (value.abs().wide() as f32).to_bits());
    f32::from_bits(bits.fold(0, u32::max)).into()
}

/// Replaces each number of `own` by a function of it and of its twin in `other`.
#[inline(always)]
fn combine<R: Real>(vector: &mut Vector<R>, function: impl Fn(R, R) -> R, other: &Vector<R>) {
    for (value, other) in vector.as_flattened_mut().iter_mut().zip(other.as_flattened()) {
        *value = function(*value, *other);
    }
}
