//! A team of threads shares one region in memory. It is cut into tiles for a few short rounds, as the whole
//! draft is for longer ones. Tiles are taken back in the order in which they went out, so the outcome does not
//! depend on the threads' timing.

use super::rework::rework;
use crate::soft::model::Model;
use phipack_common::{Draft, Point, Recipe, Region, Team, Tiling};
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;
use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Sender, channel};
use std::sync::{Mutex, PoisonError};

/// There is a spare tile under way for so many threads, so that none waits for the oldest tile.
const THREADS_PER_SPARE: usize = 6;

/// A tile, its random numbers, and where its outcome goes.
type Order = (Region, Xoshiro256PlusPlus, Sender<(Draft, u64)>);

/// The same as [`rework`], by a team.
pub(crate) fn run(
    model: &Model,
    block: &Region,
    recipe: &Recipe,
    team: Team,
    mut random: Xoshiro256PlusPlus,
    stopped: &dyn Fn() -> bool,
) -> (Draft, u64) {
    let (container, threads) = (model.instance.container(), team.threads as usize);
    let width = threads + threads / THREADS_PER_SPARE;
    let mut left = threads * team.rounds as usize;
    let (recipe, mut tiling) =
        (recipe.shortened(1.0 / left as f64), Tiling::within(&model.instance, block));
    let (orders, queue) = channel::<Order>();
    let (queue, is_stopped, mut hops) = (Mutex::new(queue), AtomicBool::new(false), 0);
    std::thread::scope(|scope| {
        // The threads end when this is dropped.
        let orders = orders;
        for _ in 0..threads {
            scope.spawn(|| {
                let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).recv();
                while let Ok((tile, random, answer)) = next() {
                    let _ = answer.send(rework(model, &tile, &recipe, random, &|| {
                        is_stopped.load(Ordering::Relaxed)
                    }));
                }
            });
        }
        let mut under_way = VecDeque::new();
        loop {
            while left > 0
                && under_way.len() < width
                && let Some(tile) = tiling.claim(container, Tiling::tiles_for(width), &mut random)
            {
                let bodies =
                    tile.bodies.iter().map(|&place| block.bodies[place as usize]).collect();
                let (answer, outcome) = channel();
                let _ = orders.send((Region { bodies, ..tile.clone() }, random.fork(), answer));
                under_way.push_back((tile, outcome));
                left -= 1;
            }
            let Some((tile, outcome)) = under_way.pop_front() else { break };
            // A thread that gives no answer has panicked, which the scope passes on.
            let Ok((part, tile_hops)) = outcome.recv() else { break };
            tiling.give_back(container, &tile, &recipe, Some(&part));
            hops += tile_hops;
            if stopped() {
                is_stopped.store(true, Ordering::Relaxed);
                left = 0;
            }
        }
    });
    let (draft, from, [low, high]) = (tiling.draft(container), block.draft.size, block.bounds);
    let inside = |&at: &Point| {
        let at = container.stretched(at, draft.size, from);
        [0, 1, 2].map(|axis| at[axis].max(low[axis]).min(high[axis]))
    };
    let size =
        draft.size.clamp(from * (1.0 - Region::MOST_STRETCH), from * (1.0 + Region::MOST_STRETCH));
    (Draft::whole(size, draft.positions[..block.free as usize].iter().map(inside).collect()), hops)
}
