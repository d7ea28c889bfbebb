//! Grading, for spheres of many sizes. Their radii give way on springs, and the true sizes are handed
//! out again by rank after every few iterations. One descent then does the work of all swaps at once
//! (after Brito, Lerner and Wyart 2018).

use crate::soft::bodies::SoftBodies;
use crate::soft::lbfgs::{Lbfgs, Until};
use crate::soft::model::Model;
use phipack_common::{Draft, Point, Recipe};
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::SliceRandom;

/// The density of the random start.
const FIRST_DENSITY: f64 = 0.66;
/// How far a radius gives way for each unit of overlap. Softer ones sort themselves faster, but are
/// further from their true sizes.
const SOFTNESS: f64 = 3.0;
/// The iterations between two handings out, and about what one costs for each body.
const ITERATIONS: u32 = 30;
const STEPS_PER_ITERATION: u64 = 12;
/// The share of a rank's shortfall that each round makes up for, and the number of bands of ranks
/// over which that is averaged.
const CORRECTION: f64 = 0.7;
const BANDS: usize = 10;
const LEAST_REACH: usize = 10;
/// Tries at a random point that is inside the container.
const DRAWS: usize = 40;

/// A squeezed draft at unit size, from a random start.
pub(crate) fn grade(
    model: &Model,
    recipe: &Recipe,
    random: &mut Xoshiro256PlusPlus,
    stopped: &dyn Fn() -> bool,
) -> Draft {
    let instance = &model.instance;
    let (start, count) = (scattered(model, random), instance.body_count());
    let mut bodies: Vec<usize> = (0..count).collect();
    bodies.shuffle(random);
    let mut soft = SoftBodies::<f32>::new(model);
    let slots = bodies.iter().zip(&start.positions);
    soft.load(
        slots.map(|(&body, at)| (instance.object_index(body) as u32, at.map(|value| value as f32))),
        count,
        start.size,
    );

    let radius = |body: usize| instance.body(body).shape.radius;
    let mut ranked: Vec<(f32, u32)> =
        (1..count).map(|slot| (radius(bodies[slot]) as f32, slot as u32)).collect();
    let mut by_size = bodies[1..].to_vec();
    by_size.sort_by(|&a, &b| radius(a).total_cmp(&radius(b)));
    // Large spheres have more contacts and give way more, so each rank's springs rest further out.
    let (mut swells, mut lbfgs) = (vec![0.0; count - 1], Lbfgs::default());
    let rounds =
        (recipe.steps / (count as u64 * STEPS_PER_ITERATION * u64::from(ITERATIONS))).max(2);
    let [first, last] = recipe.squeeze;
    for round in (0..rounds).take_while(|_| !stopped()) {
        let squeeze = first * libm::pow(last / first, round as f64 / (rounds - 1) as f64);
        let give = SOFTNESS * squeeze * model.mean_size;
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        let shortfalls: Vec<f64> = ranked
            .iter()
            .zip(&by_size)
            .map(|(own, &body)| radius(body) - f64::from(own.0))
            .collect();
        swells
            .iter_mut()
            .zip(&shortfalls)
            .for_each(|(swell, short)| *swell += CORRECTION * short / give);
        swells = smoothed(&swells);
        let handed = ranked.iter().zip(&by_size).zip(shortfalls.iter().zip(&swells));
        soft.let_radii_give_way(
            1.0 / SOFTNESS,
            handed.map(|((&(_, slot), &body), (short, swell))| {
                bodies[slot as usize] = body;
                (slot as usize, instance.object_index(body) as u32, [-short, swell * give])
            }),
        );
        soft.press(model.pressure(squeeze));
        let until = Until {
            iterations: ITERATIONS,
            force: 0.0,
            needed: f64::NEG_INFINITY,
            patience: 0.0,
            drift: 0.8,
            list_life: 6,
            memory: 4,
        };
        lbfgs.relax(&mut soft, until);
        for (size, slot) in &mut ranked {
            *size = radius(bodies[*slot as usize]) as f32 + soft.positions[*slot as usize][3];
        }
    }
    ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut draft = Draft::whole(soft.ceiling(), vec![soft.point(0); count]);
    ranked
        .iter()
        .zip(by_size)
        .for_each(|(&(_, slot), body)| draft.positions[body] = soft.point(slot as usize));
    draft
}

/// Random points, in an order that keeps near ones together in memory.
fn scattered(model: &Model, random: &mut Xoshiro256PlusPlus) -> Draft {
    let (instance, container) = (&model.instance, model.instance.container());
    let size = instance.size_at_density(FIRST_DENSITY).max(container.least_size());
    let [low, high] = container.bounds(size);
    let mut point = |object| {
        let mut draws = (0..DRAWS).map(|_| {
            [0, 1, 2].map(|axis| low[axis] + random.random::<f64>() * (high[axis] - low[axis]))
        });
        let at =
            draws.find(|&at| container.slack(object, at, size, 0.0) > -0.5 * object.shape.radius);
        container.pushed_inside(object, at.unwrap_or(low), size, 0.0)
    };
    let mut positions: Vec<Point> = instance.bodies().map(&mut point).collect();
    let cell = |at: &Point| {
        [2, 1, 0].map(|axis| ((at[axis] - low[axis]) / (5.0 * model.mean_size)) as i64)
    };
    positions.sort_by_cached_key(cell);
    Draft::whole(size, positions)
}

/// The mean of each value's neighbours. The window narrows toward the ends, so that it keeps a slope.
fn smoothed(values: &[f64]) -> Vec<f64> {
    let mut sums = vec![0.0];
    values.iter().for_each(|value| sums.push(sums[sums.len() - 1] + value));
    let mean = |index: usize| {
        let reach =
            (values.len() / BANDS / 2).min(index.min(values.len() - 1 - index).max(LEAST_REACH));
        let (from, to) = (index.saturating_sub(reach), (index + reach + 1).min(values.len()));
        (sums[to] - sums[from]) / (to - from) as f64
    };
    (0..values.len()).map(mean).collect()
}
